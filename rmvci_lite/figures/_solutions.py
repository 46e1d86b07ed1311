"""Keeps the output of a folded cell, such as a solution, folded when all cells run.

JupyterLab unfolds the output of every cell that it runs. It also sends the cell's
metadata to the kernel, so the kernel can tell a solution whose code is still folded,
and put that cell's output in a closed box. No other cell is touched.
"""

import html
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from IPython import get_ipython
from IPython.display import display
from IPython.utils.capture import capture_output

from rmvci_lite.figures._widget import PREDRAW


def keep_solutions_folded() -> None:
    shell: Any = get_ipython()
    if not hasattr(shell, "kernel"):
        return
    running_cell = ExitStack()

    def before_cell(_: object) -> None:
        metadata = shell.get_parent().get("metadata", {})
        is_code_folded = metadata.get("jupyter", {}).get("source_hidden")
        if metadata.get("rmvci_solution") and is_code_folded:
            running_cell.enter_context(_closed_box(shell))

    shell.events.register("pre_run_cell", before_cell)
    shell.events.register("post_run_cell", lambda _: running_cell.close())
    before_cell(None)  # the cell that imports this package may itself be folded


@contextmanager
def _closed_box(shell: Any) -> Iterator[None]:
    """The box is plain HTML, so it can be saved. Errors and warnings stay outside."""
    with capture_output(stderr=False) as captured:
        # This hook shows the value of the cell's last line.
        usual_hook, shell.display_trap.hook = shell.display_trap.hook, sys.displayhook
        os.environ[PREDRAW] = "1"  # HTML cannot hold a widget
        yield
        del os.environ[PREDRAW]
        shell.display_trap.hook = usual_hook
    outputs = [{"text/plain": captured.stdout}, *(o.data for o in captured.outputs)]
    if content := "".join(map(_as_html, outputs)):
        box = f"<details><summary>Show this cell's output</summary>{content}</details>"
        display({"text/html": box}, raw=True)


def _as_html(output: dict[str, str]) -> str:
    if "text/html" in output:
        return output["text/html"]
    if "image/png" in output:
        return f'<img alt="A plot." src="data:image/png;base64,{output["image/png"]}">'
    text = output.get("text/plain")
    return f"<pre>{html.escape(text)}</pre>" if text else ""
