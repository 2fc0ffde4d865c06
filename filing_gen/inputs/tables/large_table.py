"""A table of claim or policy rows, opened in DuckDB, which is imported only when one is read.

Cells stay text until they are asked for, and are then read by the rules of any other table: SQL reads the plain
numbers, and each distinct date or unusual number is read once in Python. Sums are of exact decimals.

    with open_large_table(path, "claims.csv", spec) as large:
        large.load(["State", "Paid"])
        totals = large.query(f"SELECT {large.text('State')}, sum({large.number('Paid')}) FROM rows GROUP BY 1")
"""

import codecs
import csv
import glob
import re
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain, count, islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from filing_gen.figures import Source, slug
from filing_gen.inputs import size_limits
from filing_gen.inputs.errors import InputError, Problems
from filing_gen.inputs.files.csv_file import read_csv
from filing_gen.inputs.files.grid import Grid, Line, Stored, filled_lines
from filing_gen.inputs.files.other_workbooks import ValuesWorkbook
from filing_gen.inputs.files.text import encodings_of
from filing_gen.inputs.files.workbook_file import OLD_EXCEL_MARK, ZIP_MARK, refuse_large_archive
from filing_gen.inputs.schema import TableSpec, heading_key
from filing_gen.inputs.values.numbers import POINT

from .layout import Layout
from .notation import Notation
from .table import DataRow, DataTable, table_from

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

PARQUET_MARK = b"PAR1"
_LARGE_BYTES = 2 * size_limits.MEGABYTE
_HEAD_BYTES, _HEAD_LINES = 200_000, 1_000
# Beyond this DuckDB works on disk.
_MEMORY = "500MB"
_PLAIN = r"-?[0-9]{1,15}(\.[0-9]{1,20})?"
_DOLLARS = r"-?\$?([0-9]{1,15}|[1-9][0-9]{0,2}(,[0-9]{3}){1,4})(\.[0-9]{1,20})?"


def is_large(path: Path, spec: TableSpec | None = None) -> bool:
    """Whether a file is better opened with `open_large_table` than read whole."""
    most = _HEAD_BYTES if spec and spec.is_large else _LARGE_BYTES
    try:
        if not path.is_file():
            return False
        with path.open("rb") as stream:
            return path.stat().st_size > most or stream.read(4) == PARQUET_MARK
    except OSError:
        return False  # Reading it says why.


