"""A table on a sheet: where its rows fall, how wide its columns are, and how it is written."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol

from filing_gen.document import Cell, Column, Marked, Row, Table, cell_figures, cell_text
from filing_gen.document.table import SELECTED_MARK
from filing_gen.figures import Figure, Origin
from filing_gen.render.layout.redlines import OpenedTable, open_redlines

from .printing import fits_a_page
from .sheets import BookSheet, lines_needed

_NARROWEST, _WIDEST = 11, 48
_NOTE_WIDTH = 90
_LEAST_FOR_TEXT, _LEAST_FOR_AMOUNTS = 24, 17


class FigureWriter(Protocol):
    """Writes a figure in a cell, as `BookSheet.figure` does."""

    def __call__(self, row: int, column: int, figure: Figure, *styles: str, mark: str = "") -> None: ...


@dataclass(frozen=True)
class PlacedTable:
    """A table on its sheet. `top` is the row of its title or headings, and `first_row` that of its first entries."""

    opened: OpenedTable
    notes: Sequence[str]
    top: int
    first_row: int

    @property
    def table(self) -> Table:
        """The table, with each redlined column opened into two."""
        return self.opened.table

    @property
    def end(self) -> int:
        """The row after its notes."""
        return self.first_row + len(self.table.rows) + len(self.notes)


def place_table(table: Table, top: int, notes: Sequence[str]) -> PlacedTable:
    """The table from the row `top` down, with `notes` under it."""
    opened = open_redlines(table)
    title_rows = 1 if table.title else 0
    return PlacedTable(opened, notes, top, top + title_rows + len(opened.table.spanners()) + 1)


def column_widths(tables: Iterable[PlacedTable], *, widest: float = _WIDEST) -> list[float]:
    """The columns' widths in characters, for tables one under another. Empty columns make up a note's width."""
    widths: dict[int, float] = {}
    for table in (placed.table for placed in tables):
        rows = [row for row in table.rows if row.style != "heading"]
        for at, column in enumerate(table.columns):
            cells = _widest_cells([row.cells[at] for row in rows])
            needed = max(map(len, [*map(cell_text, cells), *column.label.split(), column.formula[:16]])) + 3
            widths[at] = max(widths.get(at, 0), min(needed, widest))
    # Long text wraps sooner, and then short figures close up, where that saves printing across two pages.
    limits = [(_NARROWEST, most) for most in range(int(widest), _LEAST_FOR_TEXT - 1, -2)]
    limits += [(_NARROWEST - 2, _LEAST_FOR_TEXT), (0, _LEAST_FOR_TEXT), (0, _LEAST_FOR_AMOUNTS)]
    narrowed = [[min(max(width, least), most) for width in widths.values()] for least, most in limits]
    fitted = next(filter(fits_a_page, narrowed), narrowed[0])
    while sum(fitted) < _NOTE_WIDTH - _NARROWEST:
        fitted.append(_NARROWEST)
    return fitted


def _widest_cells(cells: Sequence[Cell]) -> list[Cell]:
    """The cells that could be a column's widest: its text, and the largest figure in each format.

    Printing every figure only to measure it would be slow.
    """
    others: list[Cell] = []
    largest: dict[int, Figure] = {}
    for cell in cells:
        if isinstance(cell, Figure):
            if abs(cell.value) > abs(largest.setdefault(id(cell.format), cell).value):
                largest[id(cell.format)] = cell
        elif cell is not None:
            others.append(cell)
    return [*others, *largest.values()]


def write_table(
    sheet: BookSheet,
    placed: PlacedTable,
    widths: Sequence[float],
    *,
    write_figure: FigureWriter | None = None,
    style_of: Callable[[int, int], str] | None = None,
    resolve: Callable[[str], str] = str,
) -> None:
    """Writes a table's headings, rows and notes. Figures are written as values, unless `write_figure` does it.

    `style_of` gives a cell's style by its row and column in the table; by default, a replaced loss cost is struck out.
    `resolve` puts the references in a text into words.
    """
    _write_header(sheet, placed, widths)
    table, write_figure = placed.table, write_figure or sheet.figure
    sides = [_side(table, at) for at in range(len(table.columns))]
    for position, row in enumerate(table.rows):
        number = placed.first_row + position
        if row.style == "heading":
            sheet.text(number, 0, cell_text(row.cells[0]), "heading")
            continue
        lines = 1
        total = "total" if row.style == "total" else ""
        for at, cell in enumerate(row.cells):
            if cell is None and not total:
                continue
            style = style_of(position, at) if style_of else _usual_style(placed, row, at)
            if isinstance(cell, Figure) and cell.origin is not Origin.SELECTED:
                write_figure(number, at, cell, total, style)
            elif figures := cell_figures(cell):
                write_figure(number, at, figures[0], total, style, mark=_mark(table, row, at, figures[0]))
            elif cell:
                text = resolve(cell_text(cell))
                sheet.text(number, at, text, total, style, sides[at], "wrap")
                lines = max(lines, lines_needed(text, widths[at]))
            elif total:
                sheet.cells.write_blank(number, at, None, sheet.styles("total"))
        sheet.fit_row(number, lines)
    noted = note_columns(widths)
    for number, note in enumerate(map(resolve, placed.notes), placed.first_row + len(table.rows)):
        sheet.across(number, 0, len(noted) - 1, note, "note")
        sheet.fit_row(number, lines_needed(note, sum(noted)))


def note_columns(widths: Sequence[float]) -> Sequence[float]:
    """The first columns, as many as make a line of text that is easy to read."""
    return next((widths[:count] for count in range(1, len(widths)) if sum(widths[:count]) >= _NOTE_WIDTH), widths)


def keep_headings_in_view(sheet: BookSheet, placed: PlacedTable) -> None:
    """Freezes the headings on the screen and repeats them in print, for a table that is alone on its sheet."""
    sheet.cells.freeze_panes(placed.first_row, 0)
    sheet.cells.repeat_rows(placed.top, placed.first_row - 1)


def _side(table: Table, column: int) -> str:
    """The style that aligns a column. Text is indented from the column before it."""
    if table.is_numeric(column):
        return "right"
    return "indented" if column > 0 else ""


def _usual_style(placed: PlacedTable, row: Row, column: int) -> str:
    return "struck" if placed.opened.is_struck(row, column) else ""


def _mark(table: Table, row: Row, column: int, figure: Figure) -> str:
    cell = row.cells[column]
    mark = cell.mark if isinstance(cell, Marked) else ""
    if figure.origin is Origin.SELECTED and not table.explains_selections:
        mark += SELECTED_MARK
    return mark


def _heading(column: Column) -> str:
    number = f"({column.number})" if column.number not in (None, "") else ""
    return "\n".join(filter(None, [number, column.label, column.formula]))


def _write_header(sheet: BookSheet, placed: PlacedTable, widths: Sequence[float]) -> None:
    table = placed.table
    if table.title:
        sheet.text(placed.top, 0, table.title, "caption")
    for row, level in enumerate(table.spanners(), placed.top + 1 if table.title else placed.top):
        first, lines = 0, 1
        for label, count in level:
            sheet.across(row, first, first + count - 1, label, "spanner")
            lines = max(lines, lines_needed(label, sum(widths[first : first + count])))
            first += count
        sheet.fit_row(row, lines)
    headings = [_heading(column) for column in table.columns]
    for at, heading in enumerate(headings):
        sheet.text(placed.first_row - 1, at, heading, "header", _side(table, at))
    sheet.fit_row(placed.first_row - 1, max(lines_needed(h, w - 0.5) for h, w in zip(headings, widths, strict=False)))
