"""A comparison as a workbook: each changed exhibit whole, with the cells that changed marked."""

import io
from collections.abc import Iterable, Sequence
from datetime import datetime
from textwrap import wrap
from typing import Any

import xlsxwriter

from filing_gen.document import Cell, Marked, Row, Table, cell_figures, cell_text
from filing_gen.render.redlines import OpenedTable, open_redlines
from filing_gen.render.workbook.placement import sheet_name
from filing_gen.render.workbook.sheets import LINE_HEIGHT, lines_needed
from filing_gen.render.workbook.styles import INK

from ..comparing import summary
from ..comparing.figures import FigureChange
from ..comparing.tables import TablePair
from ..diff import Difference
from .tables import side_by_side

_SUMMARY = "Summary"
_NARROWEST, _WIDEST, _TALLEST = 10, 70, 409
_FIRST_ROW = 3
_NOTE_WIDTH = 110
_STYLES: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 14, "font_color": INK},
    "caption": {"bold": True, "font_color": INK},
    "header": {"bold": True, "text_wrap": True, "valign": "bottom", "bottom": 1, "bg_color": "#E9EDF3"},
    "link": {"font_color": "#0B57A4", "underline": 1},
    "note": {"font_size": 9, "font_color": "#444444"},
    "right": {"align": "right"},
    "indented": {"indent": 1},
    "text": {"text_wrap": True},
    "total": {"bold": True, "top": 1},
    "heading": {"bold": True},
    "old": {"font_strikeout": True, "font_color": "#A01515", "bg_color": "#FDE9E7"},
    "new": {"font_color": "#0B5A2A", "bg_color": "#DFF2E1"},
}


def redline_workbook(difference: Difference) -> bytes:
    stream = io.BytesIO()
    book = _Book(xlsxwriter.Workbook(stream, {"in_memory": True}), difference)
    front = book.sheet(_SUMMARY, "Comparison of two revisions")
    front.table(summary.identity_table(difference))
    front.table(summary.headline_table(difference), "Changes in the state")
    front.table(summary.attribution_table(difference), "Causes of the move")
    front.table(summary.manual_table(difference), "Manual pages")
    front.table(summary.pages_table(difference), "Pages that differ")
    front.lines("Key", [("An old entry that changed or was deleted", "old"), ("A new entry", "new")])
    if difference.remarks:
        front.lines("Remarks", [(remark, "note") for remark in difference.remarks])

    for name, table in _lists(difference):
        if table.rows:
            book.sheet(name, table.title).table(table, listing=True)
    for page in difference.changed_pages:
        if page.tables:
            sheet = book.sheet(page.name.removeprefix("Exhibit ").replace(". ", " ", 1), page.name)
            for pair in page.tables:
                sheet.table(
                    side_by_side(pair, whole=True, new_page=page.status == "new"),
                    pair=pair,
                    alone=len(page.tables) == 1,
                )
    front.contents(book.sheets[1:])
    book.close()
    return stream.getvalue()


def _lists(difference: Difference) -> Iterable[tuple[str, Table]]:
    inputs = [[change.label, change.old, change.new, change.id, change.source] for change in difference.inputs]
    yield "Inputs", Table(["Input", "Old", "New", "Id", "Source"], inputs, "Inputs that differ")

    def row(place: str, change: FigureChange) -> list[Cell]:
        old, new = (entry.figure if entry else None for entry in (change.old, change.new))
        return [place, change.label, change.kind.capitalize(), old, new, change.id]

    figures = [row(page.name, change) for page in difference.pages for change in page.figures]
    figures += [row(summary.UNPRINTED, change) for change in difference.unprinted]
    yield "Figures", Table(["Page", "Figure", "Change", "Old", "New", "Id"], figures, "Figures that differ")
    wording = [[page.name, change.old, change.new] for page in difference.pages for change in page.wording]
    yield "Wording", Table(["Page", "Old", "New"], wording, "Wording that differs")


class _Book:
    def __init__(self, book: Any, difference: Difference) -> None:
        self._book, self._taken = book, {"history"}
        self._formats: dict[tuple[str, ...], Any] = {}
        self.sheets: list[_Sheet] = []
        new = difference.new
        # A fixed date, so that the same revisions give the same bytes.
        created = datetime.strptime(new.date or "01/01/2000", "%m/%d/%Y")
        book.set_properties(
            {"title": f"Comparison of revisions, {new.filing_id}", "author": new.filer, "created": created}
        )

    def sheet(self, name: str, title: str) -> "_Sheet":
        self.sheets.append(_Sheet(self, self._book.add_worksheet(sheet_name(name, "", self._taken)), title))
        return self.sheets[-1]

    def format(self, *styles: str, number: str = "General") -> Any:
        key = (number, *styles)
        if key not in self._formats:
            properties: dict[str, object] = {"num_format": number, "valign": "top"}
            for style in styles:
                properties |= _STYLES.get(style, {})
            self._formats[key] = self._book.add_format(properties)
        return self._formats[key]

    def close(self) -> None:
        for sheet in self.sheets:
            sheet.fit()
        self._book.close()


