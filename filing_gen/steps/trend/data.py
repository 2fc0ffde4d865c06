"""The data behind a selected trend: its series, exponential fits over several windows, and their exhibit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from filing_gen.document import Block, Chart, Series, Table, day_label, total_row
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import Rows
from filing_gen.figures import CHANGE, COUNT, DOLLARS, Figure, Format, Scope, slug
from filing_gen.inputs import DataRow, DataTable, InputError, TableSpec, columns
from filing_gen.inputs.schema import DATE, ColumnKind, Steady, optional
from filing_gen.inputs.tables.required import positive
from filing_gen.inputs.values import measures
from filing_gen.methods.trend import exponential_fit, points_a_year
from filing_gen.steps.yearly import YEAR_ENDING, YearTable

from ..rounding import MONEY
from .series import TimeSeries, annual_changes, name_series

# Not of the form "amount", since trend data may run past the date at which the losses are valued.
_VOLUME = optional(ColumnKind("number", measure=measures.AMOUNT, steady=Steady(2.5, floor=60)))
_AVERAGE = optional(columns.AVERAGE_CLAIM)
_FORMATS = {
    "Exposure": COUNT,
    "Claims": COUNT,
    "Losses": DOLLARS,
    "Premium at current rates": DOLLARS,
    "Frequency": Format(4),
    "Severity": MONEY,
    "Pure premium": MONEY,
    "Average premium": MONEY,
    "Average exposure": Format(2),
}
_QUOTIENTS = {
    "Frequency": ("Claims", "Exposure"),
    "Severity": ("Losses", "Claims"),
    "Pure premium": ("Losses", "Exposure"),
    "Average premium": ("Premium at current rates", "Exposure"),
    "Average exposure": ("", ""),
}
LOSS_TREND = TableSpec(
    "loss_trend",
    "Losses for years that end each quarter, half-year or year: the amounts, or their ratios",
    {
        YEAR_ENDING: DATE,
        **dict.fromkeys(("Exposure", "Claims", "Losses"), _VOLUME),
        "Frequency": optional(columns.FREQUENCY),
        **dict.fromkeys(("Severity", "Pure premium"), _AVERAGE),
    },
    when="to show fits beside the loss trend",
    yearly=True,
)
PREMIUM_TREND = TableSpec(
    "premium_trend",
    "Written premium at current rates and written exposure, or their ratio, for years that end likewise",
    {YEAR_ENDING: DATE, "Premium at current rates": _VOLUME, "Exposure": _VOLUME, "Average premium": _AVERAGE},
    when="to show fits beside the premium trend",
    yearly=True,
)
EXPOSURE_TREND = TableSpec(
    "exposure_trend",
    "The average payroll, sales or other exposure that moves with inflation, or an index of it",
    {YEAR_ENDING: DATE, "Average exposure": columns.INDEX},
    when="to show fits beside the exposure trend",
    yearly=True,
)


@dataclass(frozen=True)
class TrendData:
    """The data behind a trend, and its fits.

    `amounts` and the `series` that are fitted are by heading. `fits` are by series and then number of points.
    `curves` are the fits over the `charted` number of points. A lone series has its `yearly` changes.
    """

    amounts: Mapping[str, TimeSeries]
    series: Mapping[str, TimeSeries]
    fits: Mapping[str, Mapping[int, Figure]]
    charted: int
    curves: Mapping[str, TimeSeries]
    yearly: TimeSeries

    @property
    def days(self) -> list[date]:
        """The end of each point's year."""
        return list(next(iter(self.series.values())))


