"""A table of claim or policy rows in DuckDB, whatever its size.

No rule for reading stands here. The rows come from the same readers as any table's, and `table_from` finds the layout.
Cells stay text until they are asked for: SQL then reads the plainest numbers, and every other distinct text is read
once in Python. Sums are of exact decimals.

    with open_large_table(table) as large:
        large.load()
        totals = large.query(f"SELECT {large.text('State')}, sum({large.number('Paid')}) FROM rows GROUP BY 1")
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import count
from typing import Any

from filing_gen.figures import Source
from filing_gen.inputs import size_limits
from filing_gen.inputs.errors import InputError, Problems
from filing_gen.inputs.files.blocks import MARKS, cell_in
from filing_gen.inputs.files.database import Database, among, open_database
from filing_gen.inputs.files.grid import Stored, Unreadable
from filing_gen.inputs.files.sheets import open_sheet
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.values.numbers import COMMA, POINT

from .account.profile import MOST_VALUES, ColumnProfile
from .account.record import LeftOut
from .staging import Staged, StagedVoters, stage_rows, stage_sheet
from .table import DataRow, DataTable, Header, exported_empties, opening_account, table_from

_PLAIN = r"-?[0-9]{1,15}(\.[0-9]{1,20})?"
_SIMPLEST = {
    POINT: r"-?\$?([0-9]{1,15}|[1-9][0-9]{0,2}(,[0-9]{3}){1,4})(\.[0-9]{1,20})?",
    COMMA: r"-?[0-9]{1,15}(,[0-9]{1,20})?",
    None: r"-?[0-9]{1,15}",
}
"""Under each decimal mark, the numbers whose digits SQL takes as they stand."""
_MOST_LINES = 20


@contextmanager
def open_large_table(table: DataTable) -> Iterator["LargeTable"]:
    """A table's rows for SQL: those that it holds, or all that are in its file if it holds only the first."""
    spec = table.header.notation.spec
    is_huge = table.rest is not None and table.rest.path.stat().st_size > size_limits.ON_DISK_BYTES
    with open_database(table.file, on_disk=is_huge) as database:
        path = database.scratch / "rows"
        if table.rest is None:
            width = max(table.header.positions.values()) + 1
            staged = stage_rows(((row.line, row.cells) for row in table.rows), width, path)
            yield LargeTable(database, table, table.header, staged)
            return
        with open_sheet(table.rest.path, table.rest.file, spec, table.rest.sheet) as sheet:
            staged, grid = stage_sheet(sheet, spec, path)
        outline = table_from(grid, table.name, spec)
        kept, first = {row.line for row in outline.rows}, outline.rows[0].line
        lines = ", ".join(["-1", *(str(line) for line, _ in grid.lines if line > first and line not in kept)])
        body = f"SELECT * FROM ({staged.scan}) WHERE line >= {first} AND line NOT IN (SELECT unnest([{lines}]))"
        notation = replace(outline.header.notation, voters=StagedVoters(database, body, staged.has_commas))
        header = replace(outline.header, notation=notation, year_end=table.header.year_end)
        yield LargeTable(database, table, header, replace(staged, scan=body))


