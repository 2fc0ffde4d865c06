"""The exhibits of liability claim cost and frequency."""

from collections.abc import Collection, Mapping
from datetime import date

from filing_gen.document import Cell, Column, Marked, Page, Table
from filing_gen.document.worksheet import Worksheet
from filing_gen.figures.names import in_sentence
from filing_gen.lines.vehicles.settings import NAMES
from filing_gen.lines.vehicles.trend.liability import ClaimCost, Frequency, LossTrend
from filing_gen.steps.trend.exhibits import series_chart

from .series import series_table


def claim_cost_table(costs: Mapping[str, ClaimCost], title: str, notes: list[str]) -> Table:
    """The actual and fitted average claims, by part of liability."""
    columns = {
        Column(label, (NAMES[part],)): series
        for part, cost in costs.items()
        for label, series in (("Actual", cost.actual), ("Exponential fit", cost.fitted))
    }
    return series_table(columns, title, notes)


def claim_cost_charts(key: str, costs: Mapping[str, ClaimCost], subtitle: str) -> Page:
    """A chart for each part of liability."""
    charts = [
        series_chart(NAMES[part], "Average paid claim, $", {"Actual": cost.actual}, cost.fitted)
        for part, cost in costs.items()
    ]
    return Page(key, "Charts of liability claim cost", charts, subtitle)


def frequency_table(frequencies: Mapping[str, Frequency], title: str, about: str, note: str) -> Table:
    """Each frequency beside its changes, under its heading. `about` is the first note."""
    columns: dict[Column, Mapping[date, Cell]] = {}
    marks: dict[date, Cell] = {}
    for heading, own in frequencies.items():
        marks = {day: Marked(change, "*") for day, change in own.changes.items() if day.month != max(own.actual).month}
        columns[Column("Frequency", (heading,))] = own.actual
        columns[Column("Change", (heading,))] = {**own.changes, **marks}
    first_year = "* The first full year of the series, which ends in another quarter than the rest."
    return series_table(columns, title, [about, first_year if marks else "", note])


def frequency_pages(key: str, frequencies: Mapping[str, Frequency], subtitle: str, note: str) -> list[Page]:
    """The frequencies as a table, then as charts."""
    about = "Incurred claims per 100 exposures. Each change is from the same quarter a year earlier."
    table = frequency_table({NAMES[part]: own for part, own in frequencies.items()}, "", about, note)
    charts = [
        series_chart(NAMES[part], "Claims per 100 exposures", {"Actual": f.actual}) for part, f in frequencies.items()
    ]
    return [
        Page(key, "Liability claim frequency", [table], subtitle),
        Page(f"{key}.charts", "Charts of liability claim frequency", charts, subtitle),
    ]


def add_pure_premium(sheet: Worksheet, trends: Collection[LossTrend], label: str = "") -> str:
    """Add the lines that follow that of claim cost, and give the frequency line's key. `label` is the class."""
    of, key = f", {in_sentence(label)}" if label else "", f"frequency_{len(sheet.numbers)}"
    sheet.add(key, f"Frequency, as selected{of}", [trend.frequency for trend in trends])
    sheet.add(f"after_{key}", f"Pure premium{of}", [trend.pure_premium for trend in trends], formula=True, total=True)
    return key
