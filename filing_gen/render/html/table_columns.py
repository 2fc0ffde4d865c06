"""A table's cells as text, and the room that each column needs. Widths are in ems."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from filing_gen.document import Marked, Row, Table, cell_figures, cell_text
from filing_gen.document.table import SELECTED_MARK
from filing_gen.figures import Origin

from .inline import as_set, part_code
from .metrics import ems, longest_word, tie_numerals

PADDING = 1.0
# For a table that would otherwise be split, as layout/style.css has it.
CLOSE_PADDING = 0.5
# Before text that follows a column of figures, as layout/style.css has it.
INDENT = 1.0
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
    indent: float


class _MeasuredCell(NamedTuple):
    """`tail` is the width of what follows a figure's units. Text has none."""

    text: str
    mark: str
    width: float
    unbroken: float
    tail: float | None
    mark_width: float = 0.0
    is_amount: bool = False


_BLANK = _MeasuredCell("", "", 0.0, 0.0, None)


def measure_column(table: Table, position: int) -> MeasuredColumn:
    """`least` is the narrowest that the column can be, and `ideal` the width at which nothing wraps."""
    column = table.columns[position]
    cells = [_measure(row, position, table) for row in table.rows]
    if any(cell.is_amount for cell in cells):
        # Lined up with the factors' decimal points, amounts would stand far from their heading.
        cells = [cell if cell.tail is None else cell._replace(tail=cell.mark_width) for cell in cells]
    longest_tail = max((cell.tail for cell in cells if cell.tail is not None), default=0.0)
    hangs = [0.0 if cell.tail is None else longest_tail - cell.tail for cell in cells]
    widths = [cell.width + hang for cell, hang in zip(cells, hangs, strict=True)]
    unbroken = [cell.unbroken + hang for cell, hang in zip(cells, hangs, strict=True)]
    label, formula = as_set(column.label), as_set(column.formula)
    heading = max(
        longest_word(tie_numerals(label), True),
        longest_word(formula),
        ems(label, True) if len(label) <= _SHORT_HEADING else 0.0,
        min(max(ems(label, True), ems(formula)) / _HEADING_LINES, _WRAP_TEXT_AT),
    )
    numeric = table.is_numeric(position)
    indent = INDENT if position and not numeric and table.is_numeric(position - 1) else 0.0
    least = max([heading, *unbroken]) + indent + PADDING + 0.1
    ideal = max(least, max(widths, default=0.0) + indent + PADDING + 0.1)
    texts, marks = [cell.text for cell in cells], [cell.mark for cell in cells]
    return MeasuredColumn(numeric, texts, marks, hangs, least, ideal, indent)


def _measure(row: Row, position: int, table: Table) -> _MeasuredCell:
    cell, bold = row.cells[position], row.style == "total"
    if cell is None or row.style == "heading":
        return _BLANK
    text, figures = cell_text(cell), cell_figures(cell)
    if not figures:
        text = part_code(text) if position < table.stub else text
        width, word = ems(as_set(text), bold), longest_word(as_set(text), bold)
        return _MeasuredCell(text, "", width, max(min(width, _WRAP_TEXT_AT), word), None)
    mark = cell.mark if isinstance(cell, Marked) else ""
    if figures[0].origin is Origin.SELECTED and not table.explains_selections:
        mark += SELECTED_MARK
    format = figures[0].format
    return _measure_figure(text, mark, bold, bool(format and not format.decimals and (format.currency or "," in text)))


@lru_cache(maxsize=4096)
def _measure_figure(text: str, mark: str, bold: bool, is_amount: bool) -> _MeasuredCell:
    width, after = ems(text + mark, bold), _AFTER_UNITS.search(text)
    tail = ems((after[0] if after else "") + mark, bold)
    return _MeasuredCell(text, mark, width, width, tail, ems(mark, bold), is_amount)