class LargeTable:
    """A table that DuckDB reads. `head` has at least its first rows, and takes its account and its doubts.

    SQL has the rows as `rows`, which are read from disk for each query until `load` is called. Its column `line` is
    each row's place in the file; `text`, `number` and `mapped` give SQL for the others.
    """

    def __init__(self, database: Database, head: DataTable, header: Header, staged: Staged) -> None:
        self.head, self.header, self.file = head, header, head.file
        self._database, self._has_marks, self._serial = database, staged.has_marks, count()
        self._around = opening_account(header.grid, header.notation.layout).left_out
        head.account.left_out = dict(self._around)
        self.places: dict[str, int] = {}
        """The decimal places of each column that `number` has read."""
        self.cells = [f"c{at}" for at in sorted(header.positions.values())]
        """SQL for the text of every column."""
        columns = ", ".join(self._column(at, heading) for at, heading in header.notation.layout.headings.items())
        is_filled = " OR ".join(f"{cell} <> ''" for cell in self.cells)
        self._chosen = f"SELECT line, {columns} FROM ({staged.scan}) WHERE CASE WHEN {is_filled} THEN true END"
        self._is_loaded = False
        self.query(f"CREATE VIEW rows AS {self._chosen}")

    def _column(self, at: int, heading: str) -> str:
        """SQL for a column's text, and for the mark of each cell that is more than text."""
        text, mark = _without_mark(f"c{at}") if self._has_marks else (f"c{at}", "")
        if empties := exported_empties(self.header.notation.spec, heading):
            text = f"CASE WHEN {among(f'c{at}', empties)} THEN '' ELSE {text} END"
        return f"{text} AS c{at}, {mark} AS m{at}" if mark else f"{text} AS c{at}"

    def load(self) -> int:
        """Take the rows that have not been left out into the database, and count them."""
        self.query(f"DROP VIEW rows; CREATE TABLE rows AS {self._chosen}")
        self._is_loaded = True
        rows, account = self.count(), self.head.account
        account.rows = rows + sum(left_out.count for left_out in account.left_out.values())
        if rows > size_limits.LARGE_ROWS:
            raise InputError(
                f"expected at most {size_limits.LARGE_ROWS:,} rows", code="too-large", source=Source(self.file)
            )
        return rows

    def count(self, test: str = "true") -> int:
        """The number of rows that pass a test."""
        return int(self.query(f"SELECT count(*) FROM rows WHERE {test}")[0][0])

    def leave_out(self, test: str, why: str) -> int:
        """Drop the rows that pass a test, say why in the table's account, and count them."""
        ((rows, lines),) = self.query(f"SELECT count(*), min(line, {_MOST_LINES}) FROM rows WHERE {test}")
        if not rows:
            return 0
        before = self._around.get(why, LeftOut(why, 0))
        self.head.account.leave_out(why, before.count + rows, sorted([*before.lines, *lines]))
        if self._is_loaded:
            self.query(f"DELETE FROM rows WHERE {test}")
        else:
            self._chosen = f"SELECT * FROM ({self._chosen}) WHERE NOT ({test})"
            self.query(f"CREATE OR REPLACE VIEW rows AS {self._chosen}")
        return int(rows)

    def query(self, sql: str) -> list[tuple[Any, ...]]:
        """The rows that a statement gives."""
        return self._database.query(sql)

    def put(self, name: str, rows: Sequence[Sequence[str]]) -> None:
        """Give SQL a table of texts, whose columns are k0, k1 and so on."""
        width = len(rows[0])
        cells = ", ".join(f"c{at} AS k{at}" for at in range(width))
        plain = ([str(text) for text in row] for row in rows)
        staged = stage_rows(enumerate(plain), width, self._database.scratch / name)
        self.query(f"CREATE OR REPLACE TABLE {name} AS SELECT {cells} FROM ({staged.scan})")

    def arrays(self, sql: str) -> list[Any]:
        """The columns that a statement gives, as numpy arrays."""
        return self._database.arrays(sql)

    def source(self, line: int, heading: str = "") -> Source:
        """Where a row, or one of its cells, stands."""
        return self.header.grid.source(line, self.header.positions.get(heading_key(heading or "?")), heading)

    def text(self, heading: str) -> str:
        """SQL for a column's text."""
        return f"c{self._position(heading)}"

    def profile(self, heading: str) -> ColumnProfile:
        """What a column holds."""
        text = self.text(heading)
        is_error = f"bool_or({self._mark(heading)} = {ord(MARKS[Unreadable])})"
        found = self.query(
            f"SELECT {text}, count(*), {is_error}, sum(count(*)) OVER (), count(*) OVER () FROM rows "
            f"WHERE {text} <> '' GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT {MOST_VALUES}"
        )
        values = {Unreadable(cell) if unreadable else cell: cells for cell, cells, unreadable, *_ in found}
        filled, distinct = found[0][3:] if found else (0, 0)
        return ColumnProfile(heading, filled, distinct, values)

    def refuse_unreadable(self, headings: Iterable[str]) -> None:
        """Refuse the cells of these columns that have no value, such as Excel's errors."""
        problems = Problems()
        for heading in headings if self._has_marks else ():
            for row in self.distinct(heading, f"{self._mark(heading)} = {ord(MARKS[Unreadable])}"):
                with problems.gathered():
                    row.text(heading)
        problems.raise_any()

    def number(self, heading: str, *, empty: str | None = None, most_places: int = 20) -> str:
        """SQL for a column's exact numbers. An empty cell is refused, unless `empty` says what it stands for."""
        text, mark = self.text(heading), self.header.notation.decimal_mark
        is_plain = f"regexp_full_match({text}, '{_SIMPLEST[mark]}')"
        if self._has_marks and mark != POINT:
            is_stored = f"{self._mark(heading)} = {ord(MARKS[Stored])}"
            is_plain = f"CASE WHEN {is_stored} THEN regexp_full_match({text}, '{_PLAIN}') ELSE {is_plain} END"

        def read(row: DataRow) -> str:
            return empty if empty is not None and not row.has(heading) else f"{row.number(heading).value:f}"

        digits = text
        if self.query(f"SELECT 1 FROM rows WHERE contains({text}, ',') OR contains({text}, '$') LIMIT 1"):
            digits = f"replace({text}, ',', '.')" if mark == COMMA else f"replace(replace({text}, ',', ''), '$', '')"
        if odd := self.distinct(heading, f"NOT {is_plain}"):
            digits = f"CASE WHEN {is_plain} THEN {digits} ELSE {self.mapped(odd, heading, read)} END"
        whole, places = self.query(
            "SELECT max(if(point > 0, point - 1, size)), max(if(point > 0, size - point, 0)) "
            f"FROM (SELECT instr(n, '.') AS point, strlen(n) AS size FROM (SELECT {digits} AS n FROM rows))"
        )[0]
        places = self.places[heading] = min(places or 0, most_places)
        # Eighteen digits fit a machine word, and are read many times faster.
        return f"CAST({digits} AS DECIMAL({18 if (whole or 0) + places <= 18 else 38}, {places}))"

    def distinct(self, heading: str, test: str = "true") -> list[DataRow]:
        """Each different cell in a column, alone in a row that has the line on which it first stands."""
        before = [""] * self._position(heading)
        alike = f"{self.text(heading)}, {self._mark(heading)}" if self._has_marks else self.text(heading)
        found = self.query(
            f"SELECT min(line), {self._cell(heading)} FROM rows WHERE {test} GROUP BY {alike} ORDER BY 1"
        )
        return [DataRow(self.header, line, [*before, cell_in(text)]) for line, text in found]

    def mapped(self, distinct: Iterable[DataRow], heading: str, read: Callable[[DataRow], object]) -> str:
        """SQL for the text of what `read` makes of each cell in a column, given the column's `distinct` cells."""
        name, matches = self.meanings(distinct, heading, read)
        return f"(SELECT meant FROM {name} WHERE {matches})"

    def meanings(self, distinct: Iterable[DataRow], heading: str, read: Callable[[DataRow], object]) -> tuple[str, str]:
        """The same as a table with the column `meant`: its name, and SQL for whether one of its rows is a cell's."""
        problems, pairs, at = Problems(), [], self._position(heading)
        for row in distinct:
            try:
                pairs.append([row.cells[at], str(read(row))])
            except InputError as error:
                problems.add(*error.findings)
        problems.raise_any()
        name = f"map_{next(self._serial)}"
        staged = stage_rows(enumerate(pairs), 2, self._database.scratch / name)
        text, mark = _without_mark("c0")
        self.query(f"CREATE TABLE {name} AS SELECT {text} AS found, {mark} AS mark, c1 AS meant FROM ({staged.scan})")
        has_mark = f" AND {name}.mark = {self._mark(heading)}" if self._has_marks else ""
        return name, f"{name}.found = {self.text(heading)}{has_mark}"

    def rows(self, test: str = "true") -> list[DataRow]:
        """The rows that pass a test, as those of any table."""
        headings = self.header.notation.layout.headings
        cells = ", ".join(self._cell(headings[at]) if at in headings else "''" for at in range(max(headings) + 1))
        found = self.query(f"SELECT line, {cells} FROM rows WHERE {test} ORDER BY line")
        return [DataRow(self.header, line, list(map(cell_in, texts))) for line, *texts in found]

    def pass_on_warnings(self) -> None:
        """Add to the doubts of `head` what only the whole file has shown, once its cells have been read."""
        notation, known = self.header.notation, {(warning.code, warning.text) for warning in self.head.warnings}
        found = [*notation.layout.warnings, *notation.warnings()]
        self.head.doubts.extend(warning for warning in found if (warning.code, warning.text) not in known)

    def _position(self, heading: str) -> int:
        if (position := self.header.positions.get(heading_key(heading))) is None:
            raise self.header.missing(heading)
        return position

    def _mark(self, heading: str) -> str:
        return f"m{self._position(heading)}" if self._has_marks else "0"

    def _cell(self, heading: str) -> str:
        """SQL for a column's cells with their marks, as `cell_in` takes them."""
        text, mark = self.text(heading), self._mark(heading)
        return f"CASE WHEN {mark} = 0 THEN {text} ELSE chr({mark}) || {text} END" if self._has_marks else text


def _without_mark(cell: str) -> tuple[str, str]:
    """SQL for a cell's text, and for the number of its mark, which is 0 if it has none."""
    is_marked = f"{cell} < ' ' AND {cell} <> ''"
    return f"if({is_marked}, {cell}[2:], {cell})", f"if({is_marked}, ascii({cell}), 0)::UTINYINT"
