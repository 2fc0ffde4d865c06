"""Products, and Local Products/Completed Operations: multistate relativities and indices, applied to the state."""

from collections.abc import Iterable, Iterator, Mapping

from filing_gen.figures import CHANGE, COUNT, DOLLARS, FACTOR, Figure, Scope, choose, greater, total, weighted_average
from filing_gen.inputs.tables.required import not_negative, positive
from filing_gen.steps.figure_sets import Each

from .blocks import AdoptedBlock, IndexedBlock, RatedClass, TerritoryBlocks
from .cells import GROUP, STATE
from .data import ClassData, relativity_scope, subline_scope
from .indices import IndexedClass, IndexedGroup, index_classes
from .monoline import GroupChanges, average_relativities, group_changes, level_factors, monoline_factor
from .pricing import PricedSubline, price_subline
from .rated import Estimates, class_bounds, in_force, refuse_unknown_exceptions
from .reading import ENTIRE_STATE, class_scope, code, listed
from .relativities import OFF_BALANCE, cell_relativities, observed_relativities, solve
from .rounding import LOSS_COST, change_in
from .subline import SublineAnalysis
from .supplied_states import supplied_relativities, supplied_state_mix

MULTISTATE = "multistate", "indicated multistate monoline change"
INDICATED = "indicated", "indicated statewide monoline change"


def analyse_products(scope: Scope, data: ClassData, factor: Figure, estimates: Estimates) -> SublineAnalysis:
    """The analysis of Products.

    The multistate loss costs are set first, and the state's indication is the effect of adopting them.
    """
    cells, own = data.cells["products"], subline_scope(scope, "products")
    relativities = solve(relativity_scope(scope, "products"), data, "products")
    level = monoline_factor(own("monoline"), factor, relativities, data.settings.monoline_policy)
    factors = level_factors(level, relativities, GROUP, None)
    multistate = group_changes(own("monoline"), *MULTISTATE, factors, cells.weights(GROUP))
    indices = index_classes(own, data, "products", multistate.groups)
    priced = _multistate_loss_costs(own, data, indices, multistate)

    weights, adopted = _state_weights(own, data, indices), priced.classes()
    blocks, state_factors = [], {}
    for group, indexed in indices.items():
        classes, changes = [], []
        for class_code, at, current, weight in _in_state(own, data, group, indexed):
            multi = adopted[class_code]
            classes.append(RatedClass(class_code, current, multi.loss_cost, weight, multi.rated.bounds, multi.mark))
            changes.append(at.put("indicated", change_in(multi.loss_cost, current), "indicated change", CHANGE))
        mix = estimates.get(GROUP.scope(own, group), "mix", ("products", group, ENTIRE_STATE))
        blocks.append(AdoptedBlock(group, weights[group], mix, classes))
        state_factors[group] = _state_factor(own, group, 1 + blocks[-1].average_change(changes))
    weight = own.put("weight", total(weights.values()), "statewide aggregate loss costs", DOLLARS)
    fitted = cell_relativities(cells, relativities)
    return SublineAnalysis(
        key="products",
        coverage_factor=factor,
        relativities=relativities,
        fitted=fitted,
        changes=group_changes(own("monoline"), *INDICATED, state_factors, weights),
        weights=weights,
        weight=weight,
        territories={ENTIRE_STATE: TerritoryBlocks(weight, blocks)},
        multistate_changes=multistate,
        indices=indices,
        multistate_loss_costs=priced,
    )


def analyse_local(scope: Scope, data: ClassData, factor: Figure, estimates: Estimates) -> SublineAnalysis:
    """The analysis of Local Products/Completed Operations.

    The state has a relativity of its own, and keeps its own loss costs.
    """
    cells, state, settings = data.cells["local"], data.local_state, data.settings
    own, at = subline_scope(scope, "local"), relativity_scope(scope, "local")
    observed = observed_relativities(state, data.local_multistate.total.ratio)
    if STATE in cells.variables:
        relativities = solve(at, data, "local")
        state_mix = average_relativities(at, cells, relativities, GROUP, STATE)
    else:
        relativities = supplied_relativities(at, data, observed)
        state_mix = supplied_state_mix(data.filing, at, cells)
    level = monoline_factor(own("monoline"), factor, relativities, settings.monoline_policy)
    factors = level_factors(level, relativities, GROUP, state_mix)
    multistate = group_changes(own("monoline"), *MULTISTATE, factors, cells.weights(GROUP))
    indices = index_classes(own, data, "local", multistate.groups)

    weights = _group_weights(own, indices, state.weights(GROUP))
    blocks = []
    for group, indexed in indices.items():
        classes = [
            RatedClass(
                key, now, indexed.classes[key].index, weight, *class_bounds(place, settings.caps.local, key, now)
            )
            for key, place, now, weight in _in_state(own, data, group, indexed)
        ]
        mix = estimates.get(GROUP.scope(own, group), "mix", ("local", group, ENTIRE_STATE))
        blocks.append(IndexedBlock(group, weights[group], mix, classes, _relative_change(own, group, multistate)))
    refuse_unknown_exceptions(settings.caps.local, "local", {rated.code for block in blocks for rated in block.classes})
    state_relativity = relativities[STATE][data.filing.settings.state].balanced
    printed = [relativities[GROUP][group].balanced.round(FACTOR.decimals) for group in weights]
    statewide = level * state_relativity.round(FACTOR.decimals) * weighted_average(printed, weights.values())
    if unapproved := settings.unapproved_local_change:
        # The multistate review took the last change as made, so a state that refused it still needs it.
        statewide = statewide * (1 + unapproved)
    higher = (choose(greater(other.balanced, state_relativity), 1, 0) for other in relativities[STATE].values())
    key, label = INDICATED
    overall = own("monoline").rounded(key, statewide - 1, label, CHANGE)
    fitted = cell_relativities(state, relativities, state_relativity)
    return SublineAnalysis(
        key="local",
        coverage_factor=factor,
        relativities=relativities,
        fitted=fitted,
        changes=GroupChanges(_spread_over_groups(own, overall, blocks), overall),
        weights=weights,
        weight=state.total.latest,
        territories={ENTIRE_STATE: TerritoryBlocks(state.total.latest, blocks)},
        multistate_changes=multistate,
        indices=indices,
        state=data.filing.settings.state,
        rank=own.put("state_rank", total([1, *higher]), "rank of the state's balanced relativity", COUNT),
    )


