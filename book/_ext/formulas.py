"""Marks inline formulas for book.css: long ones scroll, and punctuation stays put."""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata


def _mark_formulas(app: Sphinx, doctree: nodes.document) -> None:
    for formula in list(doctree.findall(nodes.math)):
        if len(formula.astext()) > 30:
            formula["classes"].append("long-formula")
        after = formula.next_node(descend=False, siblings=True)
        if isinstance(after, nodes.Text) and after.startswith(tuple(".,;:?)")):
            mark, rest = nodes.Text(after[0]), nodes.Text(after[1:])
            pair = nodes.inline("", "", formula.deepcopy(), mark, classes=["unbroken"])
            # By position, since `replace` takes the first text that reads the same.
            place = formula.parent.index(formula)
            formula.parent[place : place + 2] = [pair, rest]


def setup(app: Sphinx) -> ExtensionMetadata:
    app.connect("doctree-read", _mark_formulas)
    return {"parallel_read_safe": True}
