"""The manual pages by themselves: clean, redlined or side by side, and as a CSV for rating systems."""

import csv
import io
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import groupby, zip_longest

from filing_gen.document import (
    Block,
    Cell,
    Kind,
    Marked,
    Outline,
    Page,
    Prose,
    Redline,
    RedlinedText,
    Section,
    Table,
    cell_figures,
    cell_text,
    redlined_text,
)
from filing_gen.document.outline import REFERENCE
from filing_gen.figures import Figure, round_decimal

from .layout.redlines import open_redlines

_COLUMNS = ("state", "filing", "page", "table", "group", "code", "description", "column", "value", "figure_id")
_CHANGED = "*"


def clean_manual(outline: Outline, *, redlined: bool = False) -> Outline:
    """An outline of the manual pages alone, with nothing struck out unless it is `redlined`."""
    return _standing_alone(outline, (lambda block: [block]) if redlined else _clean)


def side_by_side_manual(outline: Outline) -> Outline:
    """The same with the current entries and words beside the revised ones, and nothing struck out."""
    return _standing_alone(outline, _side_by_side)


def _standing_alone(outline: Outline, shown: Callable[[Block], Sequence[Block]]) -> Outline:
    """The manual pages under the manual's own name, in place of the filing's sections."""
    pages = [
        replace(page, blocks=blocks)
        for page in outline.pages.values()
        if page.kind is Kind.MANUAL and (blocks := [own for block in page.blocks for own in shown(_alone(block))])
    ]

    def manual_of(page: Page) -> str:
        return page.manual or outline.identity.manual or "Manual"

    sections = [Section("", name, list(own)) for name, own in groupby(pages, manual_of)]
    return Outline(outline.identity, (), sections, (), outline.shared)


def _alone(block: Block) -> Block:
    if not isinstance(block, Table):
        return block
    # A note that points to an exhibit would point to nothing here.
    notes = [note for note in block.notes if not REFERENCE.search(note)]
    return Table(block.columns, block.rows, block.title, notes, block.stub, block.panels, explains_selections=True)


def _clean(block: Block) -> list[Block]:
    """A block as it is revised, without the rows and columns that are withdrawn. Nothing, if all of it is."""
    if isinstance(block, RedlinedText):
        return _paragraphs(block.revised)
    if not isinstance(block, Table):
        return [block]
    rows = [row for row in block.rows if not _is_withdrawn(row.cells[block.stub :])]
    kept = [at for at in range(len(block.columns)) if not _is_withdrawn([row.cells[at] for row in block.rows])]
    revised = [replace(row, cells=[_revised(row.cells[at]) for at in kept]) for row in rows]
    return [replace(block, columns=tuple(block.columns[at] for at in kept), rows=tuple(revised))] if rows else []


def _is_withdrawn(cells: Sequence[Cell]) -> bool:
    entries = [cell for cell in cells if cell is not None]
    return bool(entries) and all(isinstance(cell, Redline) and cell.is_withdrawn for cell in entries)


def _revised(cell: Cell) -> Cell:
    if not isinstance(cell, Redline):
        return cell
    return None if cell.is_withdrawn else cell.revised


def _paragraphs(paragraphs: Sequence[str]) -> list[Block]:
    return [Prose("layout/own_text.html", {"paragraphs": paragraphs})] if paragraphs else []


def _side_by_side(block: Block) -> list[Block]:
    if isinstance(block, Table):
        return [_unstruck(block)]
    if not isinstance(block, RedlinedText):
        return [block]
    remark = [redlined_text((), (), block.remark)] if block.remark else []
    if list(block.current) == list(block.revised):
        return [*remark, *_paragraphs(block.revised)]
    rows: list[list[Cell]] = []
    for _, *ends in SequenceMatcher(None, block.current, block.revised).get_opcodes():
        current, revised = block.current[ends[0] : ends[1]], block.revised[ends[2] : ends[3]]
        rows += [[was or "None.", now or "Withdrawn."] for was, now in zip_longest(current, revised)]
    return [*remark, Table(["Current", "Proposed"], rows, stub=0)]


def _unstruck(table: Table) -> Table:
    """The table with a column for each edition, and a mark on each revised entry that differs."""
    opened, has_marks = open_redlines(table), False
    rows = []
    for row in opened.table.rows:
        cells = list(row.cells)
        for at in opened.struck:
            if opened.is_struck(row, at) and (revised := cells[at + 1]):
                cells[at + 1] = Marked(revised, _CHANGED) if isinstance(revised, Figure) else f"{revised}{_CHANGED}"
                has_marks = True
        rows.append(replace(row, cells=cells))
    notes = (*table.notes, f"{_CHANGED} Differs from the current manual.") if has_marks else table.notes
    return replace(opened.table, rows=tuple(rows), notes=notes)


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
