"""Delimited text: commas, semicolons or tabs."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from typing import Any, BinaryIO

from filing_gen.figures import Source
from filing_gen.inputs import size_limits
from filing_gen.inputs.errors import InputError
from filing_gen.inputs.schema import TableSpec

from .blocks import BETWEEN, Block, Sheet, tidied, without_marks
from .headings import count_headings
from .text import text_parts, tidy

_DELIMITERS = ("\t", ";", "|", ",")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_SAMPLE_LINES = 60
_UNCLOSED = "found a quotation mark that is never closed"


def csv_sheet(stream: BinaryIO, file: str, spec: TableSpec | None) -> Sheet:
    """A text file's rows. `spec` helps to find what stands between its cells."""
    parts = text_parts(stream, file)
    start = next(parts, "")
    if declared := _DECLARED.match(start):
        start, delimiter = start[declared.end() - 1 :], declared[1]
    else:
        delimiter = _find_delimiter(start, spec)
    ready = (_ready(part, delimiter, file) for part in chain([start], parts))
    return Sheet(file, _blocks(ready, delimiter, file), delimiter)


def _find_delimiter(text: str, spec: TableSpec | None) -> str:
    """The one that uncovers the most headings, or else splits the most lines. Commas also stand within numbers."""
    sample = [line[:2000] for line in text[:100_000].split("\n") if line.strip()][:_SAMPLE_LINES]

    def merit(delimiter: str) -> tuple[int, float]:
        rows = [row for line in sample if len(row := next(csv.reader([line], delimiter=delimiter))) > 1]
        headings = max((count_headings([tidy(cell) for cell in row], spec) for row in rows[:8]), default=0)
        return headings, len(rows) * (0.7 if delimiter == "," else 1)

    present = [delimiter for delimiter in _DELIMITERS if any(delimiter in line for line in sample)] or [","]
    return max(present, key=merit) if len(present) > 1 else present[0]


def _ready(part: str, delimiter: str, file: str) -> str:
    if len(part) > size_limits.CELLS and part.count(delimiter) > size_limits.CELLS:
        raise InputError(
            f"expected at most {size_limits.CELLS:,} cells, empty ones included", code="too-large", source=Source(file)
        )
    return without_marks(part if part.endswith("\n") else part + "\n")


def _blocks(parts: Iterator[str], delimiter: str, file: str) -> Iterator[Block]:
    first = 1
    for part in parts:
        if '"' in part:
            text = _unquoted(part, parts, delimiter, Source(file, first))
        else:
            text = part.replace(delimiter, BETWEEN)
        yield Block(first, tidied(text))
        first += text.count("\n")


def _unquoted(part: str, later: Iterator[str], delimiter: str, start: Source) -> str:
    """The rows of a part that has quotation marks. A cell that is open at its end goes on in the `later` parts.

    A row that takes several lines is followed by empty ones, so that every row keeps its line number.
    """
    lines = io.StringIO(part).readlines()
    # Most often each line is a row, which is quickly seen. An open cell would swallow the empty line that is added.
    with suppress(csv.Error):
        rows = list(map(BETWEEN.join, _reader([*lines, "\n"], delimiter)))
        if len(rows) == len(lines) + 1:
            return "\n".join(rows)
    rows = []

    def refusal(text: str) -> InputError:
        return InputError(text, code="unclosed-quote", source=Source(start.file, (start.line or 1) + len(rows)))

    def more() -> Iterator[str]:
        for text in later:
            lines.extend(added := io.StringIO(text).readlines())
            yield from added
        raise refusal(_UNCLOSED)

    reader = _reader(chain(lines.copy(), more()), delimiter)
    try:
        while len(rows) < len(lines):
            cells = next(reader)
            if breaks := reader.line_num - len(rows) - 1:
                if _swallows_rows(lines[len(rows) : reader.line_num], len(cells), delimiter):
                    raise refusal(
                        f"found a quotation mark that is not closed until line "
                        f"{(start.line or 1) + reader.line_num - 1}, so the rows between would be read as one cell"
                    )
                rows += [BETWEEN.join(cells).replace("\n", " "), *[""] * breaks]
            else:
                rows.append(BETWEEN.join(cells))
    except csv.Error:
        raise refusal(f"{_UNCLOSED}, or a cell too long to read") from None
    return "\n".join(rows) + "\n"


def _reader(lines: Iterable[str], delimiter: str) -> Any:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _swallows_rows(lines: list[str], width: int, delimiter: str) -> bool:
    """Whether the lines of one row are rows of their own, caught between two stray quotation marks.

    Text that was wrapped in its cell has few delimiters to a line, while each row has as many as the next.
    """
    least = max(width - 1, 2 if len(lines) == 2 else 1)
    return 4 * sum(line.count(delimiter) >= least for line in lines) > 3 * len(lines)
