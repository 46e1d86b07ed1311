"""How a figure or a playground shows itself in a notebook."""

import html
from typing import Any

from IPython.display import display

# A widget dies with its kernel, and a saved notebook then shows an error in its place.
# So a stand-in follows each widget. The first two rules hide the stand-in while the
# widget is on the page, and JupyterLab's error while it is not. An untrusted notebook
# drops these rules, but it also shows the still picture in place of the widget.
_STAND_IN = """<style>
body:has(.live-{key}) .still-{key} {{ display: none }}
.jp-OutputArea-child:not(:has(.live-{key})):has(+ * .still-{key}) {{ display: none }}
.still-{key} img {{ display: block !important }}
</style><div class="still-{key}">
<img style="display: none" alt="{alt}" width="{width}"
src="data:image/png;base64,{png}">
<em>This is a still picture. To use its controls, choose Run All Cells.</em></div>"""


class Picture:
    """A still picture, and a moving version of it: a widget, or a piece of HTML."""

    def __init__(
        self, kind: str, still: dict[str, Any], metadata: dict[str, Any], moving: Any
    ) -> None:
        self._metadata = metadata
        self._text = f"<{kind}: {metadata['image/png']['alt']}>"
        self._data = still | {"text/plain": self._text}
        self._widget = None if isinstance(moving, str) else moving
        if self._widget is None:
            self._data["text/html"] = moving
        else:
            self._widget.add_class(f"live-{self._widget.model_id}")
            view = {"model_id": moving.model_id, "version_major": 2, "version_minor": 0}
            self._data["application/vnd.jupyter.widget-view+json"] = view

    def __repr__(self) -> str:
        return self._text

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, Any], dict[str, Any]]:
        return self._data, self._metadata

    def _ipython_display_(self) -> None:
        display(self._data, metadata=self._metadata, raw=True)
        if self._widget is not None:
            stand_in = _STAND_IN.format(
                key=self._widget.model_id,
                alt=html.escape(self._metadata["image/png"]["alt"]),
                width=self._metadata["image/png"]["width"],
                png=self._data["image/png"],
            )
            display({"text/html": stand_in}, raw=True)
