"""The tables of data behind a selected trend."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date

from filing_gen.document import day_label
from filing_gen.figures import COUNT, DOLLARS, FACTOR, Format, Scope, slug
from filing_gen.inputs import DataTable, TableSpec, columns
from filing_gen.inputs.schema import DATE, ColumnKind, Steady, optional
from filing_gen.inputs.tables.required import positive
from filing_gen.inputs.values import measures
from filing_gen.methods.trend import points_a_year
from filing_gen.steps.yearly import YEAR_ENDING, YearTable

from ..rounding import MONEY
from .fits import AT_CURRENT_RATES, ON_LEVEL, TrendData, fit_series
from .series import TimeSeries, name_series
from .windows import Choice

# Not of the form "amount", since trend data may run past the date at which the losses are valued.
_VOLUME = optional(ColumnKind("number", measure=measures.AMOUNT, steady=Steady(2.5, floor=60)))
_AVERAGE = optional(columns.AVERAGE_CLAIM)
_WRITTEN, _EARNED, _EARNED_CURRENT = "Written premium", "Earned premium", "Earned premium at current rates"
AT_CURRENT_RATES_FOR = {_WRITTEN: AT_CURRENT_RATES, _EARNED: _EARNED_CURRENT}
"""The heading of premium as it was charged, and of the same at current rates."""
_FORMATS = {
    "Exposure": COUNT,
    "Claims": COUNT,
    "Losses": DOLLARS,
    _WRITTEN: DOLLARS,
    _EARNED: DOLLARS,
    _EARNED_CURRENT: DOLLARS,
    ON_LEVEL: FACTOR,
    AT_CURRENT_RATES: DOLLARS,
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
    "Written premium at current rates and written exposure, or their ratio, for years that end likewise. The rate "
    "history brings Written premium or Earned premium to current rates",
    {
        YEAR_ENDING: DATE,
        **dict.fromkeys((AT_CURRENT_RATES, "Exposure"), _VOLUME),
        "Average premium": _AVERAGE,
        **dict.fromkeys((_WRITTEN, _EARNED, _EARNED_CURRENT), _VOLUME),
    },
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


ToCurrentRates = Callable[[Sequence[date], bool], TimeSeries]
"""The on-level factors for years that end on some days, given whether their premium is earned."""


def premium_column(table: DataTable) -> str:
    """The heading of the premium that a table's trend is measured on, or nothing if it has none."""
    known = (table.header.notation.spec or LOSS_TREND).columns
    headings = (AT_CURRENT_RATES, "Average premium", _EARNED_CURRENT, _WRITTEN, _EARNED)
    return next((name for name in headings if name in known and any(row.has(name) for row in table.rows)), "")


def is_as_charged(table: DataTable) -> bool:
    """Whether a table's premium has yet to be brought to current rates."""
    return premium_column(table) in (_WRITTEN, _EARNED)


def fit_trend_data(
    scope: Scope,
    table: DataTable,
    *,
    windows: Sequence[int | str],
    choices: Mapping[str, Choice],
    to_current_rates: ToCurrentRates | None = None,
) -> TrendData:
    """A table's series, with the fits of `fit_series`. The points' ids are <heading>.<year>_<month>."""
    rows = YearTable(table).rows
    points_a_year(list(rows), f"The series in {table.file}")
    places = {name: scope(slug(name), name.lower()) for name in _FORMATS}
    known, premium = (table.header.notation.spec or LOSS_TREND).columns, premium_column(table)
    passed_over = {_WRITTEN, _EARNED, _EARNED_CURRENT} - {premium}
    amounts = {
        name: name_series(places[name], {day: positive(row, name) for day, row in rows.items()}, format)
        for name, format in _FORMATS.items()
        if name in known and name not in passed_over and any(row.has(name) for row in rows.values())
    }
    is_earned, notes = premium in (_EARNED, _EARNED_CURRENT), []
    if to_current_rates and is_as_charged(table):
        factors = amounts[ON_LEVEL] = name_series(places[ON_LEVEL], to_current_rates(list(rows), is_earned), FACTOR)
        current = {day: amounts[premium][day] * factors[day] for day in rows}
        premium = AT_CURRENT_RATES
        amounts[premium] = name_series(places[premium], current, DOLLARS)
        notes = ["An on-level factor is the current rate level over the year's average, with policies written evenly."]
    series = _averages(places, table, amounts, premium)
    data = fit_series(scope, amounts, series, windows=windows, choices=choices, source=table.source)
    return replace(data, is_earned=is_earned, notes=notes)


def _averages(
    places: Mapping[str, Scope], table: DataTable, amounts: dict[str, TimeSeries], premium: str
) -> dict[str, TimeSeries]:
    """The averages to fit. One that is given is taken out of the `amounts`, and any other is divided out of them."""
    series = {}
    for name, (top, bottom) in (_QUOTIENTS | {"Average premium": (premium, "Exposure")}).items():
        if name in amounts:
            series[name] = amounts.pop(name)
        elif top in amounts and bottom in amounts:
            quotients = {day: amounts[top][day] / amounts[bottom][day] for day in amounts[top]}
            series[name] = {
                day: places[name].rounded(f"{day:%Y_%m}", quotient, day_label(day), _FORMATS[name])
                for day, quotient in quotients.items()
            }
    if not series:
        text = "there is nothing to fit: expected an average, or an amount and what it is divided by"
        raise table.error(text, code="missing-column")
    return series
