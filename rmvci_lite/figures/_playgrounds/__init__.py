"""Four small games for the reader's own hands.

Each has a Python file, which gives its data and its still picture, and a JavaScript
module of the same name, which runs in the built page and in Jupyter alike.
"""

from rmvci_lite.figures._picture import Picture
from rmvci_lite.figures._playgrounds import odds, pipage, ratio, square
from rmvci_lite.figures._playgrounds.embedding import live_widget, standalone_html
from rmvci_lite.figures._style import render, still_picture

_PLAYGROUNDS = {"odds": odds, "square": square, "pipage": pipage, "ratio": ratio}


def playground(name: str) -> object:
    """One of the book's playgrounds. It shows itself as the last line of a cell.

    Parameters
    ----------
    name
        ``"odds"`` (Chapter 1), ``"square"`` (Chapter 5), ``"pipage"`` (Chapter 6) or
        ``"ratio"`` (Chapter 10).

    Examples
    --------
    >>> playground("odds")  # doctest: +ELLIPSIS
    <Playground: Share 30 nights among pairs of guarded stations, ...>
    """
    if not isinstance(name, str) or name not in _PLAYGROUNDS:
        names = ", ".join(map(repr, _PLAYGROUNDS))
        raise ValueError(f"There is no playground {name!r}. Choose one of {names}.")
    # Made here, not on display, where IPython would swallow an exception.
    source = _PLAYGROUNDS[name]
    data = source.data()
    panels = render(source.draw, values=[], panels=2, height=source.HEIGHT)
    still, metadata = still_picture(panels, source.ALT)
    moving = live_widget(name, data)
    if moving is None:
        moving = standalone_html(name, data, still["image/png"], source.ALT)
    return Picture("Playground", still, metadata, moving)
