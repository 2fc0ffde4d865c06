"""Experience by territory, type of policy and class, with each cell drawn toward its group by empirical Bayes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from filing_gen.figures import (
    COUNT,
    DOLLARS,
    FACTOR,
    CalculationError,
    Figure,
    Scope,
    choose,
    greater,
    slug,
    sum_product,
    total,
    weighted_average,
)
from filing_gen.inputs import DataRow, InputError
from filing_gen.inputs.reading import known_code, not_negative, positive
from filing_gen.inputs.stand_ins import name_input
from filing_gen.methods.credibility import credibility_weighted
from filing_gen.methods.empirical_bayes import between_variance, member_credibility, within_variance
from filing_gen.steps.rating_variables import POLICY, grouped
from filing_gen.steps.yearly import yearly_deviations

from ..definitions import Plan, Policies
from ..settings import PropertyFiling
from ..terms import COVERAGES, named_key

_FITTED = "Estimating it takes each cell's yearly experience. Fitted instead to the published weighted ratios."


class CellKey(NamedTuple):
    """A cell's territory, type of policy, and rating group or category."""

    territory: str
    policy: str
    code: str


@dataclass(frozen=True)
class CoverageCells:
    """The scope of each cell, each group of like types of policy by territory and name, and each total of cells.

    A total without latest-year loss costs has no averages.
    """

    plan: Plan
    cells: Mapping[CellKey, Scope]
    groups: Mapping[tuple[str, str], Scope]
    by_policy: Mapping[str, Scope]
    by_class: Mapping[str, Scope]
    by_territory: Mapping[str, Scope]
    total: Scope


def read_cells(filing: PropertyFiling, coverage: Scope, key: str, plan: Plan, policies: Policies) -> CoverageCells:
    """A coverage's cells, each drawn toward its group's mean by empirical Bayes credibility."""
    scope, table = coverage("cells"), filing.table(f"{key}_cells")
    rows = dict(sorted(table.keyed(lambda row: _place(row, plan, policies)).items()))
    areas = {t: plan.territory_scope(scope, t) if plan.has_territories else scope for t in plan.territories}
    places = {place: plan.scope(POLICY.scope(areas[place.territory], place.policy), place.code) for place in rows}
    for place, row in rows.items():
        at = places[place]
        at.put("latest", not_negative(row, "Latest year loss costs"), "latest year's loss costs", DOLLARS)
        at.put("volume", positive(row, "All years loss costs"), "all years' loss costs", DOLLARS)
        at.put("ratio", not_negative(row, "Experience ratio"), "experience ratio", FACTOR)
    if not any(at["latest"].value for place, at in places.items() if place.policy == policies.monoline):
        raise table.error(f"expected latest-year loss costs for the monoline type of policy, {policies.monoline}")

    members = grouped(((place.territory, policies.credibility_groups[place.policy]), place) for place in places)
    groups = {(territory, name): areas[territory](slug(name), name.lower()) for territory, name in members}
    for (territory, name), own in members.items():
        at = groups[territory, name]
        volumes, ratios = [places[p]["volume"] for p in own], [places[p]["ratio"] for p in own]
        mean = at.put("mean", weighted_average(ratios, volumes), "mean experience ratio", FACTOR)
        if not _given_k(filing, at, key, territory, name):
            within = _within_variance(filing, at, key, plan, policies, {place: places[place] for place in own})
            _estimated_k(at, volumes, ratios, mean, within)
        at.put("count", len(own), "number of cells", COUNT)
        for place in own:
            _weigh(places[place], at)

    weights = [at["latest"] for at in places.values()]
    mean = weighted_average((at["weighted"] for at in places.values()), weights)
    statewide = scope.rounded("mean", mean, "mean credibility-weighted ratio", FACTOR)
    for at in places.values():
        relativity = choose(greater(at["latest"], 0), at["weighted"].round(3) / statewide, 1)
        at.put("relativity", relativity, "relativity", FACTOR)

    def totals(field: str, codes: Iterable[str], place: Callable[[Scope, str], Scope]) -> dict[str, Scope]:
        parts = {code: [at for key, at in places.items() if getattr(key, field) == code] for code in codes}
        return {code: _total(place(scope("total", "total"), code), own) for code, own in parts.items() if own}

    return CoverageCells(
        plan,
        places,
        groups,
        by_policy=totals("policy", policies.names, POLICY.scope),
        by_class=totals("code", plan.names, plan.scope),
        by_territory=totals("territory", plan.territories, plan.territory_scope),
        total=_total(scope("total", "total"), list(places.values())),
    )


