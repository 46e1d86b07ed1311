"""The pictures of one figure: one frame for each setting of its controls."""

import html
from collections.abc import Callable, Sequence
from functools import cache

from rmvci_lite.figures._controls import Control
from rmvci_lite.figures._style import data_url, pixels_a_panel, render

Positions = tuple[int, ...]  # for each control, the index of the chosen value

MILLISECONDS_A_STEP = 900


class Frames:
    """Draws each frame when it is first asked for, and then remembers it."""

    def __init__(
        self,
        draw: Callable[..., object],
        controls: Sequence[Control],
        alt: str,
        panels: int,
        height: float,
    ) -> None:
        self.controls = controls
        self.start = tuple(control.first_position for control in controls)
        self._draw, self._alt, self._panels, self._height = draw, alt, panels, height
        self.pngs = cache(self._pngs)

    def _pngs(self, positions: Positions) -> list[bytes]:
        """One PNG for each panel."""
        chosen = zip(self.controls, positions, strict=True)
        values = [control.values[i] for control, i in chosen]
        return render(self._draw, values, self._panels, self._height)

    def html(self, positions: Positions) -> str:
        """The panels side by side, or one above the other on a narrow screen."""
        alts = [self._alt, *["Another panel of the same figure."] * (self._panels - 1)]
        width = pixels_a_panel(self._panels)
        images = (
            f'<img class="dark-light" alt="{html.escape(alt)}" src="{data_url(png)}" '
            f'style="flex: 0 1 {width}px; width: {width}px; min-width: 0; margin: 0">'
            for alt, png in zip(alts, self.pngs(positions), strict=True)
        )
        return (
            '<div style="display: flex; flex-wrap: wrap; align-items: start; gap: 4px">'
            f"{''.join(images)}</div>"
        )
