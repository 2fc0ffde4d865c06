"""Loss development: link ratios, their averages, and factors to ultimate."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import TypeVar

from filing_gen.figures import (
    COUNT,
    FACTOR,
    CalculationError,
    Figure,
    Scope,
    average,
    constant,
    maximum,
    minimum,
    total,
)

from .outliers import outlying

T = TypeVar("T")
Triangle = Mapping[date, Mapping[int, Figure]]
AVERAGE_NAMES = r"^(best-3-of-5|(volume|simple)(-[1-9]\d*)?)$"


@dataclass(frozen=True)
class LinkRatios:
    """`ratios` and `averages` are keyed by the earlier age. A ratio from a zero amount is None."""

    triangle: Triangle
    ages: Sequence[int]
    ratios: Mapping[date, Mapping[int, Figure | None]]
    averages: Mapping[int, Figure]
    average_name: str
    trim_four: bool = False


def describe_average(name: str) -> str:
    if name == "best-3-of-5":
        return "best 3 of 5"
    kind, _, years = name.partition("-")
    mean = "volume-weighted" if kind == "volume" else "simple"
    return f"the {mean} mean of " + (f"the latest {years} years" if years else "all years")


def name_triangle(scope: Scope, triangle: Triangle) -> Triangle:
    """Ids are <year>.<age>."""
    return {
        year: {
            age: scope.put(f"{year.year}.{age}", amount, f"year ending {year:%m/%d/%Y} at {age} months", COUNT)
            for age, amount in amounts.items()
        }
        for year, amounts in triangle.items()
    }


def link_ratios(
    scope: Scope, triangle: Triangle, average_name: str, *, round_steps: bool, trim_four: bool = False
) -> LinkRatios:
    """Name a triangle of unnamed amounts and average its age-to-age ratios.

    With `round_steps`, ratios and averages are carried as printed; without, at full precision. With `trim_four`,
    best 3 of 5 also drops the high and the low where there are only four ratios.
    """
    if not re.match(AVERAGE_NAMES, average_name):
        raise CalculationError(
            f"Unknown average '{average_name}': use volume, simple, volume-N, simple-N or best-3-of-5."
        )
    name = scope.rounded if round_steps else scope.put
    triangle = name_triangle(scope("triangle"), triangle)
    ages = sorted({age for amounts in triangle.values() for age in amounts})
    ratios: dict[date, dict[int, Figure | None]] = {year: {} for year in triangle}
    averages = {}
    for age, later in pairwise(ages):
        pairs = {year: (row[age], row[later]) for year, row in triangle.items() if age in row and later in row}
        for year, (start, end) in pairs.items():
            label = f"link ratio {later}:{age}, year ending {year:%m/%d/%Y}"
            ratios[year][age] = name(f"ratio.{year.year}.{age}", end / start, label, FACTOR) if start.value else None
        mean = column_average(average_name, list(pairs.values()), [ratios[year][age] for year in pairs], trim_four)
        if mean is None:
            scope.warn(f"{scope.prefix}average.{age}: no link ratio from {age} months is defined, so 1.000 is used.")
        query_outliers(scope, triangle, (age, later), {year: ratios[year][age] for year in pairs}, average_name)
        averages[age] = name(f"average.{age}", mean or constant(1), f"average link ratio {later}:{age}", FACTOR)
    return LinkRatios(triangle, ages, ratios, averages, average_name, trim_four)


def query_outliers(
    scope: Scope, triangle: Triangle, ages: tuple[int, int], column: Mapping[date, Figure | None], average_name: str
) -> None:
    """Warn of each outlying ratio among the years that are averaged."""
    defined = {year: ratio for year, ratio in column.items() if ratio}
    for year, middle in outlying(defined):
        if year in _years_averaged(average_name, list(column)):
            scope.warn(
                f"{triangle[year][ages[1]].source or scope.title}: the link ratio {ages[1]}:{ages[0]} of the year "
                f"ending {year} is {FACTOR.text(defined[year].value)}, far from the median of {FACTOR.text(middle)}."
            )


def _years_averaged(name: str, years: Sequence[T]) -> Sequence[T]:
    kind, _, count = name.partition("-")
    return years[-(5 if kind == "best" else int(count or len(years))) :]


def column_average(
    name: str, pairs: Sequence[tuple[Figure, Figure]], ratios: Sequence[Figure | None], trim_four: bool = False
) -> Figure | None:
    """The latest years are taken first, then undefined ratios are left out, then the high and the low."""
    kind, pairs = name.partition("-")[0], _years_averaged(name, pairs)
    if kind == "volume":
        # A year that starts from zero has no ratio of its own, but its losses still count here.
        start = total(start for start, _ in pairs)
        return total(end for _, end in pairs) / start if start.value else None
    defined = [ratio for ratio in _years_averaged(name, ratios) if ratio is not None]
    if not defined:
        return None
    return best_three_of_five(defined, trim_four) if kind == "best" else average(defined)


def best_three_of_five(ratios: Sequence[Figure], trim_four: bool = False) -> Figure:
    """Drop one high and one low of five; with too few to trim, average the latest three."""
    if len(ratios) < (4 if trim_four else 5):
        return average(ratios[-3:])
    return (total(ratios) - maximum(*ratios) - minimum(*ratios)) / (len(ratios) - 2)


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
        raise CalculationError(f"The experience has a year ending {year:%m/%d/%Y}, but its triangle does not.")
    return max(triangle[year])
