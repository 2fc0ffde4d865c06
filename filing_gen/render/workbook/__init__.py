"""The circular as a live workbook: every computed cell is a formula, with its value stored."""

import io
from collections.abc import Collection, Mapping, Sequence
from datetime import datetime

from filing_gen.document import Outline
from filing_gen.figures import Check, Figure
from filing_gen.figures.collector import collector_paused

from .book import new_book
from .exhibit_sheet import write_exhibit
from .formulas import VALUE_COLUMN, CellFormulas
from .placement import CONTENTS, INPUTS, TITLE_ROWS, WORKINGS, PlacedSheet, Placement, place_sheets
from .sheets import Sheet
from .styles import KEY, Styles

_LISTS = {INPUTS: "Settings, and inputs that no exhibit shows", WORKINGS: "Steps that no exhibit shows"}


def write_workbook(
    outline: Outline, settings: Mapping[str, Figure], checks: Sequence[Check], only: Collection[str] | None = None
) -> bytes:
    return lay_out_workbook(outline, settings, checks, only)[0]


@collector_paused()
def lay_out_workbook(
    outline: Outline, settings: Mapping[str, Figure], checks: Sequence[Check], only: Collection[str] | None = None
) -> tuple[bytes, Placement]:
    """The workbook, and where each figure is in it. `only` keeps the pages with those keys, and what they rest on."""
    identity = outline.identity
    placed = [sheet for sheet in place_sheets(outline) if only is None or sheet.page.key in only]
    placement = Placement(placed)
    formulas = CellFormulas(placement, [*placement.shown, *(check.holds for check in checks)])
    for figure in settings.values():
        # The date of the filing moves nothing. Other settings are edited in one place, whichever exhibits show them.
        if figure.id != "settings.date":
            placement.homes[figure] = formulas.list_figure(figure, INPUTS)

    stream = io.BytesIO()
    title = f"{identity.state_name} {identity.line}, filing {identity.filing_label}"
    created = datetime.strptime(identity.date, "%m/%d/%Y")
    book = new_book(stream, {"title": title, "author": identity.filer, "created": created})
    styles = Styles(book)
    _write_contents(Sheet(book, CONTENTS, styles, formulas), outline, placed, checks)
    for exhibit in placed:
        write_exhibit(Sheet(book, exhibit.name, styles, formulas), exhibit, outline)
    inputs, workings = (Sheet(book, name, styles, formulas) for name in (INPUTS, WORKINGS))
    # Writing the workings can turn up more inputs, but not the other way round.
    _write_list(workings, outline)
    _write_list(inputs, outline)
    book.close()
    return stream.getvalue(), placement


def _write_contents(sheet: Sheet, outline: Outline, placed: Sequence[PlacedSheet], checks: Sequence[Check]) -> None:
    sheet.head("Contents", outline.identity, landscape=False)
    sheet.cells.set_column(0, 0, 32)
    sheet.cells.set_column(1, 1, 95)
    row = TITLE_ROWS - 1
    sheet.text(row, 0, "Cell styles", "caption")
    for style, meaning in KEY.items():
        row += 1
        sheet.text(row, 0, style.capitalize(), style)
        sheet.text(row, 1, meaning)
    row += 1
    sheet.text(row, 1, "Titles and notes are text as built: build the filing again to bring them up to date.")
    if checks:
        row += 2
        sheet.text(row, 0, "Checks", "caption")
        stale = {"type": "text", "criteria": "begins with", "value": "STALE", "format": sheet.styles("stale")}
        sheet.cells.conditional_format(row + 1, 0, row + len(checks), 0, stale)
    for check in checks:
        row += 1
        test = sheet.formulas.expression(check.holds, CONTENTS, check.label)
        good, bad = "OK", "STALE: build the filing again"
        sheet.cells.write_formula(row, 0, f'=IF({test},"{good}","{bad}")', None, good if check.holds.value else bad)
        sheet.text(row, 1, check.label)
    row += 2
    sheet.text(row, 0, "Sheets", "caption")
    entries = [*((exhibit.name, outline.name(exhibit.page)) for exhibit in placed), *_LISTS.items()]
    for at, (name, title) in enumerate(entries, row + 1):
        sheet.link(at, 0, name, name)
        sheet.text(at, 1, title)


def _write_list(sheet: Sheet, outline: Outline) -> None:
    sheet.head(_LISTS[sheet.name], outline.identity, landscape=True)
    for column, (heading, width) in enumerate((("Figure", 90), ("Value", 18), ("Id", 55), ("Source", 55))):
        sheet.cells.set_column(column, column, width)
        sheet.text(TITLE_ROWS, column, heading, "header", "right" * (column == VALUE_COLUMN))
    sheet.cells.freeze_panes(TITLE_ROWS + 1, 0)
    sheet.cells.repeat_rows(TITLE_ROWS)
    # The list grows as its own formulas are written.
    for row, listed in enumerate(sheet.formulas.listed[sheet.name], TITLE_ROWS + 1):
        sheet.text(row, 0, listed.label)
        if (figure := listed.figure) is not None:
            sheet.figure(row, VALUE_COLUMN, figure, label=listed.label)
            if figure.id:
                sheet.text(row, 2, figure.id, "identity", "indented")
            if figure.source:
                sheet.text(row, 3, str(figure.source), "identity")
