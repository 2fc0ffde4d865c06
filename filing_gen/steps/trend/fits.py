"""Exponential fits to the series behind a trend, over several windows, and their exhibit."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from filing_gen.document import Block, Chart, Series, Table, day_label, total_row
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import Rows
from filing_gen.figures import CHANGE, Figure, Format, Scope, Source, slug
from filing_gen.figures.names import capitalized
from filing_gen.inputs import InputError
from filing_gen.methods.trend import ExponentialFit, exponential_fit, points_a_year
from filing_gen.steps.yearly import YEAR_ENDING

from .factors import SERIES
from .series import TimeSeries, annual_change, name_series
from .windows import Choice, Window, find_window, points_left_out

LOSS_RATIO = "Loss ratio"
"""The heading of losses that are measured against premium, for want of exposures."""
AT_CURRENT_RATES, ON_LEVEL = "Premium at current rates", "On-level factor"
_UNITS = {"Frequency": "Claims per exposure", "Average exposure": "Average exposure", LOSS_RATIO: "Ratio to premium"}


@dataclass(frozen=True)
class LeftOut:
    """The `days` that are left out of the fits of some `series`, for one `reason`."""

    days: Sequence[date]
    series: Sequence[str]
    reason: str


@dataclass(frozen=True)
class TrendData:
    """The data behind a trend, and its fits.

    - `amounts` and the `series` that are fitted are by heading. A lone series has its `yearly` changes.
    - `fits` are by series and then by the key of each of the `windows`: a number of points, or a range.
    - `used` is the window that gives a series its trend. Each of the `curves` is over that, or else the longest.
    - `is_of_ultimates` says that the series are the filing's own ultimate losses, and `is_earned` that their
      premium is earned and not written. The `notes` say what the points are.
    """

    amounts: Mapping[str, TimeSeries]
    series: Mapping[str, TimeSeries]
    windows: Sequence[Window]
    fits: Mapping[str, Mapping[int | str, Figure]]
    used: Mapping[str, Window]
    drawn: Mapping[str, Window]
    curves: Mapping[str, TimeSeries]
    yearly: TimeSeries
    left_out: Sequence[LeftOut] = ()
    is_of_ultimates: bool = False
    units: Mapping[str, str] = field(default_factory=dict)
    is_earned: bool = False
    notes: Sequence[str] = ()

    @property
    def days(self) -> list[date]:
        """The end of each point's year."""
        return list(next(iter(self.series.values())))

    @property
    def charted(self) -> int:
        """How many points the first series' curve is fitted over."""
        return len(next(iter(self.drawn.values())).days)

    def is_product(self, heading: str) -> bool:
        """Whether an amount is another times its on-level factor."""
        return heading == AT_CURRENT_RATES and ON_LEVEL in self.amounts

    def heading_of(self, subject: str) -> str:
        """The heading of the series that measures the whole of a subject's trend."""
        return LOSS_RATIO if LOSS_RATIO in self.series else SERIES[subject]

    def chosen(self, series: str) -> Figure | None:
        """The fit that the settings choose as a series' trend."""
        return self.fits[series][self.used[series].key] if series in self.used else None


def fit_series(
    scope: Scope,
    amounts: Mapping[str, TimeSeries],
    series: Mapping[str, TimeSeries],
    *,
    windows: Sequence[int | str],
    choices: Mapping[str, Choice],
    source: Source,
) -> TrendData:
    """Fits over `windows`, or over a usual few, and over those that the `choices` use. `source` is the data's.

    Ids are <heading>.fit.<points>, <heading>.fit.<year>_<month>_to_<year>_<month> and <heading>.curve.<year>_<month>.
    """
    days = list(next(iter(series.values())))
    step = points_a_year(days, f"The series in {source}")
    omitted = {name: points_left_out(choices[name], days, str(source)) for name in series}
    fitted = [name for name in series if choices[name].needs_fit(days)]
    used = {name: _used(fit, days, omitted[name], source) for name in fitted if (fit := choices[name].fit)}
    shown = _windows_shown(scope, days, step, windows, used.values(), source)
    fits: dict[str, dict[int | str, Figure]] = {}
    drawn, curves = {}, {}
    for name, points in series.items():
        at = scope(slug(name), name.lower())
        found = {window: _fit(points, window, omitted[name]) for window in shown if _can_fit(window, omitted[name])}
        if not found:
            raise InputError(f"{source} has too few points left to fit", code="too-few-points", about=source)
        fits[name] = {
            window.key: annual_change(at, fit, key=f"fit.{window.key}", label=f"annual change, {window.fit_name}")
            for window, fit in found.items()
        }
        drawn[name] = used.get(name) or max(found, key=lambda window: len(window.days))
        curve = found[drawn[name]].curve(days[days.index(drawn[name].days[0]) :])
        curves[name] = name_series(at("curve", "fitted"), curve, _format_of(points))
    yearly = _yearly_changes(scope, series, step)
    return TrendData(amounts, series, shown, fits, used, drawn, curves, yearly, _by_reason(omitted))


def _format_of(points: TimeSeries) -> Format:
    """The format of a series, without any further places that one point was given to."""
    formats = [point.format or Format() for point in points.values()]
    return min(formats, key=lambda format: format.places)