class LargeTable:
    """A table that DuckDB reads. `head` is its first rows. After `load`, SQL has the table `rows`.

    Its column `line` is each row's place in the file; `text`, `number` and `mapped` give SQL for the others.
    """

    def __init__(self, connection: "DuckDBPyConnection", scratch: Path, head: DataTable, scan: str) -> None:
        self.head, self.file = head, head.file
        self._connection, self._scratch, self._scan, self._serial = connection, scratch, scan, count()
        self.places: dict[str, int] = {}
        """The decimal places of each column that `number` has read."""

    @property
    def head_is_partial(self) -> bool:
        """Whether the file may have more rows than `head`."""
        return self.head.header.grid.lines[-1][0] > _HEAD_LINES * 9 // 10

    def load(
        self, headings: Iterable[str], where: Mapping[str, Sequence[str]] | None = None, *, keep_empty: bool = False
    ) -> int:
        """Keep these columns of the rows that have one of the values wanted in each column of `where`, and count them.

        Values match whatever their case and their leading zeros. A row that has nothing in these columns is left out,
        or with `keep_empty` only one that has nothing in any.
        """
        columns = list(dict.fromkeys(map(self.text, headings)))
        cells = ", ".join(f"{_trimmed(column)} AS {column}" for column in columns)
        filled = [f"c{at}" for at in self.head.header.positions.values()] if keep_empty else columns
        empty = " AND ".join(f"{_trimmed(column)} = ''" for column in filled[1:]) or "true"
        tests = [f"CASE WHEN {_trimmed(filled[0])} = '' THEN NOT ({empty}) ELSE true END"]
        for heading, values in (where or {}).items():
            key = rf"regexp_replace(lower(trim(coalesce({self.text(heading)}, ''))), '^0*([0-9]+?)(\.0+)?$', '\1')"
            tests.append(f"{key} IN ({', '.join(_literal(match_key(value)) for value in values) or 'NULL'})")
        self.query(
            f"CREATE OR REPLACE TABLE rows AS SELECT line, {cells} FROM ({self._scan}) WHERE {' AND '.join(tests)}"
        )
        rows = int(self.query("SELECT count(*) FROM rows")[0][0])
        if rows > size_limits.LARGE_ROWS:
            raise InputError(
                f"expected at most {size_limits.LARGE_ROWS:,} rows", code="too-large", source=Source(self.file)
            )
        return rows

    def query(self, sql: str) -> list[tuple[Any, ...]]:
        """The rows that a statement gives."""
        with _reading(self.file):
            return self._connection.execute(sql).fetchall()

    def put(self, name: str, rows: Sequence[Sequence[str]]) -> None:
        """Give SQL a table of texts, whose columns are k0, k1 and so on."""
        width = len(rows[0])
        cells = ", ".join(f"coalesce(c{at}, '') AS k{at}" for at in range(width))
        scan = _written(self._scratch / name, enumerate(map(list, rows)), width)
        self.query(f"CREATE OR REPLACE TABLE {name} AS SELECT {cells} FROM ({scan})")

    def csv(self, sql: str) -> bytes:
        """The rows that a statement gives, as a CSV file with headings that Excel reads as UTF-8."""
        path = self._scratch / "written.csv"
        self.query(f"COPY ({sql}) TO {_literal(str(path))} (HEADER)")
        content = path.read_bytes()
        path.unlink()
        return content if content.isascii() else codecs.BOM_UTF8 + content

    def source(self, line: int, heading: str = "") -> Source:
        """Where a row, or one of its cells, stands."""
        return self.head.header.grid.source(line, self.head.header.positions.get(heading_key(heading or "?")), heading)

    def text(self, heading: str) -> str:
        """SQL for a column's text."""
        if not self.head.has(heading):
            raise self.head.header.missing(heading)
        return f"c{self.head.header.positions[heading_key(heading)]}"

    def number(self, heading: str, *, empty: str | None = None, most_places: int = 20) -> str:
        """SQL for a column's exact numbers. An empty cell is refused, unless `empty` says what it stands for."""
        text = self.text(heading)
        is_american = self.head.header.notation.decimal_mark == POINT
        pattern = _DOLLARS if is_american else "-?[0-9]{1,15}" if self.head.header.grid.delimiter else _PLAIN
        is_plain = f"regexp_full_match({text}, '{pattern}')"

        def read(row: DataRow) -> str:
            return empty if empty is not None and not row.has(heading) else f"{row.number(heading).value:f}"

        odd = self.distinct([heading], f"NOT {is_plain}")
        is_marked = self.query(f"SELECT 1 FROM rows WHERE contains({text}, ',') OR contains({text}, '$') LIMIT 1")
        digits = f"replace(replace({text}, ',', ''), '$', '')" if is_marked else text
        if odd.rows:
            digits = f"CASE WHEN {is_plain} THEN {digits} ELSE {self.mapped(odd, heading, read)} END"
        whole, places = self.query(
            "SELECT max(if(point > 0, point - 1, size)), max(if(point > 0, size - point, 0)) "
            f"FROM (SELECT instr(n, '.') AS point, strlen(n) AS size FROM (SELECT {digits} AS n FROM rows))"
        )[0]
        places = self.places[heading] = min(places or 0, most_places)
        # Eighteen digits fit a machine word, and are read many times faster.
        return f"CAST({digits} AS DECIMAL({18 if (whole or 0) + places <= 18 else 38}, {places}))"

    def distinct(self, headings: Sequence[str], test: str = "true") -> DataTable:
        """Each different text in these columns, alone in a row that has the line on which it first stands."""
        found: list[tuple[Any, ...]] = []
        for heading in headings:
            cells = ", ".join(self.text(other) if other == heading else "NULL" for other in headings)
            found += self.query(
                f"SELECT min(line), {cells} FROM rows WHERE {test} GROUP BY {self.text(heading)} ORDER BY 1"
            )
        return self._table(headings, found)

    def mapped(self, distinct: DataTable, heading: str, read: Callable[[DataRow], object]) -> str:
        """SQL for the text of what `read` makes of each cell in a column, given the column's `distinct` texts."""
        problems, pairs = Problems(), []
        position = self.head.header.positions[heading_key(heading)]
        for row in distinct.rows:
            if not isinstance(row.cells[position], _Absent):
                try:
                    pairs.append([row.cells[position], str(read(row))])
                except InputError as error:
                    problems.add(*error.findings)
        problems.raise_any()
        name = f"map_{next(self._serial)}"
        scan = _written(self._scratch / name, enumerate(pairs), 2)
        self.query(f"CREATE TABLE {name} AS SELECT coalesce(c0, '') AS found, c1 AS meant FROM ({scan})")
        return f"(SELECT meant FROM {name} WHERE found = {self.text(heading)})"

    def loaded_table(self, headings: Sequence[str]) -> DataTable:
        """The rows that were loaded, as an ordinary table."""
        cells = ", ".join(map(self.text, headings))
        return self._table(headings, self.query(f"SELECT line, {cells} FROM rows ORDER BY line"))

    def _table(self, headings: Sequence[str], found: Iterable[tuple[Any, ...]]) -> DataTable:
        header = self.head.header
        positions = [header.positions[heading_key(heading)] for heading in headings]
        kind = str if header.grid.delimiter else _stored
        body: list[Line] = []
        for line, *texts in found:
            cells: list[str] = [_Absent()] * (max(positions) + 1)
            for at, text in zip(positions, texts, strict=True):
                if text is not None:
                    cells[at] = kind(text)
            body.append((line, cells))
        layout = Layout(header.notation.layout.headings, body, [])
        # The first rows have a say in whether 1,234 is a decimal and 4/1 is in April.
        voters = replace(layout, body=[*header.notation.layout.body, *body])
        header = replace(header, notation=Notation(header.grid, voters, header.notation.spec))
        return DataTable(self.head.name, header, tuple(DataRow(header, line, cells) for line, cells in body))


