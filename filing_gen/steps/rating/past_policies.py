"""Each year's premium at current rates, from re-rating its policies under the current manual."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import cache, cached_property

from filing_gen.figures import DOLLARS, Figure, Origin, Scope, Source, add_months, date_figure, last_day, round_decimal
from filing_gen.inputs import DataRow, DataTable, InputError
from filing_gen.inputs.errors import quoted
from filing_gen.inputs.schema import heading_key
from filing_gen.rating.manual import Manual
from filing_gen.steps.book.past_years import premium_by

from .past_table import EARNED, EFFECTIVE, EXPIRATION, YEAR_ENDING

_A_DAY = timedelta(days=1)


@dataclass(frozen=True)
class _Term:
    """The policies that ran from `start` until `end`, with their `premium` for a whole term of so many `days`."""

    start: date
    end: date
    days: int
    premium: Decimal

    def earned(self, first: date, last: date, *, by_policy_year: bool) -> Decimal:
        """The premium that belongs to the year from the `first` day to the `last`."""
        if by_policy_year:
            days = (self.end - self.start).days if first <= self.start <= last else 0
        else:
            days = max(0, (min(self.end, last + _A_DAY) - max(self.start, first)).days)
        return self.premium * days / self.days


@dataclass(frozen=True)
class PastPolicies:
    """A table of past policies under a manual, whose premium is for a term of so many `months`."""

    table: DataTable
    manual: Manual
    months: Figure
    by_policy_year: bool

    @property
    def is_dated(self) -> bool:
        """Whether each policy has its own dates, from which its premium is earned by the day."""
        return not self.table.has(YEAR_ENDING)

    def premium(self, scope: Scope, coverages: Collection[str], years: Sequence[date]) -> dict[date, Figure]:
        """Some coverages' premium at current rates, or all the manual's if none is named. Ids are current.<year>."""
        amounts = self._by_day(scope, coverages, years) if self.is_dated else self._by_year(coverages)
        found = {}
        for year in years:
            if not (amount := round_decimal(amounts.get(year.year, Decimal(0)), 0)):
                text = f"expected policies for every year of the experience, and none has premium in {year.year}"
                raise self.table.error(text, code="missing-year")
            given = Figure(amount, origin=Origin.INPUT, source=Source(self.table.file))
            found[year] = scope.put(f"current.{year.year}", given, f"re-rated at current rates, {year.year}", DOLLARS)
        return found

    @cached_property
    def _rerated(self) -> dict[tuple[str, ...], Decimal]:
        """The premium by coverage, and then by the policies' dates or by their year."""
        has = self.table.has
        if self.is_dated:
            return premium_by(self.table, self.manual, [EFFECTIVE, *filter(has, [EXPIRATION])])
        # Two terms of a policy may be earned in one year. Their dates, or else their shares, tell them apart.
        columns = [YEAR_ENDING, *[column for column in (EFFECTIVE, EARNED) if has(column)][:1]]
        return premium_by(self.table, self.manual, columns, EARNED if has(EARNED) else "")

    def _totals(self, coverages: Collection[str]) -> list[tuple[list[str], Decimal]]:
        found = self._rerated.items()
        return [(cells, amount) for (name, *cells), amount in found if not coverages or name in coverages]

    def _by_year(self, coverages: Collection[str]) -> dict[int, Decimal]:
        amounts: dict[int, Decimal] = {}
        for (cell, *_), amount in self._totals(coverages):
            year = self._date(YEAR_ENDING, cell).year
            amounts[year] = amounts.get(year, Decimal(0)) + amount
        return amounts

    def _by_day(self, scope: Scope, coverages: Collection[str], years: Sequence[date]) -> dict[int, Decimal]:
        if not self.table.has(EFFECTIVE):
            raise self.table.header.missing(EFFECTIVE)
        terms = []
        whole_term = cache(lambda start: add_months(date_figure(start), self.months).day)
        for (effective, *expiration), premium in self._totals(coverages):
            start = self._date(EFFECTIVE, effective)
            end = self._date(EXPIRATION, expiration[0]) if any(expiration) else whole_term(start)
            if end < start:
                text = f"found a policy that ends on {end}, expected none to end before it starts, on {start}"
                raise self.table.error(text, code="impossible-value")
            # A whole term may be written as ending on its last day, and not on the next one's first.
            end = whole_term(start) if end + _A_DAY == whole_term(start) else end
            terms.append(_Term(start, end, (whole_term(start) - start).days, premium))
        firsts = {year: add_months(date_figure(year + _A_DAY), -12).day for year in years}
        if terms and not self.by_policy_year:
            self._warn_of_late_start(scope, min(term.start for term in terms), firsts[years[0]])
        return {
            year.year: sum(
                (t.earned(first, last_day(year), by_policy_year=self.by_policy_year) for t in terms), Decimal(0)
            )
            for year, first in firsts.items()
        }

    def _warn_of_late_start(self, scope: Scope, earliest: date, first_day: date) -> None:
        if earliest >= first_day:
            scope.warn(
                f"no policy starts before {first_day}, when the experience does. Any that were written earlier and ran "
                "into that year belong here too, or its premium is too low.",
                code="past-policies-start-late",
                source=self.table.source,
                values=[earliest, first_day],
            )

    def _date(self, column: str, cell: str) -> date:
        before = [""] * self.table.header.positions[heading_key(column)]
        try:
            return DataRow(self.table.header, 0, [*before, cell]).date(column)
        except InputError:
            text = f"found {quoted(cell)} under {column}, expected a date"
            raise self.table.error(text, code="unreadable-cell") from None
