"""A book's premium divided among keys, such as coverages and territories."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from filing_gen.rating.manual import Manual
from filing_gen.rating.tables import EVERY_COVERAGE, RatingTable

from .cents import Cents
from .columns import BookColumn, column_of, combinations, narrowed
from .placing import place_rows
from .rater import carried_coverages
from .recipes import Floats, Integers, Mask
from .rows import COVERAGE, Book
from .sources import Sources

_MILLIONTHS_A_CENT = 10_000


@dataclass(frozen=True, eq=False)
class Grouping:
    """Some `keys`, and for each coverage the position of each row's key. A row that lacks the coverage has the last.

    That last position is no key's. With EVERY_COVERAGE for its only coverage, a row's whole premium has one key.
    """

    keys: Sequence[tuple[str, ...]]
    positions: Mapping[str, Integers]

    def amounts(self, cents: Cents, coverage: str, rows: slice | Integers = slice(None)) -> Floats:
        """The rows' premium for one of the grouping's coverages."""
        if coverage in cents.coverages:
            return cents.coverages[coverage][rows]
        none = np.zeros(len(self.positions[coverage][rows]))
        return sum((own[rows] for own in cents.coverages.values()), none) if coverage == EVERY_COVERAGE else none

    def totals(self, cents: Cents, weights: Floats | None = None) -> Floats:
        """Each key's premium in cents, before the steps for a risk or a policy."""
        each = {coverage: self.amounts(cents, coverage) for coverage in self.positions}
        return self._added(each, weights)

    def shares(self, cents: Cents, book: Book, weights: Floats | None = None) -> Floats:
        """Each key's share of what those steps add to its policies, in millionths of a dollar.

        A policy's rows and coverages share by their premium, or else alike.
        """
        if not (cents.manual.risk or cents.manual.policy):
            return np.zeros(len(self.keys))
        each = {coverage: self.amounts(cents, coverage) for coverage in self.positions}
        rated = np.bincount(book.policies, sum(each.values()))
        added = (cents.policies - rated) * _MILLIONTHS_A_CENT
        if not added.any():
            return np.zeros(len(self.keys))
        if not rated.all():
            has_none = (rated == 0)[book.policies]
            each = {own: np.where(has_none, at < len(self.keys), each[own]) for own, at in self.positions.items()}
            rated = np.bincount(book.policies, sum(each.values()))
        for_each_cent = (added / rated)[book.policies]
        return self._added({own: np.floor(amounts * for_each_cent + 0.5) for own, amounts in each.items()}, weights)

    def _added(self, each: Mapping[str, Floats], weights: Floats | None) -> Floats:
        totals = np.zeros(len(self.keys) + 1)
        for coverage, amounts in each.items():
            totals += np.bincount(
                self.positions[coverage], amounts if weights is None else amounts * weights, len(totals)
            )
        return totals[:-1]


def carried_by_any(manuals: Sequence[Manual], book: Book) -> dict[str, Mask]:
    """For each coverage, the rows that carry it under any of the manuals. If one has no coverages, none counts."""
    if not all(manual.coverages for manual in manuals):
        return {EVERY_COVERAGE: np.ones(len(book), bool)}
    carried: dict[str, Mask] = {}
    for manual in reversed(manuals):
        for coverage, rows in carried_coverages(manual, book).items():
            carried[coverage] = carried.get(coverage, False) | rows
    return carried


def group_rows(book: Book, manual: Manual, carried: Mapping[str, Mask], by: Sequence[str | RatingTable]) -> Grouping:
    """The keys that occur. A key has a part for each of `by`, which is empty where a row has nothing there.

    A heading gives the row's cell, or the value that the manual looks up. A table gives the keys of the row in it.
    """
    sources, keys = Sources(manual, book), dict[tuple[str, ...], int]()
    combined: dict[tuple[BookColumn, ...], tuple[Integers, Integers]] = {}
    positions = {}
    for coverage, rows in carried.items():
        parts = [_part_of_key(sources, part, coverage) for part in by]
        columns = tuple(part for part in parts if isinstance(part, BookColumn))
        if columns not in combined:
            combined[columns] = combinations([column.positions for column in columns], len(book))
        examples, of_row = combined[columns]
        numbers = np.full(len(examples), -1)
        for at in np.flatnonzero(np.bincount(of_row[rows], minlength=len(examples))):
            key = tuple(part if isinstance(part, str) else part.of_row(examples[at]) for part in parts)
            numbers[at] = keys.setdefault(key, len(keys))
        positions[coverage] = np.where(rows, numbers[of_row], -1).astype(np.int32)
    count = len(keys)
    return Grouping(list(keys), {c: narrowed(np.where(at < 0, count, at), count + 1) for c, at in positions.items()})


def _part_of_key(sources: Sources, part: str | RatingTable, coverage: str) -> BookColumn | str:
    if isinstance(part, str):
        if part == COVERAGE and (coverage or not sources.book.has(COVERAGE)):
            return coverage
        return sources.heading(part).column
    columns = [sources.heading(heading).column for heading in part.columns]
    placing = place_rows(sources.book, part, columns, coverage)
    labels = [row_words(part, found.row) if found else "" for found in placing.places]
    return column_of(part.name, labels, placing.of_row)


def row_words(table: RatingTable, row: int) -> str:
    """A row's keys as they were written, apart from any that names the coverage."""
    keys = (key for heading, key in zip(table.keys, table.rows[row].keys, strict=True) if heading != table.coverage_key)
    return ", ".join(key.text or "(blank)" for key in keys)
