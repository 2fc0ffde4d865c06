"""Tables that derive the trended losses and loss costs."""

from filing_gen.document import Cell, Column, Table, day_label
from filing_gen.document.numbering import numbered
from filing_gen.steps.trend.series import YEAR_ENDING

from ..projection import ProjectedLosses, Trended


def losses_table(title: str, losses: ProjectedLosses, reported_as: str, notes: list[str]) -> Table:
    columns = [
        Column(YEAR_ENDING),
        *numbered(
            reported_as,
            "Development factor",
            "Expense factor",
            ("Developed losses", "(1) × (2) × (3)"),
            "Annual trend",
            "Years",
            "Trend factor",
            ("Trended losses", "(4) × (7)"),
        ),
    ]
    projection = losses.projection
    rows: list[list[Cell]] = [
        [
            day_label(year),
            reported,
            losses.development[year],
            losses.expense_factor,
            projection.amounts[year],
            projection.trend,
            projection.periods.years[year],
            projection.factors[year],
            projection.trended[year],
        ]
        for year, reported in losses.reported.items()
    ]
    return Table(columns, rows, title, [*notes, "(7) is 1 + (5), raised to the power of (6)."])


def periods_table(projection: Trended, of: str, notes: list[str]) -> Table:
    periods = projection.periods
    columns = [YEAR_ENDING, f"Average date of {of}", "Projected to", "Years"]
    rows: list[list[Cell]] = [
        [day_label(y), start, periods.end, periods.years[y]] for y, start in periods.starts.items()
    ]
    return Table(columns, rows, "Projection periods", notes)


def loss_costs_table(title: str, loss_costs: Trended, notes: list[str]) -> Table:
    columns = [
        Column(YEAR_ENDING),
        *numbered(
            "Aggregate loss cost at current level",
            "Annual OCN trend",
            "Years",
            ("Trend factor", "[1 + (2)] to the power (3)"),
            ("Trended loss cost", "(1) × (4)"),
        ),
    ]
    rows: list[list[Cell]] = [
        [
            day_label(y),
            amount,
            loss_costs.trend,
            loss_costs.periods.years[y],
            loss_costs.factors[y],
            loss_costs.trended[y],
        ]
        for y, amount in loss_costs.amounts.items()
    ]
    return Table(columns, rows, title, notes)
