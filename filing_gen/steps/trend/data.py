"""The tables of data behind a selected trend."""

from collections.abc import Mapping, Sequence
from datetime import date

from filing_gen.document import day_label
from filing_gen.figures import COUNT, DOLLARS, Format, Scope, slug
from filing_gen.inputs import DataRow, DataTable, TableSpec, columns
from filing_gen.inputs.schema import DATE, ColumnKind, Steady, optional
from filing_gen.inputs.tables.required import positive
from filing_gen.inputs.values import measures
from filing_gen.methods.trend import points_a_year
from filing_gen.steps.yearly import YEAR_ENDING, YearTable

from ..rounding import MONEY
from .fits import TrendData, fit_series
from .series import TimeSeries, name_series
from .windows import Choice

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


def fit_trend_data(
    scope: Scope, table: DataTable, *, windows: Sequence[int | str], choices: Mapping[str, Choice]
) -> TrendData:
    """A table's series, with the fits of `fit_series`. The points' ids are <heading>.<year>_<month>."""
    rows = YearTable(table).rows
    points_a_year(list(rows), f"The series in {table.file}")
    places = {name: scope(slug(name), name.lower()) for name in _FORMATS}
    amounts, series = _read_columns(places, table, rows)
    return fit_series(scope, amounts, series, windows=windows, choices=choices, source=table.source)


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
