"""Spreading a coverage's statewide change over the territories."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import (
    CENTS,
    CHANGE,
    COUNT,
    FACTOR,
    Figure,
    Scope,
    all_of,
    choose,
    equal,
    round_down,
    total,
    weighted_average,
)
from filing_gen.filing.amending.limits import held
from filing_gen.inputs import Limit
from filing_gen.methods.credibility import CREDIBILITY, CredibilityTable, credibility_weighted
from filing_gen.steps.each import Each

from .experience import TerritoryData, TerritoryExperience, territory_scope

ByTerritory = Mapping[str, Figure]


@dataclass(frozen=True)
class TerritoryRelativities:
    """From the territories' own experience. `weights` are their aggregate loss costs."""

    experience: TerritoryExperience
    statewide: TerritoryData
    weights: ByTerritory
    ratios: ByTerritory
    statewide_ratio: Figure
    credibilities: ByTerritory
    formulas: ByTerritory
    statewide_formula: Figure
    indices: ByTerritory


@dataclass(frozen=True)
class BorrowedRelativities:
    """Those that bring a class into the pattern of another's revised loss costs."""

    leader: TerritoryRelativities
    leader_loss_costs: ByTerritory
    leader_average: Figure
    own_average: Figure
    weights: ByTerritory
    total_weight: Figure
    leader_ratios: ByTerritory
    own_ratios: ByTerritory
    required: ByTerritory
    average_required: Figure
    balance: Figure
    indices: ByTerritory


@dataclass(frozen=True)
class Spread:
    """`applied` is the change that was spread, `achieved` what the loss costs give, and `change` the one stated."""

    relativities: TerritoryRelativities | BorrowedRelativities
    applied: Figure
    current: ByTerritory
    indicated: ByTerritory
    revised: ByTerritory
    changes: ByTerritory
    achieved: Figure
    change: Figure


def _average(figures: ByTerritory, weights: ByTerritory) -> Figure:
    return weighted_average(figures.values(), weights.values())


def own_relativities(scope: Scope, experience: TerritoryExperience, table: CredibilityTable) -> TerritoryRelativities:
    """Each territory's index, from its experience weighted by credibility with the state's."""
    data, at, each = experience.territories, scope("statewide", "statewide"), Each(scope, territory_scope)
    car_years = {code: territory.car_years for code, territory in data.items()}

    def average(key: str) -> Figure:
        """Cut to the cent, not rounded."""
        mean = _average({code: getattr(territory, key) for code, territory in data.items()}, car_years)
        return at.put(key, round_down(mean, 2), f"{key} loss cost", CENTS)

    statewide = TerritoryData(
        at.put("car_years", total(car_years.values()), "earned car years", COUNT),
        average("underlying"),
        average("experience"),
        at.put("claims", total(territory.claims for territory in data.values()), "claims", COUNT),
    )
    overall = at.rounded("ratio", statewide.experience / statewide.underlying, "experience ratio", FACTOR)
    observed = {code: t.experience / t.underlying if t.underlying.value else overall for code, t in data.items()}
    ratios = each.rounded("ratio", observed, "experience ratio", FACTOR)
    weights = each.put("weight", {c: t.car_years * t.underlying for c, t in data.items()}, "aggregate loss cost", COUNT)
    earned = {code: table.credibility(territory.claims) for code, territory in data.items()}
    credibilities = each.put("credibility", earned, "credibility", CREDIBILITY)
    blends = {code: credibility_weighted(ratios[code], overall, credibilities[code]) for code in data}
    formulas = each.rounded("formula", blends, "formula ratio", FACTOR)
    formula = at.rounded("formula", _average(formulas, weights), "formula ratio", FACTOR)
    indices = each.rounded("index", {code: ratio / formula for code, ratio in formulas.items()}, "index", FACTOR)
    return TerritoryRelativities(
        experience=experience,
        statewide=statewide,
        weights=weights,
        ratios=ratios,
        statewide_ratio=overall,
        credibilities=credibilities,
        formulas=formulas,
        statewide_formula=formula,
        indices=indices,
    )


def borrow_relativities(
    scope: Scope, leader: Spread, current: ByTerritory, weights: ByTerritory
) -> BorrowedRelativities:
    """The indices that give a class's loss costs the pattern of the `leader`'s, at an unchanged average."""
    assert isinstance(leader.relativities, TerritoryRelativities)
    at, each = scope("statewide", "statewide"), Each(scope, territory_scope)
    car_years = {code: data.car_years for code, data in leader.relativities.experience.territories.items()}
    theirs = at.rounded("pattern", _average(leader.revised, car_years), "average loss cost followed", COUNT)
    own = at.rounded("current", _average(current, car_years), "average current loss cost", COUNT)
    pattern = each.rounded("pattern", {c: leader.revised[c] / theirs for c in current}, "relativity followed", FACTOR)
    present = each.rounded("relativity", {c: current[c] / own for c in current}, "current relativity", FACTOR)
    required = each.rounded("required", {c: pattern[c] / present[c] for c in current}, "change in relativity", FACTOR)
    mean = at.rounded("required", _average(required, weights), "change in relativity", FACTOR)
    balance = at.rounded("balance", 1 / mean, "balancing factor", FACTOR)
    indices = each.rounded("index", {code: ratio * balance for code, ratio in required.items()}, "index", FACTOR)
    weight = at.put("weight", total(weights.values()), "aggregate loss cost", COUNT)
    return BorrowedRelativities(
        leader=leader.relativities,
        leader_loss_costs=leader.revised,
        leader_average=theirs,
        own_average=own,
        weights=weights,
        total_weight=weight,
        leader_ratios=pattern,
        own_ratios=present,
        required=required,
        average_required=mean,
        balance=balance,
        indices=indices,
    )


def spread_change(
    scope: Scope,
    relativities: TerritoryRelativities | BorrowedRelativities,
    current: ByTerritory,
    change: Figure,
    limit: Limit | None,
    *,
    restate: bool,
) -> Spread:
    """The territories' base loss costs. To `restate` is to print the change that they give in any case."""
    each = Each(scope, territory_scope)
    moved = {code: current[code] * index * (1 + change) for code, index in relativities.indices.items()}
    indicated = each.rounded("indicated", moved, "indicated base loss cost", COUNT)
    within = {code: held(cost, current[code], limit, 0) for code, cost in indicated.items()}
    revised = each.put("revised", within, "revised base loss cost", COUNT)
    changes = each.rounded("change", {code: revised[code] / current[code] - 1 for code in revised}, "change", CHANGE)
    achieved = _average({code: revised[code] / current[code] for code in revised}, relativities.weights) - 1
    achieved = scope.put("achieved_change", achieved, "change that the revised base loss costs give", CHANGE)
    # Once a territory is held or selected, the change that was applied no longer describes the loss costs.
    stated = achieved.round(CHANGE.decimals)
    if not restate:
        stated = choose(all_of(equal(revised[code], indicated[code]) for code in revised), change, stated)
    stated = scope.put("change", stated, "change", CHANGE)
    return Spread(
        relativities=relativities,
        applied=change,
        current=current,
        indicated=indicated,
        revised=revised,
        changes=changes,
        achieved=achieved,
        change=stated,
    )
