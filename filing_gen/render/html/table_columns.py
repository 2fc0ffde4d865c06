"""A table's cells as text, and the room that each column needs. Widths are in ems."""

import re
from dataclasses import dataclass

from filing_gen.document import Cell, Marked, Table, cell_figures, cell_text
from filing_gen.document.table import SELECTED_MARK
from filing_gen.figures import Origin

from .metrics import ems, longest_word

PADDING = 1.0
_WRAP_TEXT_AT = 12.0
_HEADING_LINES = 2.4
_SHORT_HEADING = 8
_AFTER_UNITS = re.compile(r"(\.\d+)?%?$")


@dataclass(frozen=True)
class MeasuredColumn:
    """`hangs` is the room left at each cell's right, which lines up the decimal points."""

    numeric: bool
    texts: list[str]
    marks: list[str]
    hangs: list[float]
    least: float
    ideal: float


def measure_column(table: Table, position: int) -> MeasuredColumn:
    column = table.columns[position]
    cells = [None if row.style == "heading" else row.cells[position] for row in table.rows]
    texts = [cell_text(cell) for cell in cells]
    marks = [_mark(cell, table) for cell in cells]
    bold = [row.style == "total" for row in table.rows]
    is_figure = [bool(cell_figures(cell)) for cell in cells]
    tails = [
        ems(_tail(text) + mark, heavy) if figure else 0.0
        for text, mark, heavy, figure in zip(texts, marks, bold, is_figure, strict=True)
    ]
    hangs = [max(tails) - tail if figure else 0.0 for tail, figure in zip(tails, is_figure, strict=True)]
    widths = [ems(text + mark, heavy) + hang for text, mark, heavy, hang in zip(texts, marks, bold, hangs, strict=True)]
    unbroken = [
        width if figure else max(min(width, _WRAP_TEXT_AT), longest_word(text, heavy))
        for width, text, heavy, figure in zip(widths, texts, bold, is_figure, strict=True)
    ]
    heading = max(
        longest_word(column.label, True),
        longest_word(column.formula),
        ems(column.label, True) if len(column.label) <= _SHORT_HEADING else 0.0,
        min(max(ems(column.label, True), ems(column.formula)) / _HEADING_LINES, _WRAP_TEXT_AT),
    )
    least = max([heading, *unbroken]) + PADDING + 0.1
    ideal = max([least, *(width + PADDING + 0.1 for width in widths)])
    return MeasuredColumn(table.is_numeric(position), texts, marks, hangs, least, ideal)


def _tail(text: str) -> str:
    match = _AFTER_UNITS.search(text)
    return match[0] if match else ""


def _mark(cell: Cell, table: Table) -> str:
    selected = not table.explains_selections and any(f.origin is Origin.SELECTED for f in cell_figures(cell))
    return (cell.mark if isinstance(cell, Marked) else "") + SELECTED_MARK * selected
