"""One look for every figure, and the way from a drawing to PNG bytes."""

import base64
import io
from collections.abc import Callable, Sequence
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont
from PIL import Image, ImageDraw, ImageFont

# Blue, vermilion and green stay apart under the common kinds of colour blindness.
LEADER, FOLLOWER, ACCENT, NEUTRAL = "#0072B2", "#D55E00", "#009E73", "#666666"

WIDTH = 4.2  # inches: wider panels are illegible on a phone
_DPI = 150
_BOX_WITHOUT_AXES = (0.04, 0.1, 0.92, 0.78)
_CAPTION_PIXELS = 19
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
        axes = [figure.add_axes(box) for figure in figures]
        draw(*axes, *values)
        for ax in axes:
            # A drawing with no ticks or labels, such as a network, can use their room.
            if not ax.axison and np.allclose(
                ax.get_position(original=True).bounds, box
            ):
                ax.set_position(_BOX_WITHOUT_AXES)
        return [_png(_pixels(FigureCanvasAgg(figure))) for figure in figures]


def still_picture(
    pngs: Sequence[bytes], alt: str, caption: str = ""
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The panels as one picture, with its metadata, for a notebook's output.

    It is what the PDF prints, and what a notebook shows before it is run.
    """
    images = [Image.open(io.BytesIO(png)) for png in pngs]
    width, height = images[0].size
    room = 2 * _CAPTION_PIXELS if caption else 0
    sheet = Image.new("RGB", (width * len(images), height + room), "white")
    for i, image in enumerate(images):
        sheet.paste(image, (i * width, 0))
    font = ImageFont.truetype(findfont(FontProperties()), _CAPTION_PIXELS)
    middle = (sheet.width / 2, height + room / 2)
    ImageDraw.Draw(sheet).text(middle, caption, NEUTRAL, font, anchor="mm")
    shown_width = pixels_a_panel(len(images)) * len(images)
    return (
        {"image/png": base64.b64encode(_png(sheet)).decode()},
        {"image/png": {"alt": alt, "width": shown_width}},
    )


def pixels_a_panel(panels: int) -> int:
    """How wide each panel is on the screen."""
    return 480 if panels == 1 else 350


def data_url(png: bytes) -> str:
    return f"data:image/png;base64,{base64.b64encode(png).decode()}"


def _pixels(canvas: FigureCanvasAgg) -> Image.Image:
    pixels, size = canvas.print_to_buffer()  # type: ignore[no-untyped-call]
    return Image.frombytes("RGBA", size, pixels).convert("RGB")


def _png(image: Image.Image) -> bytes:
    # A palette makes a frame a third of the size, and a page holds a hundred frames.
    paletted = image.quantize(96, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    file = io.BytesIO()
    paletted.save(file, "png", dpi=(200, 200))
    return file.getvalue()
