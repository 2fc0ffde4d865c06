"""Everything that a filing prints, as rows of numbers that can be looked up by value."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property

from filing_gen.calculation import Calculation
from filing_gen.document import Cell, Chart, Page, Table, cell_figures, cell_text
from filing_gen.figures import Figure, round_decimal
from filing_gen.render.layout.redlines import open_redlines
from filing_gen.render.wording import read_page

from .numbers import Key, Number, Token, keys_of, numbers_in, tokens_in, words_in


@dataclass(frozen=True)
class Item:
    """A number in print. It has no `figure` where it is part of a label or a sentence."""

    number: Number
    figure: Figure | None = None

    def agrees(self, other: Number) -> bool:
        """Whether the other is the same number, or the same figure to other places or as a percentage."""
        if self.number.key in other.keys:
            return True
        if self.figure is None or other.is_label or other.is_small:
            return False
        return _written_like(other, self.figure.value) in other.keys


@dataclass(eq=False)
class PrintedTable:
    """A table as it is printed.

    `rows` are those that have figures. `labels` head the columns, and clean pages lack the `struck` ones.
    """

    page: str
    title: tuple[Key, ...]
    labels: Sequence[tuple[Key, ...]]
    has_panels: bool
    struck: frozenset[int]
    rows: list["PrintedRow"] = field(default_factory=list)


@dataclass(eq=False)
class PrintedRow:
    """A table's row, or a passage of text. `following` is the next row of its table.

    A row has its `figures` by column, and a `label` from each text cell before them.
    """

    page: str
    items: Sequence[Item]
    words: frozenset[str]
    is_table: bool
    following: "PrintedRow | None" = None
    table: PrintedTable | None = None
    label: Sequence[tuple[Key, ...]] = ()
    figures: Mapping[int, Item] = field(default_factory=dict)

    @cached_property
    def keys(self) -> Counter[Key]:
        return Counter(item.number.key for item in self.items)


class Printed:
    """All that a filing prints.

    `sentences` are each page's paragraphs, titles and notes, and `titles` the words that head each page.
    """

    def __init__(self, calculation: Calculation) -> None:
        self._figures = calculation.figures
        self.rows_by_key: dict[Key, list[PrintedRow]] = defaultdict(list)
        self.rows_by_page: dict[str, list[PrintedRow]] = defaultdict(list)
        self.tables: dict[str, list[PrintedTable]] = defaultdict(list)
        self.passages: list[PrintedRow] = []
        self.sentences: dict[str, list[list[Token]]] = {}
        self.numbers = calculation.outline.numbers
        pages = calculation.outline.pages
        self.titles = {key: keys_of(tokens_in(f"{page.title} {page.subtitle}")) for key, page in pages.items()}
        self._rounded: dict[tuple[int, bool], set[Decimal]] = {}
        for row in (row for page in pages.values() for row in self._read(calculation, page)):
            self.rows_by_page[row.page].append(row)
            self.passages += [] if row.is_table else [row]
            for key in row.keys:
                self.rows_by_key[key].append(row)

    def calculates(self, number: Number) -> bool:
        """Whether any figure at all, printed or not, comes to this number."""
        shape = (number.places, number.percent)
        if shape not in self._rounded:
            values = {figure.value for figure in self._figures.values()}
            self._rounded[shape] = {_written_like(number, value) for value in values}
        return number.key in self._rounded[shape]

    def _read(self, calculation: Calculation, page: Page) -> Iterator[PrintedRow]:
        outline = calculation.outline
        sentences, tables = read_page(outline, page, calculation.templates)
        others, texts = [outline.name(page)], []
        for opened in map(open_redlines, tables):
            table = opened.table
            labels = [keys_of(tokens_in(column.label)) for column in table.columns]
            printed = PrintedTable(page.key, keys_of(tokens_in(table.title)), labels, table.panels > 1, opened.struck)
            self.tables[page.key].append(printed)
            yield from _table_rows(printed, table)
            headings = (text for column in table.columns for text in (*column.under, column.label, column.formula))
            sentences += map(outline.resolve, (table.title, *table.all_notes))
            others.append(" ".join(headings))
            texts.append(" ".join(column.label for column in table.columns))
            texts += (
                " ".join(map(cell_text, row.cells)) for row in table.rows if not any(map(cell_figures, row.cells))
            )
            texts += (cell for row in table.rows for cell in row.cells if isinstance(cell, str) and cell.count(" ") > 2)
        for chart in (block for block in page.blocks if isinstance(block, Chart)):
            others.append(" ".join([chart.title, *chart.x_labels, *(series.label for series in chart.series)]))
            others += [" ".join(map(str, series.points)) for series in chart.series]
        self.sentences[page.key] = [tokens_in(sentence) for sentence in (*sentences, *texts)]
        for passage in (*sentences, *others):
            items = [Item(number) for number in numbers_in(passage)]
            yield PrintedRow(page.key, items, frozenset(words_in(passage)), False)


def _written_like(number: Number, value: Decimal) -> Decimal:
    """The value to the number's places, and as a percentage if the number is one."""
    return round_decimal(value.scaleb(2 if number.percent else 0), number.places)


def _table_rows(printed: PrintedTable, table: Table) -> list[PrintedRow]:
    rows = []
    for row in table.rows:
        words = frozenset(word for cell in row.cells if isinstance(cell, str) for word in words_in(cell))
        cells = [_items(cell) for cell in row.cells]
        if not any(cells):
            continue
        figures = {at: items[0] for at, items in enumerate(cells) if items and items[0].figure}
        label = [keys for cell in row.cells[: min(figures, default=0)] if (keys := keys_of(tokens_in(cell_text(cell))))]
        items = [item for items in cells for item in items]
        rows.append(PrintedRow(printed.page, items, words, row.style != "heading", None, printed, label, figures))
    for earlier, later in itertools.pairwise(rows):
        earlier.following = later
    printed.rows += [row for row in rows if row.figures]
    return rows


def _items(cell: Cell) -> list[Item]:
    figure = next(iter(cell_figures(cell)), None)
    return [Item(number, figure) for number in numbers_in(cell_text(cell))]
