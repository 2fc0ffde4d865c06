"""Every table against what its line expects, so that all their problems can be reported at once."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress

from filing_gen.figures import Finding, slug
from filing_gen.inputs.errors import InputError, Problems, quoted
from filing_gen.inputs.schema import ColumnKind, TableSpec

from .rows.segments import segment_of
from .table import DataRow, DataTable, repeated
from .table import read_cell as read_cell
from .table_files import TableFiles
from .triangles import read_triangle

_EXCEL_DATE = re.compile(r"\d\d?-(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)|\d{4}-\d\d-\d\d")


def table_problems(files: TableFiles) -> list[Finding]:
    """The problems of all a filing's tables, which are looked for once."""
    if files.problems is None:
        files.problems = _find_problems(files)
    return files.problems


def _find_problems(files: TableFiles) -> list[Finding]:
    try:
        _ = files.places
    except InputError as error:
        return list(error.findings)
    problems = Problems()
    for name, spec in files.specs.items():
        with problems.gathered():
            table = files.find(name)
            if table is None and not spec.when:
                raise files.missing(name)
            if table and spec.is_triangle:
                read_triangle(table)
            elif table:
                problems.add(*_column_problems(files, table, spec))
    return list(problems.found.values())


def _column_problems(files: TableFiles, table: DataTable, spec: TableSpec) -> Iterator[Finding]:
    """The columns that are missing, and then what is wrong in the others."""
    absent = [column for column, kind in spec.columns.items() if not kind.optional and not table.has(column)]
    for column in absent:
        yield from table.header.missing(column).findings
    if spec.is_large:
        return
    # With a heading misspelt, what seems a further column may be the missing one.
    columns = [column for column in table.columns if column and (column in spec.columns or not absent)]
    readers = {column: _reader(files, column, kind) for column in columns if (kind := spec.kind(column))}
    key_columns = list(spec.columns)[: spec.key]
    codes = [column for column in key_columns if spec.columns[column].form in ("text", "code")]
    has_whole_key = set(key_columns).isdisjoint(absent)
    yield from _row_problems(table, readers, codes, key_columns if has_whole_key else [])


def _row_problems(
    table: DataTable, readers: dict[str, Callable[[DataRow], object]], codes: list[str], key_columns: list[str]
) -> Iterator[Finding]:
    """Cells that cannot be read, codes that Excel has made dates of, and rows that repeat a key."""
    seen: dict[tuple[object, ...], DataRow] = {}
    for row in table.rows:
        values = {}
        for column, read in readers.items():
            try:
                values[column] = read(row)
            except InputError as error:
                yield from error.findings
        yield from _turned_into_dates(row, codes)
        if key_columns and all(column in values for column in key_columns if column in readers):
            key = tuple(values.get(column, "") for column in key_columns)
            if seen.setdefault(key, row) is not row:
                yield repeated(row, seen[key], key, _how_they_differ(table, row, seen[key], readers))


def _how_they_differ(table: DataTable, row: DataRow, first: DataRow, read: Iterable[str]) -> str:
    """Advice for two rows of one key that are of different states, coverages or companies."""
    for column in table.other_columns(*read):
        if (what := segment_of(column)) and row.written(column) != first.written(column):
            if what == "states" and table.account.is_multistate:
                advice = "give their total, alone or in rows that have Multistate there"
                return f". The column {quoted(column)} has several states, and this table is of all together: {advice}"
            return f". The column {quoted(column)} has several {what}: keep only the rows that belong in this table"
    return ""


def _turned_into_dates(row: DataRow, columns: list[str]) -> Iterator[Finding]:
    """Codes that have become dates, as Excel makes January 3 of a range such as 1-3."""
    for column in columns:
        with suppress(InputError):
            if row.has(column) and _EXCEL_DATE.fullmatch(text := row.text(column)):
                advice = "Excel turns a range such as 1-3 into a date: format the column as text and type it again"
                yield Finding.problem(
                    f"found {quoted(text)}, expected a code or a range. {advice}",
                    code="range-turned-into-date",
                    source=row.source(column),
                )


def _reader(files: TableFiles, column: str, kind: ColumnKind) -> Callable[[DataRow], object]:
    listed = _listed_codes(files, kind)
    words = {slug(word) or word for word in kind.words}

    def read(row: DataRow) -> object:
        if kind.may_be_empty and not row.has(column):
            return ""
        if words and (slug(row.text(column)) or row.text(column)) in words:
            return row.text(column)
        if kind.measure:
            number = row.number(column).value
            if problem := kind.measure.problem(row.text(column), number):
                raise row.error(column, problem, code="impossible-value")
            return number
        value = read_cell(row, column, kind)
        if listed is not None and value not in listed:
            raise row.error(
                column,
                f"found {quoted(str(value))}, expected one that is in the table {kind.listed_in}",
                code="unknown-code",
            )
        return value

    return read


def _listed_codes(files: TableFiles, kind: ColumnKind) -> set[str] | None:
    """The codes that a column may hold. None where there is no list, or the list has problems of its own."""
    try:
        table = files.find(kind.listed_in) if kind.listed_in else None
        return {row.code(table.columns[0], kind.width) for row in table.rows} if table and _is_keyed(table) else None
    except InputError:
        return None


def _is_keyed(table: DataTable) -> bool:
    spec = table.header.notation.spec
    return bool(spec and table.has(next(iter(spec.columns))))
