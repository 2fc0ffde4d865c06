"""Everything that a filing prints, as rows of numbers that can be looked up by value."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from filing_gen.calculation import Calculation
from filing_gen.document import Cell, Chart, Table, cell_figures, cell_text
from filing_gen.figures import Figure, round_decimal
from filing_gen.render.redlines import open_redlines
from filing_gen.render.wording import read_page

from .numbers import Key, Number, numbers_in, words_in


@dataclass(frozen=True)
class Item:
    """A number in print. It has no `figure` where it is part of a label or a sentence."""

    number: Number
    figure: Figure | None = None

    def agrees(self, other: Number) -> bool:
        """Also where the other is the same figure to other places, or as a percentage of it."""
        if self.number.key in other.keys:
            return True
        if self.figure is None or other.is_label or other.is_small:
            return False
        return round_decimal(self.figure.value.scaleb(2 * other.percent), other.places) in other.keys


@dataclass(eq=False)
class PrintedRow:
    """A table's row, or a passage of text. `following` is the next row of its table."""

    page: str
    items: Sequence[Item]
    words: frozenset[str]
    is_table: bool
    following: "PrintedRow | None" = None

    @cached_property
    def keys(self) -> Counter[Key]:
        return Counter(item.number.key for item in self.items)


class Printed:
    def __init__(self, calculation: Calculation) -> None:
        self._figures = calculation.figures
        self.rows_by_key: dict[Key, list[PrintedRow]] = defaultdict(list)
        self.rows_by_page: dict[str, list[PrintedRow]] = defaultdict(list)
        self.passages: list[PrintedRow] = []
        self._rounded: dict[tuple[int, bool], set[Decimal]] = {}
        for row in _rows(calculation):
            self.rows_by_page[row.page].append(row)
            self.passages += [] if row.is_table else [row]
            for key in row.keys:
                self.rows_by_key[key].append(row)

    def calculates(self, number: Number) -> bool:
        """Whether any figure at all, printed or not, comes to this number."""
        shape = (number.places, number.percent)
        if shape not in self._rounded:
            values = {figure.value for figure in self._figures.values()}
            self._rounded[shape] = {round_decimal(value.scaleb(2 * number.percent), number.places) for value in values}
        return number.key in self._rounded[shape]


def _rows(calculation: Calculation) -> Iterator[PrintedRow]:
    outline = calculation.outline
    for key, page in outline.pages.items():
        passages, tables = read_page(outline, page, calculation.templates)
        passages.append(outline.name(page))
        for table in (open_redlines(table).table for table in tables):
            yield from _table_rows(key, table)
            headings = (text for column in table.columns for text in (*column.under, column.label, column.formula))
            passages += [table.title, " ".join(headings), *table.all_notes]
        for chart in (block for block in page.blocks if isinstance(block, Chart)):
            passages.append(" ".join([chart.title, *chart.x_labels, *(series.label for series in chart.series)]))
            passages += [" ".join(map(str, series.points)) for series in chart.series]
        for passage in passages:
            yield PrintedRow(key, [Item(number) for number in numbers_in(passage)], frozenset(words_in(passage)), False)


def _table_rows(page: str, table: Table) -> list[PrintedRow]:
    rows = []
    for row in table.rows:
        words = frozenset(word for cell in row.cells if isinstance(cell, str) for word in words_in(cell))
        if items := [item for cell in row.cells for item in _items(cell)]:
            rows.append(PrintedRow(page, items, words, row.style != "heading"))
    for earlier, later in itertools.pairwise(rows):
        earlier.following = later
    return rows


def _items(cell: Cell) -> list[Item]:
    figure = next(iter(cell_figures(cell)), None)
    return [Item(number, figure) for number in numbers_in(cell_text(cell))]
