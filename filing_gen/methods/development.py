"""Loss development: link ratios, their averages, and factors to ultimate."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import pairwise

from filing_gen.figures import (
    COUNT,
    FACTOR,
    CalculationError,
    Figure,
    Format,
    Scope,
    Source,
    constant,
    product,
)

from .averages import Average, link_ratio
from .by_year import origin_key
from .outliers import outlying

Triangle = Mapping[date, Mapping[int, Figure]]
Ratios = Mapping[date, Mapping[int, Figure | None]]

PERIOD_NAMES = {12: "year", 6: "half-year", 3: "quarter"}
# The kinds of figure that a scope may leave unrounded.
LINK_RATIOS = "link_ratios"
LINK_AVERAGES = "link_averages"
LINK_PRODUCTS = "link_products"
ESTIMATED_TAIL = "estimated_tail"


@dataclass(frozen=True)
class LinkRatios:
    """A triangle's link ratios and their averages, keyed by the earlier age. A ratio from a zero amount is None.

    The `triangle` is empty if the ratios were given. Where missing ratios are filled in `by_bondy`, `estimated` holds
    the year and age of each. `apart` holds the amounts that are at other ages than the triangle's, or are of part of
    a year, and so give no ratio.
    """

    triangle: Triangle
    ages: Sequence[int]
    ratios: Ratios
    averages: Mapping[int, Figure]
    average: Average
    by_bondy: bool = False
    estimated: frozenset[tuple[date, int]] = frozenset()
    apart: Triangle = field(default_factory=dict)

    @property
    def applied(self) -> Average:
        """The average as it worked out, for labels and prose. It drops nothing if no age had the ratios for that."""
        if self.by_bondy and self.average.is_best_three_of_five:
            return self.average
        taken = (self.average.latest(list(self.observed(age).values())) for age in self.ages[:-1])
        return self.average.applied_to(max((len(list(filter(None, ratios))) for ratios in taken), default=0))

    def observed(self, age: int) -> dict[date, Figure | None]:
        """The ratio of each year that has passed an age. It is None where it is undefined or only estimated."""
        if not self.triangle:
            return {year: ratios[age] for year, ratios in self.ratios.items() if age in ratios}
        return {
            year: None if (year, age) in self.estimated else self.ratios[year].get(age) for year in self._amounts(age)
        }

    def averaged(self, average: Average, age: int) -> Figure | None:
        """Any average of an age's observed ratios, unnamed; None if it is undefined."""
        return average.of(list(self._amounts(age).values()), list(self.observed(age).values()))

    def _amounts(self, age: int) -> dict[date, tuple[Figure, Figure]]:
        return amounts_between(self.triangle, age, self.ages[self.ages.index(age) + 1])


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

    def steps_from(self, age: int) -> dict[int, Figure]:
        """The steps that lie ahead of an age. An age beyond the last takes the tail."""
        return {start: step for start, step in self.steps.items() if start >= min(age, self.last_age)}

    def from_age(self, age: int) -> Figure:
        """The factor from an age to ultimate, unnamed."""
        return product(self.steps_from(age).values())


def amounts_between(triangle: Triangle, age: int, later: int) -> dict[date, tuple[Figure, Figure]]:
    """The amounts at two ages, for each year that has both."""
    return {year: (row[age], row[later]) for year, row in triangle.items() if age in row and later in row}


def triangle_ages(triangle: Triangle) -> list[int]:
    """Every age that some year has reached, youngest first."""
    return sorted({age for amounts in triangle.values() for age in amounts})


def period_months(triangle: Triangle) -> int:
    """How long a triangle's rows are: 12 months, 6 or 3."""
    gaps = ((later.year - end.year) * 12 + later.month - end.month for end, later in pairwise(sorted(triangle)))
    return min((gap for gap in gaps if gap in PERIOD_NAMES), default=12)