class _Absent(str):
    """A cell of a column that was not asked for."""


def match_key(text: str) -> str:
    """A value without its case, or the zeros that come and go around a whole number."""
    return re.sub(r"^0*([0-9]+?)(\.0+)?$", r"\1", text.strip().lower())


@contextmanager
def open_large_table(
    path: Path, file: str, spec: TableSpec | None = None, sheet: str | None = None
) -> Iterator[LargeTable]:
    """A CSV file, a workbook or a Parquet file. `file` is how messages refer to it, and `spec` finds its headings."""
    size_limits.refuse_large_file(path, file, size_limits.LARGE_BYTES)
    with _database() as (connection, scratch):
        with _reading(file):
            with path.open("rb") as stream:
                start = stream.read(_HEAD_BYTES)
            if start.startswith(PARQUET_MARK):
                grid, scan = _parquet(connection, path, file)
                head = table_from(grid, slug(path.stem), spec)
            elif start.startswith((ZIP_MARK, OLD_EXCEL_MARK)):
                head, scan = _worksheet(path, file, spec, sheet, scratch)
            else:
                head, scan = _delimited(path, file, spec, start, scratch)
        yield LargeTable(connection, scratch, head, scan)


@contextmanager
def as_large_table(table: DataTable) -> Iterator[LargeTable]:
    """A table that has been read whole, so that the same SQL serves a file of any size."""
    with _database() as (connection, scratch):
        width = max(table.header.positions.values()) + 1
        yield LargeTable(
            connection, scratch, table, _written(scratch / "rows", ((r.line, r.cells) for r in table.rows), width)
        )


@contextmanager
def _database() -> Iterator[tuple["DuckDBPyConnection", Path]]:
    import duckdb

    with tempfile.TemporaryDirectory(prefix="filing-gen-") as scratch:
        config: dict[str, Any] = {
            "memory_limit": _MEMORY,
            "threads": 2,
            "temp_directory": scratch,
            "autoinstall_known_extensions": False,
        }
        with duckdb.connect(config=config) as connection:
            connection.execute("SET enable_progress_bar = false")
            yield connection, Path(scratch)


@contextmanager
def _reading(file: str) -> Iterator[None]:
    import duckdb

    try:
        yield
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", code="unreadable-file", source=Source(file)) from None
    except duckdb.OutOfMemoryException:
        raise InputError(
            f"too large to sum in {_MEMORY}: split it, or leave out columns", code="too-large", source=Source(file)
        ) from None
    except duckdb.OutOfRangeException:
        raise InputError(
            "its amounts have too many digits to be multiplied and summed exactly",
            code="too-many-digits",
            source=Source(file),
        ) from None
    except (duckdb.InvalidInputException, duckdb.IOException, duckdb.ConversionException, UnicodeError) as error:
        if line := re.search(r"CSV Error on Line: (\d+)", str(error)):
            raise InputError(
                "expected a cell under each heading, with quotation marks around any that "
                "holds the delimiter. A table of this size cannot have totals or footnotes",
                code="uneven-row",
                source=Source(file, int(line[1])),
            ) from None
        raise InputError(
            "not readable as a table: export it again as CSV or Parquet", code="unreadable-file", source=Source(file)
        ) from None


def _parquet(connection: "DuckDBPyConnection", path: Path, file: str) -> tuple[Grid, str]:
    rows = f"read_parquet({_path(path)}, hive_partitioning = false)"
    headings = [name for name, *_ in connection.execute(f"DESCRIBE SELECT * FROM {rows}").fetchall()]
    cells = ", ".join(f"CAST(#{at + 1} AS VARCHAR) AS c{at}" for at in range(len(headings)))
    scan = f"SELECT row_number() OVER () AS line, {cells} FROM {rows}"
    first = connection.execute(f"{scan} LIMIT {_HEAD_LINES}").fetchall()
    lines = [(line, [_stored(text or "") for text in texts]) for line, *texts in first]
    return Grid(file, filled_lines(file, [(0, headings), *lines])), scan


