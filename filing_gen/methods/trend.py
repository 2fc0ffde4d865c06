"""Trend: exponential fits, projection periods and trend factors."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import (
    CalculationError,
    Figure,
    add_months,
    date_figure,
    exp,
    intercept,
    log,
    r_squared,
    slope,
    years_between,
)


@dataclass(frozen=True)
class ExponentialFit:
    """Y = A × B^X, by least squares on ln Y, with X counting the points from 1. Its figures are unnamed."""

    days: Sequence[date]
    logs: Sequence[Figure]
    growth: Figure
    points_a_year: int

    @property
    def annual_change(self) -> Figure:
        return exp(self.growth * self.points_a_year) - 1

    @property
    def r_squared(self) -> Figure:
        return r_squared(self.logs, range(1, len(self.logs) + 1))

    def fitted(self) -> dict[date, Figure]:
        level = intercept(self.logs, range(1, len(self.logs) + 1))
        return {day: exp(level + self.growth * x) for x, day in enumerate(self.days, 1)}


def points_a_year(days: Sequence[date], what: str = "A trend series") -> int:
    """How often a series is observed. A gap would bend a fit, so it is refused."""
    months = [day.year * 12 + day.month for day in days]
    if len(months) < 2:
        raise CalculationError(f"{what} needs at least two dates.")
    step = months[-1] - months[-2]
    for position in range(1, len(months)):
        if step not in (1, 3, 6, 12) or months[position] - months[position - 1] != step:
            raise CalculationError(
                f"{what} must be evenly spaced by month, quarter, half-year or year: "
                f"see {days[position - 1]:%m/%d/%Y} and {days[position]:%m/%d/%Y}."
            )
    return 12 // step


def exponential_fit(series: Mapping[date, Figure], points: int | None = None) -> ExponentialFit:
    """Fit the latest `points` of a series, or all of it."""
    days = list(series)[-points:] if points else list(series)
    first = series[days[0]]
    what = f"The series in {first.source.file}" if first.source else f"The series of {first.id}"
    if points and len(days) < points:
        raise CalculationError(f"{what} has {len(days)} points, too few for a {points}-point fit.")
    spacing = points_a_year(days, what)
    logs = [log(series[day]) for day in days]
    return ExponentialFit(days, logs, slope(logs, range(1, len(logs) + 1)), spacing)


def average_accident_date(year_ending: date) -> Figure:
    """The middle of the year."""
    return add_months(date_figure(year_ending) + 1, -6)


def average_writing_date(year_ending: date) -> Figure:
    """For the annual policies that were earned in the year: its first day."""
    return add_months(date_figure(year_ending) + 1, -12)


def future_accident_date(trend_date: Figure) -> Figure:
    """Annual policies written for a year have their average accident a year after the first is written."""
    return add_months(trend_date, 12)


def future_writing_date(trend_date: Figure) -> Figure:
    return add_months(trend_date, 6)


def trend_factor(annual_change: Figure, years: Figure) -> Figure:
    return (1 + annual_change) ** years


def combined_change(first: Figure, second: Figure) -> Figure:
    """Two changes compounded, such as severity and frequency."""
    return (1 + first) * (1 + second) - 1


def net_trend(loss: Figure, premium: Figure) -> Figure:
    return (1 + loss) / (1 + premium) - 1


def quarter_midpoint(quarter_ending: Figure) -> Figure:
    return add_months(quarter_ending + 1, -2) + 14


def months_between(start: Figure, end: Figure) -> Figure:
    """To the half month, as between the middle of a quarter and the first of a month."""
    return (years_between(start, end) * 24).round(0) / 2
