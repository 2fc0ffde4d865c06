"""The modified Bondy method: link ratios that the data lacks, and the tail, from the decay of the ratios before."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal, localcontext
from itertools import pairwise

from filing_gen.figures import FACTOR, CalculationError, Figure, Scope, constant
from filing_gen.figures.figure import apply
from filing_gen.figures.operations import ARITHMETIC, Operation

from .averages import BEST_THREE_OF_FIVE, Average, link_ratio
from .development import (
    LINK_RATIOS,
    LinkRatios,
    Triangle,
    amounts_between,
    name_average,
    triangle_ages,
    warn_of_outliers,
)

YEARS_AVERAGED = 5
_Pairs = Mapping[date, tuple[Figure, Figure]]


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
    """The ratio after two: last ^ (ln last ÷ ln earlier) while they close on 1 from one side, or else last again."""
    return apply(_NEXT_RATIO, earlier, last)


def bondy_tail(earlier: Figure, last: Figure) -> Figure:
    """The product of all later ratios, whose logarithms decay as those of these two do. It is at most last ^ 4."""
    return apply(_TAIL, earlier, last)


def bondy_link_ratios(scope: Scope, triangle: Triangle, average: Average, *, from_age: int = 0) -> LinkRatios:
    """A named triangle's link ratios and averages, with estimates for the ratios that are lacking.

    Best 3 of 5 is filled out to five ratios with estimates. Another average takes one only at an age that has no ratio.
    """
    ages = [age for age in triangle_ages(triangle) if age >= from_age]
    if len(triangle) < YEARS_AVERAGED or len(ages) < 3:
        raise CalculationError(
            f"a Bondy tail needs five years and three ages from {from_age} months.",
            code="triangle-too-small",
            key=scope.title,
        )
    ratios: dict[date, dict[int, Figure]] = {year: {} for year in triangle}
    estimated: set[tuple[date, int]] = set()
    averages: dict[int, Figure] = {}
    for age, later in pairwise(ages):
        pairs = amounts_between(triangle, age, later)
        real = {year: link_ratio(start, end) for year, (start, end) in pairs.items() if start.value}
        needed = _years_needed(triangle, pairs, real, average)
        lacking = [year for year in needed if year not in real]
        column = real | _estimates(scope, (age, later), lacking, pairs, list(averages.values()))
        estimated.update((year, age) for year in lacking)
        for year in sorted(column):
            label = f"link ratio {later}:{age}, {year.year}"
            ratios[year][age] = scope.rounded(f"ratio.{year.year}.{age}", column[year], label, FACTOR, kind=LINK_RATIOS)
        observed = {year: ratios[year][age] if year in real else None for year in pairs}
        warn_of_outliers(scope, triangle, (age, later), observed, average)
        if needed:
            mean: Figure | None = BEST_THREE_OF_FIVE.of_ratios([ratios[year][age] for year in needed])
        else:
            mean = average.of(list(pairs.values()), list(observed.values()))
        assert mean
        averages[age] = name_average(scope, age, later, mean)
    return LinkRatios(triangle, ages, ratios, averages, average, by_bondy=True, estimated=frozenset(estimated))


def _years_needed(triangle: Triangle, pairs: _Pairs, real: Mapping[date, Figure], average: Average) -> list[date]:
    """The years that must have a ratio at one age, whether real or estimated, for there to be an average."""
    reached = list(pairs)
    if average.is_best_three_of_five:
        return reached[-YEARS_AVERAGED:] if len(reached) >= YEARS_AVERAGED else list(triangle)[:YEARS_AVERAGED]
    has_average = average.of(list(pairs.values()), [real.get(year) for year in reached])
    return [] if has_average else reached[-1:]


def _estimates(
    scope: Scope, ages: tuple[int, int], years: Sequence[date], pairs: _Pairs, averages_before: Sequence[Figure]
) -> dict[date, Figure]:
    """The estimated ratio of each of `years`."""
    if not years:
        return {}
    age, later = ages
    label = f"Bondy estimate of link ratio {later}:{age}"
    estimate = scope.rounded(f"estimate.{age}", _next_average(scope, averages_before), label, FACTOR, kind=LINK_RATIOS)
    # A zero that is filled in later, in the workbook, gives way to the real ratio.
    return {year: apply(_RATIO_OR_ESTIMATE, *pairs[year], estimate) if year in pairs else estimate for year in years}


def _next_average(scope: Scope, averages: Sequence[Figure]) -> Figure:
    if not averages:
        scope.warn(
            "the first age lacks link ratios and has none before it, so 1.000 stands in.",
            code="no-link-ratio",
            key=scope.title,
            values=[],
        )
        return constant(1)
    return next_ratio(*averages[-2:]) if len(averages) > 1 else averages[-1]
