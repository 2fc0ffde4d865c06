"""Delimited text: commas, semicolons or tabs."""

import csv
import io
import re
from collections.abc import Iterator

from filing_gen.figures import Source
from filing_gen.inputs import size_limits
from filing_gen.inputs.errors import InputError
from filing_gen.inputs.schema import TableSpec

from .grid import Grid, Line, filled_lines
from .headings import count_headings
from .text import decode, tidy

_DELIMITERS = ("\t", ";", "|", ",")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
# How a code is kept from Excel, ="0074", and how text is kept from being run as a formula, '=text.
_GUARDED = re.compile(r"""="(.*)"|'([=+@-].*)""")
_SAMPLE_LINES = 60


def read_csv(content: bytes, file: str, spec: TableSpec | None) -> Grid:
    text = decode(content, file)
    if text.count("\n") > size_limits.CELLS:
        raise InputError(f"expected at most {size_limits.ROWS:,} rows", code="too-large", source=Source(file))
    if declared := _DECLARED.match(text):
        text, delimiter = text[declared.end() - 1 :], declared[1]
    else:
        delimiter = _find_delimiter(text, spec)
    if text.count(delimiter) > size_limits.CELLS:
        raise InputError(
            f"expected at most {size_limits.CELLS:,} cells, empty ones included", code="too-large", source=Source(file)
        )
    return Grid(file, filled_lines(file, _lines(text, delimiter, file)), delimiter)


def _find_delimiter(text: str, spec: TableSpec | None) -> str:
    """The one that uncovers the most headings, or else splits the most lines. Commas also stand within numbers."""
    sample = [line[:2000] for line in text[:100_000].split("\n") if line.strip()][:_SAMPLE_LINES]

    def merit(delimiter: str) -> tuple[int, float]:
        rows = [row for line in sample if len(row := next(csv.reader([line], delimiter=delimiter))) > 1]
        headings = max((count_headings([tidy(cell) for cell in row], spec) for row in rows[:8]), default=0)
        return headings, len(rows) * (0.7 if delimiter == "," else 1)

    present = [delimiter for delimiter in _DELIMITERS if any(delimiter in line for line in sample)] or [","]
    return max(present, key=merit) if len(present) > 1 else present[0]


def _lines(text: str, delimiter: str, file: str) -> Iterator[Line]:
    # A quote that is never closed would swallow the rest of the table, so a last line is added that must come back.
    reader = csv.reader(io.StringIO(text + "\n\n"), delimiter=delimiter, skipinitialspace=True)
    number, start, cells = 1, 1, []
    unclosed = "found a quotation mark that is never closed"
    try:
        for cells in reader:
            if any(cell.count("\n") and cell.count(delimiter) >= 2 * cell.count("\n") > 2 for cell in cells):
                raise InputError(f"{unclosed}", code="unclosed-quote", source=Source(file, number))
            yield number, [_cell(cell) for cell in cells]
            start, number = number, reader.line_num + 1
    except (csv.Error, ValueError):
        raise InputError(
            f"{unclosed}, or a cell too long to read", code="unclosed-quote", source=Source(file, number)
        ) from None
    if cells:
        raise InputError(f"{unclosed}", code="unclosed-quote", source=Source(file, start))


def _cell(text: str) -> str:
    text = tidy(text)
    if text.startswith(("=", "'")) and (guarded := _GUARDED.fullmatch(text)):
        return guarded[1] or guarded[2] or ""
    return text
