"""Section C: the wind and water adjustment, statewide and by territory."""

from filing_gen.document import Cell, Column, Page, Table, heading_row
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import Rows, numbered
from filing_gen.figures import Scope
from filing_gen.inputs import Filing
from filing_gen.methods.wind_water import WindHistory
from filing_gen.steps.trend.series import YEAR_ENDING

from ..rating import AutoRating
from ..settings import AutoSettings
from ..territories.wind import Allocation, work_example

_BY_TERRITORY = "Wind and water by territory"


def wind_exhibits(filing: Filing[AutoSettings], root: Scope, rating: AutoRating) -> list[Page]:
    """The example is printed when a class's territories were adjusted outside the filing."""
    pages, outside = [], False
    for key, vehicles in rating.review.classes.items():
        if vehicles.support.wind:
            table = _statewide_table(vehicles.support.wind)
            pages.append(Page(f"{key}.wind", "Wind and water adjustment", [table], vehicles.name))
            found = rating.relativities.get(f"{key}.other_than_collision")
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
    columns = Columns(history.years)

    def add(key: str, label: str, formula: str = "", total: Cell = None) -> None:
        columns.add(key, label, {day: getattr(year, key) for day, year in history.years.items()}, formula, total=total)

    add("wind", "Wind and water losses ($)")
    add("losses", "All other than collision ($)")
    add("other", "Other losses ($)", "{losses} − {wind}")
    add("ratio", "Ratio", "{wind} ÷ {other}", total=history.normal)
    add("variation", "Variation", "(8) − {ratio}")
    add("adjustment", "Adjustment ($)", "{other} × {variation}")
    add("adjusted", "Adjusted losses ($)", "{losses} + {adjustment}")
    return columns.table(notes=["Losses are paid losses. (8) is the plain average of (4)."], total="(8) Normal ratio")


def _tables(allocation: Allocation) -> list[Table]:
    shares, columns = allocation.shares.items(), Columns(allocation.shares, "Territory")
    columns.add("ratio", "Long-term capped ratio", {code: s.ratio for code, s in shares})
    columns.add("other", "Other losses in the years reviewed ($)", {code: s.other for code, s in shares})
    columns.add("wind", "Expected wind and water ($)", {code: s.expected for code, s in shares}, "{ratio} × {other}")
    columns.add("share", "Share", {code: s.share for code, s in shares}, "{wind} ÷ its total")
    capped = (
        f"each held to at most {allocation.cap}" if allocation.cap else "each capped as [[memorandum.wind]] describes"
    )
    note = f"(1) averages the territory's yearly ratios of wind and water to other losses, {capped}."
    return [columns.table("Shares of the provision", [note]), _years_table(allocation)]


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