def fit_trend_data(
    scope: Scope, table: DataTable, *, windows: Sequence[int] = (), used: int | None = None
) -> TrendData:
    """Fits over `windows`, or over a usual few, and over the number of points `used` for the selection.

    Ids are <heading>.<year>_<month>, <heading>.fit.<points> and <heading>.curve.<year>_<month>.
    """
    rows = YearTable(table).rows
    step = points_a_year(list(rows), f"The series in {table.file}")
    counts = _points_to_fit(table, len(rows), step, windows, used)
    places = {name: scope(slug(name), name.lower()) for name in _FORMATS}
    given, series = _read_columns(places, table, rows)
    charted, yearly = used or max(counts), {}
    if len(series) == 1:
        (points,), days = series.values(), list(rows)
        yearly = {day: points[day] / points[before] - 1 for before, day in zip(days, days[step:], strict=False)}
    return TrendData(
        amounts=given,
        series=series,
        fits={name: annual_changes(places[name], each, sorted(counts, reverse=True)) for name, each in series.items()},
        charted=charted,
        curves={
            name: name_series(places[name]("curve", "fitted"), exponential_fit(each, charted).fitted(), _FORMATS[name])
            for name, each in series.items()
        },
        yearly=name_series(scope("yearly", "change over a year"), yearly, CHANGE),
    )


def _points_to_fit(table: DataTable, points: int, a_year: int, windows: Sequence[int], used: int | None) -> set[int]:
    """The lengths of the fits, for a table with so many `points`, of which `a_year` fall in each year."""
    usual = {1: (10, 7, 5, 3), 2: (12, 10, 8, 6, 4)}.get(a_year, [a_year * n // 2 for n in (10, 8, 6, 4, 3, 2)])
    # The windows are for all of a coverage's tables, which need not be as long as each other.
    counts = {count for count in windows if count <= points} or {points, *(n for n in usual if n < points)}
    if used and used > points:
        text = f"{table.file} has {points} points, too few for a {used}-point fit"
        raise InputError(text, code="too-few-points", about=table.source)
    return counts | {used} if used else counts


def _read_columns(
    places: Mapping[str, Scope], table: DataTable, rows: Mapping[date, DataRow]
) -> tuple[dict[str, TimeSeries], dict[str, TimeSeries]]:
    """The amounts, and the averages to fit. An average that is not given is divided out of the amounts."""
    known = (table.header.notation.spec or LOSS_TREND).columns
    amounts = {
        name: name_series(places[name], {day: positive(row, name) for day, row in rows.items()}, format)
        for name, format in _FORMATS.items()
        if name in known and any(row.has(name) for row in rows.values())
    }
    series = {}
    for name, (top, bottom) in _QUOTIENTS.items():
        if name in amounts:
            series[name] = amounts.pop(name)
        elif top in amounts and bottom in amounts:
            quotients = {day: amounts[top][day] / amounts[bottom][day] for day in rows}
            series[name] = {
                day: places[name].rounded(f"{day:%Y_%m}", quotient, day_label(day), _FORMATS[name])
                for day, quotient in quotients.items()
            }
    if not series:
        text = "there is nothing to fit: expected an average, or an amount and what it is divided by"
        raise table.error(text, code="missing-column")
    return amounts, series


def trend_data_blocks(data: TrendData, selections: Mapping[str, Mapping[str, Figure]]) -> list[Block]:
    """The points, the fits above the `selections`, which are by label and then series, and a chart of each series."""
    points = Columns(data.days)
    for name, amounts in data.amounts.items():
        points.add(name, name, amounts)
    for name, series in data.series.items():
        points.add(name, name, series, formula=True)
    points.add("yearly", "Change over a year", data.yearly)
    names = list(dict.fromkeys([*data.series, *(name for each in selections.values() for name in each)]))
    rows: Rows = [
        [f"Latest {count} points", *(data.fits[name][count] if name in data.fits else None for name in names)]
        for count in next(iter(data.fits.values()))
    ]
    rows += [total_row(label, *map(each.get, names)) for label, each in selections.items()]
    labels = [day_label(day) for day in data.days]
    charts = [
        Chart(
            name,
            labels,
            [
                Series("Actual", list(series.values())),
                Series(f"{data.charted}-point exponential fit", list(data.curves[name].values()), fitted=True),
            ],
            YEAR_ENDING,
            {"Frequency": "Claims per exposure", "Average exposure": "Average exposure"}.get(name, "Dollars"),
        )
        for name, series in data.series.items()
        if name != "Pure premium" or len(data.series) < 3
    ]
    return [points.table("Trend data"), Table(["Exponential fit", *names], rows, "Annual trend"), *charts]
