"""The fast typesetter. It imports WeasyPrint, so import it after `engine.import_weasyprint`."""

import re
import weakref
from collections.abc import Collection
from typing import Any

from filing_gen.render.html.table_lines import has_own_style

from ..rows import Run, replace_runs
from ..typesetting import Extent, Layout, Typesetter, in_points
from .drawn_rows import DrawnRun
from .styles import KnownStyles, may_share_styles, render_with_known_styles
from .truetype import has_outlines, merge_subsets, read_tables

_TRUETYPE = b"\0\1\0\0"
_STYLE_ATTRIBUTE = re.compile(r"""\bstyle\s*=\s*("[^"]*"|'[^']*'|[^\s>]*)""", re.IGNORECASE)


class FastTypesetter(Typesetter):
    """A typesetter that draws runs of rows, keeps styles and lines between documents, and subsets fonts itself."""

    def __init__(self, css: str, base_url: str, fetcher: Any) -> None:
        super().__init__(css, base_url, fetcher)
        self._known = KnownStyles() if may_share_styles(css) else None
        # The styles hold on to the fonts until Python is closing, which is too late for them to tidy up.
        weakref.finalize(self, _delete_copies, self.fonts)

    def lay_out(self, html: str, *, tight: bool) -> Layout:
        images: dict[str, DrawnRun] = {}

        def image_for(run: Run) -> str:
            address = f"rows:{len(images)}"
            images[address] = DrawnRun(run)
            return f'<img src="{address}">'

        document = self._render(replace_runs(html, image_for, tight=tight), images)
        document.fonts = _OwnSubsets()
        return _measured(document)

    def _render(self, html: str, images: dict[str, DrawnRun]) -> Any:
        source, inline_styles = self.parse(html), " ".join(_STYLE_ATTRIBUTE.findall(html))
        if self._known is None or has_own_style(html) or not may_share_styles(inline_styles):
            return source.render(stylesheets=[self.sheet], font_config=self.fonts, cache=images)
        return render_with_known_styles(source, self.fonts, self._known, stylesheets=[self.sheet], cache=images)


def _measured(document: Any) -> Layout:
    """The document, with measures that are read from the boxes of its last sheet."""
    sheet = document.pages[-1]._page_box
    bodies = sheet.children[0].children
    top = sheet.content_box_y()
    # A side heading may hang below its body.
    boxes = (box for body in bodies for box in body.descendants() if box is body or box.is_floated())
    end = max((box.border_box_y() + box.border_height() for box in boxes), default=top)
    may_share = all(body.style["break_before"] == "auto" for body in bodies)
    extent = Extent(in_points(top), in_points(end), in_points(top + sheet.height), may_share)
    return Layout(document, extent, filled=sum(body.height for body in bodies) / sheet.height)


class _OwnSubsets(dict[object, Any]):
    """A WeasyPrint document's fonts, of which each plain TrueType one is subset by truetype.py.

    WeasyPrint would use libharfbuzz-subset, or without it fontTools, which makes a whole build four times as slow.
    """

    def __setitem__(self, key: object, font: Any) -> None:
        super().__setitem__(key, font)
        is_single = font.file_content[:4] == _TRUETYPE
        if not is_single or "fvar" in font.tables or font.png or font.svg or font.colr or font.bitmap:
            return

        def subset(drawn: Collection[int], hinting: bool) -> None:
            # A character that no font has is given a number beyond the font's own.
            known = [glyph for glyph in drawn if glyph < font.glyph_count]
            if drawn and has_outlines(tables := read_tables(font.file_content)):
                font.file_content = merge_subsets([(tables, known)])

        font.subset = subset


def _delete_copies(fonts: Any) -> None:
    fonts.__del__()
    fonts._folder = None
