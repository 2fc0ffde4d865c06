"""Tables that are each in order, yet disagree with one another."""

from collections.abc import Iterator

from filing_gen.figures import Finding
from filing_gen.inputs.filing import Filing
from filing_gen.inputs.schema import Covers, Repeats
from filing_gen.inputs.settings.common import FilingSettings
from filing_gen.inputs.settings.layers import FILING_FILE
from filing_gen.inputs.tables.outliers import are_far_apart
from filing_gen.inputs.tables.table import DataRow, DataTable
from filing_gen.inputs.values.periods import month_number

from .chronology import YEAR_ENDING

_MOST_CODES = 8


def agreement_warnings(filing: Filing[FilingSettings]) -> Iterator[Finding]:
    """A warning for each table that lacks rows which another calls for, contradicts another, or is a copy of one."""
    tables = filing.tables_read
    for name, table in tables.items():
        spec = filing.files.specs.get(name)
        for covers in spec.covers if spec else ():
            if source := tables.get(covers.codes_in):
                yield from _uncovered(filing, table, source, covers)
        for repeats in spec.repeats if spec else ():
            if other := tables.get(repeats.table):
                yield from _contradicted(table, other, repeats)
    yield from _behind_their_triangles(filing)
    yield from _copied_triangles(filing)


def _uncovered(
    filing: Filing[FilingSettings], table: DataTable, source: DataTable, covers: Covers
) -> Iterator[Finding]:
    column = covers.column
    width = filing.files.specs[covers.codes_in].columns[column].width
    have = {row.code(column, width) for row in table.rows if not covers.entry or row.has(covers.entry)}
    wanted = {row.code(column, width) for row in source.rows}
    if missing := sorted(wanted - have - set(covers.excused(filing) if covers.excused else ())):
        codes = ", ".join(missing[:_MOST_CODES]) + (" and others" if len(missing) > _MOST_CODES else "")
        lacks = f"nothing under {covers.entry}" if covers.entry else "no row"
        yield Finding.warning(
            f"{table.file} has {lacks} for {column.lower()} {codes}, which {source.file} uses.",
            code="uncovered-code",
            about=table.source,
            values=[table.name, source.name, column, covers.entry, missing],
        )


def _contradicted(table: DataTable, other: DataTable, repeats: Repeats) -> Iterator[Finding]:
    others = {_year(row): row.number(repeats.other) for row in other.rows if row.has(repeats.other)}
    far = {}
    for row in table.rows:
        amount, again = row.optional_number(repeats.column), others.get(_year(row))
        if amount and again and are_far_apart(amount.value, again.value):
            far[_year(row)] = amount, again
    if far:
        amount, again = next(iter(far.values()))
        yield Finding.warning(
            f"found {amount.value:,f}, but {again.source} has {again.value:,f} for that year.",
            code="tables-disagree",
            source=amount.source,
            values=[table.name, repeats.column, other.name, far],
        )


def _year(row: DataRow) -> int:
    return row.date(YEAR_ENDING).year if row.has(YEAR_ENDING) else row.year("Year")


def _behind_their_triangles(filing: Filing[FilingSettings]) -> Iterator[Finding]:
    """Experience that stops short of a whole year which its triangle has."""
    tables, behind = filing.tables_read, {}
    for name, triangle in tables.items():
        spec = filing.files.specs.get(name)
        if spec and triangle.amounts and (experience := tables.get(spec.dated_like)):
            last = max(row.date(YEAR_ENDING) for row in experience.rows)
            whole = [year for year, row in triangle.amounts.items() if max(row) >= 12]
            if whole and month_number(max(whole)) > month_number(last) and not _is_confirmed(filing, experience):
                behind[experience.file] = Finding.warning(
                    f"{experience.file} ends with the year ending {last}, but {triangle.file} goes on to {max(whole)}. "
                    + _how_to_confirm(experience),
                    code="experience-ends-early",
                    about=experience.source,
                    values=[experience.name, last, max(whole)],
                )
    yield from behind.values()


def _copied_triangles(filing: Filing[FilingSettings]) -> Iterator[Finding]:
    """One triangle pasted over another. Thin ones may be alike by chance."""
    seen: dict[tuple[object, ...], DataTable] = {}
    for table in filing.tables_read.values():
        amounts = tuple(amount.value for row in table.amounts.values() for amount in row.values())
        first = seen.setdefault(amounts, table)
        if first is not table and len(set(amounts)) > 3 and not _is_confirmed(filing, table, first):
            yield Finding.warning(
                f"{table.file} has the same amounts as {first.file}. {_how_to_confirm(table)}",
                code="copied-triangle",
                about=table.source,
                values=[{table.name, first.name}, amounts],
            )


def _is_confirmed(filing: Filing[FilingSettings], *tables: DataTable) -> bool:
    return any(table.name in filing.settings.confirmed for table in tables)


def _how_to_confirm(table: DataTable) -> str:
    return f"If that is meant, list {table.name} under confirmed in {FILING_FILE}."
