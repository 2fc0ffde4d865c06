"""Development by the modified Bondy method, which estimates missing ratios and gives each year its own factor."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import FACTOR, Figure, Scope
from filing_gen.methods.bondy import YEARS_AVERAGED, bondy_link_ratios
from filing_gen.methods.development import Pattern, Triangle, age_of

from .chain_ladder import Developed, select_links, with_precision
from .settings import BondySettings


@dataclass(frozen=True)
class YearFactors:
    """A pattern, with the age and the factor to ultimate of each recent year."""

    pattern: Pattern
    ages: Mapping[date, int]
    by_year: Mapping[date, Figure]


@dataclass(frozen=True)
class DevelopedYears:
    """A triangle's development, `links`, with each recent year's `factors` and the three-year `means` named."""

    links: Developed
    means: Mapping[int, Figure]
    factors: YearFactors

    def reported(self, year: date) -> Figure:
        """A year's amount on the latest diagonal."""
        return self.links.triangle[year][self.factors.ages[year]]

    def ultimate(self, year: date) -> Figure:
        """That amount, developed."""
        return self.reported(year) * self.factors.by_year[year]


def develop_by_bondy(scope: Scope, triangle: Triangle, settings: BondySettings, *, from_age: int = 0) -> Developed:
    """A named triangle, developed as `develop` does it, but with estimates for the ratios that are lacking."""
    links = bondy_link_ratios(with_precision(scope, settings), triangle, settings.averaging, from_age=from_age)
    return select_links(scope, links, settings)


def develop_years(scope: Scope, developed: Developed, years: Sequence[date]) -> DevelopedYears:
    """The factors of `years` and of the latest five. Ids are factor.<year> and mean.<age>."""
    means = {
        age: scope.rounded(f"mean.{age}", mean, f"three-year mean ratio from {age} months", FACTOR)
        for age, mean in developed.means.items()
    }
    shown = sorted({*list(developed.triangle)[-YEARS_AVERAGED:], *years})
    return DevelopedYears(developed, means, year_factors(scope, developed.pattern, developed.triangle, shown))


def year_factors(scope: Scope, pattern: Pattern, triangle: Triangle, years: Sequence[date]) -> YearFactors:
    """Each year's factor to ultimate, from its age in the triangle. Ids are factor.<year>."""
    ages = {year: age_of(triangle, year) for year in years}
    by_year = {
        year: scope.rounded(f"factor.{year.year}", pattern.from_age(age), f"factor to ultimate, {year.year}", FACTOR)
        for year, age in ages.items()
    }
    return YearFactors(pattern, ages, by_year)
