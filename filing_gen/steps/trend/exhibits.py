"""The exhibits and memorandum of trend."""

from collections.abc import Mapping, Sequence
from datetime import date

from filing_gen.document import Chart, Page, Series, Table, day_label, heading_row
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import Rows, numbered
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


def losses_table(losses: ProjectedLosses, *, title: str = "", reported_as: str, notes: Sequence[str] = ()) -> Table:
    """From reported losses to trended ones. The column of expense is there only if they are loaded."""
    load, at = [losses.expense_factor] if losses.expense_factor else [], losses.projection
    developed = 3 + len(load)
    columns = numbered(
        reported_as,
        "Development factor",
        *(["Expense factor"] if load else []),
        ("Developed losses", " × ".join(f"({number})" for number in range(1, developed))),
        *_trend_columns(developed, "Annual trend", "Trended losses"),
    )
    rows: Rows = [
        [day_label(year), reported, losses.development[year], *load, at.amounts[year], *_trend_cells(at, year)]
        for year, reported in losses.reported.items()
    ]
    return Table([YEAR_ENDING, *columns], rows, title, notes)


def trended_table(
    trended: Trended, *, title: str = "", amount: str, trend: str = "Annual trend", notes: Sequence[str] = ()
) -> Table:
    """From amounts to trended ones. `amount` and `trend` head their columns."""
    columns = numbered(amount, *_trend_columns(1, trend, "Trended amount"))
    rows: Rows = [[day_label(year), given, *_trend_cells(trended, year)] for year, given in trended.amounts.items()]
    return Table([YEAR_ENDING, *columns], rows, title, notes)


def _trend_columns(amount: int, trend: str, result: str) -> list[str | tuple[str, str]]:
    factor = "Trend factor", f"[1 + ({amount + 1})]^({amount + 2})"
    return [trend, "Years", factor, (result, f"({amount}) × ({amount + 3})")]


def _trend_cells(trended: Trended, year: date) -> list[Figure]:
    return [trended.trend, trended.periods.years[year], trended.factors[year], trended.trended[year]]


def trend_table(trend: Trend, *, title: str = "Trend factors") -> Table:
    """From each year's period, or its average, to its factor."""
    table, second = Columns(trend.factors), trend.second
    label = "First step" if second else "Trend factor"
    if periods := trend.periods:
        table.add("start", f"Average date of {periods.of}", periods.starts)
        table.add("years", f"Years to {periods.end}", periods.years)
        table.add("rate", "Annual trend", trend.annual.rate)
        table.add("first", label, trend.first, "[1 + {rate}]^{years}")
    else:
        table.add("average", "Average earned premium", trend.averages)
        table.add("latest", "Latest average written premium", trend.latest)
        table.add("first", label, trend.first, "{latest} ÷ {average}")
    if second:
        table.add("later_years", f"Years from {second.start} to {trend.end}", second.years)
        table.add("later_rate", "Projected annual trend", second.annual.rate)
        table.add("second", "Second step", second.factor, "[1 + {later_rate}]^{later_years}")
        table.add("factor", "Trend factor", trend.factors, "{first} × {second}")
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