class _Sheet:
    def __init__(self, book: _Book, cells: Any, title: str) -> None:
        self._book, self.cells, self.title, self._row = book, cells, title, _FIRST_ROW
        self._widths: dict[int, int] = {}
        self._wrapped: list[tuple[int, int, str]] = []
        self._text(0, 0, title, "title")
        if cells.name != _SUMMARY:
            self._link(1, _SUMMARY, "Back to summary")
        cells.hide_gridlines(2)
        cells.set_landscape()
        cells.fit_to_pages(1, 0)
        cells.freeze_panes(_FIRST_ROW - 1, 0)

    def table(
        self,
        given: Table,
        title: str = "",
        *,
        pair: TablePair | None = None,
        alone: bool = False,
        listing: bool = False,
    ) -> None:
        """A table that is `alone` on its sheet keeps its headings in view. A `listing` can also be filtered."""
        if not given.rows:
            return
        opened = open_redlines(given)
        table = opened.table
        if not listing and (title or table.title):
            self._text(self._row, 0, title or table.title, "caption")
            self._row += 1
        sides = ["right" if table.is_numeric(at) else "indented" * bool(at) for at in range(len(table.columns))]
        for at, column in enumerate(table.columns):
            heading = "\n".join(filter(None, [*column.under, f"({column.number})" * bool(column.number), column.label]))
            self._text(self._row, at, heading, "header", sides[at])
            self._make_room(at, max(heading.split() or [""], key=len), heading)
        if alone or listing:
            self.cells.freeze_panes(self._row + 1, 0)
            self.cells.repeat_rows(self._row)
        if listing:
            self.cells.autofilter(self._row, 0, self._row + len(table.rows), len(table.columns) - 1)
        for position, row in enumerate(table.rows):
            self._row += 1
            for at, cell in enumerate(row.cells):
                self._cell(at, cell, row.style, sides[at], _mark(opened, row, at, pair, position) if pair else "")
        self._row += 1
        self.lines("", [(line, "note") for note in table.notes for line in wrap(note, _NOTE_WIDTH)])

    def lines(self, caption: str, lines: Sequence[tuple[str, str]]) -> None:
        for text, style in [(caption, "caption")] * bool(caption) + list(lines):
            self._text(self._row, 0, text, style)
            self._row += 1
        self._row += 1

    def contents(self, sheets: Sequence["_Sheet"]) -> None:
        self._text(self._row, 0, "Sheets" * bool(sheets), "caption")
        for row, sheet in enumerate(sheets, self._row + 1):
            self._link(row, sheet.cells.name, sheet.title)

    def fit(self) -> None:
        for column, width in self._widths.items():
            self.cells.set_column(column, column, width)
        heights: dict[int, int] = {}
        for row, column, text in self._wrapped:
            heights[row] = max(heights.get(row, 1), lines_needed(text, self._widths[column]))
        for row, lines in heights.items():
            if lines > 1:
                self.cells.set_row(row, min(lines * LINE_HEIGHT + 2, _TALLEST))

    def _cell(self, column: int, cell: Cell, style: str, side: str, mark: str) -> None:
        text = cell_text(cell)
        if style == "heading":
            if text:
                self._text(self._row, column, text, style)
        elif figures := cell_figures(cell):
            number = figures[0].format.excel(figures[0].value) if figures[0].format else "General"
            if isinstance(cell, Marked):
                number = ";".join(f'{part}"{cell.mark}"' for part in number.split(";"))
            format = self._book.format(style, mark, number=number)
            self.cells.write_number(self._row, column, float(figures[0].value), format)
            self._make_room(column, text)
        elif text or style == "total":
            self._text(self._row, column, text, "text", style, side, mark)
            self._make_room(column, text, text)

    def _make_room(self, column: int, widest: str, wrapping: str = "") -> None:
        self._widths[column] = max(self._widths.get(column, _NARROWEST), min(len(widest) + 3, _WIDEST))
        if wrapping and (wrapping != widest or len(wrapping) + 3 > _WIDEST):
            self._wrapped.append((self._row, column, wrapping))

    def _text(self, row: int, column: int, text: str, *styles: str) -> None:
        """Always as a string, so that a user's text can never become a formula."""
        self.cells.write_string(row, column, text, self._book.format(*styles))

    def _link(self, row: int, sheet: str, text: str) -> None:
        self.cells.write_url(row, 0, f"internal:'{sheet}'!A1", self._book.format("link"))
        self._text(row, 0, text, "link")


def _mark(opened: OpenedTable, row: Row, column: int, pair: TablePair, position: int) -> str:
    status = pair.rows[position].status
    if opened.is_struck(row, column) or status == "deleted":
        return "old"
    source = pair.columns[column - sum(earlier < column for earlier in opened.struck)]
    is_added = "added" in (status, source.status)
    return "new" if is_added or opened.is_struck(row, column - 1) else ""
