"""Section B: each coverage's change by territory."""

from filing_gen.document import Cell, Column, Page, Table, day_label, total_row
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import Rows, sentences
from filing_gen.figures.names import in_sentence
from filing_gen.lines.vehicles.settings import NAMES
from filing_gen.steps.yearly import YEAR_ENDING

from ..rating import AutoRating
from ..review import ClassReview
from ..settings import AutoSettings
from ..territories.experience import TerritoryExperience
from ..territories.spread import BorrowedRelativities, Spread, TerritoryRelativities
from .scope import limits_note


def territory_exhibits(settings: AutoSettings, rating: AutoRating, vehicles: ClassReview) -> list[Page]:
    """For each coverage of a class, its territories' indices and the base loss costs that they give."""
    pages = []
    for key, coverage in vehicles.coverages.items():
        spread = rating.revision.final.detail.spreads[coverage.key]
        found = spread.relativities
        if isinstance(found, TerritoryRelativities):
            indices = _own_table(found)
            detail = [_detail_table(found.experience)] if found.experience.detail else []
        else:
            leader = settings.classes[vehicles.key].territories_from
            source = f"{in_sentence(settings.classes[leader].name)} ([[{leader}.territories.{key}]])"
            indices, detail = _borrowed_table(source, found, spread), []
        blocks = [indices, _loss_cost_table(rating, spread, indices.columns[-1]), *detail]
        pages.append(Page(f"{vehicles.key}.territories.{key}", f"{NAMES[key]} by territory", blocks, vehicles.name))
    return pages


def statewide_loss_costs(rating: AutoRating) -> Table:
    """Each coverage's base loss cost, in a state that is one territory."""
    (code,), spreads = rating.current, rating.revision.final.detail.spreads
    names = {coverage.key: coverage.name for coverage in rating.revision.coverages}
    columns = Columns(names, "Coverage", labels=names)
    columns.add("current", "Current ($)", {key: spreads[key].current[code] for key in names})
    columns.add("applied", "Statewide change", {key: spreads[key].applied for key in names})
    columns.add("indicated", "Indicated ($)", {key: spreads[key].indicated[code] for key in names})
    columns.add("revised", "Proposed ($)", {key: spreads[key].revised[code] for key in names})
    columns.add("change", "Change", {key: spreads[key].changes[code] for key in names}, formula=True)
    return columns.table("", [limits_note(rating)])


def claims_exhibits(rating: AutoRating) -> list[Page]:
    """For Section C: every count of claims that earns a territory, or the state's trend, its credibility."""
    counted = {
        Column(NAMES[key], (vehicles.name,)): rating.relativities[coverage.key]
        for vehicles in rating.review.classes.values()
        for key, coverage in vehicles.coverages.items()
        if coverage.key in rating.relativities
    }
    rows: Rows = [
        [code, *(found.experience.territories[code].claims for found in counted.values())] for code in rating.current
    ]
    rows.append(total_row("Statewide", *(found.statewide.claims for found in counted.values())))
    note = "Liability counts incurred claims and physical damage paid claims, over each territory exhibit's years."
    tables = [] if rating.is_statewide else [Table(["Territory", *counted], rows, "For the territories", [note])]
    if costs := rating.review.claim_costs:
        latest: list[Cell] = ["Latest year", *(cost.claims for cost in costs.values())]
        tables.append(Table(["", *(NAMES[key] for key in costs)], [latest], "For liability claim cost trend"))
    return [Page("credibility.claims", "Claims for credibility", tables)] if tables else []


def _own_table(found: TerritoryRelativities) -> Table:
    data, state = found.experience.territories, found.statewide
    columns = Columns(data, "Territory", totals="statewide")
    unexposed = [code for code, own in data.items() if not own.underlying.value]
    columns.set_apart(unexposed)

    def given(key: str, label: str) -> None:
        columns.add(key, label, {code: getattr(own, key) for code, own in data.items()}, total=getattr(state, key))

    given("car_years", "Earned car years")
    given("underlying", "Underlying loss cost ($)")
    given("experience", "Experience loss cost ($)")
    columns.add("ratio", "Experience ratio", found.ratios, formula=True, total=found.statewide_ratio)
    given("claims", "Claims")
    columns.add("z", "Credibility", found.credibilities)
    columns.add("formula", "Formula ratio", found.formulas, total=found.statewide_formula)
    columns.add("index", "Index", found.indices)
    at = columns.numbers
    notes = [
        f"{at['car_years']} and {at['underlying']} are for the latest year, and {at['experience']} and {at['claims']} "
        f"for the latest {found.experience.years} years. Loss costs are per car year. {at['z']} is read from "
        "[[credibility.experience]].",
        f"A territory with no exposures takes the statewide ratio in {at['ratio']}." if unexposed else "",
        sentences(
            columns.equation("formula"),
            columns.equation("index", f", which is weighted by {at['car_years']} × {at['underlying']}"),
        ),
    ]
    return columns.table("Territory indices", notes, total="Statewide")


