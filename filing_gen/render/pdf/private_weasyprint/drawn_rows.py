"""Runs of plain table rows and headings, drawn straight onto the page.

WeasyPrint takes over a millisecond to lay out and draw a row, and most rows of a circular are one line of figures whose
spacing is known already. So it is handed each run of them as an image that draws itself, as text in the page's font.
"""

import io
import re
from functools import lru_cache
from typing import Any

from fontTools.ttLib import TTFont
from weasyprint.text.line_break import create_layout

from filing_gen.render.html.table_lines import SPACES

from ..rows import STRIPE, Run

_BLANKS = "".join(SPACES)
_GAP = re.compile(f"([{_BLANKS}]+)")


class DrawnRun:
    """A run of rows, with the two methods of a WeasyPrint image."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._lines = [(row, text) for row, text in run.lines if text]

    def get_intrinsic_size(self, resolution: float, font_size: float) -> tuple[None, float, None]:
        """The size: a height, and neither a width nor a ratio."""
        return None, self._run.count * self._run.pitch * font_size, None

    def draw(self, stream: Any, width: float, height: float, style: Any) -> None:
        """Draws the stripes, and then the text in the style's color."""
        font, size = stream.add_font(_pango_font(style))
        step = height / self._run.count
        if self._run.striped:
            with stream.stacked():
                stream.set_color_rgb(*(part / 255 for part in STRIPE))
                for row in self._run.striped:
                    stream.rectangle(0, row * step, width, step)
                stream.fill()
        stream.set_color(style["color"])
        stream.begin_text()
        stream.set_font_size(font.hash, size)
        baseline = (step + (font.ascent + font.descent) * size / 1000) / 2
        for (row, _), shown in zip(self._lines, self._shown(font), strict=True):
            stream.set_text_matrix(1, 0, 0, -1, self._run.inset * size, baseline + row * step)
            stream.show_text(shown)
        stream.end_text()

    def _shown(self, font: Any) -> list[str]:
        """Each line as glyphs. A gap is one space and a move, so that a copied row has one space between cells."""
        glyphs, codes = _glyphs(font.file_content), {}
        for character in sorted(set("".join(line for _, line in self._lines)).difference(SPACES) | {" "}):
            glyph, advance = glyphs[character]
            font.to_unicode.setdefault(glyph, character)
            font.widths.setdefault(glyph, advance)
            codes[ord(character)] = f"{glyph:04x}"
        shown = []
        for _, line in self._lines:
            words = line.lstrip(_BLANKS)
            pieces = _GAP.split(words)
            pieces[::2] = [text.translate(codes) for text in pieces[::2]]
            pieces[1::2] = [f"{codes[ord(' ')]}>{glyphs[' '][1] - _width(gap)}<" for gap in pieces[1::2]]
            shown.append(f"{-_width(line[: len(line) - len(words)])}<{''.join(pieces)}>")
        return shown


def _pango_font(style: Any) -> Any:
    """The style's font. Pango frees one in which no text is set, so a sample of text stays with the style."""
    if not hasattr(style, "sample"):
        style.sample = create_layout("0", style, None, None, 0)
    return style.sample.get_first_line()[0].runs[0].data.item.analysis.font


@lru_cache(maxsize=4096)
def _width(gap: str) -> int:
    return sum(map(SPACES.__getitem__, gap))


@lru_cache(maxsize=4)
def _glyphs(program: bytes) -> dict[str, tuple[int, int]]:
    """Each character's glyph, and its width in thousandths of an em."""
    with TTFont(io.BytesIO(program), lazy=True) as font:
        widths, em = font["hmtx"], font["head"].unitsPerEm
        return {
            chr(code): (font.getGlyphID(name), round(widths[name][0] * 1000 / em))
            for code, name in font.getBestCmap().items()
        }
