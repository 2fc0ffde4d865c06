"""Section D: a zone-rating table for each zone in which the state's vehicles are garaged."""

from filing_gen.document import Cell, Kind, Page, Redline, Table
from filing_gen.lines.vehicles.settings import COVERAGES, NAMES

from ..loss_costs import MANUAL_COLUMNS
from ..rating import ZoneRating
from ..settings import ZoneRatedSettings


def manual_pages(settings: ZoneRatedSettings, rating: ZoneRating) -> list[Page]:
    """The revised loss costs beside the current ones, then any class factors that an amendment has limited."""
    manual = settings.manual
    columns = [
        "Zone",
        "Description",
        f"Liability, ${settings.basic_limit}",
        f"Medical payments, ${manual.medical_payments_limit}",
        f"Collision, ${manual.deductible} deductible",
        f"Comprehensive, ${manual.deductible} deductible",
    ]
    note = "Loss costs are in dollars."
    if settings.full_glass:
        note += " Comprehensive includes full glass coverage."
    pages = []
    for garaging, zones in rating.revision.final.detail.manual.items():
        current = rating.current_manual[garaging]
        rows: list[list[Cell]] = [
            [zone.code, zone.name, *(Redline(revised[column], current[zone][column]) for column in MANUAL_COLUMNS)]
            for zone, revised in zones.items()
        ]
        key, subtitle = f"manual.zone_{garaging.code}", f"Combinations with zone {garaging.code} ({garaging.name})"
        table = Table(columns, rows, notes=[note], stub=2)
        pages.append(Page(key, f"Rule {manual.rule}. Zone-rating table", [table], subtitle, Kind.MANUAL))
    if factors := rating.revision.final.detail.class_factors:
        rows = [[*names, *(Redline(f[k].revised, f[k].current) for k in COVERAGES)] for names, f in factors.items()]
        note = "In this state, use these factors in place of the primary factor times the fleet factor."
        table = Table(["Size", "Fleet", *(NAMES[key] for key in COVERAGES)], rows, notes=[note], stub=2)
        pages.append(Page("manual.class_factors", "Class factors", [table], "State exception", Kind.MANUAL))
    return pages
