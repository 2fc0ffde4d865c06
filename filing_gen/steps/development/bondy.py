"""A triangle, taken to ultimate by the modified Bondy method, which estimates the ratios that are lacking."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import FACTOR, Figure, Scope
from filing_gen.methods.bondy import YEARS_AVERAGED, BondyDevelopment, Pattern, develop
from filing_gen.methods.development import Triangle, age_of

from .settings import BondySettings


@dataclass(frozen=True)
class YearFactors:
    """A pattern, with the age and the factor to ultimate of each recent year."""

    pattern: Pattern
    ages: Mapping[date, int]
    by_year: Mapping[date, Figure]


@dataclass(frozen=True)
class BondyDeveloped:
    """`means` are of the latest three real ratios, for comparison."""

    links: BondyDevelopment
    means: Mapping[int, Figure]
    factors: YearFactors

    def reported(self, year: date) -> Figure:
        """A year's amount on the latest diagonal."""
        return self.links.triangle[year][self.factors.ages[year]]

    def ultimate(self, year: date) -> Figure:
        """That amount, developed."""
        return self.reported(year) * self.factors.by_year[year]


def develop_by_bondy(
    scope: Scope, triangle: Triangle, settings: BondySettings, *, years: Sequence[date]
) -> BondyDeveloped:
    """Develop a named triangle, with factors for `years` and for the latest five."""
    links = develop(scope, triangle, round_steps=True, average=settings.method, tail=settings.tail)
    means = {
        age: scope.rounded(f"mean.{age}", mean, f"three-year mean ratio from {age} months", FACTOR)
        for age, mean in links.means.items()
    }
    shown = sorted({*list(triangle)[-YEARS_AVERAGED:], *years})
    return BondyDeveloped(links, means, year_factors(scope, links.pattern, triangle, shown))


def year_factors(scope: Scope, pattern: Pattern, triangle: Triangle, years: Sequence[date]) -> YearFactors:
    """Each year's factor to ultimate, from its age in the triangle. Ids are factor.<year>."""
    ages = {year: age_of(triangle, year) for year in years}
    by_year = {
        year: scope.rounded(f"factor.{year.year}", pattern.from_age(age), f"factor to ultimate, {year.year}", FACTOR)
        for year, age in ages.items()
    }
    return YearFactors(pattern, ages, by_year)