def name_triangle(scope: Scope, triangle: Triangle, format: Format = COUNT) -> Triangle:
    """The triangle with its amounts named. Ids are <year>.<age>."""
    keys = {year: origin_key(triangle, year) for year in triangle}
    period = PERIOD_NAMES[period_months(triangle)]
    return {
        year: {
            age: scope.put(f"{keys[year]}.{age}", amount, f"{period} ending {year:%m/%d/%Y} at {age} months", format)
            for age, amount in amounts.items()
        }
        for year, amounts in triangle.items()
    }


def link_ratios(scope: Scope, triangle: Triangle, average: Average) -> LinkRatios:
    """Name a triangle of unnamed amounts and average its age-to-age ratios."""
    triangle = name_triangle(scope("triangle"), triangle)
    ages, average = triangle_ages(triangle), replace(average, period=PERIOD_NAMES[period_months(triangle)])
    ratios: dict[date, dict[int, Figure | None]] = {year: {} for year in triangle}
    averages = {}
    for age, later in pairwise(ages):
        pairs = amounts_between(triangle, age, later)
        for year, (start, end) in pairs.items():
            key = f"ratio.{origin_key(triangle, year)}.{age}"
            label = f"link ratio {later}:{age}, {average.period} ending {year:%m/%d/%Y}"
            ratios[year][age] = None
            if start.value:
                ratios[year][age] = scope.rounded(key, link_ratio(start, end), label, FACTOR, kind=LINK_RATIOS)
        column = {year: ratios[year][age] for year in pairs}
        mean = average.of(list(pairs.values()), list(column.values()))
        if mean is None:
            mean = constant(1)
            scope.warn(
                f"no link ratio from {age} months is defined, so 1.000 is used.",
                code="no-link-ratio",
                key=f"{scope.prefix}average.{age}",
                values=[age],
            )
        warn_of_outliers(scope, triangle, (age, later), column, average)
        averages[age] = name_average(scope, age, later, mean)
    return LinkRatios(triangle, ages, ratios, averages, average)


def name_average(scope: Scope, age: int, later: int, mean: Figure) -> Figure:
    """Name the average link ratio between two ages."""
    return scope.rounded(f"average.{age}", mean, f"average link ratio {later}:{age}", FACTOR, kind=LINK_AVERAGES)


def warn_of_outliers(
    scope: Scope, triangle: Triangle, ages: tuple[int, int], column: Mapping[date, Figure | None], average: Average
) -> None:
    """Warn of each outlying ratio among the years that are averaged."""
    age, later = ages
    defined = {year: ratio for year, ratio in column.items() if ratio}
    for year, middle in outlying(defined):
        if year in average.latest(list(column)):
            scope.warn(
                f"the link ratio {later}:{age} of the {average.period} ending {year} is "
                f"{FACTOR.text(defined[year].value)}, far from the median of {FACTOR.text(middle)}.",
                code="outlying-link-ratio",
                source=triangle[year][later].source or Source(key=scope.title),
                values=[year, age, defined[year], middle],
            )


def factors_to_ultimate(
    scope: Scope, links: Mapping[int, Figure], last_age: int, tail: Figure | int
) -> dict[int, Figure]:
    """The factor to ultimate from each age, youngest first: a running product, back from the tail."""
    later = scope.put(f"to_ultimate.{last_age}", tail, f"factor from {last_age} months to ultimate", FACTOR)
    factors = {last_age: later}
    for age in sorted(links, reverse=True):
        label = f"factor from {age} months to ultimate"
        later = scope.rounded(f"to_ultimate.{age}", links[age] * later, label, FACTOR, kind=LINK_PRODUCTS)
        factors[age] = later
    return dict(sorted(factors.items()))


def age_of(triangle: Triangle, year: date) -> int:
    """A year's age at the latest evaluation."""
    if not triangle.get(year):
        sources = (amount.source for amounts in triangle.values() for amount in amounts.values())
        file = next((source.file for source in sources if source), "")
        named = f"its triangle, {file}," if file else "its triangle"
        raise CalculationError(
            f"The experience has a year ending {year:%m/%d/%Y}, but {named} does not.",
            code="year-not-in-triangle",
            about=Source(file) if file else None,
        )
    return max(triangle[year])