def _borrowed_table(source: str, found: BorrowedRelativities, spread: Spread) -> Table:
    columns = Columns(found.indices, "Territory", totals="statewide")
    columns.add("car_years", "Earned car years", found.leader.car_years, total=found.leader.statewide.car_years)
    columns.add("weight", "Aggregate loss cost ($)", found.weights, total=found.total_weight)
    columns.add("leader", "Loss cost followed ($)", found.leader_loss_costs, total=found.leader_average)
    columns.add("current", "Current loss cost ($)", spread.current, total=found.own_average)
    columns.add("pattern", "Relativity followed", found.leader_ratios)
    columns.add("own", "Current relativity", found.own_ratios)
    columns.add("needed", "Change needed", found.required, formula=True, total=found.average_required)
    columns.add("index", "Index", found.indices)
    columns.name("the balancing factor", found.balance)
    at = columns.numbers
    notes = [
        f"{at['car_years']} and {at['leader']} are the exposures and proposed base loss costs of {source}. "
        f"{at['weight']} and {at['current']} are this class's own.",
        sentences(
            columns.equation("pattern"),
            columns.equation("own"),
            f"Those averages are weighted by {at['car_years']}.",
        ),
        sentences(
            f"Statewide {at['needed']} is weighted by {at['weight']}, and the balancing factor is its reciprocal.",
            columns.equation("index"),
        ),
    ]
    balance: list[Cell] = ["Balancing factor", *[None] * 6, found.balance]
    return columns.table("Territory indices", notes, total="Statewide", below=[balance])


def _loss_cost_table(rating: AutoRating, spread: Spread, index: Column) -> Table:
    """The base loss costs. The first column repeats the `index` of the table above, and keeps its number."""
    assert isinstance(index.number, int)
    columns = Columns(spread.relativities.indices, "Territory", first=index.number)
    columns.add("index", "Index", spread.relativities.indices)
    columns.add("current", "Current ($)", spread.current)
    columns.add("applied", "Statewide change", spread.applied)
    columns.add("indicated", "Indicated ($)", spread.indicated, formula=True)
    columns.add("revised", "Proposed ($)", spread.revised)
    columns.add("change", "Change", spread.changes, formula=True, total=spread.achieved)
    which = "change that the amendment applies" if rating.revision.is_amended else "filed change"
    departs = any(spread.revised[code].value != cost.value for code, cost in spread.indicated.items())
    at = columns.numbers
    departure = f"{at['revised']} departs from {at['indicated']}, and " if departs else ""
    notes = [
        f"{at['applied']} is the {which}. Statewide {at['change']} is weighted by "
        f"aggregate loss cost, and can differ from {at['applied']} because {departure}loss costs are whole dollars.",
        limits_note(rating),
    ]
    return columns.table("Base loss costs", notes, total="Statewide")


def _detail_table(experience: TerritoryExperience) -> Table:
    rows: list[list[Cell]] = [
        [code, day_label(day), year.car_years, *year.reported.values(), year.trended, year.claims]
        for code, years in experience.detail.items()
        for day, year in years.items()
    ]
    parts = next(year.reported for years in experience.detail.values() for year in years.values())
    losses = [f"{NAMES[part]} losses ($)" for part in parts]
    columns = ["Territory", YEAR_ENDING, "Earned car years", *losses, "Trended losses ($)"]
    notes = [
        "Losses are developed, loaded for expense and trended with each year's statewide factors. "
        "The experience loss cost is their total divided by the total of car years.",
        "Losses and claims are after the wind and water adjustment." if experience.wind else "",
    ]
    return Table([*columns, "Claims"], rows, "Experience by year", notes, stub=2)
