"""Section C: the wind and water adjustment, statewide and by territory."""

from filing_gen.document import Cell, Column, Page, Table, day_label, heading_row, total_row
from filing_gen.document.numbering import Rows, numbered
from filing_gen.figures import Scope
from filing_gen.inputs import Filing
from filing_gen.methods.wind_water import WindHistory
from filing_gen.steps.trend.series import YEAR_ENDING

from ..rating import Basis
from ..settings import AutoSettings
from ..territories.wind import Allocation, work_example

_BY_TERRITORY = "Wind and water by territory"


def wind_exhibits(filing: Filing[AutoSettings], root: Scope, basis: Basis) -> list[Page]:
    """The example is printed when a class's territories were adjusted outside the filing."""
    pages, outside = [], False
    for key, vehicles in basis.review.classes.items():
        if vehicles.support.wind:
            table = _statewide_table(vehicles.support.wind)
            pages.append(Page(f"{key}.wind", "Wind and water adjustment", [table], vehicles.name))
            found = basis.relativities.get(f"{key}.other_than_collision")
            if found and found.experience.wind:
                pages.append(
                    Page(f"{key}.wind.territories", _BY_TERRITORY, _tables(found.experience.wind), vehicles.name)
                )
            elif found:
                outside = True
    example = filing.optional_table("wind_water_example")
    if outside and example:
        subtitle = "An illustration, with hypothetical territories and amounts"
        pages.append(Page("wind.example", _BY_TERRITORY, _tables(work_example(root, example)), subtitle))
    return pages


def _statewide_table(history: WindHistory) -> Table:
    columns = [
        Column(YEAR_ENDING),
        *numbered(
            "Wind and water losses ($)",
            "All other than collision ($)",
            ("Other losses ($)", "(2) − (1)"),
            ("Ratio", "(1) ÷ (3)"),
            ("Variation", "(8) − (4)"),
            ("Adjustment ($)", "(3) × (5)"),
            ("Adjusted losses ($)", "(2) + (6)"),
        ),
    ]
    rows: Rows = [
        [day_label(day), y.wind, y.losses, y.other, y.ratio, y.variation, y.adjustment, y.adjusted]
        for day, y in history.years.items()
    ]
    rows.append(total_row("(8) Normal ratio", None, None, None, history.normal))
    return Table(columns, rows, notes=["Losses are paid losses. (8) is the plain average of (4)."])


def _tables(allocation: Allocation) -> list[Table]:
    columns = [
        Column("Territory"),
        *numbered(
            "Long-term capped ratio",
            "Other losses in the years reviewed ($)",
            ("Expected wind and water ($)", "(1) × (2)"),
            ("Share", "(3) ÷ its total"),
        ),
    ]
    rows: list[list[Cell]] = [[code, s.ratio, s.other, s.expected, s.share] for code, s in allocation.shares.items()]
    capped = (
        f"each held to at most {allocation.cap}" if allocation.cap else "each capped as [[memorandum.wind]] describes"
    )
    note = f"(1) averages the territory's yearly ratios of wind and water to other losses, {capped}."
    return [Table(columns, rows, "Shares of the provision", [note]), _years_table(allocation)]


def _years_table(allocation: Allocation) -> Table:
    columns: list[Column] = [
        Column("Territory"),
        *numbered(
            "Statewide provision ($)",
            ("Territory provision ($)", "(4) × (5)"),
            "Other losses ($)",
            ("Adjusted losses ($)", "(6) + (7)"),
            "Other claims",
            "Wind and water claim cost ($)",
            ("Claims in provision", "(6) ÷ (10)"),
            ("Adjusted claims", "(9) + (11)"),
            first=5,
        ),
    ]
    rows: Rows = []
    for label, year in allocation.years.items():
        rows += [heading_row(f"{YEAR_ENDING} {label}")] * bool(label)
        for code, own in year.territories.items():
            claims = (own.other_claims, own.claim_cost, own.wind_claims, own.claims)
            rows.append([code, year.provision, own.provision, own.other, own.adjusted, *claims])
    notes = [
        "(5) is the state's adjusted losses less its other losses.",
        "(10) is the territory's average over the years reviewed, or the state's if it had no such claims.",
    ]
    return Table(columns, rows, "Adjusted losses and claims", notes)
