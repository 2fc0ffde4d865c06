"""The modified Bondy method: link ratios that the data lacks, and the tail, from the decay of the ratios before."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal, localcontext
from itertools import pairwise

from filing_gen.figures import FACTOR, CalculationError, Figure, Scope, constant, product
from filing_gen.figures import average as mean_of
from filing_gen.figures.figure import apply
from filing_gen.figures.operations import ARITHMETIC, Operation

from .averages import BEST_THREE_OF_FIVE, Average, link_ratio
from .development import Triangle, query_outliers, triangle_ages

YEARS_AVERAGED = 5
YEARS_IN_MEAN = 3


def _next_ratio(earlier: Decimal, last: Decimal) -> Decimal:
    with localcontext(ARITHMETIC):
        decaying = min(earlier, last) > 0 and (earlier - last) * (last - 1) > 0
        return last ** (last.ln() / earlier.ln()) if decaying else last


def _tail(earlier: Decimal, last: Decimal) -> Decimal:
    with localcontext(ARITHMETIC):
        decaying = min(earlier, last) > 0 and (Decimal("0.8") * earlier.ln() - last.ln()) * last.ln() > 0
        return last ** (last.ln() / (earlier.ln() - last.ln()) if decaying else 4)


# Single operations, because the logarithms may be taken only once the test has passed.
_NEXT_RATIO = Operation("Bondy ratio", _next_ratio, "{1}^IF(AND(MIN({0},{1})>0,({0}-{1})*({1}-1)>0),LN({1})/LN({0}),1)")
_TAIL = Operation("Bondy tail", _tail, "{1}^IFERROR(IF((0.8*LN({0})-LN({1}))*LN({1})>0,LN({1})/(LN({0})-LN({1})),4),4)")
_RATIO_OR_ESTIMATE = Operation(
    "ratio or estimate",
    lambda start, end, estimate: ARITHMETIC.divide(end, start) if start else estimate,
    "IF({0}=0,{2},{1}/{0})",
)


def next_ratio(earlier: Figure, last: Figure) -> Figure:
    """last ^ (ln last ÷ ln earlier) while the two are closing on 1 from one side; otherwise last again."""
    return apply(_NEXT_RATIO, earlier, last)


def bondy_tail(earlier: Figure, last: Figure) -> Figure:
    """All later ratios together, their logarithms decaying as these two do, and at most last ^ 4."""
    return apply(_TAIL, earlier, last)


@dataclass(frozen=True)
class Pattern:
    """Link ratios by their earlier age, and the tail that runs from the last age."""

    links: Mapping[int, Figure]
    last_age: int
    tail: Figure

    @property
    def steps(self) -> dict[int, Figure]:
        """The link ratios, then the tail."""
        return {**self.links, self.last_age: self.tail}

    def from_age(self, age: int) -> Figure:
        """The factor from an age to ultimate."""
        return product(step for start, step in self.steps.items() if start >= age)


@dataclass(frozen=True)
class BondyDevelopment:
    """Ratios are by year and earlier age. `estimated` holds the places that the Bondy method filled."""

    triangle: Triangle
    ratios: Mapping[date, Mapping[int, Figure]]
    estimated: frozenset[tuple[date, int]]
    means: Mapping[int, Figure]
    pattern: Pattern
    average: Average
    has_bondy_tail: bool


def develop(
    scope: Scope,
    triangle: Triangle,
    *,
    round_steps: bool,
    from_age: int = 0,
    average: Average = BEST_THREE_OF_FIVE,
    tail: Figure | None = None,
) -> BondyDevelopment:
    """Average a named triangle's ratios, and estimate its tail unless one is given.

    Best 3 of 5 is filled out to five ratios with estimates. Another average takes one only at an age that has no ratio.
    """
    ages = [age for age in triangle_ages(triangle) if age >= from_age]
    if len(triangle) < YEARS_AVERAGED or len(ages) < 3:
        raise CalculationError(f"{scope.title}: a Bondy tail needs five years and three ages from {from_age} months.")
    name = scope.rounded if round_steps else scope.put
    ratios: dict[date, dict[int, Figure]] = {year: {} for year in triangle}
    estimated: set[tuple[date, int]] = set()
    means: dict[int, Figure] = {}
    links: dict[int, Figure] = {}
    for age, later in pairwise(ages):
        reached = [year for year, amounts in triangle.items() if later in amounts]
        averaged = (reached if len(reached) >= YEARS_AVERAGED else list(triangle)[:YEARS_AVERAGED])[-YEARS_AVERAGED:]
        observed = [year for year in reached if triangle[year][age].value]
        column = {year: link_ratio(triangle[year][age], triangle[year][later]) for year in observed}
        pairs = [(triangle[year][age], triangle[year][later]) for year in reached]
        if not average.is_best_three_of_five:
            has_average = average.of(pairs, [column.get(year) for year in reached])
            averaged = [] if has_average else reached[-1:]
        if lacking := [year for year in averaged if year not in column]:
            label = f"Bondy estimate of link ratio {later}:{age}"
            estimate = name(f"estimate.{age}", _estimate(scope, list(links.values())), label, FACTOR)
            for year in lacking:
                # A zero that is filled in later, in the workbook, gives way to the real ratio.
                amounts = triangle[year]
                zero = year in reached
                column[year] = apply(_RATIO_OR_ESTIMATE, amounts[age], amounts[later], estimate) if zero else estimate
                estimated.add((year, age))
        for year in sorted(column):
            label = f"link ratio {later}:{age}, {year.year}"
            ratios[year][age] = name(f"ratio.{year.year}.{age}", column[year], label, FACTOR)
        if recent := [ratios[year][age] for year in reached[-YEARS_IN_MEAN:] if year in observed]:
            means[age] = mean_of(recent)
        real = {year: ratios[year][age] if year in observed else None for year in reached}
        query_outliers(scope, triangle, (age, later), real, average)
        mean = average.of(pairs, list(real.values())) if not averaged else None
        mean = mean or BEST_THREE_OF_FIVE.of_ratios([ratios[year][age] for year in averaged])
        links[age] = name(f"average.{age}", mean, f"average link ratio {later}:{age}", FACTOR)
    label = f"factor from {ages[-1]} months to ultimate"
    if tail:
        beyond = scope.put("tail", tail, label, FACTOR)
    else:
        beyond = name("tail", bondy_tail(*list(links.values())[-2:]), label, FACTOR)
    pattern = Pattern(links, ages[-1], beyond)
    return BondyDevelopment(triangle, ratios, frozenset(estimated), means, pattern, average, has_bondy_tail=not tail)


def _estimate(scope: Scope, links: Sequence[Figure]) -> Figure:
    if not links:
        scope.warn(f"{scope.title}: the first age lacks link ratios and has none before it, so 1.000 stands in.")
        return constant(1)
    return next_ratio(*links[-2:]) if len(links) > 1 else links[-1]