def _worksheet(
    path: Path, file: str, spec: TableSpec | None, wanted: str | None, scratch: Path
) -> tuple[DataTable, str]:
    refuse_large_archive(path, file, size_limits.LARGE_BYTES)
    book = ValuesWorkbook(path, file)
    named = [sheet for sheet in book.sheets if slug(sheet) == slug(wanted or path.stem)]
    if not named and (wanted or len(book.sheets) != 1):
        raise InputError(
            f"found the sheets {', '.join(book.sheets)}, expected one named {wanted or path.stem}",
            code="missing-sheet",
            source=Source(file),
        )
    sheet = (named or book.sheets)[0]
    file, lines = f"{file}, sheet {sheet}", book.lines(sheet)
    first = list(islice(lines, _HEAD_LINES))
    head = table_from(Grid(file, filled_lines(file, first)), slug(path.stem), spec)
    rest = chain(((row.line, row.cells) for row in head.rows), lines)
    return head, _written(scratch / "rows", rest, max(head.header.positions.values()) + 1)


def _delimited(path: Path, file: str, spec: TableSpec | None, start: bytes, scratch: Path) -> tuple[DataTable, str]:
    utf8 = _as_utf8(path, file, start, scratch / "utf8")
    with utf8.open(encoding="utf-8-sig") as stream:
        text = "".join(islice(stream, _HEAD_LINES))
        while text.count('"') % 2 and (more := "".join(islice(stream, 1))) and len(text) < _LARGE_BYTES:
            text += more
    head = table_from(read_csv(text.encode(), file, spec), slug(path.stem), spec)
    grid, first = head.header.grid, head.rows[0]
    utf8 = _without_blank_lines(utf8, grid.delimiter * (len(first.cells) - 1))
    scan = _scan(utf8, len(first.cells), grid.delimiter, skip=first.line - 1)
    return head, f"SELECT row_number() OVER () + {first.line - 1} AS line, * FROM {scan}"


def _as_utf8(path: Path, file: str, start: bytes, copy: Path) -> Path:
    """A copy in UTF-8 with one kind of line ending, which is all that DuckDB reads."""
    for encoding in encodings_of(start):
        try:
            with path.open(encoding=encoding) as text, copy.open("w", encoding="utf-8", newline="\n") as out:
                while part := text.read(size_limits.MEGABYTE):
                    out.write(part)
        except UnicodeDecodeError:
            continue
        return copy
    raise InputError(
        "expected text saved as UTF-8, UTF-16 or Windows-1252", code="unknown-encoding", source=Source(file)
    )


def _without_blank_lines(path: Path, empty_row: str) -> Path:
    """The file with an empty row for each blank line, which DuckDB would skip, misnumbering every later row."""
    with path.open("rb") as stream:
        parts = iter(lambda: stream.read(size_limits.MEGABYTE) + stream.readline(), b"")
        if not any(part.startswith(b"\n") or b"\n\n" in part for part in parts):
            return path
    filled = path.with_suffix(".filled")
    with path.open("rb") as stream, filled.open("wb") as out:
        out.writelines(f"{empty_row}\n".encode() if line == b"\n" else line for line in stream)
    return filled


def _written(path: Path, lines: Iterable[Line], width: int) -> str:
    """SQL for rows that Python has, by way of a file, which DuckDB reads far faster than it takes parameters."""
    with path.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.writer(stream, lineterminator="\n")
        for line, cells in lines:
            writer.writerow([*cells[:width], *[""] * (width - len(cells)), line])
    return f"SELECT CAST(c{width} AS BIGINT) AS line, * FROM {_scan(path, width + 1, ',')}"


def _scan(path: Path, width: int, delimiter: str, skip: int = 0) -> str:
    columns = ", ".join(f"c{at}: 'VARCHAR'" for at in range(width))
    return (
        f"read_csv({_path(path)}, columns = {{{columns}}}, delim = {_literal(delimiter)}, skip = {skip}, "
        """header = false, auto_detect = false, quote = '"', escape = '"', hive_partitioning = false)"""
    )


def _trimmed(column: str) -> str:
    """SQL for a cell without the space around it. Trimming is slow, so only cells that need it get it."""
    is_padded = f"prefix({column}, ' ') OR suffix({column}, ' ') OR strlen({column}) <> length({column})"
    return f"coalesce(CASE WHEN {is_padded} THEN trim({column}) ELSE {column} END, '')"


def _stored(text: str) -> str:
    """A workbook's or a Parquet file's own numbers have a decimal point, whatever the custom of its text."""
    return Stored(text) if re.fullmatch(_PLAIN, text) else text


def _path(path: Path) -> str:
    return _literal(glob.escape(str(path.resolve())))


def _literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"
