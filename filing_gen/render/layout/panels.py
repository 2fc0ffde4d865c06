"""Deal a long, narrow table's rows into panels. Heights are estimates, in points, that err on the tall side."""

import math
import re
from collections.abc import Sequence

from filing_gen.document import Table

from .metrics import ems
from .table_columns import PADDING, MeasuredColumn

_ROW = 1.43
_PAGE_TITLE = 66.0
_TABLE_TITLE = 17.0
_NOTE_SIZE, _NOTE_LINE = 8.0, 12.5
_SPARE = 16.0


def height_of(markup: str, width: float) -> float:
    """The height of a page's title and what follows it."""
    words = re.sub(r"<table.*?</table>|<svg.*?</svg>|<[^>]+>", "", markup, flags=re.DOTALL)
    paragraphs = len(re.findall(r"<(?:p|li|h\d|table)\b", markup))
    lines = markup.count("<tr") + paragraphs * 1.5 + len(words) * 6 / width + markup.count("<svg") * 20
    return _PAGE_TITLE + lines * 14


def panel_rows(
    table: Table,
    measured: Sequence[MeasuredColumn],
    widths: Sequence[float],
    size: float,
    panels: int,
    height: float,
    taken: float,
) -> list[list[int]]:
    """The rows of each panel, by position.

    Rows run down each panel and then across, and the sheets are about equally full.
    """
    rooms = [width / size - PADDING - column.indent for width, column in zip(widths, measured, strict=True)]
    lines = [
        math.ceil(ems(str(row.cells[0]), True) * 1.1 / sum(rooms)) + 0.4
        if row.style == "heading"
        else max(_lines(ems(column.texts[at]), room) for column, room in zip(measured, rooms, strict=True))
        for at, row in enumerate(table.rows)
    ]
    free = height - _frame(table, rooms, size, sum(widths) * panels)
    a_sheet = max(free / (size * _ROW), 1.0)
    # Below a long opening, the table starts on the next sheet.
    capacities = [(free - taken) / (size * _ROW) if taken < free * 0.6 else a_sheet] * panels
    while sum(capacities) < sum(lines):
        capacities += [a_sheet] * panels
    fullness = sum(lines) / sum(capacities)
    runs: list[list[int]] = [[]]
    filled = end = 0.0
    for at, row in enumerate(table.rows):
        # A heading needs a row under it.
        needed = 2.01 if row.style == "heading" else 0.01
        may_break = at > 0 and table.rows[at - 1].style != "heading" and len(runs) < len(capacities)
        if may_break and filled + needed > end:
            runs.append([])
        if not runs[-1]:
            # A panel takes at least its share of what is left for its sheet, so the longer ones come first.
            left = panels - (len(runs) - 1) % panels
            end = filled + (fullness * sum(capacities[: len(runs) - 1 + left]) - filled) / left
        runs[-1].append(at)
        filled += lines[at]
    return runs


def _lines(width: float, room: float) -> int:
    """The number of lines that text of this width takes.

    Text that wraps leaves a ragged edge, and needs more than its own width.
    """
    return 1 if width <= room else math.ceil(width * 1.15 / room)


def _frame(table: Table, rooms: Sequence[float], size: float, width: float) -> float:
    """What a sheet needs besides its rows: the title, the column headings and the notes."""
    columns = list(zip(table.columns, rooms, strict=True))
    heading = (
        max(_lines(ems(column.label, True), room) for column, room in columns)
        + max(_lines(ems(column.formula), room) if column.formula else 0 for column, room in columns)
        + (1 if any(column.number is not None for column in table.columns) else 0)
        + 2 * len(table.spanners())
    )
    notes = sum(_lines(ems(note) * _NOTE_SIZE, width) for note in table.all_notes)
    title = _TABLE_TITLE if table.title else 0.0
    return title + (heading + 2) * size * _ROW + notes * _NOTE_LINE + _SPARE
