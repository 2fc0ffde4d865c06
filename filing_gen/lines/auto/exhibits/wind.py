"""Section C: the wind and water adjustment, statewide and by territory."""

from dataclasses import replace

from filing_gen.document import Cell, Page, Table, heading_row
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import Rows
from filing_gen.figures import Scope
from filing_gen.inputs import Filing
from filing_gen.methods.wind_water import WindHistory
from filing_gen.steps.yearly import YEAR_ENDING

from ..rating import AutoRating
from ..settings import AutoSettings
from ..territories.wind import Allocation, work_example

_BY_TERRITORY = "Wind and water by territory"


def wind_exhibits(filing: Filing[AutoSettings], root: Scope, rating: AutoRating) -> list[Page]:
    """The wind and water exhibits, with an example if a class's territories were adjusted outside the filing."""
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
    if outside and (example := filing.optional_table("wind_water_example")):
        subtitle = "An illustration, with hypothetical territories and amounts"
        pages.append(Page("wind.example", _BY_TERRITORY, _tables(work_example(root, example)), subtitle))
    if rating.is_statewide and pages:
        statewide = [f"{key}.wind" for key in rating.review.classes]
        first, *others = (page for page in pages if page.key in statewide)
        return [replace(first, replaces=[page for page in pages if page.key not in statewide]), *others]
    return pages


def _statewide_table(history: WindHistory) -> Table:
    columns = Columns(history.years)

    def add(key: str, label: str, *, formula: bool = False, total: Cell = None) -> None:
        cells = {day: getattr(year, key) for day, year in history.years.items()}
        columns.add(key, label, cells, formula=formula, total=total)

    add("wind", "Wind and water losses ($)")
    add("losses", "All other than collision ($)")
    add("other", "Other losses ($)", formula=True)
    add("ratio", "Ratio", formula=True, total=history.normal)
    last = {"variation": "Variation", "adjustment": "Adjustment ($)", "adjusted": "Adjusted losses ($)"}
    # The normal ratio stands under the table, and takes the number after its last column.
    normal = f"({columns.next_number + len(last)})"
    columns.name(normal, history.normal)
    for key, label in last.items():
        add(key, label, formula=True)
    note = f"Losses are paid losses. {normal} is the plain average of {columns.numbers['ratio']}."
    return columns.table(notes=[note], total=f"{normal} Normal ratio")


def _tables(allocation: Allocation) -> list[Table]:
    shares, columns = allocation.shares.items(), Columns(allocation.shares, "Territory")
    columns.add("ratio", "Long-term capped ratio", {code: s.ratio for code, s in shares})
    columns.add("other", "Other losses in the years reviewed ($)", {code: s.other for code, s in shares})
    columns.add("wind", "Expected wind and water ($)", {code: s.expected for code, s in shares}, formula=True)
    columns.add("share", "Share", {code: s.share for code, s in shares}, formula=True)
    capped = (
        f"each held to at most {allocation.cap}" if allocation.cap else "each capped as [[memorandum.wind]] describes"
    )
    note = f"{columns.numbers['ratio']} averages the territory's yearly ratios of wind and water to other losses"
    return [columns.table("Shares of the provision", [f"{note}, {capped}."]), _years_table(allocation, columns)]


def _years_table(allocation: Allocation, shares: Columns) -> Table:
    rows: Rows = []
    # A territory with no provision has no claims in it, though it may have no claim cost to divide by.
    unprovided = []
    for label, year in allocation.years.items():
        if label:
            rows.append(heading_row(f"{YEAR_ENDING} {label}"))
        for code, own in year.territories.items():
            if not own.provision.value:
                unprovided.append(len(rows))
            claims = (own.other_claims, own.claim_cost, own.wind_claims, own.claims)
            rows.append([code, year.provision, own.provision, own.other, own.adjusted, *claims])
    table = Columns.from_rows(["Territory"], rows, above=shares)
    table.head("statewide", "Statewide provision ($)", note="is the state's adjusted losses less its other losses.")
    table.head("provision", "Territory provision ($)", formula=True)
    table.head("other_losses", "Other losses ($)")
    table.head("adjusted", "Adjusted losses ($)", formula=True)
    table.head("other_claims", "Other claims")
    note = "is the territory's average over the years reviewed, or the state's if it had no such claims."
    table.head("claim_cost", "Wind and water claim cost ($)", note=note)
    table.set_apart(unprovided)
    table.head("wind_claims", "Claims in provision", formula=True)
    table.head("claims", "Adjusted claims", formula=True)
    return table.table("Adjusted losses and claims")
