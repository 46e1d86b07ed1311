"""Lets an equation carry the paper's number as a plain ``\\tag``, as in JupyterLab."""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata


def _wrap(app: Sphinx, doctree: nodes.document) -> None:
    # Left alone, Sphinx wraps an equation in `split`, which forbids a tag.
    for block in doctree.findall(nodes.math_block):
        tex = f"\\begin{{equation*}}\n{block.astext().strip()}\n\\end{{equation*}}"
        block.children = [nodes.Text(tex)]
        block["nowrap"] = True


def setup(app: Sphinx) -> ExtensionMetadata:
    app.connect("doctree-read", _wrap)
    return {"parallel_read_safe": True}
