"""A loaded book under one manual after another. Manuals come in, and plain dollars go out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import numpy as np

from filing_gen.figures import Finding, Source
from filing_gen.filing.loss_costs import COVERAGE, Key
from filing_gen.rating.book.again import RatedAgain
from filing_gen.rating.book.by_step import StepByStep
from filing_gen.rating.book.cents import Cents, policies_that_rate
from filing_gen.rating.book.grouping import Grouping, group_rows
from filing_gen.rating.book.rater import coverages_of_rows, takes_a_row_for_each_coverage
from filing_gen.rating.book.recipes import Integers, Mask
from filing_gen.rating.book.rows import Book
from filing_gen.rating.book.unrated import Unrated
from filing_gen.rating.manual import Manual
from filing_gen.rating.tables import RatingTable

from .keys import COMPANY
from .paid import Paid
from .policies import PolicyChanges
from .tallies import Compared, dollars

COMPANY_NAME = "Name of the company that writes it"
"""The column that has each row's company as the filing names it, where the book may give its key."""
_CURRENT, _PROPOSED = "the current manual", "the proposed manual"


@dataclass(frozen=True)
class Loaded:
    """A book's rows, with the `grouping` of their premium under the book's keys.

    `carried` has the rows that carry each coverage. `companies` is one empty name where there is no group.
    `exposures` are each key's exposures times their factors, current and proposed, where rates are by key. `written`
    is the premium that the file itself gives, if it does.
    """

    rows: Book
    grouping: Grouping
    carried: Mapping[str, Mask]
    companies: Sequence[str]
    exposures: Sequence[tuple[Decimal, Decimal]]
    written: Decimal | None
    warnings: Sequence[Finding]


class Engine:
    """The re-rating of a loaded book. It remembers the latest manuals, since a solution tries many against one."""

    def __init__(self, loaded: Loaded) -> None:
        self.loaded = loaded
        self._latest: dict[str, RatedAgain] = {}
        self._groupings: dict[object, Grouping] = {}
        self._sums: dict[tuple[Manual, Grouping], list[tuple[Decimal, Decimal]]] = {}

    @cached_property
    def company_of_policy(self) -> Integers:
        book, companies = self.loaded.rows, self.loaded.companies
        if len(companies) == 1:
            return np.zeros(len(book.numbers), np.int8)
        column = book.column(COMPANY_NAME if book.has(COMPANY_NAME) else COMPANY)
        positions = np.array([companies.index(text) if text in companies else 0 for text in column.texts])
        return positions[column.positions[book.first_rows]]

    def policies(self, company: int) -> int:
        """The number of a company's policies."""
        return int((self.company_of_policy == company).sum())

    def source_of(self, policy: int) -> Source:
        """Where a policy's first row stands."""
        return self.loaded.rows.source(int(self.loaded.rows.first_rows[policy]), "")

    def cell(self, row: int, heading: str) -> str:
        return self.loaded.rows.column(heading).of_row(row)

    def cents(self, manual: Manual, whose: str) -> Cents:
        """The book under a manual. `whose` names it where a row is refused."""
        if whose not in self._latest:
            self._latest[whose] = RatedAgain(self.loaded.rows, whose)
        return self._latest[whose].cents(manual)

    def changes(self, current: Manual, proposed: Manual) -> PolicyChanges:
        was, now = self.cents(current, _CURRENT).policies, self.cents(proposed, _PROPOSED).policies
        return PolicyChanges(was, now, self.company_of_policy, self.loaded.companies, self.loaded.rows.numbers)

    def grouping(self, manual: Manual, by: Sequence[str | RatingTable]) -> Grouping:
        """Other keys than the book's own. They hold for any manual that differs from this one only in its values."""
        sources = (part if isinstance(part, RatingTable) else manual.value_named(part) or part for part in by)
        key = tuple(zip(map(_name, by), (getattr(own, "lookup", own) for own in sources), strict=True))
        if key not in self._groupings:
            self._groupings[key] = group_rows(self.loaded.rows, manual, self.loaded.carried, by)
        return self._groupings[key]

    def paid(self, current: Manual, proposed: Manual, grouping: Grouping | None = None) -> dict[Key, Paid]:
        """What is paid under each of the book's keys, or of some others."""
        grouping = grouping or self.loaded.grouping
        self._sums = {key: sums for key, sums in self._sums.items() if key[0] in (current, proposed)}
        was, now = self._summed(current, _CURRENT, grouping), self._summed(proposed, _PROPOSED, grouping)
        return {key: Paid(a[0], b[0], a[1], b[1]) for key, a, b in zip(grouping.keys, was, now, strict=True)}

    def step_by_step(self, current: Manual, proposed: Manual) -> StepByStep:
        return StepByStep(current, proposed, self.loaded.rows)

    def compared(self, current: Manual, proposed: Manual, other: Manual) -> Compared:
        """Our two manuals beside another insurer's."""
        book, unrated = self.loaded.rows, Unrated(self.loaded.rows)
        if coverages_of_rows(proposed, book) and not takes_a_row_for_each_coverage(other, book):
            problem = "which is one coverage of ours, and that manual does not rate the book's coverages one by one"
            unrated.note(unrated.because(problem, book.column(COVERAGE)), np.arange(len(book)))
        theirs = policies_that_rate(other, unrated)
        rates = np.bincount(book.policies, unrated.is_noted) == 0
        ours = [self.cents(current, _CURRENT).policies[rates], self.cents(proposed, _PROPOSED).policies[rates]]
        return Compared(
            policies=int(rates.sum()),
            theirs=dollars(theirs[rates].sum()),
            ours=[dollars(own.sum()) for own in ours],
            lower=[int((own < theirs[rates]).sum()) for own in ours],
            left_out=int((~rates).sum()),
            reason=unrated.first_problem,
        )

    def rows_of(self, policy: int, current: Manual, proposed: Manual) -> list[tuple[int, Key, Decimal]]:
        """A policy's rows, once for each coverage: the row, its key, and the change in its premium."""
        grouping, was, now = self.loaded.grouping, self.cents(current, _CURRENT), self.cents(proposed, _PROPOSED)
        rows, found = np.flatnonzero(self.loaded.rows.policies == policy), []
        for coverage, positions in grouping.positions.items():
            changes = grouping.amounts(now, coverage, rows) - grouping.amounts(was, coverage, rows)
            found += [(positions[row], int(row), dollars(change)) for row, change in zip(rows, changes, strict=True)]
        return [(row, grouping.keys[at], change) for at, row, change in sorted(found) if at < len(grouping.keys)]

    def _summed(self, manual: Manual, whose: str, grouping: Grouping) -> list[tuple[Decimal, Decimal]]:
        """Each key's premium, and its share of what is added to its policies."""
        if (manual, grouping) not in self._sums:
            cents = self.cents(manual, whose)
            totals, shares = grouping.totals(cents).tolist(), grouping.shares(cents, self.loaded.rows).tolist()
            sums = [(dollars(own), Decimal(f"{int(share)}e-6")) for own, share in zip(totals, shares, strict=True)]
            self._sums[manual, grouping] = sums
        return self._sums[manual, grouping]


def _name(part: str | RatingTable) -> str:
    return part if isinstance(part, str) else part.name