def _place(row: DataRow, plan: Plan, policies: Policies) -> CellKey:
    policy = known_code(row, "Type of policy", policies.names, "policy_types")
    territory = plan.base_territory
    if plan.has_territories:
        territory = known_code(row, "Territory", plan.territories, "territories")
    return CellKey(territory, policy, known_code(row, plan.noun, plan.names, plan.table))


def _given_k(filing: PropertyFiling, scope: Scope, key: str, territory: str, group: str) -> Figure | None:
    """A row without a territory serves every territory that has none of its own."""
    table = filing.optional_table("cell_constants")
    if table is None:
        return None
    rows = table.keyed(
        lambda row: (
            named_key(row, "Coverage", COVERAGES),
            slug(row.text("Credibility group")),
            row.code("Territory", 2) if row.has("Territory") else "",
        )
    )
    row = rows.get((key, slug(group), territory)) or rows.get((key, slug(group), ""))
    if row is None:
        return None
    basis = _FITTED if "cell_constants" in filing.settings.reconstructed else ""
    return name_input(scope, "k", positive(row, "K"), "credibility constant", DOLLARS, basis)


def _estimated_k(
    scope: Scope, volumes: Sequence[Figure], ratios: Sequence[Figure], mean: Figure, within: Figure
) -> Figure:
    if len(volumes) < 2 or not within.value:
        raise CalculationError(f"{scope.title}: K cannot be estimated without two cells whose ratios vary by year.")
    # Cells that differ no more than chance would give earn next to no credibility of their own.
    between = between_variance(volumes, ratios, mean, within, least=within / (1000 * total(volumes)))
    return scope.rounded("k", within / between, "credibility constant", DOLLARS)


def _within_variance(
    filing: PropertyFiling, group: Scope, key: str, plan: Plan, policies: Policies, cells: Mapping[CellKey, Scope]
) -> Figure:
    table = filing.optional_table(f"{key}_cell_years")
    if table is None:
        raise InputError(f"{group.title}: expected a row in cell_constants, or else the table {key}_cell_years")
    rows = table.keyed(lambda row: (_place(row, plan, policies), row.date("Year ending")))
    squares, counts, volume, result = [], [], ("volume", "loss costs"), ("squares", "sum of squares")
    for place, cell in cells.items():
        own = {day: row for (where, day), row in rows.items() if where == place}
        years = [(cell(d.year, str(d.year)), row) for d, row in own.items() if not_negative(row, "Loss costs").value]
        if not years:
            raise table.error(f"expected the years of the cell {cell.title}")
        squares.append(yearly_deviations(cell, years, FACTOR, volume=volume, result=result))
        counts.append(len(years))
    return group.put("within", within_variance(squares, counts), "variance within cells", COUNT)


def _weigh(scope: Scope, group: Scope) -> None:
    """A cell that is no longer written has no weight in what follows, and is shown at 1."""
    z = scope.put("credibility", member_credibility(scope["volume"], group["k"], group["count"]), "credibility", FACTOR)
    weighted = choose(greater(scope["latest"], 0), credibility_weighted(scope["ratio"], group["mean"], z), 1)
    scope.put("weighted", weighted, "credibility-weighted ratio", FACTOR)


def _total(scope: Scope, cells: Sequence[Scope]) -> Scope:
    weights = [cell["latest"] for cell in cells]
    latest = scope.put("latest", total(weights), "latest year's loss costs", DOLLARS)
    scope.put("volume", total(cell["volume"] for cell in cells), "all years' loss costs", DOLLARS)
    means = {"ratio": "experience ratio", "weighted": "credibility-weighted ratio", "relativity": "relativity"}
    for key, label in means.items() if latest.value else ():
        scope.put(key, sum_product((cell[key] for cell in cells), weights) / latest, label, FACTOR)
    return scope
