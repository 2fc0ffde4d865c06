"""Physical damage frequency and severity, by deductible."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from filing_gen.figures import ANNUAL_TREND, CENTS, PERCENT, Figure, Format, Scope, total
from filing_gen.inputs import DataTable, Filing, FilingSettings
from filing_gen.inputs.values.numbers import parse_number
from filing_gen.lines.vehicles.settings import PhysicalDamageTrend
from filing_gen.steps.trend.series import TimeSeries, annual_changes, read_series, yearly_changes
from filing_gen.steps.yearly import YEAR_ENDING

from .liability import CLAIM_COST, LossTrend, loss_trend

_NO_DEDUCTIBLE = "full"


@dataclass(frozen=True)
class DeductibleTrend(LossTrend):
    """A physical damage coverage's loss trend, with the series behind it.

    The series are keyed by deductible, in dollars. `excluded` is the share of losses at deductibles above the largest
    studied.
    """

    frequencies: Mapping[int, TimeSeries]
    frequency_changes: Mapping[int, TimeSeries]
    severities: Mapping[int, TimeSeries]
    fits: Mapping[int, Mapping[int, Figure]]
    shares: Mapping[int, Figure]
    excluded: Figure

    severity = property(lambda self: self.claim_cost, doc="The claim cost trend, as physical damage calls it.")


def deductible_trend(
    filing: Filing[FilingSettings], scope: Scope, tables: str, selected: PhysicalDamageTrend, points: Sequence[int]
) -> DeductibleTrend:
    """A coverage's trend study, from <tables>_frequency, <tables>_severity and <tables>_deductibles."""
    at_frequency, at_severity = scope("frequency", "claim frequency"), scope("severity", "severity")
    frequencies = _by_deductible(at_frequency, filing.table(f"{tables}_frequency"), CENTS)
    severities = _by_deductible(at_severity, filing.table(f"{tables}_severity"), CLAIM_COST)
    changes = {d: yearly_changes(_at(at_frequency, d)("change", "change"), series) for d, series in frequencies.items()}
    fits = {d: annual_changes(_at(at_severity, d), series, points) for d, series in severities.items()}
    volumes, shares = filing.table(f"{tables}_deductibles"), {}
    for amount, row in sorted(volumes.keyed(lambda row: _amount(volumes, row.text("Deductible"))).items()):
        label = f"share of losses, {deductible_name(amount)}"
        shares[amount] = scope.put(f"share.{amount}", row.rate("Share of losses"), label, PERCENT)
    above = total(share for amount, share in shares.items() if amount > max(severities))
    severity = scope.put("trend.severity", selected.severity, "selected severity trend", ANNUAL_TREND)
    return DeductibleTrend(
        **vars(loss_trend(scope, severity, selected.frequency)),
        frequencies=frequencies,
        frequency_changes=changes,
        severities=severities,
        fits=fits,
        shares=shares,
        excluded=scope.put("share.excluded", above, "share of losses left out of trend", PERCENT),
    )


def _amount(table: DataTable, text: str) -> int:
    try:
        return 0 if text.lower() == _NO_DEDUCTIBLE else int(parse_number(text))
    except ValueError:
        raise table.error(
            f"found '{text}', expected a deductible in dollars, or Full", code="unreadable-cell"
        ) from None


def deductible_name(amount: int) -> str:
    """A deductible as a heading gives it."""
    return f"${amount:,}" if amount else "Full coverage"


def _at(scope: Scope, amount: int) -> Scope:
    return scope(amount, f"{deductible_name(amount)} deductible")


def _by_deductible(scope: Scope, table: DataTable, format: Format) -> dict[int, TimeSeries]:
    columns = {_amount(table, column): column for column in table.other_columns(YEAR_ENDING)}
    return {amount: read_series(_at(scope, amount), table, columns[amount], format) for amount in sorted(columns)}
