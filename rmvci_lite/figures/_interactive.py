"""A figure with controls: a widget in Jupyter, and pre-drawn frames in the book."""

from collections.abc import Callable

from rmvci_lite.figures._controls import Buttons, Slider
from rmvci_lite.figures._frames import Frames
from rmvci_lite.figures._picture import Picture
from rmvci_lite.figures._player import player_html
from rmvci_lite.figures._style import still_picture
from rmvci_lite.figures._widget import live_widget, widgets_work


def figure(
    draw: Callable[..., object],
    *sliders: Slider | Buttons,
    alt: str,
    panels: int = 1,
    height: float = 3.3,
) -> object:
    """A picture that shows itself as a cell's last line, and follows its controls.

    Parameters
    ----------
    draw
        Called with one matplotlib ``Axes`` for each panel, then each control's value.
    sliders
        At most two controls, each a `Slider` or `Buttons`. The book draws every
        combination of their values, so keep them short.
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
        raise ValueError(f"A figure takes at most two controls, not {len(sliders)}.")
    if not alt.strip():
        raise ValueError("alt is empty; say in a sentence what the picture shows.")
    # Drawn here, not on display, where IPython would swallow an exception.
    frames = Frames(draw, sliders, alt, panels, height)
    caption = "; ".join(
        f"{control.label}: {control.texts[control.first_position]}"
        for control in sliders
    )
    still, metadata = still_picture(frames.pngs(frames.start), alt, caption)
    if sliders and widgets_work():
        return Picture("Figure", still, metadata, live_widget(frames))
    return Picture("Figure", still, metadata, player_html(frames))
