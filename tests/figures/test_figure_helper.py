import base64
import io
import json
import re

import pytest
from PIL import Image

from rmvci_lite.figures import Buttons, Slider, figure
from rmvci_lite.figures._widget import PREDRAW


def draw_title(ax, *values):
    ax.set_title(str(values))


@pytest.mark.parametrize("control", [Slider, Buttons])
def test_in_jupyter_a_control_redraws_the_picture(monkeypatch, control):
    monkeypatch.delenv(PREDRAW, raising=False)
    drawn = []

    def draw(ax, word):
        drawn.append(word)
        draw_title(ax, word)

    shown = figure(draw, control("word", ["a", "b", "c"], start="b"), alt="A word.")
    assert "application/vnd.jupyter.widget-view+json" in shown._repr_mimebundle_()[0]
    row, picture = shown._widget.children
    before = picture.value
    row.children[0].index = 2
    assert picture.value != before
    row.children[0].index = 1
    assert picture.value == before
    assert drawn == ["b", "c"]


def test_the_build_draws_every_combination_and_stores_equal_panels_once(monkeypatch):
    monkeypatch.setenv(PREDRAW, "1")

    def draw(left, right, a, b):
        draw_title(left, a)
        draw_title(right, a, b)

    sliders = Slider("a", [1, 2]), Slider("b", [1, 2, 3], play=True)
    bundle, _ = figure(draw, *sliders, alt="Two.", panels=2)._repr_mimebundle_()
    data = json.loads(re.search('json">(.*?)</script>', bundle["text/html"])[1])
    assert sorted(data["frames"]) == ["0,0", "0,1", "0,2", "1,0", "1,1", "1,2"]
    assert len(data["images"]) == 2 + 6
    assert set(bundle) == {"text/plain", "text/html", "image/png"}


def test_a_live_figure_carries_a_still_picture_of_its_first_frame(monkeypatch):
    monkeypatch.delenv(PREDRAW, raising=False)

    def paint(left, right, colour):
        left.set_facecolor(colour)

    colours = Buttons("colour", ["red", "blue"], start="blue")
    data, metadata = figure(paint, colours, alt="Paint.", panels=2)._repr_mimebundle_()
    still = Image.open(io.BytesIO(base64.b64decode(data["image/png"]))).convert("RGB")
    assert still.getpixel((still.width // 4, still.height // 2)) == (0, 0, 255)
    assert metadata["image/png"]["alt"] == "Paint."


def test_a_bad_frame_fails_the_build(monkeypatch):
    monkeypatch.setenv(PREDRAW, "1")
    with pytest.raises(ZeroDivisionError):
        figure(lambda ax, n: 1 / n, Slider("n", [1, 0]), alt="A fraction.")


def test_text_stays_text(monkeypatch):
    monkeypatch.setenv(PREDRAW, "1")
    controls = [kind('"><b>', ["</script><b>", "plain"]) for kind in (Slider, Buttons)]
    page = figure(draw_title, *controls, alt='"><b>')._repr_mimebundle_()[0][
        "text/html"
    ]
    assert "<b>" not in page
    assert page.count("</script>") == 2


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Slider("n", []), "no values"),
        (lambda: Slider("n", [1], start=2), "no value 2"),
        (lambda: figure(draw_title, alt=" "), "alt is empty"),
        (lambda: figure(draw_title, *[Slider("n", [1])] * 3, alt="x"), "at most two"),
    ],
)
def test_bad_input(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()
