"""Reading the book, once for all the calculations that share its table."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import TYPE_CHECKING

from filing_gen.figures import CENTS, COUNT, Figure, Origin, Scope, Source
from filing_gen.filing.loss_costs import Key
from filing_gen.inputs import DataTable, Filing, FilingSettings
from filing_gen.inputs.remembered import remembered
from filing_gen.inputs.tables.large_table import open_large_table
from filing_gen.inputs.values.codes import key_ids
from filing_gen.rating.manual import Manual

from .keys import KeyFinder, Levels, key_words
from .settings import BOOK, POLICY, PROPOSED_FACTOR, WRITTEN

if TYPE_CHECKING:
    from .engine import Engine


@dataclass(frozen=True)
class PolicyBook:
    """A book of policies, matched to its rates.

    `keys` are the combinations of `columns` that it has, and `companies` is one empty name where there is no group.
    `exposures` are each key's exposures times their factors, at current and at proposed factors. A book that
    the user's own manuals rate has none, and its impact may be `shown_by` more headings than those of its keys.
    """

    table: DataTable
    engine: "Engine"
    levels: Mapping[str, Sequence[str]]
    exposures: Mapping[Key, tuple[Figure, Figure]]
    rows: Figure
    shown_by: Sequence[str] = ()

    @property
    def columns(self) -> Key:
        """The headings of the keys."""
        return tuple(self.levels)

    @property
    def keys(self) -> Sequence[Key]:
        """The book's keys, in the order of the levels."""
        return self.engine.loaded.grouping.keys

    @property
    def companies(self) -> Sequence[str]:
        """The companies that have a policy."""
        return self.engine.loaded.companies

    @property
    def has_proposed_factors(self) -> bool:
        """Whether the book says how its factors change."""
        return bool(self.exposures) and self.table.has(PROPOSED_FACTOR)

    def policies(self, company: str = "") -> Figure:
        """The number of a company's policies, unnamed."""
        count = self.engine.policies(self.companies.index(company))
        return _given(self.table, count)

    def by(self, column: str) -> dict[str, list[Key]]:
        """The keys under each value of a column; none if there is no such column."""
        if column not in self.levels:
            return {}
        groups: dict[str, list[Key]] = {value: [] for value in self.levels[column]}
        for key in self.keys:
            groups[key[self.columns.index(column)]].append(key)
        return {value: keys for value, keys in groups.items() if keys}


def read_book(
    filing: Filing[FilingSettings],
    scope: Scope,
    *,
    levels: Mapping[str, Sequence[str]],
    rated: Collection[Key] | None = None,
    aliases: Mapping[str, str] | None = None,
    noun: str = "rate",
    unrated: Mapping[Key, str] | None = None,
    applying: Mapping[str, Levels] | None = None,
) -> PolicyBook | None:
    """The filing's book, if it has one. `levels` are the values of each key column, among which Company is special.

    `rated` are the combinations that have a rate, unless all do, and `aliases` other ways to write a value. `noun` is
    what a bad row is said to lack, and `unrated` says why of some keys. `applying` gives each coverage's own
    levels, all combinations of which have a rate. The ids are below book.
    """
    table = filing.optional_table(BOOK.names)
    if table is None:
        return None
    # Imported here, since most calculations have no book and numpy is slow to start.
    from .engine import Engine
    from .loading import load_rows

    def load() -> Engine:
        # Of a copy, which does not keep the table alive.
        with open_large_table(replace(table)) as large:
            finder = KeyFinder(levels, rated, aliases or {}, noun, unrated, applying=applying)
            return Engine(load_rows(large, finder, levels))

    engine = remembered(table, (dict(levels), rated, aliases, applying), load)
    table.account.use(*BOOK.columns, *levels)
    loaded, at = engine.loaded, scope("book", "Book")
    for warning in loaded.warnings:
        scope.warn(warning)
    exposures = {}
    for (key, name), (was, now) in zip(key_ids(loaded.grouping.keys).items(), loaded.exposures, strict=True):
        own = at(name, key_words(tuple(levels), key))
        current = proposed = own.put("exposure", _given(table, was), "exposure times factor", CENTS)
        if now != was:
            proposed = own.put("proposed_exposure", _given(table, now), "exposure times proposed factor", CENTS)
        exposures[key] = current, proposed
    return PolicyBook(table, engine, levels, exposures, at.put("rows", _given(table, len(loaded.rows)), "rows", COUNT))


def read_book_for(
    filing: Filing[FilingSettings],
    scope: Scope,
    current: Manual,
    proposed: Manual,
    *,
    by: Sequence[str] = (),
    also: Sequence[str] = (),
    companies: Mapping[str, str] | None = None,
) -> PolicyBook | None:
    """The filing's book, if it has one, with the columns that two manuals use.

    Its keys are the company, if it has several, and the coverage, if there are any. The impact is shown `by` some
    headings too, each a column of the book or a value that `proposed` looks up. It reads any it has of those in `also`.
    A company goes by its name among the `companies`, whether the book gives that or its key.
    """
    table = filing.optional_table(BOOK.names)
    if table is None:
        return None
    from .engine import Engine
    from .loading import grouped_rows, open_rows

    needed = [*current.columns, *proposed.columns, *(own for own in by if proposed.value_named(own) is None)]
    amounts = [*current.amount_columns, *proposed.amount_columns]
    rows = remembered(table, (needed, also, amounts), lambda: open_rows(table, needed, also, amounts))
    loaded, headings = grouped_rows(rows, current, proposed, companies or {})
    table.account.use(POLICY, WRITTEN, *needed, *headings)
    for warning in loaded.warnings:
        scope.warn(warning)
    keys = loaded.grouping.keys
    levels = {heading: list(dict.fromkeys(key[at] for key in keys)) for at, heading in enumerate(headings)}
    count = scope("book", "Book").put("rows", _given(table, len(rows)), "rows", COUNT)
    return PolicyBook(table, Engine(loaded), levels, {}, count, by)


def _given(table: DataTable, value: Decimal | int) -> Figure:
    return Figure(Decimal(value), origin=Origin.INPUT, source=Source(table.file))
