"""Trend: exponential fits, projection periods and trend factors."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from math import floor

from filing_gen.figures import (
    DATE,
    CalculationError,
    Figure,
    Operand,
    Operation,
    add_months,
    apply,
    constant,
    date_figure,
    exp,
    intercept,
    is_part,
    log,
    months_in,
    r_squared,
    slope,
    years_between,
)
from filing_gen.figures.operations import SUM


def _half_of_months_after(serial: Decimal, months: Decimal) -> Decimal:
    whole = floor(months / 2)
    return add_months(constant(serial), whole).value + floor(15 * (months - 2 * whole))


_HALF_OF_MONTHS_AFTER = Operation(
    "half of the months after", _half_of_months_after, "EDATE({0},INT(({1})/2))+INT(15*MOD({1},2))", SUM
)


@dataclass(frozen=True)
class ExponentialFit:
    """Y = A × B^X, by least squares on ln Y, with X counting the points from 1. Its figures are unnamed.

    `places` are the values of X, which skip any point that is left out.
    """

    days: Sequence[date]
    logs: Sequence[Figure]
    growth: Figure
    points_a_year: int
    places: Sequence[int]

    @property
    def annual_change(self) -> Figure:
        """The fitted growth over a year."""
        return exp(self.growth * self.points_a_year) - 1

    @property
    def r_squared(self) -> Figure:
        """How much of the variation in the logarithms the fit explains."""
        return r_squared(self.logs, self.places)

    def fitted(self) -> dict[date, Figure]:
        """The curve at each of the dates fitted."""
        return self.curve(self.days)

    def curve(self, days: Sequence[date]) -> dict[date, Figure]:
        """The curve at evenly spaced dates, of which the first is the first of the fit's."""
        level = intercept(self.logs, self.places)
        return {day: exp(level + self.growth * x) for x, day in enumerate(days, 1)}


def points_a_year(days: Sequence[date], what: str = "A trend series") -> int:
    """How often a series is observed. A gap would bend a fit, so it is refused."""
    months = [day.year * 12 + day.month for day in days]
    if len(months) < 2:
        raise CalculationError(f"{what} needs at least two dates.", code="too-little-data")
    step = months[-1] - months[-2]
    for position in range(1, len(months)):
        if step not in (1, 3, 6, 12) or months[position] - months[position - 1] != step:
            raise CalculationError(
                f"{what} must be evenly spaced by month, quarter, half-year or year: "
                f"see {days[position - 1]:%m/%d/%Y} and {days[position]:%m/%d/%Y}.",
                code="uneven-periods",
            )
    return 12 // step


def exponential_fit(
    series: Mapping[date, Figure], points: int | None = None, *, without: Collection[date] = ()
) -> ExponentialFit:
    """Fit the latest `points` of a series, or all of it, `without` some of those points."""
    days = list(series)[-points:] if points else list(series)
    first = series[days[0]]
    what = f"The series in {first.source.file}" if first.source else f"The series of {first.id}"
    if points and len(days) < points:
        raise CalculationError(
            f"{what} has {len(days)} points, too few for a {points}-point fit.", code="too-little-data"
        )
    spacing = points_a_year(days, what)
    places = [place for place, day in enumerate(days, 1) if day not in without]
    logs = [log(series[day]) for day in days if day not in without]
    return ExponentialFit(days, logs, slope(logs, places), spacing, places)


def average_accident_date(year_ending: date) -> Figure:
    """The middle of the year, or of the part of it that is in the experience."""
    if is_part(year_ending):
        return half_of_months_after(add_months(date_figure(year_ending) + 1, -12), months_in(year_ending))
    return add_months(date_figure(year_ending) + 1, -6)


def half_of_months_after(day: Figure, months: Operand) -> Figure:
    """Half of so many months later, or earlier if they are negative. Half a month is 15 days."""
    later = apply(_HALF_OF_MONTHS_AFTER, day, months)
    later.format = DATE
    return later


def future_accident_date(trend_date: Figure, policy_term: Operand = 12, months_in_force: Operand = 12) -> Figure:
    """The average accident of policies that are written evenly from the trend date, for `months_in_force`."""
    return half_of_months_after(trend_date, constant(policy_term) + months_in_force)


def future_writing_date(trend_date: Figure, months_in_force: Operand = 12) -> Figure:
    """The average date on which those policies are written."""
    return half_of_months_after(trend_date, months_in_force)


def trend_factor(annual_change: Figure, years: Figure) -> Figure:
    """An annual change compounded over so many years."""
    return (1 + annual_change) ** years


def combined_change(first: Figure, second: Figure) -> Figure:
    """Two changes compounded, such as severity and frequency."""
    return (1 + first) * (1 + second) - 1


def net_trend(loss: Figure, premium: Figure) -> Figure:
    """The annual change in the ratio of losses to premium."""
    return (1 + loss) / (1 + premium) - 1


def quarter_midpoint(quarter_ending: Figure) -> Figure:
    """The 15th of the quarter's middle month."""
    return add_months(quarter_ending + 1, -2) + 14


def months_between(start: Figure, end: Figure) -> Figure:
    """To the half month, as between the middle of a quarter and the first of a month."""
    return (years_between(start, end) * 24).round(0) / 2
