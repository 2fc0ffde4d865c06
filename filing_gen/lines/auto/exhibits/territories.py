"""Section B: each coverage's change by territory."""

from filing_gen.document import Cell, Column, Page, Table, day_label, total_row
from filing_gen.document.numbering import Rows, numbered
from filing_gen.steps.trend.series import YEAR_ENDING
from filing_gen.steps.vehicles.settings import NAMES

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
            blocks = [_own_table(found), _loss_cost_table(rating, spread)]
            blocks += [_detail_table(found.experience)] if found.experience.detail else []
        else:
            leader = settings.classes[vehicles.key].territories_from
            source = f"{settings.classes[leader].name.lower()} ([[{leader}.territories.{key}]])"
            blocks = [_borrowed_table(source, found, spread), _loss_cost_table(rating, spread)]
        pages.append(Page(f"{vehicles.key}.territories.{key}", f"{NAMES[key]} by territory", blocks, vehicles.name))
    return pages


def claims_exhibit(rating: AutoRating) -> Page:
    """For Section C: every count of claims that earns a territory, or the state's trend, its credibility."""
    basis = rating.basis
    counted = {
        Column(NAMES[key], (vehicles.name,)): basis.relativities[coverage.key]
        for vehicles in basis.review.classes.values()
        for key, coverage in vehicles.coverages.items()
        if coverage.key in basis.relativities
    }
    rows: Rows = [
        [code, *(found.experience.territories[code].claims for found in counted.values())] for code in basis.current
    ]
    rows.append(total_row("Statewide", *(found.statewide.claims for found in counted.values())))
    note = "Liability counts incurred claims and physical damage paid claims, over each territory exhibit's years."
    tables = [Table(["Territory", *counted], rows, "For the territories", [note])]
    if costs := basis.review.claim_costs:
        latest: list[Cell] = ["Latest year", *(cost.claims for cost in costs.values())]
        tables.append(Table(["", *(NAMES[key] for key in costs)], [latest], "For liability claim cost trend"))
    return Page("credibility.claims", "Claims for credibility", tables)


def _own_table(found: TerritoryRelativities) -> Table:
    columns = [
        Column("Territory"),
        *numbered(
            "Earned car years",
            "Underlying loss cost ($)",
            "Experience loss cost ($)",
            ("Experience ratio", "(3) ÷ (2)"),
            "Claims",
            "Credibility",
            "Formula ratio",
            "Index",
        ),
    ]
    rows: Rows = [
        [
            code,
            data.car_years,
            data.underlying,
            data.experience,
            found.ratios[code],
            data.claims,
            found.credibilities[code],
            found.formulas[code],
            found.indices[code],
        ]
        for code, data in found.experience.territories.items()
    ]
    state = found.statewide
    averages = (state.car_years, state.underlying, state.experience, found.statewide_ratio, state.claims)
    rows.append(total_row("Statewide", *averages, None, found.statewide_formula))
    notes = [
        f"(1) and (2) are for the latest year, and (3) and (5) for the latest {found.experience.years} years. "
        "Loss costs are per car year. (6) is read from [[credibility.experience]].",
        "A territory with no exposures takes the statewide ratio in (4)."
        * any(not data.underlying.value for data in found.experience.territories.values()),
        "(7) is (4) × (6) + statewide (4) × [1 − (6)]. (8) is (7) ÷ statewide (7), which is weighted by (1) × (2).",
    ]
    return Table(columns, rows, "Territory indices", notes)


def _borrowed_table(source: str, found: BorrowedRelativities, spread: Spread) -> Table:
    columns = [
        Column("Territory"),
        *numbered(
            "Earned car years",
            "Aggregate loss cost ($)",
            "Loss cost followed ($)",
            "Current loss cost ($)",
            "Relativity followed",
            "Current relativity",
            ("Change needed", "(5) ÷ (6)"),
            "Index",
        ),
    ]
    series = (
        found.weights,
        found.leader_loss_costs,
        spread.current,
        found.leader_ratios,
        found.own_ratios,
        found.required,
        found.indices,
    )
    rows: Rows = [
        [code, data.car_years, *(column[code] for column in series)]
        for code, data in found.leader.experience.territories.items()
    ]
    averages = (found.leader.statewide.car_years, found.total_weight, found.leader_average, found.own_average)
    rows.append(total_row("Statewide", *averages, None, None, found.average_required))
    rows.append(["Balancing factor", *[None] * 6, found.balance])
    notes = [
        f"(1) and (3) are the exposures and proposed base loss costs of {source}. (2) and (4) are this class's own.",
        "(5) and (6) are (3) and (4), each divided by its statewide average. Those averages are weighted by (1).",
        "Statewide (7) is weighted by (2), and the balancing factor is 1 divided by it. (8) is (7) × that factor.",
    ]
    return Table(columns, rows, "Territory indices", notes)


def _loss_cost_table(rating: AutoRating, spread: Spread) -> Table:
    columns = [
        Column("Territory"),
        *numbered(
            "Index",
            "Current ($)",
            "Statewide change",
            ("Indicated ($)", "(8) × (9) × [1 + (10)]"),
            "Proposed ($)",
            ("Change", "(12) ÷ (9) − 1"),
            first=8,
        ),
    ]
    rows: Rows = [
        [
            code,
            index,
            spread.current[code],
            spread.applied,
            spread.indicated[code],
            spread.revised[code],
            spread.changes[code],
        ]
        for code, index in spread.relativities.indices.items()
    ]
    rows.append(total_row("Statewide", *[None] * 5, spread.achieved))
    amendment = rating.revision.amendment
    departs = any(spread.revised[code].value != cost.value for code, cost in spread.indicated.items())
    notes = [
        f"(10) is the {'amended' if amendment else 'filed'} change. Statewide (13) is weighted by aggregate loss cost, "
        f"and can differ from (10) because {'(12) departs from (11), and ' * departs}loss costs are whole dollars.",
        limits_note(rating),
    ]
    return Table(columns, rows, "Base loss costs", notes)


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
        "Losses and claims are after the wind and water adjustment." * bool(experience.wind),
    ]
    return Table([*columns, "Claims"], rows, "Experience by year", notes, stub=2)
