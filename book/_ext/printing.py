"""In the PDF, where nothing unfolds, drawing code is left out and solutions stay."""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata


def _drop_drawing_code(app: Sphinx, doctree: nodes.document, page: str) -> None:
    if app.builder.format != "latex":
        return
    for cell in list(doctree.findall(nodes.container)):
        if "tag_hide-input" in cell["classes"]:
            del cell[0]


def setup(app: Sphinx) -> ExtensionMetadata:
    app.connect("doctree-resolved", _drop_drawing_code)
    return {"parallel_read_safe": True}
