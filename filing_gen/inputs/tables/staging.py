"""A sheet too long to hold, copied to a file that DuckDB reads without having to interpret anything.

On the way the rows are kept that can bear on the table's layout: the first, the last, and any that is unlike the rest.
`table_from` judges those as it would a whole table, so there is no second set of rules for a long one.
"""

from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from pathlib import Path
from typing import BinaryIO

from filing_gen.inputs.files.blocks import ALL_MARKS, BETWEEN, Block, Sheet, cells_in, row_text
from filing_gen.inputs.files.database import Database, literal, path_literal
from filing_gen.inputs.files.grid import Grid, Line
from filing_gen.inputs.schema import TableSpec
from filing_gen.inputs.values.numbers import COMMA, POINT, is_number

from .layout import Layout, find_layout
from .notation import Tally

FIRST_ROWS = 1_000
_LAST_ROWS, _MOST_ALIKE, _MOST_ODD = 200, 500, 20_000
_ALL_BUT_BREAKS = bytes(byte for byte in range(256) if chr(byte) not in f"\n{BETWEEN}")


@dataclass(frozen=True)
class Staged:
    """Rows on disk. `scan` is SQL for them: each one's `line`, and its cells c0, c1 and so on, with their marks."""

    scan: str
    has_marks: bool
    has_commas: bool


def first_rows(sheet: Sheet) -> tuple[list[Line], Sheet]:
    """The first rows that hold something, and the sheet still to be read from its top."""
    seen: list[Block] = []

    def lines() -> Iterator[Line]:
        for block in sheet.blocks:
            seen.append(block)
            yield from (line for line in block.lines() if any(line[1]))

    return list(islice(lines(), FIRST_ROWS)), replace(sheet, blocks=chain(seen, sheet.blocks))


def stage_sheet(sheet: Sheet, spec: TableSpec | None, path: Path) -> tuple[Staged, Grid]:
    """The rows on disk, and a grid of those that bear on the layout. It has every heading and footnote."""
    first, sheet = first_rows(sheet)
    layout = find_layout(sheet.grid(first), spec)
    with path.open("wb") as stream:
        copier = _Copier(stream, first, layout)
        for block in sheet.blocks:
            copier.copy(block)
    scan = f"SELECT row_number() OVER () + {copier.start - 1} AS line, * FROM {_read(path, copier.width)}"
    return Staged(scan, copier.has_marks, copier.has_commas), sheet.grid(sorted(copier.kept().items()))


def stage_rows(lines: Iterable[Line], width: int, path: Path) -> Staged:
    """Rows that Python has, by way of a file, which DuckDB reads far faster than it takes parameters."""
    text = "".join(row_text([*cells[:width], *[""] * (width - len(cells)), str(line)]) + "\n" for line, cells in lines)
    path.write_bytes(text.encode())
    scan = f"SELECT CAST(c{width} AS BIGINT) AS line, * EXCLUDE (c{width}) FROM {_read(path, width + 1)}"
    return Staged(scan, _has_marks(text), COMMA in text)


def _read(path: Path, width: int) -> str:
    columns = ", ".join(f"c{at}: 'VARCHAR'" for at in range(width))
    # No cell holds the control character that is given for NULL, so an empty one is empty text.
    return (
        f"read_csv({path_literal(path)}, columns = {{{columns}}}, delim = {literal(BETWEEN)}, header = false, "
        "auto_detect = false, quote = '', escape = '', nullstr = '\x7f', hive_partitioning = false)"
    )


def _has_marks(text: str) -> bool:
    return any(mark in text for mark in ALL_MARKS)


