"""Premises/operations: the state's own relativities, and a base loss cost for each class group and territory."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from filing_gen.figures import CHANGE, DOLLARS, FACTOR, Figure, Scope, constant, product, sum_product, total
from filing_gen.steps.figure_sets import Each

from .blocks import BASE_LOSS_COST, DifferentialBlock, RatedClass, TerritoryBlocks
from .cells import GROUP, TERRITORY, SublineCells
from .data import ClassData, relativity_scope, subline_scope
from .differentials import Differentials
from .monoline import average_relativities, cross_weights, group_changes, level_factors, monoline_factor
from .rated import Estimates, class_bounds, in_force, refuse_unknown_exceptions
from .reading import class_scope
from .relativities import Relativities, cell_relativities, solve
from .subline import SublineAnalysis

# Rated classes by territory and class group.
Members = Mapping[str, Mapping[str, Sequence[RatedClass]]]


def analyse_premises(
    scope: Scope, data: ClassData, subline: str, factor: Figure, differentials: Differentials, estimates: Estimates
) -> SublineAnalysis:
    """A Premises/Operations subline's relativities, and the base loss costs that they move."""
    cells, at = data.cells[subline], relativity_scope(scope, subline)
    relativities = solve(at, data, subline)

    own = subline_scope(scope, subline)
    monoline = own("monoline")
    level = monoline_factor(monoline, factor, relativities, data.settings.monoline_policy)
    by_territory = TERRITORY in cells.variables
    mix = average_relativities(at, cells, relativities, GROUP, TERRITORY) if by_territory else None
    factors = level_factors(level, relativities, GROUP, mix)
    changes = group_changes(monoline, "indicated", "indicated monoline change", factors, cells.weights(GROUP))
    indicated = dict.fromkeys(data.catalog.territories, changes.overall)
    if by_territory:
        mix = average_relativities(at, cells, relativities, TERRITORY, GROUP)
        indicated |= {key: factor - 1 for key, factor in level_factors(level, relativities, TERRITORY, mix).items()}
    territory_changes = Each(monoline, TERRITORY.scope).rounded(
        "indicated", indicated, "indicated monoline change", CHANGE
    )

    members = _members(own, data, subline, differentials)
    weights = _block_weights(data, cells, members)
    territories = {
        key: _territory(TERRITORY.scope(own, key), (subline, key), groups, weights[key], relativities, estimates)
        for key, groups in members.items()
    }
    fitted = cell_relativities(cells, relativities)
    return SublineAnalysis(
        key=subline,
        coverage_factor=factor,
        relativities=relativities,
        fitted=fitted,
        changes=changes,
        weights=cells.weights(GROUP),
        weight=cells.total.latest,
        territories=territories,
        territory_changes=territory_changes,
    )


def _members(scope: Scope, data: ClassData, subline: str, differentials: Differentials) -> Members:
    catalog, caps = data.catalog, data.settings.caps.of(subline)
    members: dict[str, dict[str, list[RatedClass]]] = {}
    for territory in catalog.territories:
        within, groups = TERRITORY.scope(scope, territory), defaultdict(list)
        for class_code, row in catalog.loss_costs.rows.items():
            if catalog.loss_costs.entry(class_code, territory) is not None:
                continue
            differential = differentials.in_state.get(class_code)
            if differential is None or differential.factor is None:
                problem = f"class {class_code} has a loss cost, but no differential in class_differentials"
                raise row.error(catalog.loss_costs.columns[territory], problem, code="no-loss-costs")
            if differential.group in catalog.groups[subline]:
                at = class_scope(within, class_code)
                current, exposure, weight = in_force(at, catalog, class_code, territory)
                held = class_bounds(at, caps, class_code, current)
                rated = RatedClass(class_code, current, differential.factor, weight, *held, exposure)
                groups[differential.group].append(rated)
        if not groups:
            raise catalog.loss_costs.table.error(
                f"territory {territory} has no loss costs for {scope.title}", code="no-loss-costs"
            )
        members[territory] = dict(sorted(groups.items()))
    for group in data.cells[subline].levels[GROUP]:
        if not any(group in groups for groups in members.values()):
            raise catalog.loss_costs.table.error(
                f"no class has a loss cost in group {group}, which is in {subline}_cells", code="no-loss-costs"
            )
    rated_codes = {rated.code for groups in members.values() for own in groups.values() for rated in own}
    refuse_unknown_exceptions(caps, subline, rated_codes)
    return members


def _block_weights(data: ClassData, cells: SublineCells, members: Members) -> dict[str, dict[str, Figure]]:
    """Aggregate loss costs by territory and class group.

    Cells that are not by territory are shared out by the class exposures or, without those, as the Owners, Landlords
    and Tenants cells are.
    """
    if TERRITORY in cells.variables:
        return {key: {} for key in members} | cross_weights(cells, TERRITORY, GROUP)
    if len(members) == 1:
        return dict.fromkeys(members, cells.weights(GROUP))
    by_territory = data.cells["olt"].weights(TERRITORY)
    weights: dict[str, dict[str, Figure]] = {key: {} for key in members}
    for group, latest in cells.weights(GROUP).items():
        own = {key: groups[group] for key, groups in members.items() if group in groups}
        shares = {key: total(rated.weight for rated in classes if rated.weight) for key, classes in own.items()}
        if not any(share.value for share in shares.values()):
            shares = {key: by_territory.get(key, constant(0)) for key in own}
        whole = GROUP.scope(cells.scope, group).put("shared_by", total(shares.values()), "territories' weight", DOLLARS)
        for key, share in shares.items():
            weights[key][group] = latest * share / whole if whole.value else latest / len(shares)
    return weights


def _territory(
    scope: Scope,
    place: tuple[str, str],
    groups: Mapping[str, Sequence[RatedClass]],
    weights: Mapping[str, Figure],
    relativities: Relativities,
    estimates: Estimates,
) -> TerritoryBlocks:
    subline, territory = place
    blocks = []
    for group, members in groups.items():
        at, key = GROUP.scope(scope, group), (subline, group, territory)
        # A class group or territory with no experience has a relativity of 1.
        own = (relativities[GROUP].get(group), relativities.get(TERRITORY, {}).get(territory))
        relative = product(relativity.balanced for relativity in own if relativity)
        adjustment = estimates.get(at, "base_adjustment", key)
        blocks.append(
            DifferentialBlock(
                group=group,
                weight=at.put("weight", weights.get(group, 0), "aggregate loss costs", DOLLARS),
                mix=estimates.get(at, "mix", key),
                classes=members,
                current_base=_current_base(at, members, adjustment),
                relative_change=at.rounded("relative_change", relative, "relative change", FACTOR),
                base_adjustment=adjustment,
            )
        )
    return TerritoryBlocks(
        scope.put("weight", total(block.weight for block in blocks), "aggregate loss costs", DOLLARS), blocks
    )


def _current_base(scope: Scope, members: Sequence[RatedClass], adjustment: Figure | None) -> Figure:
    """A group's current base loss cost: aggregate loss costs ÷ Σ exposure × differential.

    Without exposures, each class is taken to have a dollar of loss costs.
    """
    exposures = [rated.exposure for rated in members if rated.exposure]
    currents, factors = [rated.current for rated in members], [rated.relativity for rated in members]
    if any(own.value for own in exposures):
        base = sum_product(exposures, currents) / sum_product(exposures, factors)
    else:
        base = len(members) / total(factor / current for factor, current in zip(factors, currents, strict=True))
    return scope.put(
        "current_base", base * adjustment if adjustment else base, "current base loss cost", BASE_LOSS_COST
    )
