"""Which cells show each figure, and which one of them calculates it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from filing_gen.document import Chart, Kind, Outline, Page, Table, cell_figures
from filing_gen.figures import Figure

from .tables import PlacedTable, column_widths, place_table
from .tabs import tab_names

CONTENTS, INPUTS, WORKINGS, CHECKS, AS_BUILT = "Contents", "Inputs", "Workings", "Checks", "As built"
TITLE_ROWS = 5
CHART_ROWS = 20
column_name, _quoted = lru_cache(1024)(xl_col_to_name), lru_cache(1024)(quote_sheetname)


class Address(NamedTuple):
    """A cell. Rows and columns count from 0."""

    sheet: str
    row: int
    column: int

    def written_from(self, sheet: str) -> str:
        """The cell's address, as a formula on `sheet` refers to it."""
        cell = f"{column_name(self.column)}{self.row + 1}"
        return cell if sheet == self.sheet else f"{_quoted(self.sheet)}!{cell}"

    def range_to(self, end: "Address", sheet: str) -> str:
        """The range from here to `end`, as a formula on `sheet` refers to it."""
        return f"{self.written_from(sheet)}:{end.written_from(end.sheet)}"

    @property
    def fixed(self) -> str:
        """The cell's absolute address, as an Excel name refers to it."""
        return f"={_quoted(self.sheet)}!${column_name(self.column)}${self.row + 1}"


@dataclass(frozen=True)
class PlacedSheet:
    """A page's tables and charts, one under another. Each chart is given with its top row."""

    name: str
    page: Page
    tables: Sequence[PlacedTable]
    charts: Sequence[tuple[int, Chart]]
    widths: Sequence[float]

    @property
    def only_repeats(self) -> bool:
        """Whether it is a summary, which holds links alone so that no calculation draws on it."""
        return self.page.kind in (Kind.SUMMARY, Kind.RECORD)

    @property
    def only_table(self) -> PlacedTable | None:
        """The table whose headings can stay in view. With several, the first one's would mislabel the others."""
        return self.tables[0] if len(self.tables) == 1 and self.tables[0].top == TITLE_ROWS else None

    @property
    def first_working(self) -> Address:
        """The first cell of the workings, which stand right of the exhibit after an empty column and their labels."""
        row = self.only_table.first_row if self.only_table else TITLE_ROWS + 1
        return Address(self.name, row, len(self.widths) + 2)

    def blocks(self) -> list[range]:
        """The rows of each table and chart, from the top down."""
        charts = [range(row, row + CHART_ROWS) for row, _ in self.charts]
        return sorted([*(range(table.top, table.end) for table in self.tables), *charts], key=lambda rows: rows.start)

    def cells(self) -> Iterator[tuple[Figure, Address]]:
        """The figures in its tables."""
        for placed in self.tables:
            for row_number, row in enumerate(placed.table.rows, placed.first_row):
                for column, cell in enumerate(row.cells):
                    if isinstance(cell, Figure):
                        yield cell, Address(self.name, row_number, column)
                    elif cell is not None:
                        for figure in cell_figures(cell):
                            yield figure, Address(self.name, row_number, column)


def place_sheets(outline: Outline) -> list[PlacedSheet]:
    """A sheet for each page that has a table or a chart. The letter only repeats the summary."""
    taken = {name.lower() for name in (CONTENTS, INPUTS, WORKINGS, CHECKS, AS_BUILT, "History")}
    pages = [p for p in outline.pages.values() if p.kind is not Kind.LETTER and any(map(_has_content, p.contents()))]
    names = tab_names(pages, outline.numbers, taken)
    return [_place(names[page.key], page, outline) for page in pages]


def _has_content(block: Table | Chart) -> bool:
    return isinstance(block, Chart) or bool(block.rows)


def _place(name: str, page: Page, outline: Outline) -> PlacedSheet:
    tables, charts, row = [], [], TITLE_ROWS
    for block in filter(_has_content, page.contents()):
        if isinstance(block, Chart):
            charts.append((row, block))
            row += CHART_ROWS + 1
        else:
            # A sheet's headings carry no mark, so its note has none either.
            notes = [*block.all_notes, *filter(None, [outline.stand_in_note(page, block, marked=False)])]
            tables.append(place_table(block, row, notes))
            row = tables[-1].end + 1
    return PlacedSheet(name, page, tables, charts, column_widths(tables))


class Placement:
    """The cells that show each figure. One, its home, holds its value or formula, and the others link there."""

    def __init__(self, sheets: Iterable[PlacedSheet]) -> None:
        self.shown: dict[Figure, list[Address]] = defaultdict(list)
        self._summaries: set[str] = set()
        exhibits = set()
        for sheet in sheets:
            if sheet.page.kind in (Kind.EXHIBIT, Kind.MANUAL):
                exhibits.add(sheet.name)
            if sheet.only_repeats:
                self._summaries.add(sheet.name)
            for figure, address in sheet.cells():
                self.shown[figure].append(address)
        self._read_from = Counter(
            (figure.source.file, address.sheet)
            for figure, shown in self.shown.items()
            if figure.source and not figure.operands
            for address in shown
        )
        self.homes: dict[Figure, Address] = {}
        for figure, shown in self.shown.items():
            if len(shown) == 1 and shown[0].sheet not in self._summaries:
                self.homes[figure] = shown[0]
            elif places := [address for address in shown if address.sheet not in self._summaries]:
                self.homes[figure] = self._home(figure, places, exhibits)

    def _home(self, figure: Figure, places: list[Address], exhibits: set[str]) -> Address:
        """The cell that calculates a figure: on the first of the exhibits that show the most of its operands.

        An input is edited where most of its table is shown.
        """
        if figure.source and not figure.operands:
            file = figure.source.file
            return max(places, key=lambda place: (place.sheet in exhibits, self._read_from[file, place.sheet]))
        beside = [{address.sheet for address in self.shown.get(operand, ())} for operand in _named_operands(figure)]
        return max(places, key=lambda place: (place.sheet in exhibits, sum(place.sheet in on for on in beside)))

    def add(self, figure: Figure, address: Address) -> None:
        """Notes one more cell that shows the figure. It becomes the home of a figure that has none."""
        self.shown[figure].append(address)
        self.homes.setdefault(figure, address)

    def nearest(self, figure: Figure, sheet: str, row: int = -1) -> Address | None:
        """A cell in the same row, or else on the same sheet, since that formula is easier to follow."""
        nearest = self.homes.get(figure)
        if nearest is not None:
            for address in self.shown[figure]:
                if address.sheet == sheet:
                    if address.row == row:
                        return address
                    nearest = nearest if nearest.sheet == sheet else address
        return nearest

    def run(self, figures: Sequence[Figure], sheet: str, down: int, across: int) -> tuple[Address, Address] | None:
        """The ends of a range that holds exactly these figures, in order."""
        starts = self.shown.get(figures[0], ())
        for start in sorted(starts, key=lambda address: address.sheet != sheet) if len(starts) > 1 else starts:
            if start.sheet in self._summaries:
                continue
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
