"""One state's sums for one coverage, and what they come to over a span of periods."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from filing_gen.figures import Finding, Source
from filing_gen.inputs.errors import InputError
from filing_gen.inputs.tables.triangles.shape import PERIOD_NAMES
from filing_gen.inputs.values.periods import month_end

from .headings import PAID, REPORTED, RESERVE_CHANGES, RESERVES, TAKEN_OUT
from .summing import Extract, Segment, Sums


@dataclass(frozen=True)
class CoverageSums:
    """The part of an `extract` that has these `segments`. Months are given by their `month_number`."""

    extract: Extract
    segments: Sequence[Segment]

    @cached_property
    def sums(self) -> Sums:
        """The segments' amounts. There are several segments where a state or a coverage has several codes."""
        if len(self.segments) == 1:
            return self.extract.sums[self.segments[0]]
        added: Sums = {}
        for segment in self.segments:
            for period, row in self.extract.sums[segment].items():
                own = added.setdefault(period, {})
                for valued, amounts in row.items():
                    own[valued] = (
                        [a + b for a, b in zip(own[valued], amounts, strict=True)] if valued in own else amounts
                    )
        return added

    @property
    def label(self) -> str:
        """The state and the coverage, as messages name them."""
        return ", ".join(filter(None, self.segments[0])) or "the filing"

    def terms(self, amount: str) -> list[str]:
        """The extract's amounts that add up to this one, if any do."""
        given = self.extract.amounts
        if amount == REPORTED and amount not in given and PAID in given:
            return next(([PAID, case] for case in (RESERVES, RESERVE_CHANGES) if case in given), [])
        return [amount] if amount in given else []

    def has_any(self, amount: str) -> bool:
        """Whether the extract has this amount, and it is not all 0 here."""
        if amount not in self.extract.amounts:
            return False
        at = self.extract.amounts.index(amount)
        return any(amounts[at] for row in self.sums.values() for amounts in row.values())

    def part_of(self, losses: str, part: str) -> str:
        """The amount that is the catastrophe or excess `part` of paid or of reported `losses`, if the extract says.

        A column that does not say that it is paid is taken as reported, unless the extract has only paid losses.
        """
        if losses != PAID:
            return part if self.terms(part) else ""
        if self.terms(TAKEN_OUT[part]):
            return TAKEN_OUT[part]
        return part if self.terms(part) and not self.terms(REPORTED) else ""

    def periods_of_year(self, end: int, months: int = 12) -> range:
        """The periods in the year, or in so many months, that ends then."""
        return range(end - months + self.extract.months, end + 1, self.extract.months)

    def total(self, amount: str, periods: Sequence[int], valued: int = 0) -> Decimal:
        """An amount for some periods, to date at a valuation."""
        return sum((self._to_date(term, own, valued) for term in self.terms(amount) for own in periods), Decimal(0))

    def _to_date(self, amount: str, period: int, valued: int) -> Decimal:
        at, row = self.extract.amounts.index(amount), self.sums.get(period, {})
        # Reserves are a balance, even beside the payments of one period.
        is_added = amount == RESERVE_CHANGES or (self.extract.is_incremental and amount != RESERVES)
        if is_added:
            return sum((amounts[at] for month, amounts in row.items() if month <= valued), Decimal(0))
        if valued in row:
            return row[valued][at]
        if not self.extract.is_incremental and any(any(row[month]) for month in row if month < valued):
            raise InputError(
                f"a hole in the extract: expected a row for {self.label} and {self.name_of(period)}, valued on "
                f"{month_end(valued)} (0 if it is zero)",
                code="hole-in-triangle",
                source=Source(self.extract.file),
            )
        return Decimal(0)

    def is_known(self, periods: Sequence[int], valued: int) -> bool:
        """Whether the extract reaches these periods at a valuation, so that a row that is absent means nothing."""
        extract = self.extract
        if extract.is_incremental:
            # Of accidents before the first transactions, only a part has been seen.
            first, *later = extract.valuations
            start = first - (later[0] - first if later else extract.months)
            fits = extract.has_claim_rows or valued in extract.valuations
            return fits and periods[0] >= extract.periods[0] and periods[0] - extract.months >= start
        is_held = periods[0] >= extract.periods[0] and valued - periods[0] <= extract.oldest
        return is_held and valued in extract.valuations

    def name_of(self, period: int) -> str:
        """A period in words."""
        return f"the {PERIOD_NAMES[self.extract.months]} ending {month_end(period)}"

    def gap_warnings(self, through: int) -> Iterator[Finding]:
        """A warning of periods that have no row, though earlier ones have. Single claims may well skip a period."""
        expected = range(min(self.sums), through + 1, self.extract.months)
        if not self.extract.has_claim_rows and (gaps := [period for period in expected if period not in self.sums]):
            more = f", nor for {len(gaps) - 1} more" if len(gaps) > 1 else ""
            yield Finding.warning(
                f"{self.label} has no row for {self.name_of(gaps[0])}{more}, so nothing is counted there.",
                code="missing-period",
                source=Source(self.extract.file),
                values=[self.segments[0], gaps],
            )
