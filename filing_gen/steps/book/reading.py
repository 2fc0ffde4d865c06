"""Reading the book, once for all the calculations that share its table."""

import weakref
from collections.abc import Collection, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from decimal import Decimal

from filing_gen.figures import CENTS, COUNT, Figure, Origin, Scope, Source
from filing_gen.filing.loss_costs import Key
from filing_gen.inputs import DataTable, Filing, FilingSettings
from filing_gen.inputs.tables.large_table import open_large_table
from filing_gen.inputs.values.codes import key_ids

from .engine import Engine
from .keys import KeyFinder, Levels, key_words
from .loading import load_rows
from .settings import BOOK, PROPOSED_FACTOR

# By the identity of a table, for as long as it lives: what it was last matched against, and the result.
_OPEN: dict[int, tuple[object, Engine]] = {}


@dataclass(frozen=True)
class PolicyBook:
    """A book of policies, matched to its rates.

    `keys` are the combinations of `columns` that it has, and `companies` is one empty name where there is no group.
    `exposures` are each key's exposures times their factors, at current and at proposed factors.
    """

    table: DataTable
    engine: Engine
    levels: Mapping[str, Sequence[str]]
    exposures: Mapping[Key, tuple[Figure, Figure]]
    rows: Figure

    @property
    def columns(self) -> Key:
        """The headings of the keys."""
        return tuple(self.levels)

    @property
    def keys(self) -> Sequence[Key]:
        """The book's keys, in the order of the levels."""
        return self.engine.loaded.keys

    @property
    def companies(self) -> Sequence[str]:
        """The companies that have a policy."""
        return self.engine.loaded.companies

    @property
    def has_proposed_factors(self) -> bool:
        """Whether the book says how its factors change."""
        return self.table.has(PROPOSED_FACTOR)

    def policies(self, company: str = "") -> Figure:
        """The number of a company's policies, unnamed."""
        count = self.engine.policies(self.companies.index(company))
        return Figure(Decimal(count), origin=Origin.INPUT, source=Source(self.table.file))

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
    finder = KeyFinder(levels, rated, aliases or {}, noun, unrated, applying=applying)
    engine = _engine(table, levels, finder, (dict(levels), rated, aliases, applying))
    table.account.use(*BOOK.columns, *levels)
    loaded, at = engine.loaded, scope("book", "Book")
    for warning in loaded.warnings:
        scope.warn(warning)

    def given(value: Decimal | int) -> Figure:
        return Figure(Decimal(value), origin=Origin.INPUT, source=Source(table.file))

    exposures = {}
    for (key, name), (was, now) in zip(key_ids(loaded.keys).items(), loaded.exposures, strict=True):
        own = at(name, key_words(tuple(levels), key))
        current = proposed = own.put("exposure", given(was), "exposure times factor", CENTS)
        if now != was:
            proposed = own.put("proposed_exposure", given(now), "exposure times proposed factor", CENTS)
        exposures[key] = current, proposed
    return PolicyBook(table, engine, levels, exposures, at.put("rows", given(loaded.rows), "rows", COUNT))


def _engine(table: DataTable, levels: Mapping[str, Sequence[str]], finder: KeyFinder, matched: object) -> Engine:
    known = _OPEN.get(id(table))
    if known and known[0] == matched:
        return known[1]
    with ExitStack() as stack:
        # Of a copy, which does not keep the table alive.
        engine = Engine(load_rows(stack.enter_context(open_large_table(replace(table))), finder, levels))
        # A calculation may still be using an earlier match, so each is closed only with the table.
        weakref.finalize(table, _close, id(table), stack.pop_all())
    _OPEN[id(table)] = matched, engine
    return engine


def _close(table: int, stack: ExitStack) -> None:
    _OPEN.pop(table, None)
    stack.close()
