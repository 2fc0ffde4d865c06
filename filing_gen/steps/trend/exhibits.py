"""The exhibits and memorandum of trend."""

from collections.abc import Mapping, Sequence

from filing_gen.document import Chart, Page, Series, Table, day_label, heading_row
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import Rows
from filing_gen.document.pages import memorandum
from filing_gen.figures import Figure
from filing_gen.steps.yearly import YEAR_ENDING

from .periods import Periods
from .projection import ProjectedLosses, Trended
from .selected import Trend
from .series import (
    TimeSeries,
)


def series_chart(title: str, y_title: str, actual: Mapping[str, TimeSeries], fitted: TimeSeries | None = None) -> Chart:
    """Series over the same dates, with a fitted curve if there is one."""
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


def losses_table(
    losses: ProjectedLosses,
    *,
    title: str = "",
    reported_as: str,
    reported_note: str = "",
    sources: Mapping[str, str] | None = None,
) -> Table:
    """The table from reported losses to trended ones. It has a column of expense only if they are loaded.

    `sources` say where columns come from, by their keys: development, expense and trend.
    """
    table = Columns(losses.reported, YEAR_ENDING)
    table.add("reported", reported_as, losses.reported, note=reported_note)
    table.add("development", "Development factor", losses.development)
    table.add("expense", "Expense factor", losses.expense_factor)
    table.add("developed", "Developed losses", losses.projection.amounts, formula=True)
    _add_trend(table, losses.projection, "Annual trend", "Trended losses")
    return table.table(title, [_sources_note(table, sources or {})])


def trended_table(
    trended: Trended, *, title: str = "", amount: str, trend: str = "Annual trend", source: str = ""
) -> Table:
    """The table from amounts to trended ones. `amount` and `trend` head their columns. The trend is from `source`."""
    table = Columns(trended.amounts, YEAR_ENDING)
    table.add("amount", amount, trended.amounts)
    _add_trend(table, trended, trend, "Trended amount")
    return table.table(title, [_sources_note(table, {"trend": source})] if source else [])


def _add_trend(table: Columns, trended: Trended, trend: str, result: str) -> None:
    table.add("trend", trend, trended.trend)
    table.add("years", "Years", trended.periods.years)
    table.add("factor", "Trend factor", trended.factors, formula=True)
    table.add("trended", result, trended.trended, formula=True)


def _sources_note(table: Columns, sources: Mapping[str, str]) -> str:
    """A sentence such as "(2) is from A, (3) from B and (5) from C.", of the columns that are there."""
    shown = [(table.numbers[key], source) for key, source in sources.items() if key in table.numbers]
    parts = [f"{number} {'from' if at else 'is from'} {source}" for at, (number, source) in enumerate(shown)]
    if len(parts) > 1:
        return f"{', '.join(parts[:-1])} and {parts[-1]}."
    return f"{parts[0]}." if parts else ""


def trend_table(trend: Trend, *, title: str = "Trend factors") -> Table:
    """The table from each year's period, or its average, to its trend factor."""
    table, second = Columns(trend.factors), trend.second
    label = "First step" if second else "Trend factor"
    if periods := trend.periods:
        table.add("start", f"Average date of {periods.of}", periods.starts)
        table.add("years", f"Years to {periods.end}", periods.years)
        table.add("rate", "Annual trend", trend.annual.rate)
        table.add("first", label, trend.first, formula=True)
    else:
        table.add("average", "Average earned premium", trend.averages)
        kind = "earned" if trend.data and trend.data.is_earned else "written"
        table.add("latest", f"Latest average {kind} premium", trend.latest)
        table.add("first", label, trend.first, formula=True)
    if second:
        table.add("later_years", f"Years from {second.start} to {trend.end}", second.years)
        table.add("later_rate", "Projected annual trend", second.annual.rate)
        table.add("second", "Second step", second.factor, formula=True)
        table.add("factor", "Trend factor", trend.factors, formula=True)
    return table.table(title)


def periods_table(periods: Periods, title: str = "Projection periods") -> Table:
    """Each year's period, with a note on where it ends."""
    columns = [YEAR_ENDING, f"Average date of {periods.of}", "Projected to", "Years"]
    rows: Rows = [[day_label(y), start, periods.end, periods.years[y]] for y, start in periods.starts.items()]
    return Table(columns, rows, title, [periods_note(periods)])


def periods_note(periods: Periods) -> str:
    """A sentence on the date to which the periods run."""
    return (
        f"Each period ends on {periods.end}, the average date of {periods.of} under a revision that takes effect on "
        f"{periods.trend_date}."
    )


def trend_page(
    losses: ProjectedLosses, base: Trended | None = None, *, key: str = "trend", amount: str = "Premium"
) -> Page:
    """The exhibit of projected losses and, if it is trended too, of their `base`, which `amount` names."""
    tables = [
        losses_table(losses, title="Losses", reported_as="Reported losses"),
        periods_table(losses.projection.periods),
    ]
    if base:
        tables += [trended_table(base, title=amount, amount=amount), periods_table(base.periods)]
    return Page(key, "Projection to the prospective period", tables)


def trend_memorandum(
    losses: ProjectedLosses, base: Trended | None = None, *, exhibit: str = "trend", amount: str = "Premium"
) -> Page:
    """How the amounts were projected, for a line with no wording of its own."""
    context = {"losses": losses.projection, "base": base, "exhibit": exhibit, "amount": amount}
    return memorandum("steps/trend", "Trend", context)
