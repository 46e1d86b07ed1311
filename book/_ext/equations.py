"""Equations: the paper's numbers as a plain ``\\tag``, and room to scroll."""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata


def _wrap(app: Sphinx, doctree: nodes.document) -> None:
    # Left alone, Sphinx wraps an equation in `split`, which forbids a tag.
    for block in doctree.findall(nodes.math_block):
        tex = f"\\begin{{equation*}}\n{block.astext().strip()}\n\\end{{equation*}}"
        block.children = [nodes.Text(tex)]
        block["nowrap"] = True


def _mark_formulas(app: Sphinx, doctree: nodes.document) -> None:
    """For book.css: a long formula may scroll, and each keeps its punctuation."""
    for formula in list(doctree.findall(nodes.math)):
        if len(formula.astext()) > 30:
            formula["classes"].append("long-formula")
        after = formula.next_node(descend=False, siblings=True)
        if isinstance(after, nodes.Text) and after.startswith(tuple(".,;:?)")):
            mark, rest = nodes.Text(after[0]), nodes.Text(after[1:])
            formula.parent.replace(after, rest)
            pair = nodes.inline("", "", formula.deepcopy(), mark, classes=["unbroken"])
            formula.parent.replace(formula, pair)


def setup(app: Sphinx) -> ExtensionMetadata:
    app.connect("doctree-read", _wrap)
    app.connect("doctree-read", _mark_formulas)
    return {"parallel_read_safe": True}
