"""Which of a manual's values rate which coverages, and setting apart those that must move differently."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import lru_cache

from filing_gen.figures import Figure
from filing_gen.filing.loss_costs import COVERAGE
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.values.codes import spelt_out
from filing_gen.rating.keys import KeyKind, code_key
from filing_gen.rating.lookup import Lookup
from filing_gen.rating.manual import Manual
from filing_gen.rating.tables import RatingTable, TableRow

from .places import Place, value_at, with_tables

Groups = Collection[Sequence[str]]
"""A manual's coverages, in the groups that each have a change of their own."""


def with_coverages(manual: Manual) -> Manual:
    """A manual that lists no coverages but has tables by Coverage, as one that lists them. Any other is unchanged."""
    if manual.coverages:
        return manual
    keyed = [
        replace(table, coverage_key=key)
        for table in manual.tables.values()
        for key in table.keys
        if heading_key(key) == heading_key(COVERAGE)
    ]
    names: dict[str, str] = {}
    for table in keyed:
        for row in table.rows:
            if (key := row.keys[table.keys.index(table.coverage_key)]).kind is KeyKind.CODE:
                names.setdefault(spelt_out(key.text), key.text)
    return replace(with_tables(manual, *keyed), coverages=tuple(names.values())) if names else manual


def coverages_named(manual: Manual, *names: str) -> list[str]:
    """The manual's coverages that have any of these names, in any case or spacing."""
    return [coverage for coverage in manual.coverages if spelt_out(coverage) in map(spelt_out, names)]


def users_of(manual: Manual, table: RatingTable) -> list[str]:
    """The coverages whose premium a table bears on."""
    return [coverage for coverage, tables in _tables_by_coverage(manual).items() if table in tables]


@lru_cache(maxsize=4)
def _tables_by_coverage(manual: Manual) -> dict[str, set[RatingTable]]:
    """The tables that each coverage uses. They are remembered, since each of a manual's tables is asked about."""
    later = (*manual.risk, *manual.policy)
    return {name: set(manual.tables_for((*manual.steps_for(name), *later))) for name in manual.rated_coverages}


def rated_by(manual: Manual, table: RatingTable) -> dict[Place, list[str]]:
    """Each value of a table, with the coverages that it rates."""
    users = users_of(manual, table)
    if not table.coverage_key:
        own = {column: [name for name in users if table.column_for(name) == column] for column in table.coverages}
        return {
            Place(table.name, at, column): own[column] for at, row in enumerate(table.rows) for column in row.values
        }
    at = table.keys.index(table.coverage_key)
    named = {(_without(row, at), spelt_out(row.keys[at].text)) for row in table.rows}

    def rates(row: TableRow, coverage: str) -> bool:
        if row.keys[at].kind is KeyKind.CODE:
            return spelt_out(row.keys[at].text) == spelt_out(coverage)
        return (_without(row, at), spelt_out(coverage)) not in named

    return {
        Place(table.name, position, column): [coverage for coverage in users if rates(row, coverage)]
        for position, row in enumerate(table.rows)
        for column in row.values
    }


def places_for(manual: Manual, table: RatingTable, coverages: Collection[str]) -> list[Place]:
    """The values of a table that rate any of these coverages."""
    return [place for place, own in rated_by(manual, table).items() if not set(own).isdisjoint(coverages)]


def are_apart(coverages: Collection[str], groups: Groups) -> bool:
    """Whether some coverages are in more than one group."""
    return sum(not set(group).isdisjoint(coverages) for group in groups) > 1


def set_apart(manual: Manual, name: str, groups: Groups) -> Manual:
    """The manual, where no value of this table serves two groups: one that did is repeated for each coverage."""
    table = manual.tables[name]
    shared = {place.row: own for place, own in rated_by(manual, table).items() if are_apart(own, groups)}
    if not shared:
        return manual
    if not table.coverage_key:
        columns = {coverage: table.column_for(coverage) for coverage in users_of(manual, table)}
        rows = [
            replace(
                row,
                values={own: row.values[column] for own, column in columns.items() if column in row.values},
                unrated={own: row.unrated[column] for own, column in columns.items() if column in row.unrated},
            )
            for row in table.rows
        ]
        return with_tables(manual, replace(table, rows=tuple(rows), coverages=tuple(columns), across=""))
    at, rows = table.keys.index(table.coverage_key), []
    for position, row in enumerate(table.rows):
        keys = [code_key(coverage) for coverage in shared.get(position, ())] or [row.keys[at]]
        rows += [replace(row, keys=(*row.keys[:at], key, *row.keys[at + 1 :])) for key in keys]
    lookup = Lookup(table.keys, [row.keys for row in rows], table.lookup.interpolate)
    return with_tables(manual, replace(table, rows=tuple(rows), lookup=lookup))


def level_of(table: RatingTable, row: TableRow) -> str:
    """A row's keys as they were written, apart from any that names the coverage."""
    keys = (key for heading, key in zip(table.keys, row.keys, strict=True) if heading != table.coverage_key)
    return ", ".join(key.text or "(blank)" for key in keys)


def counterparts(manual: Manual, table: RatingTable, other: Manual) -> dict[Place, Figure]:
    """For each value of a table, the one that another edition has for the same row and coverage, if it has one."""
    theirs = other.tables.get(table.name)
    if theirs is None or list(map(heading_key, theirs.columns)) != list(map(heading_key, table.columns)):
        return {}
    spelt = {name: spelt_out(name) for name in ("", *manual.coverages, *other.coverages)}
    their_rows, our_rows = ([meaning_of(own, row) for row in own.rows] for own in (theirs, table))
    values = {
        (their_rows[place.row], spelt[coverage]): value_at(other, place)
        for place, own in rated_by(other, theirs).items()
        for coverage in own
    }
    found = {}
    for place, own in rated_by(manual, table).items():
        if value := next(filter(None, (values.get((our_rows[place.row], spelt[name])) for name in (*own, ""))), None):
            found[place] = value
    return found


def meaning_of(table: RatingTable, row: TableRow) -> tuple[object, ...]:
    """A value that is equal for the same level in two editions, however its keys are written."""
    return _without(row, table.keys.index(table.coverage_key)) if table.coverage_key else row.meaning


def _without(row: TableRow, at: int) -> tuple[object, ...]:
    return (*row.meaning[:at], *row.meaning[at + 1 :])
