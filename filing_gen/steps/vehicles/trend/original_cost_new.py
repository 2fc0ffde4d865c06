"""Trend in original cost new (OCN), which raises physical damage loss costs without any revision."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from filing_gen.figures import CHANGE, FACTOR, Figure, Scope
from filing_gen.inputs import DataTable
from filing_gen.steps.trend.series import TimeSeries, annual_changes, read_series


@dataclass(frozen=True)
class OcnTrend:
    """`fits` are the annual changes, by the number of points fitted."""

    relativities: TimeSeries
    fits: Mapping[int, Figure]
    selected: Figure


def review_ocn_trend(
    scope: Scope, table: DataTable, column: str, *, selected: Figure, points: Sequence[int]
) -> OcnTrend:
    """Fit one coverage's average relativities, and name the selection."""
    at = scope("ocn", "OCN relativity")
    relativities = read_series(at, table, column, FACTOR)
    trend = scope.put("ocn.selected", selected, "selected OCN trend", CHANGE)
    return OcnTrend(relativities, annual_changes(at, relativities, points), trend)
