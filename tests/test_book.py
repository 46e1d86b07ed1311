"""What keeps the book honest: outputs that are compared, and pages that are current."""

import importlib
import json
import pkgutil
import re
import runpy
from pathlib import Path

import pytest
from docutils import nodes
from docutils.core import publish_doctree

import rmvci_lite

ROOT = Path(__file__).parent.parent
NOTEBOOKS = sorted(ROOT.glob("book/*.ipynb"))


def public_modules():
    names = [found.name for found in pkgutil.iter_modules(rmvci_lite.__path__)]
    return [importlib.import_module(f"rmvci_lite.{n}") for n in names if n[0] != "_"]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_nbval_compares_every_cell(path):
    cells = json.loads(path.read_bytes())["cells"]
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    # nbval passes over a cell with no count, and over one that asks it to.
    assert [cell["execution_count"] for cell in code] == [*range(1, len(code) + 1)]
    for cell in code:
        assert set(cell["metadata"].get("tags", [])) <= {"hide-input", "hide-cell"}
        assert "nbval" not in "".join(cell["source"]).lower()
        for output in cell["outputs"]:
            kinds = {*output.get("data", [output.get("name")])}
            assert kinds <= {"text/plain", "stdout"}, "Run: make refresh"


def test_the_map_of_the_paper_names_real_tests_and_code():
    page = (ROOT / "book/paper-map.md").read_text("utf-8")
    tests = "".join(path.read_text("utf-8") for path in ROOT.glob("tests/test_*.py"))
    public = {n: getattr(m, n) for m in public_modules() for n in m.__all__}
    rows = re.findall(r"\| `([\w.]+)`[^|]*\| `(\w+)` \|", page)
    assert len(rows) == page.count(".ipynb) |")
    for code, test in rows:
        owner, _, member = code.partition(".")
        assert hasattr(public[owner], member or "__doc__")
        assert f"def {test}(" in tests


def test_the_api_reference_lists_every_public_module():
    page = (ROOT / "book/api.md").read_text("utf-8")
    for module in public_modules():
        assert f"automodule:: {module.__name__}\n" in page
    assert all(f"`{name}`" in page for name in rmvci_lite.__all__)


def test_every_public_function_and_class_has_an_example():
    for module in public_modules():
        for public in filter(callable, (getattr(module, n) for n in module.__all__)):
            assert "Examples\n" in public.__doc__, public


def test_the_build_cache_is_keyed_by_the_package(tmp_path):
    fingerprint = runpy.run_path(ROOT / "book/_ext/execution.py")["fingerprint"]
    (tmp_path / "inner").mkdir()
    module = tmp_path / "inner/module.py"
    module.write_text("x = 1")
    before = fingerprint(tmp_path)
    (tmp_path / "module.pyc").write_text("compiled")
    assert fingerprint(tmp_path) == before
    module.write_text("x = 2")
    assert fingerprint(tmp_path) != before


def test_tying_punctuation_to_a_formula_leaves_the_sentence_as_it_was():
    mark = runpy.run_path(ROOT / "book/_ext/formulas.py")["_mark_formulas"]
    page = publish_doctree("So is *this*. :math:`x`. :math:`y`, and :math:`z`.")
    mark(None, page)
    assert page.astext() == "So is this. x. y, and z."
    assert [pair.astext() for pair in page.findall(nodes.inline)] == ["x.", "y,", "z."]
