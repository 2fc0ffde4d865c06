"""A CSV file or a worksheet as rows of text, before anything is known of its layout."""

from collections.abc import Iterable
from dataclasses import dataclass

from filing_gen.figures import Source
from filing_gen.inputs import size_limits
from filing_gen.inputs.errors import InputError

Line = tuple[int, list[str]]
"""A row's number in its file, and its cells."""


class Stored(str):
    """A number or date that a workbook holds as one. It is spelt our way, whatever the custom of the text around it."""


class StoredMonth(Stored):
    """A date that a workbook shows without its day, as it does once Mar-17 has been typed."""


class StoredInstant(Stored):
    """The date in UTC of a moment that was stored without the time zone in which it happened."""


class Unreadable(str):
    """A cell with no value to read. Its text is the problem, which matters only if the cell is used."""


@dataclass(frozen=True)
class Grid:
    """A file's rows of text, without the empty ones. A worksheet has no `delimiter`.

    `from_1904` marks a workbook that counts its days from that year, as Excel for the Mac once did. One that
    `is_summed` is in no file: we added it up from the rows of one.
    """

    file: str
    lines: list[Line]
    delimiter: str = ""
    from_1904: bool = False
    is_summed: bool = False

    def source(self, line: int, position: int | None = None, heading: str = "") -> Source:
        """Where a row or a cell stands, as messages and outputs name it."""
        column = f"column {heading}" if heading.isdigit() else heading
        if self.is_summed:
            cell = ", ".join(
                filter(None, [dict(self.lines)[line][0], f"{heading} months" if heading.isdigit() else heading])
            )
            return Source(self.file, cell=cell, row=line, heading=heading, is_cell=position is not None)
        if self.delimiter:
            return Source(self.file, line, column, row=line, heading=heading, is_cell=bool(heading))
        place = f"row {line}" if position is None else f"cell {column_letters(position)}{line}"
        cell = f"{place}, {column}" if column else place
        return Source(self.file, cell=cell, row=line, heading=heading, is_cell=position is not None)


def column_letters(position: int) -> str:
    """A column as Excel names it, counting from 0."""
    before, last = divmod(position, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def filled_lines(file: str, lines: Iterable[Line]) -> list[Line]:
    """The rows that hold something, read no further than the limits."""
    kept: list[Line] = []
    count = 0
    for number, cells in lines:
        count += len(cells)
        if count > size_limits.CELLS:
            raise InputError(
                f"expected at most {size_limits.CELLS:,} cells, empty ones included",
                code="too-large",
                source=Source(file),
            )
        if not any(cells):
            continue
        if any(cells[size_limits.COLUMNS :]):
            raise InputError(
                f"expected at most {size_limits.COLUMNS} columns", code="too-large", source=Source(file, number)
            )
        if max(map(len, cells)) > size_limits.CELL_CHARACTERS:
            raise InputError(
                f"expected at most {size_limits.CELL_CHARACTERS:,} characters in a cell",
                code="too-large",
                source=Source(file, number),
            )
        if len(kept) == size_limits.ROWS:
            raise InputError(f"expected at most {size_limits.ROWS:,} rows", code="too-large", source=Source(file))
        kept.append((number, cells[: size_limits.COLUMNS]))
    return kept
