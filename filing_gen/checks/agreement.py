"""Inputs that are each in order, yet disagree with one another."""

from collections.abc import Iterator, Mapping

from filing_gen.figures import Finding, Source
from filing_gen.inputs.bundled import state_names
from filing_gen.inputs.filing import Filing
from filing_gen.inputs.schema import Covers, heading_key
from filing_gen.inputs.settings.common import FilingSettings
from filing_gen.inputs.settings.layers import FILING_FILE
from filing_gen.inputs.settings.triangle_source import has_part_year
from filing_gen.inputs.tables.rows.segments import segment_of
from filing_gen.inputs.tables.table import DataTable
from filing_gen.inputs.values.periods import month_number

from .chronology import YEAR_ENDING
from .leftovers import is_states_table
from .repeated_amounts import repeat_warnings

_MOST_CODES = 8


def agreement_warnings(filing: Filing[FilingSettings]) -> Iterator[Finding]:
    """A warning for each table that lacks rows which another calls for, contradicts another, or is a copy of one."""
    tables = filing.tables_read
    for name, table in tables.items():
        spec = filing.files.specs.get(name)
        for covers in spec.covers if spec else ():
            if source := tables.get(covers.codes_in):
                yield from _uncovered(filing, table, source, covers)
        yield from repeat_warnings(_comparable(filing, name), name, spec.repeats if spec else ())
    yield from _behind_their_triangles(filing)
    yield from _copied_triangles(filing)
    yield from _misnamed_state(filing.settings)
    yield from _drawn_for_another_state(filing)


def _comparable(filing: Filing[FilingSettings], name: str) -> Mapping[str, DataTable]:
    """The tables that one is held to. Two that are drawn from the extracts differ only by what is taken out."""
    files, tables = filing.files, filing.tables_read
    if not (files.extracts and files.is_drawn(name)):
        return tables
    return {other: table for other, table in tables.items() if other == name or not files.is_drawn(other)}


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


def _misnamed_state(settings: FilingSettings) -> Iterator[Finding]:
    usual = state_names().get(settings.state.upper())
    if usual and settings.state_name != usual and settings.state_name in state_names().values():
        yield Finding.warning(
            f"state is {settings.state}, which is {usual}, but state_name is {settings.state_name}.",
            code="state-disagrees",
            about=Source(key="state_name"),
            values=[settings.state, settings.state_name],
        )


def _drawn_for_another_state(filing: Filing[FilingSettings]) -> Iterator[Finding]:
    """A triangle of the state's own, whose rows are chosen by another state's code or name."""
    settings = filing.settings
    states = {heading_key(word) for pair in state_names().items() for word in pair}
    own = {heading_key(settings.state), heading_key(settings.state_name)}
    for name, source in settings.triangles.items():
        for heading, values in source.where.items():
            chosen = set(map(heading_key, values))
            is_other = segment_of(heading) == "states" and chosen <= states and not chosen & own
            if is_other and name in filing.tables_read and is_states_table(filing, name):
                yield Finding.warning(
                    f"triangles.{name}.where takes the rows of {', '.join(values)}, but the filing is for "
                    f"{settings.state_name}.",
                    code="state-disagrees",
                    about=Source(key=f"triangles.{name}.where"),
                    values=[name, values, settings.state],
                )


def _behind_their_triangles(filing: Filing[FilingSettings]) -> Iterator[Finding]:
    """Experience that stops short of a whole year which its triangle has."""
    tables, behind = filing.tables_read, {}
    for name, triangle in tables.items():
        spec = filing.files.specs.get(name)
        if spec and triangle.amounts and (experience := tables.get(spec.dated_like)):
            last = max(row.date(YEAR_ENDING) for row in experience.rows)
            whole = [year for year, row in triangle.amounts.items() if max(row) >= 12]
            # A part year's row in a triangle stands for its whole year.
            ends = month_number(last) + (11 if has_part_year(filing.written) else 0)
            if whole and month_number(max(whole)) > ends and not _is_confirmed(filing, experience):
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
