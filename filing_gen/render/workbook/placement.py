"""Which cells show each figure, and which one of them calculates it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from filing_gen.document import Chart, Kind, Outline, Page, Table, cell_figures
from filing_gen.figures import Figure

from ..redlines import OpenedTable, open_redlines

CONTENTS, INPUTS, WORKINGS = "Contents", "Inputs", "Workings"
TITLE_ROWS = 4
CHART_ROWS = 18
_LONGEST_NAME = 31
_column_name, _quoted = lru_cache(1024)(xl_col_to_name), lru_cache(1024)(quote_sheetname)


class Address(NamedTuple):
    sheet: str
    row: int
    column: int

    def written_from(self, sheet: str) -> str:
        cell = f"{_column_name(self.column)}{self.row + 1}"
        return cell if sheet == self.sheet else f"{_quoted(self.sheet)}!{cell}"


@dataclass(frozen=True)
class PlacedTable:
    opened: OpenedTable
    top: int
    first_row: int
    end: int
    """The row after its notes."""


@dataclass(frozen=True)
class PlacedSheet:
    name: str
    page: Page
    tables: Sequence[PlacedTable]
    charts: Sequence[tuple[int, Chart]]

    def blocks(self) -> list[range]:
        """The rows of each table and chart, from the top down."""
        charts = [range(row, row + CHART_ROWS) for row, _ in self.charts]
        return sorted([*(range(table.top, table.end) for table in self.tables), *charts], key=lambda rows: rows.start)

    def cells(self) -> Iterator[tuple[Figure, Address]]:
        for placed in self.tables:
            for row_number, row in enumerate(placed.opened.table.rows, placed.first_row):
                for column, cell in enumerate(row.cells):
                    for figure in cell_figures(cell):
                        yield figure, Address(self.name, row_number, column)


def place_sheets(outline: Outline) -> list[PlacedSheet]:
    """A sheet for each page that has a table or a chart. The letter only repeats the summary."""
    taken = {name.lower() for name in (CONTENTS, INPUTS, WORKINGS, "History")}
    return [
        _place(sheet_name(f"{outline.numbers.get(page.key, '')} {page.title}", page.subtitle, taken), page)
        for page in outline.pages.values()
        if page.kind is not Kind.LETTER and any(_has_content(block) for block in page.contents())
    ]


def _has_content(block: Table | Chart) -> bool:
    return isinstance(block, Chart) or bool(block.rows)


def sheet_name(title: str, subtitle: str, taken: set[str]) -> str:
    """Valid in Excel, cut at a word, and not among those taken, to which it is added."""

    def cut(text: str, length: int) -> str:
        text = " ".join(re.sub(r"[\[\]:*?/\\'\"!\x00-\x1f]", " ", text).split())
        text = text if len(text) <= length else text[: length + 1].rsplit(" ", 1)[0][:length]
        return re.sub(r"([ ,;–-]+(of|and|the|by|for|to|in|at|on|with))*[ ,;–-]*$", "", text) or "Sheet"

    name, count = cut(f"{title}, {subtitle}", _LONGEST_NAME), 1
    if subtitle and name == cut(title, _LONGEST_NAME) and name.lower() in taken:
        name = cut(subtitle, _LONGEST_NAME)
    stem = name
    while name.lower() in taken:
        count += 1
        name = f"{cut(stem, _LONGEST_NAME - len(str(count)) - 3)} ({count})"
    taken.add(name.lower())
    return name


def _place(name: str, page: Page) -> PlacedSheet:
    tables, charts, row = [], [], TITLE_ROWS
    for block in filter(_has_content, page.contents()):
        if isinstance(block, Chart):
            charts.append((row, block))
            row += CHART_ROWS + 1
        else:
            opened = open_redlines(block)
            first_row = row + bool(block.title) + len(opened.table.spanners()) + 1
            tables.append(PlacedTable(opened, row, first_row, first_row + len(block.rows) + len(block.all_notes)))
            row = tables[-1].end + 1
    return PlacedSheet(name, page, tables, charts)


class Placement:
    """A figure's home holds its value or formula. Every other cell that shows it links there."""

    def __init__(self, sheets: Iterable[PlacedSheet]) -> None:
        self.shown: dict[Figure, list[Address]] = defaultdict(list)
        exhibits = set()
        for sheet in sheets:
            if sheet.page.kind in (Kind.EXHIBIT, Kind.MANUAL):
                exhibits.add(sheet.name)
            for figure, address in sheet.cells():
                self.shown[figure].append(address)
        self.homes = {figure: self._home(figure, places, exhibits) for figure, places in self.shown.items()}

    def _home(self, figure: Figure, places: list[Address], exhibits: set[str]) -> Address:
        """The exhibit that derives it: the first of those that show the most of its operands."""
        if len(places) == 1:
            return places[0]
        beside = [{address.sheet for address in self.shown.get(operand, ())} for operand in _named_operands(figure)]
        return max(places, key=lambda place: (place.sheet in exhibits, sum(place.sheet in on for on in beside)))

    def add(self, figure: Figure, address: Address) -> None:
        self.shown[figure].append(address)
        self.homes.setdefault(figure, address)

    def nearest(self, figure: Figure, sheet: str) -> Address | None:
        """A cell on the same sheet where there is one, since that formula is easier to follow."""
        home = self.homes.get(figure)
        if home is None or home.sheet == sheet:
            return home
        return next((address for address in self.shown[figure] if address.sheet == sheet), home)

    def run(self, figures: Sequence[Figure], sheet: str, down: int, across: int) -> tuple[Address, Address] | None:
        """The ends of a range that holds exactly these figures, in order."""
        for start in sorted(self.shown.get(figures[0], ()), key=lambda address: address.sheet != sheet):
            end = start
            for figure in figures[1:]:
                end = Address(end.sheet, end.row + down, end.column + across)
                if end not in self.shown.get(figure, ()):
                    break
            else:
                return start, end
        return None


def _named_operands(figure: Figure) -> set[Figure]:
    named, seen, pending = set(), set(), list(figure.operands)
    while pending:
        operand = pending.pop()
        if operand.id:
            named.add(operand)
        elif operand not in seen:
            seen.add(operand)
            pending += operand.operands
    return named
