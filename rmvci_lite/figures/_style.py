"""One look for every figure, and the way from a drawing to PNG bytes."""

import io
from collections.abc import Callable, Sequence
from typing import Any

import matplotlib as mpl
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

# Blue, vermilion and green stay apart under the common kinds of colour blindness.
LEADER, FOLLOWER, ACCENT, NEUTRAL = "#0072B2", "#D55E00", "#009E73", "#666666"

WIDTH = 4.2  # inches: wider panels are illegible on a phone
_DPI = 150
_STYLE: dict[Any, Any] = {
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 11,
    "font.size": 10,
    "legend.fontsize": 9.5,
    "legend.frameon": False,
    "lines.linewidth": 2,
}


def render(
    draw: Callable[..., object], values: Sequence[object], panels: int, height: float
) -> list[bytes]:
    """Call ``draw(*axes, *values)`` and return one PNG for each panel."""
    with mpl.rc_context(_STYLE):
        figures = [Figure((WIDTH, height), _DPI) for _ in range(panels)]
        # Fixed margins, so that nothing jumps from one frame to the next.
        box = (0.17, 0.55 / height, 0.795, 1 - 0.93 / height)
        draw(*(figure.add_axes(box) for figure in figures), *values)
        canvases = [FigureCanvasAgg(figure) for figure in figures]
        return [_png(_pixels(canvas)) for canvas in canvases]


def side_by_side(pngs: Sequence[bytes]) -> bytes:
    images = [Image.open(io.BytesIO(png)) for png in pngs]
    width, height = images[0].size
    sheet = Image.new("RGB", (width * len(images), height))
    for i, image in enumerate(images):
        sheet.paste(image, (i * width, 0))
    return _png(sheet)


def _pixels(canvas: FigureCanvasAgg) -> Image.Image:
    pixels, size = canvas.print_to_buffer()  # type: ignore[no-untyped-call]
    return Image.frombytes("RGBA", size, pixels).convert("RGB")


def _png(image: Image.Image) -> bytes:
    # A palette makes a frame a third of the size, and a page holds a hundred frames.
    paletted = image.quantize(96, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    file = io.BytesIO()
    paletted.save(file, "png", dpi=(200, 200))
    return file.getvalue()
