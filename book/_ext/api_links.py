"""Links each `name` in the prose to its entry in the API reference.

The notebooks need no markup for it, so they read as well in JupyterLab.
"""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.nodes import make_refnode
from sphinx.util.typing import ExtensionMetadata


def _link(app: Sphinx, doctree: nodes.document, page: str) -> None:
    if app.builder.format != "html":
        return
    entries = {}
    for name, entry in app.env.domaindata["py"]["objects"].items():
        # A member goes by `Class.member`, so that a plain `value` links nowhere.
        parts = 1 if entry.objtype in ("class", "function") else 2
        if not entry.aliased and entry.objtype != "module":
            entries[".".join(name.split(".")[-parts:])] = entry
    for literal in list(doctree.findall(nodes.literal)):
        entry = entries.get(literal.astext().removeprefix("rl."))
        if entry and not isinstance(literal.parent, nodes.reference | nodes.title):
            link = make_refnode(
                app.builder, page, entry.docname, entry.node_id, literal.deepcopy()
            )
            literal.replace_self(link)


def setup(app: Sphinx) -> ExtensionMetadata:
    app.connect("doctree-resolved", _link)
    return {"parallel_read_safe": True}