class _Copier:
    """The writer of a sheet's rows, each with the same number of cells, who keeps those that are unlike the rest."""

    def __init__(self, stream: BinaryIO, first: list[Line], layout: Layout) -> None:
        self._stream, self._kept = stream, dict(first)
        at, heading = max(layout.headings.items())
        above = [cells for line, cells in reversed(first) if line < layout.body[0][0]]
        headings = next((cells for cells in above if heading in cells[at - 1 : at + 1]), above[0])
        self._headings = row_text(headings).rstrip(BETWEEN)
        self.width = max(len(headings), max(layout.headings) + 1, 2)
        self._unheaded = [at for at in range(self.width) if at not in layout.headings]
        self._alike = Counter[object]()
        self._last: deque[Block] = deque()
        self.start, self.has_marks, self.has_commas = -1, False, False

    def copy(self, block: Block) -> None:
        if self.start < 0:
            self.start = block.first
        self.has_marks = self.has_marks or _has_marks(block.text)
        self.has_commas = self.has_commas or COMMA in block.text
        self._keep_if_last(block)
        content = block.text.encode()
        breaks = content.translate(None, _ALL_BUT_BREAKS)
        is_even = breaks == (BETWEEN * (self.width - 1) + "\n").encode() * breaks.count(b"\n")
        if self._unheaded or not is_even or self._headings in block.text:
            content = "".join(self._evened(block)).encode()
        self._stream.write(content)

    def kept(self) -> dict[int, list[str]]:
        """The rows that bear on the layout, by line."""
        lines = (line for block in self._last for line in block.lines() if any(line[1]))
        return self._kept | dict(deque(lines, _LAST_ROWS))

    def _keep_if_last(self, block: Block) -> None:
        if block.text.strip(f"\n{BETWEEN}"):
            self._last.append(block)
            if len(self._last) > 2:
                self._last.popleft()

    def _evened(self, block: Block) -> Iterator[str]:
        for line, row in enumerate(block.rows, block.first):
            lacking = self.width - 1 - row.count(BETWEEN)
            if row.startswith(self._headings):
                self._kept[line] = cells_in(row)
            elif lacking or self._unheaded:
                self._keep_if_new(line, cells_in(row))
            if lacking < 0:
                yield BETWEEN.join(row.split(BETWEEN)[: self.width]) + "\n"
            else:
                yield row + BETWEEN * lacking + "\n"

    def _keep_if_new(self, line: int, cells: list[str]) -> None:
        """Keep the first rows of each length, and of each way of having numbers or words under no heading."""
        beside = [(at, cells[at]) for at in (*self._unheaded, *range(self.width, len(cells))) if at < len(cells)]
        kind = len(cells), *((at, is_number(text, POINT) or is_number(text, COMMA)) for at, text in beside if text)
        self._alike[kind] += 1
        if self._alike[kind] <= (_MOST_ALIKE if len(self._kept) < _MOST_ODD else 1) and any(cells):
            self._kept[line] = cells


@dataclass(frozen=True)
class StagedVoters:
    """The cells on disk that have a say in a table's notation. `rows` is SQL for those of the table's body."""

    database: Database
    rows: str
    may_have_commas: bool

    def numbers(self, positions: Sequence[int]) -> Tally:
        # Which of the digits from 1 to 9 a number has does not bear on its decimal mark.
        has_mark = "contains(cell, ',') OR contains(cell, '.')"
        is_word = "regexp_matches(cell, '[A-CF-RTV-Za-df-z]')"
        return self._tally(positions, has_mark, f"NOT {is_word}", "translate(cell, '23456789', '11111111')")

    def dates(self, positions: Sequence[int]) -> Tally:
        has_two_marks = "cell LIKE '%/%/%' OR cell LIKE '%-%-%' OR cell LIKE '%.%.%'"
        start = "'^[^0-9]{0,12}[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{2,4}'"
        return self._tally(positions, has_two_marks, f"regexp_matches(cell, {start})", f"regexp_extract(cell, {start})")

    def _tally(self, positions: Sequence[int], quick_test: str, test: str, likeness: str) -> Tally:
        """One cell of each likeness, among the cells of text that pass both tests. A mark sorts before any text."""
        if not positions:
            return []
        cells = ", ".join(f"c{at}" for at in positions)
        return self.database.query(
            f"""SELECT place, min(cell), sum(cells) FILTER ({test}) AS alike FROM (SELECT place, cell, count(*) AS cells
                FROM (SELECT unnest({list(positions)}) AS place, unnest([{cells}]) AS cell FROM ({self.rows}))
                WHERE cell >= ' ' AND ({quick_test}) GROUP BY ALL)
            GROUP BY place, CASE WHEN {test} THEN {likeness} END HAVING alike > 0"""
        )
