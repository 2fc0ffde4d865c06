"""Series over time, as charts and as rows."""

from collections.abc import Mapping, Sequence

from filing_gen.document import Chart, Series, day_label, heading_row
from filing_gen.document.numbering import Rows
from filing_gen.figures import Figure

from .series import (
    YEAR_ENDING,
    TimeSeries,
)


def series_chart(title: str, y_title: str, actual: Mapping[str, TimeSeries], fitted: TimeSeries | None = None) -> Chart:
    lines = [Series(label, list(series.values())) for label, series in actual.items()]
    if fitted:
        lines.append(Series("Exponential fit", list(fitted.values()), fitted=True))
    return Chart(title, [day_label(day) for day in next(iter(actual.values()))], lines, YEAR_ENDING, y_title)


def fitted_series_rows(series: Sequence[TimeSeries], fits: Sequence[Mapping[int, Figure]]) -> Rows:
    """Series side by side, with the annual change of each fit beneath."""
    rows: Rows = [[day_label(day), *(points.get(day) for points in series)] for day in series[0]]
    rows.append(heading_row("Annual change, by exponential fit"))
    for count in fits[0]:
        rows.append([f"Latest {count} points", *(by_count[count] for by_count in fits)])
    return rows
