"""Runs of plain table rows and headings, drawn straight onto the page.

WeasyPrint takes over a millisecond to lay out and draw a row, and most rows of a circular are one line of figures whose
spacing is known already. So it is handed each run of them as an image that draws itself, as text in the page's font.
"""

import io
import re
from dataclasses import dataclass
from functools import lru_cache
from html import unescape
from typing import Any

from ..html.table_lines import SPACES

_RUN = re.compile(r'<pre class="(rows|striped-rows|headings)" data-inset="([\d.]+)">(.*?)</pre>', re.DOTALL)
_BLANKS = "".join(SPACES)
_GAP = re.compile(f"([{_BLANKS}]+)")
# As layout/style.css has them: the height in ems of a row and of a heading's line, and the color of every second row.
_PITCH, _HEADING_PITCH, _TIGHT_PITCH = 1.42, 1.2, 1.14
_STRIPE = (0xF2 / 255, 0xF4 / 255, 0xF7 / 255)


def set_aside_runs(html: str, *, tight: bool) -> tuple[str, dict[str, "Run"]]:
    """The HTML with an image in place of each run, and the images by their addresses."""
    runs: dict[str, Run] = {}

    def image(found: re.Match[str]) -> str:
        address, kind = f"rows:{len(runs)}", found[1]
        lines = [line for block in unescape(found[3]).split("\t") for line in enumerate(block.split("\n"))]
        count = 1 + max(row for row, _ in lines)
        runs[address] = Run(
            lines=[(row, text) for row, text in lines if text],
            count=count,
            striped=range(0) if kind == "headings" else range(kind == "rows", count, 2),
            inset=float(found[2]),
            pitch=_TIGHT_PITCH if tight else _HEADING_PITCH if kind == "headings" else _PITCH,
        )
        return f'<img src="{address}">'

    return _RUN.sub(image, html), runs


@dataclass(frozen=True)
class Run:
    """Rows with the two methods of a WeasyPrint image. `inset` and `pitch` are in ems.

    `lines` are in the order of reading, each with the one of the `count` rows that it stands in.
    """

    lines: list[tuple[int, str]]
    count: int
    striped: range
    inset: float
    pitch: float

    def get_intrinsic_size(self, resolution: float, font_size: float) -> tuple[None, float, None]:
        """A height, and neither a width nor a ratio."""
        return None, self.count * self.pitch * font_size, None

    def draw(self, stream: Any, width: float, height: float, style: Any) -> None:
        """The stripes, and then the text in the style's color."""
        font, size = stream.add_font(_pango_font(style))
        step = height / self.count
        if self.striped:
            with stream.stacked():
                stream.set_color_rgb(*_STRIPE)
                for row in self.striped:
                    stream.rectangle(0, row * step, width, step)
                stream.fill()
        stream.set_color(style["color"])
        stream.begin_text()
        stream.set_font_size(font.hash, size)
        baseline = (step + (font.ascent + font.descent) * size / 1000) / 2
        for (row, _), shown in zip(self.lines, self._shown(font), strict=True):
            stream.set_text_matrix(1, 0, 0, -1, self.inset * size, baseline + row * step)
            stream.show_text(shown)
        stream.end_text()

    def _shown(self, font: Any) -> list[str]:
        """Each line as glyphs. A gap is one space and a move, so that a copied row has one space between cells."""
        glyphs, codes = _glyphs(font.file_content), {}
        for character in sorted(set("".join(line for _, line in self.lines)).difference(SPACES) | {" "}):
            glyph, advance = glyphs[character]
            font.to_unicode.setdefault(glyph, character)
            font.widths.setdefault(glyph, advance)
            codes[ord(character)] = f"{glyph:04x}"
        shown = []
        for _, line in self.lines:
            words = line.lstrip(_BLANKS)
            pieces = _GAP.split(words)
            pieces[::2] = [text.translate(codes) for text in pieces[::2]]
            pieces[1::2] = [f"{codes[ord(' ')]}>{glyphs[' '][1] - _width(gap)}<" for gap in pieces[1::2]]
            shown.append(f"{-_width(line[: len(line) - len(words)])}<{''.join(pieces)}>")
        return shown


def _pango_font(style: Any) -> Any:
    """It lives only as long as some text that is set in it, so a sample stays with the style."""
    from weasyprint.text.line_break import create_layout

    if not hasattr(style, "sample"):
        style.sample = create_layout("0", style, None, None, 0)
    return style.sample.get_first_line()[0].runs[0].data.item.analysis.font


@lru_cache(maxsize=4096)
def _width(gap: str) -> int:
    return sum(map(SPACES.__getitem__, gap))


@lru_cache(maxsize=4)
def _glyphs(program: bytes) -> dict[str, tuple[int, int]]:
    """Each character's glyph, and its width in thousandths of an em."""
    from fontTools.ttLib import TTFont

    with TTFont(io.BytesIO(program), lazy=True) as font:
        widths, em = font["hmtx"], font["head"].unitsPerEm
        return {
            chr(code): (font.getGlyphID(name), round(widths[name][0] * 1000 / em))
            for code, name in font.getBestCmap().items()
        }
