"""Rows of any format in one plain form, many at a time, so that a million are read by the same code as ten.

A block is text with a line for each row of the file, and `BETWEEN` between its cells. A cell that is more than text,
such as a workbook's number or error, starts with a mark that says so. No tidy cell holds any of these characters.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from .grid import Grid, Line, Stored, StoredInstant, StoredMonth, Unreadable, filled_lines
from .text import tidy

BETWEEN = "\x1f"
MARKS: dict[type[str], str] = {Stored: "\x01", StoredMonth: "\x02", StoredInstant: "\x03", Unreadable: "\x04"}
ALL_MARKS = "".join(MARKS.values())
_KINDS = {mark: kind for kind, mark in MARKS.items()}
_ROWS_AT_ONCE = 500
# How a code is kept from Excel, ="0074", and how text is kept from being run as a formula, '=text.
_GUARDED = re.compile(r"""="(.*)"|'([=+@-].*)""")
_ORDINARY = bytes(range(32, 127)) + f"\n{BETWEEN}{ALL_MARKS}".encode()
_UNTIDY = {
    " ": ("  ", " \n", "\n ", f" {BETWEEN}", f"{BETWEEN} "),
    "'": ("'=", "'+", "'@", "'-"),
    "=": ('="',),
    "[": ("[[",),
}
"""For each character, the pairs with it that make a cell need tidying."""


@dataclass(frozen=True)
class Block:
    """Rows that follow one another, from the line `first`. Each ends in a newline."""

    first: int
    text: str

    @property
    def rows(self) -> list[str]:
        return self.text.split("\n")[:-1]

    def lines(self) -> Iterator[Line]:
        """Each row's number and cells."""
        split = cells_in if any(mark in self.text for mark in ALL_MARKS) else _plain_cells
        return enumerate(map(split, self.rows), self.first)


@dataclass(frozen=True)
class Sheet:
    """The rows of a CSV file, a worksheet or a Parquet file, which can be gone through once."""

    file: str
    blocks: Iterator[Block]
    delimiter: str = ""
    from_1904: bool = False

    def lines(self) -> Iterator[Line]:
        return (line for block in self.blocks for line in block.lines())

    def grid(self, lines: Iterable[Line] | None = None) -> Grid:
        """Some of the rows, or else all of them, within the limits on a table's size."""
        kept = filled_lines(self.file, self.lines() if lines is None else lines)
        return Grid(self.file, kept, self.delimiter, self.from_1904)


def blocks_of(rows: Iterator[list[str]], first: int = 1) -> Iterator[Block]:
    """Rows of tidy cells as blocks."""
    while some := list(islice(rows, _ROWS_AT_ONCE)):
        yield Block(first, "".join(row_text(cells) + "\n" for cells in some))
        first += len(some)


def row_text(cells: Iterable[str]) -> str:
    """A row of tidy cells as a block has it."""
    return BETWEEN.join([cell if type(cell) is str else MARKS[type(cell)] + cell for cell in cells])


def cells_in(row: str) -> list[str]:
    """The cells of one of a block's rows."""
    return [cell_in(text) for text in row.split(BETWEEN)]


def cell_in(text: str) -> str:
    """A cell, of the kind that its mark says."""
    kind = _KINDS.get(text[:1])
    return kind(text[1:]) if kind else text


def _plain_cells(row: str) -> list[str]:
    return row.split(BETWEEN)


def without_marks(text: str) -> str:
    """A file's own text, without the control characters to which a block gives a meaning."""
    for mark in ALL_MARKS:
        text = text.replace(mark, "")
    return text.replace(BETWEEN, " ")


def tidied(text: str) -> str:
    """A block's text with every cell tidy. Most blocks need nothing, which is quickly seen."""
    if _is_tidy(text):
        return text
    cells = text.replace("\n", f"{BETWEEN}\n{BETWEEN}").split(BETWEEN)
    changed = {cell: _tidy_cell(cell) for cell in set(cells) if not cell.isalnum() or not cell.isascii()}
    changed["\n"] = "\n"
    return BETWEEN.join(map(changed.get, cells, cells)).replace(f"{BETWEEN}\n{BETWEEN}", "\n")


def _is_tidy(text: str) -> bool:
    if not text.isascii() or text.startswith(" ") or text.encode().translate(None, _ORDINARY):
        return False
    return not any(pair in text for character, pairs in _UNTIDY.items() if character in text for pair in pairs)


def _tidy_cell(text: str) -> str:
    if text[:1] in _KINDS:
        return text
    text = tidy(text)
    if text.startswith(("=", "'")) and (guarded := _GUARDED.fullmatch(text)):
        return (guarded[1] or guarded[2] or "").strip()
    return text
