"""A figure in Jupyter, where the kernel draws each frame when the reader asks."""

import os
from typing import Any

import ipywidgets as widgets

from rmvci_lite.figures._controls import Buttons, Control
from rmvci_lite.figures._frames import MILLISECONDS_A_STEP, Frames

# The book's build sets this variable: its pages have no kernel behind them.
PREDRAW = "RMVCI_PREDRAW_FIGURES"


def widgets_work() -> bool:
    """Whether a kernel will answer, and ipywidgets is new enough. Colab's is not."""
    is_new_enough = int(widgets.__version__.split(".")[0]) >= 8
    return is_new_enough and not os.environ.get(PREDRAW)


def live_widget(frames: Frames) -> Any:
    picture = widgets.HTML(frames.html(frames.start))
    rows = [_row(control) for control in frames.controls]
    choosers = [row.children[0] for row in rows]

    def redraw(_: object) -> None:
        picture.value = frames.html(tuple(chooser.index for chooser in choosers))

    for chooser in choosers:
        chooser.observe(redraw, "index")
    return widgets.VBox([*rows, picture])


def _row(control: Control) -> Any:
    common = {
        "options": [(text, position) for position, text in enumerate(control.texts)],
        "index": control.first_position,
        "description": control.label,
    }
    style = {"description_width": "initial"}
    if isinstance(control, Buttons):
        style["button_width"] = "auto"
        return widgets.HBox([widgets.ToggleButtons(**common, style=style)])
    slider = widgets.SelectionSlider(**common, style=style, layout={"width": "460px"})
    if not control.has_play_button:
        return widgets.HBox([slider])
    play = widgets.Play(
        value=control.first_position,
        max=len(control.values) - 1,
        interval=MILLISECONDS_A_STEP,
    )
    widgets.jslink((slider, "index"), (play, "value"))
    return widgets.HBox([slider, play])
