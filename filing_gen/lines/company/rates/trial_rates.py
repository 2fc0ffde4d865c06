"""Trials of a simple manual, whose tables are first multiplied into one rate for each key that the book has.

Holding a limit takes thousands of trials, and a book is rated through one table several times as fast as through
many. What a filing prints and tests always comes from the manual itself.
"""

from collections.abc import Mapping
from decimal import Decimal, localcontext

from filing_gen.figures import constant
from filing_gen.figures.operations import ARITHMETIC
from filing_gen.filing.loss_costs import Key
from filing_gen.steps.book import MinimumPremium, Paid, PolicyBook, Rate, RatePlan, TrialPremiums

from .manual import CoverageRates

Levels = Mapping[str, Mapping[Key, Mapping[str, str]]]
"""For each coverage, its keys, and their level of each variable."""


class TrialRates:
    """The book under the `current` rates of each coverage, and under one trial after another."""

    def __init__(
        self, book: PolicyBook, levels: Levels, current: Mapping[str, CoverageRates], minimum: MinimumPremium | None
    ) -> None:
        self._levels, self._tried = levels, dict[str, CoverageRates]()
        self._rates: dict[Key, Decimal] = {}
        self._take(current)
        now = {key: Rate(constant(rate), constant(rate)) for key, rate in self._rates.items()}
        self._trials = TrialPremiums(book, RatePlan.of_rates(book, now, minimum=minimum))

    def paid(self, proposed: Mapping[str, CoverageRates]) -> dict[Key, Paid]:
        """What is paid under each key, at every coverage's trial rates."""
        self._take(proposed)
        return self._trials.paid(self._rates)

    def _take(self, proposed: Mapping[str, CoverageRates]) -> None:
        with localcontext(ARITHMETIC):
            for coverage, rates in proposed.items():
                if self._tried.get(coverage) is not rates:
                    self._tried[coverage] = rates
                    self._rates |= {key: _rate(rates, levels) for key, levels in self._levels[coverage].items()}


def _rate(rates: CoverageRates, levels: Mapping[str, str]) -> Decimal:
    rate = rates.base.value
    for name, level in levels.items():
        rate *= rates.relativities[name][level].value
    return rate + rates.fee.value if rates.fee else rate
