"""The manual pages by themselves: clean for the manual, and as a CSV for rating systems."""

import csv
import io
from collections.abc import Iterator
from dataclasses import replace

from filing_gen.document import Block, Cell, Kind, Outline, Page, Redline, Table, cell_figures, cell_text
from filing_gen.document.outline import REFERENCE
from filing_gen.figures import round_decimal

_COLUMNS = ("state", "filing", "page", "table", "group", "code", "description", "column", "value", "figure_id")


def clean_manual(outline: Outline, *, redlined: bool = False) -> Outline:
    """An outline of the manual pages alone, with nothing struck out unless it is `redlined`."""
    sections = [
        replace(section, pages=pages)
        for section in outline.sections
        if (pages := [_clean_page(page, redlined) for page in section.pages if page.kind is Kind.MANUAL])
    ]
    return Outline(outline.identity, (), sections, (), outline.shared)


def _clean_page(page: Page, redlined: bool) -> Page:
    def clean(block: Block) -> Block:
        if not isinstance(block, Table):
            return block
        rows = [row if redlined else replace(row, cells=list(map(_revised, row.cells))) for row in block.rows]
        # A note that points to an exhibit would point to nothing here.
        notes = [note for note in block.notes if not REFERENCE.search(note)]
        return Table(block.columns, rows, block.title, notes, block.stub, block.panels, explains_selections=True)

    return replace(page, blocks=[clean(block) for block in page.blocks])


def _revised(cell: Cell) -> Cell:
    return cell.revised if isinstance(cell, Redline) else cell


def write_manual_csv(outline: Outline) -> bytes:
    """The manual as a CSV file with one revised loss cost a row, as a plain number.

    Entries such as (a) keep their text.
    """
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_COLUMNS)
    identity = outline.identity
    for page in clean_manual(outline).pages.values():
        for table in page.tables():
            start = [identity.state, identity.filing_id, outline.name(page), table.title]
            for labels, cell in _entries(table):
                figure = next(iter(cell_figures(cell)), None)
                places = figure.format.decimals if figure and figure.format else 0
                value = f"{round_decimal(figure.value, places):f}" if figure else _inert(cell_text(cell))
                writer.writerow([*map(_inert, [*start, *labels]), value, figure.id if figure else ""])
    # With a byte-order mark, so that Excel reads it as UTF-8.
    return text.getvalue().encode("utf-8-sig")


def _entries(table: Table) -> Iterator[tuple[list[str], Cell]]:
    group = ""
    for row in table.rows:
        if row.style == "heading":
            group = cell_text(row.cells[0])
            continue
        code, *description = [cell_text(cell) for cell in row.cells[: table.stub]] or [""]
        for column, cell in list(zip(table.columns, row.cells, strict=True))[table.stub :]:
            if cell is not None:
                yield [group, code, ", ".join(description), ", ".join([*column.under, column.label])], cell


def _inert(text: str) -> str:
    """The text, with an apostrophe before it if a spreadsheet would run it as a formula."""
    return f"'{text}" if len(text) > 1 and text.lstrip().startswith(("=", "+", "-", "@")) else text
