"""The exhibits of liability claim cost and frequency."""

from collections.abc import Collection, Mapping

from filing_gen.document import Cell, Column, Marked, Page, Table, day_label
from filing_gen.steps.trend.exhibits import series_chart
from filing_gen.steps.trend.series import YEAR_ENDING
from filing_gen.steps.worksheet import Worksheet

from ..settings import NAMES
from ..trend.liability import ClaimCost, Frequency, LossTrend


def claim_cost_table(costs: Mapping[str, ClaimCost], title: str, notes: list[str]) -> Table:
    """The actual and fitted average claims, by part of liability."""
    columns = [Column(label, (NAMES[key],)) for key in costs for label in ("Actual", "Exponential fit")]
    rows: list[list[Cell]] = [
        [day_label(day), *(series.get(day) for cost in costs.values() for series in (cost.actual, cost.fitted))]
        for day in next(iter(costs.values())).actual
    ]
    return Table([YEAR_ENDING, *columns], rows, title, notes)


def claim_cost_charts(key: str, costs: Mapping[str, ClaimCost], subtitle: str) -> Page:
    """A chart for each part of liability."""
    charts = [
        series_chart(NAMES[part], "Average paid claim, $", {"Actual": cost.actual}, cost.fitted)
        for part, cost in costs.items()
    ]
    return Page(key, "Charts of liability claim cost", charts, subtitle)


def frequency_pages(key: str, frequencies: Mapping[str, Frequency], subtitle: str, note: str) -> list[Page]:
    """The frequencies as a table, then as charts."""
    days = list(next(iter(frequencies.values())).actual)

    def change(frequency: Frequency, at: int) -> Cell:
        figure = frequency.changes.get(days[at])
        return Marked(figure, "*") if figure and days[at].month != days[-1].month else figure

    rows: list[list[Cell]] = [
        [day_label(day), *(cell for f in frequencies.values() for cell in (f.actual[day], change(f, at)))]
        for at, day in enumerate(days)
    ]
    columns = [Column(label, (NAMES[part],)) for part in frequencies for label in ("Frequency", "Change")]
    marked = any(isinstance(cell, Marked) for row in rows for cell in row)
    notes = [
        "Incurred claims per 100 exposures. Each change is from the same quarter a year earlier.",
        "* The first full year of the series, which ends in another quarter than the rest." * marked,
        note,
    ]
    charts = [
        series_chart(NAMES[part], "Claims per 100 exposures", {"Actual": f.actual}) for part, f in frequencies.items()
    ]
    return [
        Page(key, "Liability claim frequency", [Table([YEAR_ENDING, *columns], rows, notes=notes)], subtitle),
        Page(f"{key}.charts", "Charts of liability claim frequency", charts, subtitle),
    ]


def add_pure_premium(sheet: Worksheet, trends: Collection[LossTrend], label: str = "") -> str:
    """Add the lines that follow the one keyed claim_cost, and give the frequency line's key. `label` is the class."""
    of, key = f", {label.lower()}" if label else "", f"frequency_{len(sheet.numbers)}"
    sheet.add(key, f"Frequency, as selected{of}", [trend.frequency for trend in trends])
    formula = f"[1 + {{claim_cost}}] × [1 + {{{key}}}] − 1"
    sheet.add(f"after_{key}", f"Pure premium{of}", [trend.pure_premium for trend in trends], formula, total=True)
    return key
