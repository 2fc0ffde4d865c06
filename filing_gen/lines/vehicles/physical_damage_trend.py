"""Physical damage frequency and severity, by deductible."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from filing_gen.document import Block, Cell, Column, Page, Table, day_label, heading_row, total_row
from filing_gen.figures import CENTS, CHANGE, PERCENT, Figure, Scope, total
from filing_gen.inputs import DataTable, Filing, FilingSettings
from filing_gen.inputs.values import parse_number
from filing_gen.lines.shared.tables import Rows
from filing_gen.methods.trend import combined_change

from .series import YEAR_ENDING, TimeSeries, annual_changes, read_series, series_chart, yearly_changes
from .settings import PhysicalDamageTrend

_NO_DEDUCTIBLE = "full"


@dataclass(frozen=True)
class DeductibleTrend:
    """The series are keyed by deductible, in dollars. `excluded` is the share of losses above the largest studied."""

    frequencies: Mapping[int, TimeSeries]
    frequency_changes: Mapping[int, TimeSeries]
    severities: Mapping[int, TimeSeries]
    fits: Mapping[int, Mapping[int, Figure]]
    shares: Mapping[int, Figure]
    excluded: Figure
    severity: Figure
    frequency: Figure
    pure_premium: Figure


def review_deductible_trend(
    filing: Filing[FilingSettings], scope: Scope, tables: str, selected: PhysicalDamageTrend, points: Sequence[int]
) -> DeductibleTrend:
    """Reads <tables>_frequency, <tables>_severity and <tables>_deductibles."""
    at_frequency, at_severity = scope("frequency", "claim frequency"), scope("severity", "severity")
    frequencies = _by_deductible(at_frequency, filing.table(f"{tables}_frequency"))
    severities = _by_deductible(at_severity, filing.table(f"{tables}_severity"))
    changes = {d: yearly_changes(_at(at_frequency, d)("change", "change"), s) for d, s in frequencies.items()}
    fits = {d: annual_changes(_at(at_severity, d), series, points) for d, series in severities.items()}
    volumes = filing.table(f"{tables}_deductibles")
    shares = {
        amount: scope.put(f"share.{amount}", row.rate("Share of losses"), f"share of losses, {_name(amount)}", PERCENT)
        for amount, row in sorted(volumes.keyed(lambda row: _amount(volumes, row.text("Deductible"))).items())
    }
    above = total(share for amount, share in shares.items() if amount > max(severities))
    severity = scope.put("trend.severity", selected.severity, "selected severity trend", CHANGE)
    frequency = scope.put("trend.frequency", selected.frequency, "selected frequency trend", CHANGE)
    return DeductibleTrend(
        frequencies,
        changes,
        severities,
        fits,
        shares,
        scope.put("share.excluded", above, "share of losses left out of trend", PERCENT),
        severity,
        frequency,
        scope.rounded("trend.pure_premium", combined_change(severity, frequency), "pure premium trend", CHANGE),
    )


def _amount(table: DataTable, text: str) -> int:
    try:
        return 0 if text.lower() == _NO_DEDUCTIBLE else int(parse_number(text))
    except ValueError:
        raise table.error(f"found '{text}', expected a deductible in dollars, or Full") from None


def _name(amount: int) -> str:
    return f"${amount:,}" if amount else "Full coverage"


def _at(scope: Scope, amount: int) -> Scope:
    return scope(amount, f"{_name(amount)} deductible")


def _by_deductible(scope: Scope, table: DataTable) -> dict[int, TimeSeries]:
    columns = {_amount(table, column): column for column in table.other_columns(YEAR_ENDING)}
    return {amount: read_series(_at(scope, amount), table, columns[amount], CENTS) for amount in sorted(columns)}


def deductible_trend_exhibit(key: str, name: str, trend: DeductibleTrend, subtitle: str, note: str) -> Page:
    shares = Table(
        ["Deductible", *map(_name, trend.shares)],
        [["Share", *trend.shares.values()]],
        "Losses by deductible, latest year",
        [f"Trend leaves out the {trend.excluded} of losses with a deductible above {_name(max(trend.severities))}."],
    )
    blocks: list[Block] = [_frequency_table(trend, note), _severity_table(trend), shares]
    for title, unit, series in (
        ("Claim frequency by deductible", "Claims per 100 exposures", trend.frequencies),
        ("Severity by deductible", "Average claim, $", trend.severities),
    ):
        blocks.append(series_chart(title, unit, {_name(amount): points for amount, points in series.items()}))
    return Page(key, f"{name} trend", blocks, subtitle)


def _frequency_table(trend: DeductibleTrend, note: str) -> Table:
    columns = [
        Column(label, (f"{_name(d)} deductible",)) for d in trend.frequencies for label in ("Frequency", "Change")
    ]
    rows: list[list[Cell]] = [
        [
            day_label(day),
            *(c for d, s in trend.frequencies.items() for c in (s[day], trend.frequency_changes[d].get(day))),
        ]
        for day in next(iter(trend.frequencies.values()))
    ]
    return Table(
        [YEAR_ENDING, *columns], rows, "Claims per 100 exposures", ["Each change is from a year earlier.", note]
    )


def _severity_table(trend: DeductibleTrend) -> Table:
    columns = [YEAR_ENDING, *(f"{_name(d)} deductible" for d in trend.severities)]
    rows = fitted_series_rows(list(trend.severities.values()), list(trend.fits.values()))
    blank = [None] * (len(columns) - 2)
    rows += [
        heading_row("Selected annual trend"),
        ["Severity", *blank, trend.severity],
        ["Frequency", *blank, trend.frequency],
        total_row("Pure premium", *blank, trend.pure_premium),
    ]
    return Table(columns, rows, "Severity", ["Pure premium trend = (1 + severity) × (1 + frequency) − 1."])


def fitted_series_rows(series: Sequence[TimeSeries], fits: Sequence[Mapping[int, Figure]]) -> Rows:
    """Series side by side, with the annual change of each fit beneath."""
    rows: Rows = [[day_label(day), *(points.get(day) for points in series)] for day in series[0]]
    rows.append(heading_row("Annual change, by exponential fit"))
    for count in fits[0]:
        rows.append([f"Latest {count} points", *(by_count[count] for by_count in fits)])
    return rows
