"""Experience by territory, type of policy and class, with each cell drawn toward its group by empirical Bayes."""

from collections import defaultdict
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
from filing_gen.methods.empirical_bayes import (
    between_variance,
    member_credibility,
    squared_deviations,
    within_variance,
)

from ..definitions import Plan, Policies, policy_scope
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
    places = {place: _scope(scope, plan, place) for place in rows}
    members: dict[tuple[str, str], list[CellKey]] = defaultdict(list)
    for place, row in rows.items():
        at = places[place]
        at.put("latest", not_negative(row, "Latest year loss costs"), "latest year's loss costs", DOLLARS)
        at.put("volume", positive(row, "All years loss costs"), "all years' loss costs", DOLLARS)
        at.put("ratio", not_negative(row, "Experience ratio"), "experience ratio", FACTOR)
        members[place.territory, policies.credibility_groups[place.policy]].append(place)
    if not any(at["latest"].value for place, at in places.items() if place.policy == policies.monoline):
        raise table.error(f"expected latest-year loss costs for the monoline type of policy, {policies.monoline}")

    groups = {}
    for (territory, name), own in members.items():
        at = (plan.territory_scope(scope, territory) if plan.has_territories else scope)(slug(name), name.lower())
        volumes, ratios = [places[p]["volume"] for p in own], [places[p]["ratio"] for p in own]
        mean = at.put("mean", weighted_average(ratios, volumes), "mean experience ratio", FACTOR)
        k = _given_k(filing, at, key, territory, name)
        if k is None:
            within = _within_variance(filing, scope, at, key=key, plan=plan, policies=policies, own=own)
            k = _estimated_k(at, volumes, ratios, mean, within)
        at.put("count", len(own), "number of cells", COUNT)
        groups[territory, name] = at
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
        places,
        groups,
        by_policy=totals("policy", policies.names, policy_scope),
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


def _scope(scope: Scope, plan: Plan, place: CellKey) -> Scope:
    within = plan.territory_scope(scope, place.territory) if plan.has_territories else scope
    return plan.scope(policy_scope(within, place.policy), place.code)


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
    filing: PropertyFiling, scope: Scope, group: Scope, key: str, plan: Plan, policies: Policies, own: Sequence[CellKey]
) -> Figure:
    table = filing.optional_table(f"{key}_cell_years")
    if table is None:
        raise InputError(f"{group.title}: expected a row in cell_constants, or else the table {key}_cell_years")
    rows = table.keyed(lambda row: (_place(row, plan, policies), row.date("Year ending")))
    squares, years = [], []
    for place in own:
        cell, volumes, ratios = _scope(scope, plan, place), [], []
        for (where, day), row in rows.items():
            if where == place and not_negative(row, "Loss costs").value:
                at = cell(day.year, str(day.year))
                volumes.append(at.put("volume", row.number("Loss costs"), "loss costs", DOLLARS))
                losses = at.put("losses", not_negative(row, "Losses"), "losses", DOLLARS)
                ratios.append(at.put("ratio", losses / volumes[-1], "experience ratio", FACTOR))
        if not volumes:
            raise table.error(f"expected the years of the cell {cell.title}")
        mean = cell.put("yearly_mean", weighted_average(ratios, volumes), "average of the years' ratios", FACTOR)
        squares.append(cell.put("squares", squared_deviations(volumes, ratios, mean), "sum of squares", COUNT))
        years.append(len(volumes))
    return group.put("within", within_variance(squares, years), "variance within cells", COUNT)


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
