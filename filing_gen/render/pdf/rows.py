"""Runs of plain table rows and headings, which html/table_markup.py leaves for the typesetter to set at once."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from html import unescape

_RUN = re.compile(r'<pre class="(rows|striped-rows|headings)" data-inset="([\d.]+)">(.*?)</pre>', re.DOTALL)
# As layout/style.css has them: the height in ems of a row and of a heading's line, and the color of every second row.
_PITCH, _HEADING_PITCH, _TIGHT_PITCH = 1.42, 1.2, 1.14
STRIPE = (0xF2, 0xF4, 0xF7)


@dataclass(frozen=True)
class Run:
    """Rows whose text is spaced out already. `inset` is the room at their left and `pitch` a row's height, in ems.

    `lines` are in the order of reading, each with the number of the row that it stands in.
    """

    lines: list[tuple[int, str]]
    count: int
    striped: range
    inset: float
    pitch: float


def replace_runs(html: str, markup_for: Callable[[Run], str], *, tight: bool) -> str:
    """The HTML with other markup in place of each run."""
    return _RUN.sub(lambda found: markup_for(_read_run(found, tight)), html)


def _read_run(found: re.Match[str], tight: bool) -> Run:
    kind, inset, text = found.groups()
    # A tab parts headings that wrap, each of which starts again in the first row.
    lines = [line for heading in unescape(text).split("\t") for line in enumerate(heading.split("\n"))]
    count = 1 + max(row for row, _ in lines)
    if kind == "headings":
        striped, pitch = range(0), _HEADING_PITCH
    else:
        striped, pitch = range(0 if kind == "striped-rows" else 1, count, 2), _PITCH
    return Run(lines, count, striped, float(inset), _TIGHT_PITCH if tight else pitch)
