"""The credibility tables' exhibits."""

from collections.abc import Mapping

from filing_gen.document import Cell, Column, Page, Table
from filing_gen.figures import Figure
from filing_gen.lines.vehicles.indication import VehicleIndication
from filing_gen.lines.vehicles.settings import NAMES
from filing_gen.methods.credibility import CredibilityTable

_ACROSS = 3


def _bands(tables: Mapping[str, CredibilityTable], notes: list[str]) -> Table:
    columns = [Column(label, (name,)) for name in tables for label in ("Credibility", "Claims from", "to")]
    rows: list[list[Cell]] = [
        [cell for band in bands for cell in (band.credibility, band.fewest_claims, band.most_claims or "and over")]
        for bands in zip(*(table.bands for table in tables.values()), strict=True)
    ]
    return Table(columns, rows, notes=notes, stub=0)


def credibility_pages(
    tables: Mapping[str, CredibilityTable], minimum: Figure, *, trend: Mapping[str, CredibilityTable]
) -> list[Page]:
    """The experience's `tables`, by their headings, then any for `trend`, by part of liability."""
    notes = [
        "Credibility is √(claims ÷ full standard), taken down to the step below.",
        f"Claims are those of all the years used. A coverage with any claim at all is given at least {minimum}.",
    ]
    names = list(tables)
    groups = [names[start : start + _ACROSS] for start in range(0, len(names), _ACROSS)]
    blocks = [_bands({name: tables[name] for name in group}, notes if group is groups[-1] else []) for group in groups]
    standards = Table(["Coverage", "Full standard"], [[name, table.standard] for name, table in tables.items()])
    pages = [Page("credibility.experience", "Credibility of the experience", [standards, *blocks])]
    if named := {NAMES[part]: table for part, table in trend.items()}:
        note = "Credibility is C ÷ (C + K) to the nearest step, where C is the state's claims in the latest year."
        blocks = [_bands(named, [note]), Table(["", *named], [["K", *(table.standard for table in named.values())]])]
        pages.append(Page("credibility.trend", "Credibility of a state's claim cost trend", blocks))
    return pages


def schedule_tables(indications: Mapping[str, VehicleIndication]) -> dict[str, Table]:
    """For the memorandum: the schedules of year weights, and which one each indication earned."""
    weights = next(iter(indications.values())).rules.weights
    schedules = {
        "Above the full standard": weights.most_claims,
        "Above the intermediate threshold": weights.middle,
        "Otherwise": weights.fewest_claims,
    }
    longest = max(map(len, schedules.values()))
    years = [Column(f"{back} before" if back else "Latest", ("Weight of each year",)) for back in range(longest)]
    rows: list[list[Cell]] = [[name, *reversed(schedule)] for name, schedule in schedules.items()]
    each = indications.values()
    outcomes: dict[str, list[Cell]] = {
        "Coverage": list(indications),
        "Full standard": [i.rules.standard.full for i in each],
        "Intermediate threshold": [i.rules.standard.intermediate for i in each],
        "Years in the schedule": [i.weights.years_used for i in each],
        "Years used": [i.weights.years_weighted for i in each],
        "Claims": [i.weights.claims_used for i in each],
        "Credibility": [i.credibility for i in each],
    }
    if not any(i.weights.averages for i in each):
        del outcomes["Intermediate threshold"]
    if outcomes["Years in the schedule"] == outcomes["Years used"]:
        del outcomes["Years in the schedule"]
    return {
        "schedules": Table(["Average claims", *years], rows),
        "outcomes": Table(list(outcomes), [list(row) for row in zip(*outcomes.values(), strict=True)]),
    }
