"""The exhibits of physical damage trend, by deductible and in original cost new."""

from collections.abc import Mapping

from filing_gen.document import Block, Page, Table, total_row
from filing_gen.document.worksheet import Worksheet
from filing_gen.lines.vehicles.settings import NAMES
from filing_gen.lines.vehicles.trend.liability import Frequency
from filing_gen.lines.vehicles.trend.physical_damage import DeductibleTrend, deductible_name
from filing_gen.lines.vehicles.trend.studies import OcnTrend, TrendStudies
from filing_gen.steps.trend.exhibits import fitted_series_rows, series_chart
from filing_gen.steps.yearly import YEAR_ENDING

from .liability_trend import add_pure_premium, frequency_pages, frequency_table

_PER_100 = "Claims per 100 exposures"


def study_pages(studies: TrendStudies, *, prefix: str = "", subtitle: str, note: str) -> list[list[Page]]:
    """A class's pages in three runs: liability frequency, physical damage losses, and original cost new."""
    start, frequencies, ocn = f"{prefix}trend", studies.frequencies, studies.ocn_trends
    damage = studies.deductible_trends.items()
    return [
        frequency_pages(f"{start}.frequency", frequencies, subtitle, note) if frequencies else [],
        [_deductible_exhibit(f"{start}.{key}", NAMES[key], trend, subtitle, note) for key, trend in damage],
        [_ocn_exhibit(f"{start}.ocn", ocn, subtitle, note)] if ocn else [],
    ]


def _deductible_exhibit(key: str, name: str, trend: DeductibleTrend, subtitle: str, note: str) -> Page:
    """A coverage's frequency and severity by deductible, and the trends selected from them."""
    largest = deductible_name(max(trend.severities))
    excluded = trend.excluded.calculated or trend.excluded
    shares = Table(
        ["Deductible", *map(deductible_name, trend.shares)],
        [["Share", *trend.shares.values()]],
        "Losses by deductible, latest year",
        [f"Trend leaves out the {excluded} of losses with a deductible above {largest}."],
    )
    changes = trend.frequency_changes
    frequencies = {f"{deductible_name(d)} deductible": Frequency(s, changes[d]) for d, s in trend.frequencies.items()}
    columns = [YEAR_ENDING, *(f"{deductible_name(d)} deductible" for d in trend.severities)]
    selections = Worksheet(["All deductibles"])
    selections.add("claim_cost", "Severity, as selected", [trend.severity])
    add_pure_premium(selections, [trend])
    blocks: list[Block] = [
        frequency_table(frequencies, _PER_100, "Each change is from a year earlier.", note),
        Table(columns, fitted_series_rows(list(trend.severities.values()), list(trend.fits.values())), "Severity"),
        selections.table("Annual trend"),
        shares,
    ]
    for title, unit, series in (
        ("Claim frequency by deductible", _PER_100, trend.frequencies),
        ("Severity by deductible", "Average claim, $", trend.severities),
    ):
        blocks.append(series_chart(title, unit, {deductible_name(amount): points for amount, points in series.items()}))
    return Page(key, f"{name} trend", blocks, subtitle)


def _ocn_exhibit(key: str, trends: Mapping[str, OcnTrend], subtitle: str, note: str) -> Page:
    """The relativities, their fits and the selections, by coverage."""
    rows = fitted_series_rows([t.relativities for t in trends.values()], [t.fits for t in trends.values()])
    rows.append(total_row("Selected annual trend", *(trend.selected for trend in trends.values())))
    table = Table([YEAR_ENDING, *(NAMES[coverage] for coverage in trends)], rows, "Average OCN relativity", [note])
    return Page(key, "Trend in original cost new", [table], subtitle)
