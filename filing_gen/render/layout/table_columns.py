"""A table's cells as text, and the room that each column needs. Widths are in ems."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from filing_gen.document import Column, Marked, Row, Table, cell_figures, cell_text
from filing_gen.document.table import SELECTED_MARK
from filing_gen.figures import Figure, Origin

from .inline import as_set, part_code
from .metrics import ems, has_glyphs, longest_word, tie_last_term, tie_numerals

PADDING = 1.0
# For a table that would otherwise be split, as layout/style.css has it.
CLOSE_PADDING = 0.5
# Before text that follows a column of figures, as layout/style.css has it.
INDENT = 1.0
_WRAP_TEXT_AT = 12.0
_HEADING_LINES = 2.4
_SHORT_POWER = 14
_SHORT_HEADING = 8
# The digits are all of one width, so figures of one shape are measured once.
_AS_ZEROS = str.maketrans("123456789", "000000000")
_AFTER_UNITS = re.compile(r"(\.\d+)?%?$")


@dataclass(frozen=True)
class MeasuredColumn:
    """A column's cells as text, with their widths.

    `least` is the narrowest that the column can be, and `ideal` the width at which nothing wraps. `hangs` is the room
    left at each cell's right, which lines up the decimal points.

    `widths` are those of the cells that can be set within a line of text, and None for the others.
    """

    numeric: bool
    texts: list[str]
    marks: list[str]
    hangs: list[float]
    widths: list[float | None]
    least: float
    ideal: float
    indent: float


class _MeasuredCell(NamedTuple):
    """A cell's text and widths. `tail` is the width of what follows a figure's units. Text has none."""

    text: str
    mark: str
    width: float
    unbroken: float
    tail: float | None
    mark_width: float = 0.0
    is_amount: bool = False
    is_plain: bool = True


_BLANK = _MeasuredCell("", "", 0.0, 0.0, None)


def measure_column(table: Table, position: int) -> MeasuredColumn:
    """One of a table's columns, measured."""
    cells = [_BLANK if row.cells[position] is None else _measure(row, position, table) for row in table.rows]
    hangs = _hangs(cells)
    widths = [cell.width + hang for cell, hang in zip(cells, hangs, strict=True)]
    unbroken = [cell.unbroken + hang for cell, hang in zip(cells, hangs, strict=True)]
    heading = _least_for_heading(table.columns[position])
    numeric = table.is_numeric(position)
    indent = INDENT if position and not numeric and table.is_numeric(position - 1) else 0.0
    least = max([heading, *unbroken]) + indent + PADDING + 0.1
    ideal = max(least, max(widths, default=0.0) + indent + PADDING + 0.1)
    texts, marks = [cell.text for cell in cells], [cell.mark for cell in cells]
    plain = [cell.width if cell.is_plain else None for cell in cells]
    return MeasuredColumn(
        numeric=numeric, texts=texts, marks=marks, hangs=hangs, widths=plain, least=least, ideal=ideal, indent=indent
    )


def _hangs(cells: list[_MeasuredCell]) -> list[float]:
    """The room to leave at each cell's right, so that the decimal points line up."""
    tails = [cell.tail for cell in cells]
    if any(cell.is_amount for cell in cells):
        # Lined up with the factors' decimal points, amounts would stand far from their heading.
        tails = [None if cell.tail is None else cell.mark_width for cell in cells]
    longest_tail = max(filter(None, tails), default=0.0)
    return [0.0 if tail is None else longest_tail - tail for tail in tails]


def _least_for_heading(column: Column) -> float:
    """The width in which a column's heading breaks no word and takes few lines. A short label or power takes one."""
    label, formula = as_set(column.label), as_set(tie_last_term(column.formula))
    return max(
        longest_word(tie_numerals(label), True),
        ems(formula) if "^" in column.formula and len(formula) <= _SHORT_POWER else longest_word(formula),
        ems(label, True) if len(label) <= _SHORT_HEADING else 0.0,
        min(max(ems(label, True), ems(formula)) / _HEADING_LINES, _WRAP_TEXT_AT),
    )


def is_plain(text: str) -> bool:
    """Whether a text's width is known exactly: it has no power, no reference and nothing from another font."""
    return has_glyphs(text) and "[[" not in text and "^" not in text


def _measure(row: Row, position: int, table: Table) -> _MeasuredCell:
    cell, bold = row.cells[position], row.style == "total"
    if row.style == "heading":
        return _BLANK
    if isinstance(cell, Figure):
        figure, mark = cell, ""
    elif figures := cell_figures(cell):
        figure, mark = figures[0], cell.mark if isinstance(cell, Marked) else ""
    else:
        return _measure_text(cell_text(cell), bold, position < table.stub)
    if figure.origin is Origin.SELECTED and not table.explains_selections:
        mark += SELECTED_MARK
    text, format = str(figure), figure.format
    is_amount = format is not None and not format.decimals and (format.currency or "," in text)
    return _MeasuredCell(text, *_measure_shape(text.translate(_AS_ZEROS), mark, bold, is_amount))


@lru_cache(maxsize=4096)
def _measure_text(text: str, bold: bool, is_label: bool) -> _MeasuredCell:
    text = part_code(text) if is_label else text
    width, word = ems(as_set(text), bold), longest_word(as_set(text), bold)
    return _MeasuredCell(text, "", width, max(min(width, _WRAP_TEXT_AT), word), None, is_plain=is_plain(text))


@lru_cache(maxsize=1024)
def _measure_shape(
    text: str, mark: str, bold: bool, is_amount: bool
) -> tuple[str, float, float, float, float, bool, bool]:
    """The fields of a measured cell that follow its text."""
    width, after = ems(text + mark, bold), _AFTER_UNITS.search(text)
    tail = ems((after[0] if after else "") + mark, bold)
    return mark, width, width, tail, ems(mark, bold), is_amount, is_plain(text + mark)
