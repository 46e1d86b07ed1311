"""Run notebooks and store the outputs that nbval compares: streams and plain text.

Usage: python tools/refresh.py [NOTEBOOK ...]   (by default, all of the book's)
"""

import sys
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    with tempfile.TemporaryDirectory() as empty_folder:
        client = NotebookClient(
            notebook,
            record_timing=False,
            store_widget_state=False,
            coalesce_streams=True,
        )
        client.execute(cwd=empty_folder)
    notebook.metadata.language_info = {"name": "python", "file_extension": ".py"}
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if "data" in output:
                output.data = {"text/plain": output.data["text/plain"]}
                output.metadata = {}
    path.write_text(nbformat.writes(notebook) + "\n", "utf-8", newline="\n")


if __name__ == "__main__":
    book = Path(__file__).parent.parent / "book"
    for path in [*map(Path, sys.argv[1:])] or sorted(book.glob("*.ipynb")):
        print(f"Running {path.name}", flush=True)
        refresh(path)
