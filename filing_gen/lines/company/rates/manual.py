"""A coverage's rates: the base rate, the relativities and any fee."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from filing_gen.figures import Figure, average, constant, product, total, weighted_average
from filing_gen.steps.relativities import Variable

from ..review import CoverageIndication

ByLevel = Mapping[str, Figure]
Relativities = Mapping[str, ByLevel]
"""By each variable's key, and then by level."""


@dataclass(frozen=True)
class CoverageRates:
    """A coverage's rates: the `base` rate times the `relativities`, plus any `fee`."""

    base: Figure
    relativities: Relativities
    fee: Figure | None

    @cached_property
    def values(self) -> tuple[Decimal | None, ...]:
        """All its numbers, which are equal for two trials that are the same."""
        relativities = (relativity.value for own in self.relativities.values() for relativity in own.values())
        return self.base.value, self.fee.value if self.fee else None, *relativities

    def rate(self, differential: Figure) -> Figure:
        """The rate of a risk whose relativities multiply to `differential`."""
        rate = self.base * differential
        return rate + self.fee if self.fee else rate


def current_manual(review: CoverageIndication) -> CoverageRates:
    """The rates now in force."""
    relativities = {key: variable.current for key, variable in review.variables.items()}
    return CoverageRates(review.settings.rates.base or _implied_base(review), relativities, review.settings.rates.fee)


def _implied_base(review: CoverageIndication) -> Figure:
    """A stand-in for a base rate that is not given. Its size matters only beside a fee."""
    rates, premium = review.settings.rates, review.indication.average_rate
    if not (premium and (rates.fee or rates.proposed_fee)):
        return constant(1)
    return (premium.projected - (rates.fee or 0)) / product(map(average_relativity, review.variables.values()))


def average_relativity(variable: Variable) -> Figure:
    """The current relativity of the average exposure."""
    if variable.exposures:
        return weighted_average(variable.current.values(), variable.exposures.values())
    if variable.premium:
        at_base = total(premium / variable.current[level] for level, premium in variable.premium.items())
        return total(variable.premium.values()) / at_base
    return average(variable.current.values())


def average_move(variable: Variable, relativities: ByLevel) -> Figure:
    """The relativities over the current ones, weighted by premium, or by exposure at the current relativities."""
    weights = variable.premium or {v: variable.exposures.get(v, 1) * now for v, now in variable.current.items()}
    moves = [relativities[level] / current for level, current in variable.current.items()]
    return weighted_average(moves, weights.values())


def is_same(first: Relativities, second: Relativities) -> bool:
    """Whether every level has the same relativity in both."""
    return all(own.value == second[name][level].value for name in first for level, own in first[name].items())
