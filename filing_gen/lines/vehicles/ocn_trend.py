"""Trend in original cost new (OCN), which raises physical damage loss costs without any revision."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from filing_gen.document import Page, Table, total_row
from filing_gen.figures import CHANGE, FACTOR, Figure, Scope
from filing_gen.inputs import DataTable

from .physical_damage_trend import fitted_series_rows
from .series import YEAR_ENDING, TimeSeries, annual_changes, read_series
from .settings import NAMES


@dataclass(frozen=True)
class OcnTrend:
    relativities: TimeSeries
    fits: Mapping[int, Figure]
    selected: Figure


def review_ocn_trend(scope: Scope, table: DataTable, column: str, selected: Figure, points: Sequence[int]) -> OcnTrend:
    at = scope("ocn", "OCN relativity")
    relativities = read_series(at, table, column, FACTOR)
    trend = scope.put("ocn.selected", selected, "selected OCN trend", CHANGE)
    return OcnTrend(relativities, annual_changes(at, relativities, points), trend)


def ocn_exhibit(key: str, trends: Mapping[str, OcnTrend], subtitle: str, note: str) -> Page:
    rows = fitted_series_rows([t.relativities for t in trends.values()], [t.fits for t in trends.values()])
    rows.append(total_row("Selected annual trend", *(trend.selected for trend in trends.values())))
    table = Table([YEAR_ENDING, *(NAMES[coverage] for coverage in trends)], rows, "Average OCN relativity", [note])
    return Page(key, "Trend in original cost new", [table], subtitle)