def _spread_over_groups(scope: Scope, overall: Figure, blocks: list[IndexedBlock]) -> dict[str, Figure]:
    """The state's indication by class group: in proportion to the classes' change factors before capping."""
    factors = {
        block.group: _state_factor(scope, block.group, block.average_relativity() * block.relative_change)
        for block in blocks
    }
    mean = weighted_average(factors.values(), (block.weight for block in blocks))
    mean = scope.put("state_factor", mean, "average change factor in the state", OFF_BALANCE)
    key, label = INDICATED
    changes = {group: (1 + overall) * factor / mean - 1 for group, factor in factors.items()}
    return Each(scope("monoline"), GROUP.scope).rounded(key, changes, label, CHANGE)


def _state_factor(scope: Scope, group: str, factor: Figure) -> Figure:
    return GROUP.scope(scope, group).put("state_factor", factor, "average change factor in the state", OFF_BALANCE)


def _relative_change(scope: Scope, group: str, multistate: GroupChanges) -> Figure:
    relative = (1 + multistate.groups[group]) / (1 + multistate.overall)
    return GROUP.scope(scope, group).rounded("relative_change", relative, "class group relative change", FACTOR)


def _multistate_loss_costs(
    scope: Scope, data: ClassData, indices: Mapping[str, IndexedGroup], changes: GroupChanges
) -> PricedSubline:
    rows = data.filing.table("products_classes").keyed(lambda row: code(row, "Class"))
    multistate, caps, cells = scope("multistate", "multistate"), data.settings.caps.products, data.cells["products"]
    refuse_unknown_exceptions(caps, "products", set(rows))

    def rated(class_code: str, indexed: IndexedClass) -> RatedClass:
        at = class_scope(multistate, class_code)
        current = at.put("current", positive(rows[class_code], "Current loss cost"), "current loss cost", LOSS_COST)
        held = class_bounds(at, caps, class_code, current)
        return RatedClass(class_code, current, indexed.index, indexed.experience.latest, *held)

    blocks = []
    for group, indexed in indices.items():
        classes, weight = [rated(*item) for item in indexed.classes.items()], cells.levels[GROUP][group].latest
        blocks.append(IndexedBlock(group, weight, None, classes, _relative_change(scope, group, changes)))
    return price_subline(multistate, {ENTIRE_STATE: TerritoryBlocks(cells.total.latest, blocks)}, changes.overall)


def _group_weights(scope: Scope, groups: Iterable[str], written: Mapping[str, Figure]) -> dict[str, Figure]:
    amounts = {group: written.get(group, 0) for group in groups}
    return Each(scope, GROUP.scope).put("weight", amounts, "statewide aggregate loss costs", DOLLARS)


def _state_weights(scope: Scope, data: ClassData, groups: Mapping[str, object]) -> dict[str, Figure]:
    table = data.filing.table("products_state_class_groups")
    rows = table.keyed(lambda row: listed(row, "Class group", groups, "products_cells"))
    weights = _group_weights(scope, groups, {g: not_negative(row, "Latest year loss costs") for g, row in rows.items()})
    if not any(weight.value for weight in weights.values()):
        raise table.error("expected at least one class group with latest year loss costs", code="no-loss-costs")
    return weights


def _in_state(
    scope: Scope, data: ClassData, group: str, indexed: IndexedGroup
) -> Iterator[tuple[str, Scope, Figure, Figure]]:
    """The group's classes that have a loss cost in the state: code, scope, current loss cost and weight."""
    catalog = data.catalog
    codes = [key for key in indexed.classes if catalog.loss_costs.entry(key, ENTIRE_STATE) is None]
    if not codes:
        raise catalog.loss_costs.table.error(
            f"no class has a loss cost in class group {group} of {scope.title}", code="no-loss-costs"
        )
    for class_code in codes:
        at = class_scope(scope, class_code)
        current, _, weight = in_force(at, catalog, class_code, ENTIRE_STATE)
        yield class_code, at, current, weight or indexed.classes[class_code].experience.latest