def _fit(points: TimeSeries, window: Window, omitted: Collection[date]) -> ExponentialFit:
    return exponential_fit({day: points[day] for day in window.days}, without=omitted)


def _can_fit(window: Window, omitted: Collection[date]) -> bool:
    return sum(day not in omitted for day in window.days) > 1


def _used(setting: int | str, days: Sequence[date], omitted: Collection[date], source: Source) -> Window:
    if (window := find_window(setting, days)) is None:
        text = f"{_too_few(setting, days, source)}. Fit fewer points, or select the trend"
        raise InputError(text, code="too-few-points", about=source)
    if not _can_fit(window, omitted):
        text = f"{source} has under two points left for the {window.fit_name}"
        raise InputError(text, code="too-few-points", about=source)
    return window


def _too_few(setting: int | str, days: Sequence[date], source: Source) -> str:
    if isinstance(setting, int):
        return f"{source} has {len(days)} points, too few for a {setting}-point fit"
    return f"{source} has points from {days[0]} to {days[-1]}, which do not give a fit to {setting}"


def _windows_shown(
    scope: Scope,
    days: Sequence[date],
    a_year: int,
    asked: Sequence[int | str],
    used: Collection[Window],
    source: Source,
) -> list[Window]:
    """The windows, longest of the latest first and then the ranges. `a_year` is how many points fall in each year."""
    # The windows are for all of a coverage's tables, which need not be as long as each other.
    found = {setting: find_window(setting, days) for setting in asked}
    for setting in (setting for setting, window in found.items() if not window and isinstance(setting, str)):
        text = f"{_too_few(setting, days, source)}, so that is not shown."
        scope.warn(text, code="too-few-points", about=source, values=[setting, days[0], days[-1]])
    usual = {1: (10, 7, 5, 3), 2: (12, 10, 8, 6, 4)}.get(a_year, [a_year * n // 2 for n in (10, 8, 6, 4, 3, 2)])
    shown = list(filter(None, found.values())) or [Window(tuple(days[-count:])) for count in (len(days), *usual)]
    every = dict.fromkeys([*shown, *used])
    latest = sorted((window for window in every if not window.is_dated), key=lambda window: window.days[0])
    return [*latest, *(window for window in every if window.is_dated)]


def _yearly_changes(scope: Scope, series: Mapping[str, TimeSeries], step: int) -> TimeSeries:
    if len(series) > 1:
        return {}
    (points,) = series.values()
    days = list(points)
    changes = {day: points[day] / points[before] - 1 for before, day in zip(days, days[step:], strict=False)}
    return name_series(scope("yearly", "change over a year"), changes, CHANGE)


def _by_reason(omitted: Mapping[str, Mapping[date, str]]) -> list[LeftOut]:
    """The points that are left out, gathered by their reason and the series that they are left out of."""
    series: dict[tuple[date, str], list[str]] = {}
    for name, reasons in omitted.items():
        for day, reason in reasons.items():
            series.setdefault((day, reason), []).append(name)
    days: dict[tuple[str, tuple[str, ...]], list[date]] = {}
    for (day, reason), names in sorted(series.items()):
        days.setdefault((reason, tuple(names)), []).append(day)
    return [LeftOut(each, names, reason) for (reason, names), each in days.items()]


def trend_data_blocks(data: TrendData, selections: Mapping[str, Mapping[str, Figure]]) -> list[Block]:
    """The points, the fits above the `selections`, which are by label and then series, and a chart of each series."""
    points = Columns(data.days)
    for name, amounts in data.amounts.items():
        points.add(name, name, amounts, formula=data.is_product(name))
    for name, series in data.series.items():
        points.add(name, name, series, formula=True)
    points.add("yearly", "Change over a year", data.yearly)
    marks = {
        day: ", ".join(points.numbers[name] for name in data.series if name in without)
        for day in data.days
        if (without := {name for each in data.left_out if day in each.days for name in each.series})
    }
    points.add("left_out", "Left out of the fits of", marks)
    names = list(dict.fromkeys([*data.series, *(name for each in selections.values() for name in each)]))
    rows: Rows = [
        [window.label, *(data.fits.get(name, {}).get(window.key) for name in names)] for window in data.windows
    ]
    rows += [total_row(label, *map(each.get, names)) for label, each in selections.items()]
    notes = ["Each fit is without those of its points that the table above marks as left out."] if marks else []
    drawn = [name for name in data.series if name in ("Frequency", "Severity") or len(data.series) < 3]
    fits = Table(["Exponential fit", *names], rows, "Annual trend", notes)
    return [points.table("Trend data", notes=data.notes), fits, *(_chart(data, name) for name in drawn)]


def _chart(data: TrendData, name: str) -> Chart:
    window = data.drawn[name]
    legend = capitalized(window.fit_name) if window.is_dated else f"{len(window.days)}-point exponential fit"
    omitted = sorted({day for each in data.left_out if name in each.series for day in each.days if day in window.days})
    if omitted:
        legend += f", without {day_label(omitted[0])}" if len(omitted) == 1 else f", without {len(omitted)} points"
    lines = [
        Series("Actual", list(data.series[name].values())),
        Series(legend, list(data.curves[name].values()), fitted=True),
    ]
    unit = data.units.get(name) or _UNITS.get(name, "Dollars")
    return Chart(name, [day_label(day) for day in data.days], lines, YEAR_ENDING, unit)
