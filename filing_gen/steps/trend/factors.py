"""Trend factors: an annual rate compounded over each year's period, in one step or in two."""

from dataclasses import dataclass
from datetime import date

from filing_gen.figures import FACTOR, Figure, Scope, years_between
from filing_gen.methods.by_year import ByYear, name_years
from filing_gen.methods.trend import trend_factor

from .periods import Periods

SERIES = {"loss": "Pure premium", "premium": "Average premium", "exposure": "Average exposure"}
"""The heading under which the trend data has each subject."""


@dataclass(frozen=True)
class AnnualTrend:
    """An annual `rate` of trend, which combines `frequency` and `severity` where there are those.

    `fitted` are the headings of the series whose rates come straight from a fit, and are not selected.
    """

    rate: Figure
    frequency: Figure | None = None
    severity: Figure | None = None
    fitted: tuple[str, ...] = ()

    @property
    def is_fitted(self) -> bool:
        """Whether nothing of it is selected."""
        return len(self.fitted) == (2 if self.frequency else 1)

    def by_series(self, subject: str, heading: str = "") -> dict[str, Figure]:
        """The rates, under the headings of the trend data. That of the whole is the subject's, or else `heading`."""
        each = {"Frequency": self.frequency, "Severity": self.severity, heading or SERIES[subject]: self.rate}
        return {name: rate for name, rate in each.items() if rate}


@dataclass(frozen=True)
class SecondStep:
    """The second step of a trend: from `start`, where the first ends, to the prospective date."""

    annual: AnnualTrend
    start: Figure
    years: Figure
    factor: Figure


def trend_factors(
    scope: Scope, rate: Figure, periods: Periods, *, key: str = "trend_factor", label: str = "trend factor"
) -> dict[date, Figure]:
    """An annual rate compounded over each year's period. Ids are <key>.<year>."""
    compounded = {year: trend_factor(rate, span) for year, span in periods.years.items()}
    return name_years(scope, key, compounded, label, FACTOR)


def add_second_step(
    scope: Scope, first: ByYear, annual: AnnualTrend, *, start: Figure, end: Figure
) -> tuple[SecondStep, dict[date, Figure]]:
    """The step that follows the `first` factors, and the factors of both together.

    Ids are projected_years, projected_factor and factor.<year>.
    """
    span = years_between(start, end)
    span = scope.rounded("projected_years", span, "years of the second step", FACTOR, kind="trend_years")
    factor = scope.rounded("projected_factor", trend_factor(annual.rate, span), "factor of the second step", FACTOR)
    both = name_years(scope, "factor", {year: step * factor for year, step in first.items()}, "factor", FACTOR)
    return SecondStep(annual, start, span, factor), both
