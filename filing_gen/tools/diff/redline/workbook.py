"""A comparison as a workbook: each changed exhibit whole, with the cells that changed marked."""

from collections.abc import Iterable, Sequence
from functools import partial

from filing_gen.document import Cell, Table
from filing_gen.render.workbook.book import Book
from filing_gen.render.workbook.listing import list_table
from filing_gen.render.workbook.names import sheet_name
from filing_gen.render.workbook.printing import set_up_printing
from filing_gen.render.workbook.sheets import BookSheet
from filing_gen.render.workbook.tables import (
    PlacedTable,
    column_widths,
    keep_headings_in_view,
    note_columns,
    place_table,
    write_table,
)
from filing_gen.tools.diff.comparing import summary
from filing_gen.tools.diff.comparing.comparison import RevisionComparison
from filing_gen.tools.diff.comparing.figures import FigureChange
from filing_gen.tools.diff.comparing.pages import PageChange
from filing_gen.tools.diff.comparing.tables import TablePair

from .tables import side_by_side

_SUMMARY = "Summary"
_FIRST_ROW = 3
_KEY = {"old": "An old entry that changed or was deleted", "new": "A new entry"}


def redline_workbook(comparison: RevisionComparison) -> bytes:
    """A summary, lists of what differs, and a sheet for each changed page that has a table."""
    new = comparison.new
    book = Book(f"Comparison of revisions, {new.filing_id}", author=new.filer, date=new.date)
    front, taken, titles = book.add_sheet(_SUMMARY), {_SUMMARY.lower(), "history"}, {}
    for name, table in _lists(comparison):
        if table.rows:
            sheet = book.add_sheet(sheet_name(name, "", taken))
            titles[sheet.name] = table.title
            _write_head(sheet, table.title, list_table(sheet, table, _FIRST_ROW))
    for page in comparison.changed_pages:
        if page.tables:
            sheet = book.add_sheet(sheet_name(page.name.removeprefix("Exhibit ").replace(". ", " ", 1), "", taken))
            titles[sheet.name] = page.name
            _write_page(sheet, page)
    _write_summary(front, comparison, titles)
    return book.content()


def _lists(comparison: RevisionComparison) -> Iterable[tuple[str, Table]]:
    inputs = [[c.label, c.old, c.new, c.id, c.source, c.changed_in] for c in comparison.listed_inputs]
    columns = ["Input", "Old", "New", "Id", "Source"]
    if any(change.changed_in for change in comparison.listed_inputs):
        columns.append("Changed in")
    yield "Inputs", Table(columns, [row[: len(columns)] for row in inputs], "Inputs that differ")

    def row(place: str, change: FigureChange) -> list[Cell]:
        old, new = (entry.figure if entry else None for entry in (change.old, change.new))
        return [place, change.label, change.kind.capitalize(), old, new, change.id]

    figures = [row(page.name, change) for page in comparison.pages for change in page.figures]
    figures += [row(summary.UNPRINTED, change) for change in comparison.unprinted]
    yield "Figures", Table(["Page", "Figure", "Change", "Old", "New", "Id"], figures, "Figures that differ")
    wording = [[page.name, change.old, change.new] for page in comparison.pages for change in page.wording]
    yield "Wording", Table(["Page", "Old", "New"], wording, "Wording that differs")


def _write_head(sheet: BookSheet, title: str, widths: Sequence[float]) -> None:
    sheet.title(title, note_columns(widths))
    if sheet.name != _SUMMARY:
        sheet.link(1, 0, _SUMMARY, "Back to summary")


def _stack(sheet: BookSheet, title: str, tables: Iterable[Table]) -> tuple[list[PlacedTable], list[float]]:
    """Places the tables one under another, and sets the sheet up for them."""
    placed: list[PlacedTable] = []
    for table in tables:
        placed.append(place_table(table, placed[-1].end + 1 if placed else _FIRST_ROW, table.notes))
    widths = column_widths(placed)
    sheet.add_columns(widths)
    _write_head(sheet, title, widths)
    return placed, widths


def _write_page(sheet: BookSheet, page: PageChange) -> None:
    tables = [side_by_side(pair, whole=True, new_page=page.status == "new") for pair in page.tables]
    placed, widths = _stack(sheet, page.name, tables)
    for table, pair in zip(placed, page.tables, strict=True):
        write_table(sheet, table, widths, style_of=partial(_mark, table, pair))
    if len(placed) == 1:
        keep_headings_in_view(sheet, placed[0])
    set_up_printing(sheet, widths, rows=placed[-1].end)


def _mark(placed: PlacedTable, pair: TablePair, position: int, column: int) -> str:
    opened, row, status = placed.opened, placed.table.rows[position], pair.rows[position].status
    if opened.is_struck(row, column) or status == "deleted":
        return "old"
    source = pair.columns[column - sum(earlier < column for earlier in opened.struck)]
    is_added = "added" in (status, source.status)
    return "new" if is_added or opened.is_struck(row, column - 1) else ""


def _write_summary(sheet: BookSheet, comparison: RevisionComparison, titles: dict[str, str]) -> None:
    parts = {
        "": summary.identity_table(comparison),
        "Changes in the state": summary.headline_table(comparison),
        "Causes of the move": summary.attribution_table(comparison),
        "Manual pages": summary.manual_table(comparison),
        "Pages that differ": summary.pages_table(comparison),
    }
    tables = [Table(table.columns, table.rows, title, table.notes) for title, table in parts.items() if table.rows]
    placed, widths = _stack(sheet, "Comparison of two revisions", tables)
    for table in placed:
        write_table(sheet, table, widths)
    lines = [("Key", "caption"), *((text, style) for style, text in _KEY.items()), ("", "")]
    if comparison.remarks:
        lines += [("Remarks", "caption"), *((remark, "identity") for remark in comparison.remarks), ("", "")]
    if titles:
        lines.append(("Sheets", "caption"))
    first = placed[-1].end + 1
    for row, (text, style) in enumerate(lines, first):
        sheet.text(row, 0, text, style)
    for row, (name, title) in enumerate(titles.items(), first + len(lines)):
        sheet.link(row, 0, name, title)
    set_up_printing(sheet, widths, rows=first + len(lines) + len(titles))
