import json
import re

import pytest

from rmvci_lite.figures import Slider, figure
from rmvci_lite.figures._interactive import PREDRAW


def draw_title(ax, *values):
    ax.set_title(str(values))


def test_in_jupyter_a_slider_redraws_the_picture(monkeypatch):
    monkeypatch.delenv(PREDRAW, raising=False)
    drawn = []

    def draw(ax, word):
        drawn.append(word)
        draw_title(ax, word)

    shown = figure(draw, Slider("word", ["a", "b", "c"], start="b"), alt="A word.")
    assert "application/vnd.jupyter.widget-view+json" in shown._repr_mimebundle_()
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
    bundle = figure(draw, *sliders, alt="Two panels.", panels=2)._repr_mimebundle_()
    data = json.loads(re.search('json">(.*?)</script>', bundle["text/html"])[1])
    assert sorted(data["frames"]) == ["0,0", "0,1", "0,2", "1,0", "1,1", "1,2"]
    assert len(data["images"]) == 2 + 6
    assert set(bundle) == {"text/plain", "text/html", "image/png"}


def test_a_bad_frame_fails_the_build(monkeypatch):
    monkeypatch.setenv(PREDRAW, "1")
    with pytest.raises(ZeroDivisionError):
        figure(lambda ax, n: 1 / n, Slider("n", [1, 0]), alt="A fraction.")


def test_text_stays_text(monkeypatch):
    monkeypatch.setenv(PREDRAW, "1")
    slider = Slider("<b>", ["</script><b>", "plain"])
    page = figure(draw_title, slider, alt='"><b>')._repr_mimebundle_()["text/html"]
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
