"""Marks the parts of a chapter that the lecture view shows, and gives each an address.

A screen is a box with its folds, a numbered equation, a figure, a playground or the
summary. Its address is made from its name, as in ``#screen-lemma-2``, so it survives
edits elsewhere in the chapter. The script ``lecture.js`` shows the screens.
"""

import html
import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import takewhile

from docutils import nodes
from folds import Fold
from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

_SUMMARY = "what-to-remember"  # a page with this section is a chapter
_GOES_ON = re.compile(r"[a-z]+ |Here ")  # how a paragraph completes an equation

Blocks = list[nodes.Element]


@dataclass
class _Screen:
    """Blocks that follow each other in a section, and the proof that goes with them."""

    name: str
    title: str
    blocks: Blocks
    proof: Blocks = field(default_factory=list)


def _mark_screens(app: Sphinx, page: nodes.document) -> None:
    sections = list(page.findall(nodes.section))
    if not any(_SUMMARY in section["ids"] for section in sections):
        return
    # MyST looks links up in this table, so other pages can link to a screen.
    anchors = app.env.metadata[app.env.docname]["myst_slugs"]
    uses: Counter[str] = Counter()
    for section in sections:
        for screen in _screens_of(section):
            uses[screen.name] += 1
            address = f"screen-{screen.name}"
            if uses[screen.name] > 1:
                address += f"-{uses[screen.name]}"
            _wrap(screen.blocks, "rmvci-screen", address, screen.title)
            anchors[address] = (None, address, screen.title)
            if screen.proof:
                address += "-proof"
                _wrap(screen.proof, "rmvci-proof", address, screen.title)
                anchors[address] = (None, address, screen.title)


def _screens_of(section: nodes.section) -> list[_Screen]:
    heading, *children = section.children
    rest = [
        child
        for child in children
        if isinstance(child, nodes.Element) and not isinstance(child, nodes.section)
    ]
    screens: list[_Screen] = []
    if _SUMMARY in section["ids"]:
        summary = list(takewhile(_is_prose, rest))
        screens.append(_Screen(_SUMMARY, heading.astext(), summary))
        rest = rest[len(summary) :]

    place = (
        "opening" if isinstance(section.parent, nodes.document) else section["ids"][0]
    )
    while rest:
        if _proof_title(rest[0]):
            blocks = _proof(rest)
            _attach_proof(blocks, screens)
        elif screen := _box(rest) or _picture(rest[0], place) or _equation(rest):
            blocks = screen.blocks
            screens.append(screen)
        else:
            blocks = rest[:1]
        rest = rest[len(blocks) :]
    return screens


def _box(rest: Blocks) -> _Screen | None:
    """A box with its folds. A puzzle also needs the paragraph that sets the scene."""
    lead, after = _split_lead(rest)
    if not after or not _is_box(after[0]):
        return None
    box = after[0]
    name, title = nodes.make_id(box["short_title"]), box[0].astext()
    if isinstance(rest[0], nodes.paragraph) and name != "puzzle":
        return None
    if name == "playground":  # the playground itself has the plain name
        name, title = "playground-task", "Playground: the task"
    return _Screen(name, title, [*lead, box, *_folds(after[1:])])


def _picture(cell: nodes.Element, place: str) -> _Screen | None:
    if isinstance(cell, nodes.container):
        for output in cell.findall(nodes.raw):
            if output.astext().startswith('<div class="rmvci-playground"'):
                return _Screen("playground", "Playground", [cell])
            if output.astext().startswith('<div class="rmvci-figure"'):
                return _Screen(f"{place}-figure", "Figure", [cell])
    return None


def _equation(rest: Blocks) -> _Screen | None:
    """A numbered equation, with the paragraphs that lead to it and complete it."""
    lead, after = _split_lead(rest)
    if not after or not isinstance(after[0], nodes.math_block):
        return None
    number = re.search(r"\\tag\{(.+?)\}", after[0].astext())
    if not number:
        return None
    blocks = [*lead, after[0]]
    for block in after[1:2]:
        if isinstance(block, nodes.paragraph) and _GOES_ON.match(block.astext()):
            blocks.append(block)
    name = nodes.make_id(f"equation {number[1]}")
    return _Screen(name, f"Equation ({number[1]})", blocks)


def _split_lead(rest: Blocks) -> tuple[Blocks, Blocks]:
    """At most one paragraph and the anchors after it; and the other blocks."""
    end = 1 if isinstance(rest[0], nodes.paragraph) else 0
    while end < len(rest) and isinstance(rest[end], nodes.target):
        end += 1
    return rest[:end], rest[end:]


def _proof(rest: Blocks) -> Blocks:
    """Up to the closing square. Without one, a proof ends where the prose ends."""
    for end, block in enumerate(rest, 1):
        if r"\blacksquare" in block.astext():
            return [*rest[:end], *_folds(rest[end:])]
        if _is_box(block):
            break
    return list(takewhile(_is_prose, rest))


def _attach_proof(proof: Blocks, screens: list[_Screen]) -> None:
    """A proof belongs to the box before it, if that is a result with no proof yet."""
    for screen in reversed(screens):
        if boxes := list(filter(_is_box, screen.blocks)):
            if "rmvci-result" in boxes[0]["classes"] and not screen.proof:
                screen.proof = proof
                return
            break
    # Otherwise it gets a screen that holds only its title.
    title = _proof_title(proof[0]).removesuffix(".")
    placeholder = nodes.comment()
    proof[0].parent.insert(proof[0].parent.index(proof[0]), placeholder)
    screens.append(_Screen(nodes.make_id(title), title, [placeholder], proof))


def _proof_title(block: nodes.Element) -> str:
    """The bold words that open a proof, or nothing if the block opens none."""
    parts = [part for part in block.children if part.astext()]
    opens_in_bold = parts and isinstance(parts[0], nodes.strong)
    words = parts[0].astext() if opens_in_bold else ""
    return words if words.startswith("Proof") else ""


def _folds(rest: Blocks) -> Blocks:
    return list(takewhile(lambda block: isinstance(block, Fold), rest))


def _is_box(block: nodes.Element) -> bool:
    return "rmvci-box" in block["classes"]


def _is_prose(block: nodes.Element) -> bool:
    """Whether the block is neither a code cell, nor a box, nor the anchor of a box."""
    if isinstance(block, nodes.target):
        following = block.next_node(nodes.Element, descend=False, siblings=True)
        return following is not None and _is_prose(following)
    return not (_is_box(block) or isinstance(block, nodes.container))


def _wrap(blocks: Blocks, kind: str, address: str, title: str) -> None:
    """Put the blocks in a ``div``. The PDF gets only the anchor."""
    opening = (
        f'<div class="{kind}" data-address="{address}" '
        f'data-title="{html.escape(title)}">'
    )
    parent = blocks[0].parent
    parent.insert(parent.index(blocks[-1]) + 1, nodes.raw("", "</div>", format="html"))
    parent.insert(
        parent.index(blocks[0]),
        [nodes.raw("", opening, format="html"), nodes.target("", "", ids=[address])],
    )


def setup(app: Sphinx) -> ExtensionMetadata:
    app.add_css_file("lecture.css", priority=900)  # after the book's own style sheet
    app.add_js_file("lecture.js", loading_method="defer")
    app.connect("doctree-read", _mark_screens, priority=900)  # when all else is done
    return {"parallel_read_safe": True}
