"""Loss development: link ratios, their averages, and factors to ultimate."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from filing_gen.figures import (
    COUNT,
    FACTOR,
    CalculationError,
    Figure,
    Scope,
    constant,
)

from .averages import AVERAGE_NAMES as AVERAGE_NAMES
from .averages import Average, link_ratio
from .outliers import outlying

Triangle = Mapping[date, Mapping[int, Figure]]


@dataclass(frozen=True)
class LinkRatios:
    """`ratios` and `averages` are keyed by the earlier age. A ratio from a zero amount is None."""

    triangle: Triangle
    ages: Sequence[int]
    ratios: Mapping[date, Mapping[int, Figure | None]]
    averages: Mapping[int, Figure]
    average: Average


def triangle_ages(triangle: Triangle) -> list[int]:
    """Every age that some year has reached, youngest first."""
    return sorted({age for amounts in triangle.values() for age in amounts})


def origin_key(triangle: Triangle, end: date) -> str:
    """A row in an id: its year, with the month where the rows are quarters or half-years."""
    is_yearly = len({other.year for other in triangle}) == len(triangle)
    return str(end.year) if is_yearly else f"{end:%Y_%m}"


def name_triangle(scope: Scope, triangle: Triangle) -> Triangle:
    """Ids are <year>.<age>."""
    keys = {year: origin_key(triangle, year) for year in triangle}
    return {
        year: {
            age: scope.put(f"{keys[year]}.{age}", amount, f"year ending {year:%m/%d/%Y} at {age} months", COUNT)
            for age, amount in amounts.items()
        }
        for year, amounts in triangle.items()
    }


def link_ratios(scope: Scope, triangle: Triangle, average: Average | str, *, round_steps: bool) -> LinkRatios:
    """Name a triangle of unnamed amounts and average its age-to-age ratios.

    With `round_steps`, ratios and averages are carried as printed; without, at full precision.
    """
    average = Average.named(average) if isinstance(average, str) else average
    name = scope.rounded if round_steps else scope.put
    triangle = name_triangle(scope("triangle"), triangle)
    ages = triangle_ages(triangle)
    ratios: dict[date, dict[int, Figure | None]] = {year: {} for year in triangle}
    averages = {}
    for age, later in pairwise(ages):
        pairs = {year: (row[age], row[later]) for year, row in triangle.items() if age in row and later in row}
        for year, (start, end) in pairs.items():
            label = f"link ratio {later}:{age}, year ending {year:%m/%d/%Y}"
            key = f"ratio.{origin_key(triangle, year)}.{age}"
            ratios[year][age] = name(key, link_ratio(start, end), label, FACTOR) if start.value else None
        mean = average.of(list(pairs.values()), [ratios[year][age] for year in pairs])
        if mean is None:
            scope.warn(f"{scope.prefix}average.{age}: no link ratio from {age} months is defined, so 1.000 is used.")
        query_outliers(scope, triangle, (age, later), {year: ratios[year][age] for year in pairs}, average)
        averages[age] = name(f"average.{age}", mean or constant(1), f"average link ratio {later}:{age}", FACTOR)
    return LinkRatios(triangle, ages, ratios, averages, average)


def query_outliers(
    scope: Scope, triangle: Triangle, ages: tuple[int, int], column: Mapping[date, Figure | None], average: Average
) -> None:
    """Warn of each outlying ratio among the years that are averaged."""
    defined = {year: ratio for year, ratio in column.items() if ratio}
    for year, middle in outlying(defined):
        if year in average.latest(list(column)):
            scope.warn(
                f"{triangle[year][ages[1]].source or scope.title}: the link ratio {ages[1]}:{ages[0]} of the year "
                f"ending {year} is {FACTOR.text(defined[year].value)}, far from the median of {FACTOR.text(middle)}."
            )


def factors_to_ultimate(
    scope: Scope, links: Mapping[int, Figure], last_age: int, tail: Figure | int, *, round_steps: bool
) -> dict[int, Figure]:
    """Accumulate link ratios, keyed by their earlier age, back from the tail. Youngest first."""
    name = scope.rounded if round_steps else scope.put
    factors = {
        last_age: scope.put(f"to_ultimate.{last_age}", tail, f"factor from {last_age} months to ultimate", FACTOR)
    }
    later = factors[last_age]
    for age in sorted(links, reverse=True):
        later = name(f"to_ultimate.{age}", links[age] * later, f"factor from {age} months to ultimate", FACTOR)
        factors[age] = later
    return dict(sorted(factors.items()))


def age_of(triangle: Triangle, year: date) -> int:
    """A year's age at the latest evaluation."""
    if not triangle.get(year):
        sources = (amount.source for amounts in triangle.values() for amount in amounts.values())
        file = next((f", {source.file}," for source in sources if source), "")
        raise CalculationError(f"The experience has a year ending {year:%m/%d/%Y}, but its triangle{file} does not.")
    return max(triangle[year])
