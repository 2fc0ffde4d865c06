"""The typesetter for a version of WeasyPrint that we have not tested. It uses only what WeasyPrint documents."""

import re
from html import escape
from typing import Any

from .rows import STRIPE, Run, replace_runs
from .typesetting import Extent, Layout, Typesetter, in_points

# WeasyPrint tells where an element with an id stands, and nothing else of its layout. So empty ones mark these places.
_MARKS = {
    "area-top": "position: fixed; top: 0",
    "area-foot": "position: fixed; bottom: 0",
    "body-top": "position: absolute; top: 0",
    "body-end": "position: absolute; bottom: 0",
    "below-text": "float: left",
    "below-floats": "float: left; clear: both",
}
_PREFIX = "filing-gen-"
_MARKUP = "<style>body { position: relative }</style>" + "".join(
    f'<div id="{_PREFIX}{name}" style="all: initial; display: block; {style}"></div>' for name, style in _MARKS.items()
)
# The margin under a side heading, in points, as layout/style.css has it.
_UNDER_SIDE_HEADING = 8
_BODY_TAG_OR_STYLE = re.compile(r"<(?:html|body|link)\b[^>]*>|<style\b.*?</style>", re.IGNORECASE | re.DOTALL)
_LINE_BEFORE_BODY = "<style>html::before { content: 'Before'; display: block } body { page: auto }</style>Body"
_RUN_STYLE = "text-align: left; white-space: pre; font-family: 'Circular Sans'; font-style: normal"


class PublicTypesetter(Typesetter):
    """A typesetter that sets each row as a box, and measures a copy of the document that has marks at its end."""

    def lay_out(self, html: str, *, tight: bool) -> Layout:
        html = replace_runs(html, _run_markup, tight=tight)
        # The marks could move what a user's style sheet places, so they are left out of the copy that is printed.
        at = _places_of_marks(self._render(html + _MARKUP))
        end = at["body-end"]
        if at.get("below-floats", 0) > at.get("below-text", 0):
            end = max(end, at["below-floats"] - _UNDER_SIDE_HEADING)
        extent = Extent(at["area-top"], end, at["area-foot"], may_share=not self._starts_a_sheet(html))
        filled = (at["body-end"] - at["body-top"]) / (extent.foot - extent.top)
        return Layout(self._render(html), extent, filled)

    def _starts_a_sheet(self, html: str) -> bool:
        """Whether the style sheet breaks the page before this body, as it then does for an emptied copy."""
        emptied = "".join(_BODY_TAG_OR_STYLE.findall(html))
        return len(self._render(emptied + _LINE_BEFORE_BODY).pages) > 1

    def _render(self, html: str) -> Any:
        return self.parse(html).render(stylesheets=[self.sheet], font_config=self.fonts)


def _places_of_marks(document: Any) -> dict[str, float]:
    """In points down the sheet where the body ends. The floated marks are missing if they fall on a later one."""
    anchors = next(page.anchors for page in document.pages if f"{_PREFIX}body-end" in page.anchors)
    return {name: in_points(anchors[_PREFIX + name][1]) for name in _MARKS if _PREFIX + name in anchors}


def _run_markup(run: Run) -> str:
    """A box for each line. One that starts another heading is moved back up to the first row."""
    boxes, next_row = [], 0
    for row, text in run.lines:
        style = f"height: {run.pitch}em; padding-left: {run.inset}em; margin-top: {(row - next_row) * run.pitch:.2f}em"
        if row in run.striped:
            style += f"; background: rgb{STRIPE}"
        boxes.append(f'<div style="{style}">{escape(text)}</div>')
        next_row = row + 1
    size = f"height: {run.count * run.pitch:.2f}em; line-height: {run.pitch}"
    return f'<div style="{_RUN_STYLE}; {size}">{"".join(boxes)}</div>'
