"""A figure with sliders: a widget in Jupyter, and pre-drawn frames in the book."""

import base64
import html
import json
import os
from collections.abc import Callable, Iterable
from importlib.resources import files
from itertools import product
from typing import Any

import ipywidgets as widgets

from rmvci_lite.figures._style import render, side_by_side

# The book's build sets this variable: its pages have no kernel behind them.
PREDRAW = "RMVCI_PREDRAW_FIGURES"
_MILLISECONDS_A_STEP = 900


class Slider:
    """A control that runs through `values`.

    Parameters
    ----------
    label
        The words beside it.
    values
        Numbers or short texts. The drawing function gets the one chosen.
    start
        The value shown first, and the one that is printed. By default the first.
    play
        Whether to add a play button, as for the steps of an algorithm.

    Examples
    --------
    >>> Slider("chance", [0, 1 / 3, 1], start=1 / 3)
    <Slider chance: 0 to 1, at 0.333>
    """

    def __init__(
        self,
        label: str,
        values: Iterable[Any],
        *,
        start: Any = None,
        play: bool = False,
    ) -> None:
        self._label, self._values, self._play = label, list(values), play
        if not self._values:
            raise ValueError(f"The slider {label!r} has no values; give at least one.")
        if start is not None and start not in self._values:
            raise ValueError(
                f"The slider {label!r} has no value {start!r} to start at."
            )
        self._start = 0 if start is None else self._values.index(start)
        self._texts = [
            f"{round(value, 3):g}" if isinstance(value, float) else str(value)
            for value in self._values
        ]

    def __repr__(self) -> str:
        first, last, start = (self._texts[i] for i in (0, -1, self._start))
        return f"<Slider {self._label}: {first} to {last}, at {start}>"


def figure(
    draw: Callable[..., object],
    *sliders: Slider,
    alt: str,
    panels: int = 1,
    height: float = 3.3,
) -> object:
    """A picture that shows itself as the last line of a cell, and follows its sliders.

    Parameters
    ----------
    draw
        Called with one matplotlib ``Axes`` for each panel, then each slider's value.
    sliders
        None, one or two. The book draws every combination, so keep them short.
    alt
        What the picture shows, for a reader who cannot see it.
    panels, height
        Panels stand side by side, or one above the other on a narrow screen. Each
        is 4.2 inches wide and `height` inches high.

    Examples
    --------
    >>> def draw_power(ax, n):
    ...     ax.plot([x**n for x in range(5)])
    >>> figure(draw_power, Slider("n", range(4)), alt="The n-th powers of 0 to 4.")
    <Figure: The n-th powers of 0 to 4.>
    """
    if len(sliders) > 2:
        raise ValueError(f"A figure takes at most two sliders, not {len(sliders)}.")
    if not alt.strip():
        raise ValueError("alt is empty; say in a sentence what the picture shows.")
    return _Figure(draw, sliders, alt, panels, height)


class _Figure:
    def __init__(
        self,
        draw: Callable[..., object],
        sliders: tuple[Slider, ...],
        alt: str,
        panels: int,
        height: float,
    ) -> None:
        self._draw, self._sliders, self._alt = draw, sliders, alt
        self._panels, self._height = panels, height
        self._frames: dict[tuple[int, ...], list[bytes]] = {}
        self._start = tuple(slider._start for slider in sliders)
        # Drawn here, not on display, where IPython would swallow an exception.
        self._bundle: dict[str, Any] = {"text/plain": repr(self)}
        if sliders and not os.environ.get(PREDRAW):
            self._widget = self._live()
            self._bundle = self._widget._repr_mimebundle_() | self._bundle
        else:
            self._bundle["text/html"] = self._predrawn()
            self._bundle["image/png"] = _base64(side_by_side(self._frame(self._start)))

    def __repr__(self) -> str:
        return f"<Figure: {self._alt}>"

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        return self._bundle

    def _frame(self, positions: tuple[int, ...]) -> list[bytes]:
        if positions not in self._frames:
            chosen = zip(self._sliders, positions, strict=True)
            values = [slider._values[i] for slider, i in chosen]
            frame = render(self._draw, values, self._panels, self._height)
            self._frames[positions] = frame
        return self._frames[positions]

    def _picture(self, positions: tuple[int, ...]) -> str:
        alts = [self._alt, *["Another panel of the same figure."] * (self._panels - 1)]
        width = 480 if self._panels == 1 else 350
        images = (
            f'<img class="dark-light" alt="{html.escape(alt)}" src="{_url(png)}" '
            f'style="flex: 0 1 {width}px; width: {width}px; min-width: 0; margin: 0">'
            for alt, png in zip(alts, self._frame(positions), strict=True)
        )
        return (
            '<div style="display: flex; flex-wrap: wrap; align-items: start; gap: 4px">'
            f"{''.join(images)}</div>"
        )

    def _live(self) -> Any:
        picture, controls, rows = widgets.HTML(self._picture(self._start)), [], []
        for slider in self._sliders:
            control = widgets.SelectionSlider(
                options=list(
                    zip(slider._texts, range(len(slider._texts)), strict=True)
                ),
                index=slider._start,
                description=slider._label,
                style={"description_width": "initial"},
                layout={"width": "460px"},
            )
            row = [control]
            if slider._play:
                last = len(slider._values) - 1
                play = widgets.Play(
                    value=slider._start, max=last, interval=_MILLISECONDS_A_STEP
                )
                widgets.jslink((control, "index"), (play, "value"))
                row.append(play)
            controls.append(control)
            rows.append(widgets.HBox(row))

        def redraw(_: object) -> None:
            picture.value = self._picture(tuple(control.index for control in controls))

        for control in controls:
            control.observe(redraw, "index")
        return widgets.VBox([*rows, picture])

    def _predrawn(self) -> str:
        picture = self._picture(self._start)
        if not self._sliders:
            return f'<div class="rmvci-figure">{picture}</div>'
        number: dict[bytes, int] = {}  # a panel that recurs is stored once
        frames = {
            ",".join(map(str, positions)): [
                number.setdefault(png, len(number)) for png in self._frame(positions)
            ]
            for positions in product(*(range(len(s._values)) for s in self._sliders))
        }
        data = {
            "frames": frames,
            "images": [_url(png) for png in number],
            "texts": [slider._texts for slider in self._sliders],
            "interval": _MILLISECONDS_A_STEP,
        }
        inert = json.dumps(data).replace("<", "\\u003c")
        player = files(__package__).joinpath("player.js").read_text("utf-8")
        controls = "".join(map(_control, self._sliders))
        return (
            f'<div class="rmvci-figure">{controls}{picture}'
            f'<script type="application/json">{inert}</script>'
            f"<script>{player}</script></div>"
        )


def _control(slider: Slider) -> str:
    label, text = map(html.escape, (slider._label, slider._texts[slider._start]))
    return (
        f'<div class="rmvci-control"><label><span>{label}</span>'
        f'<input type="range" max="{len(slider._values) - 1}" value="{slider._start}" '
        f'aria-valuetext="{text}" autocomplete="off"></label><output>{text}</output>'
        + '<button type="button">Play</button>' * slider._play
        + "</div>"
    )


def _base64(png: bytes) -> str:
    return base64.b64encode(png).decode()


def _url(png: bytes) -> str:
    return f"data:image/png;base64,{_base64(png)}"
