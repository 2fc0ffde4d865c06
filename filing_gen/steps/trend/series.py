"""Series over time: reading them, their yearly changes, and their fits."""

from collections.abc import Mapping, Sequence
from datetime import date

from filing_gen.checks.results import warn_if_unusual
from filing_gen.document import day_label
from filing_gen.figures import ANNUAL_TREND, CHANGE, Figure, Format, Scope
from filing_gen.inputs import DataTable
from filing_gen.inputs.values import measures
from filing_gen.methods.trend import ExponentialFit, exponential_fit
from filing_gen.steps.yearly import YEAR_ENDING

TimeSeries = Mapping[date, Figure]


def read_series(scope: Scope, table: DataTable, column: str, format: Format, by: str = YEAR_ENDING) -> TimeSeries:
    """A column by date. Ids end in the year and month: 2019_12."""
    return name_series(scope, {day: row.number(column) for day, row in table.by_date(by).items()}, format)


def name_series(scope: Scope, series: TimeSeries, format: Format) -> TimeSeries:
    """Name each point by its year and month."""
    return {day: scope.put(f"{day:%Y_%m}", figure, day_label(day), format) for day, figure in series.items()}


def yearly_changes(scope: Scope, series: TimeSeries, *, with_first_year: bool = False) -> TimeSeries:
    """Changes over a year, at the month of the latest point and, if asked, for the series' first year too."""
    by_month = {(day.year, day.month): figure for day, figure in series.items()}
    days = [day for day in series if (day.year - 1, day.month) in by_month]
    shown = [day for day in days if day.month == days[-1].month or (with_first_year and day == days[0])]
    return name_series(scope, {day: series[day] / by_month[day.year - 1, day.month] - 1 for day in shown}, CHANGE)


def annual_change(
    scope: Scope, fit: ExponentialFit, *, key: str = "", label: str = "", format: Format = ANNUAL_TREND
) -> Figure:
    """A fit's annual change, as fit.<points> unless it has a `key`. One that is very steep is warned of."""
    points = len(fit.days)
    label = label or f"annual change, {points}-point fit"
    change = scope.rounded(key or f"fit.{points}", fit.annual_change, label, format)
    return warn_if_unusual(scope, change, measures.FITTED_TREND)


def annual_changes(scope: Scope, series: TimeSeries, points: Sequence[int]) -> dict[int, Figure]:
    """The annual change of an exponential fit to each number of latest points."""
    return {count: annual_change(scope, exponential_fit(series, count)) for count in points}
