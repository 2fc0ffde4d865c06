"""Spreading a coverage's statewide change over the territories."""

from collections.abc import Mapping

from filing_gen.amendment.limits import held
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
from filing_gen.inputs import Limit
from filing_gen.methods.credibility import CREDIBILITY, CredibilityTable, credibility_weighted

from .experience import TerritoryData, TerritoryExperience, territory_scopes

ByTerritory = Mapping[str, Figure]


class TerritoryRelativities:
    """Each territory's index, from its experience weighted by credibility with the state's.

    `weights` are the territories' aggregate loss costs.
    """

    def __init__(self, scope: Scope, experience: TerritoryExperience, table: CredibilityTable) -> None:
        data, at = experience.territories, scope("statewide", "statewide")
        each = territory_scopes(scope, data)
        self.experience = experience
        self.car_years = {code: territory.car_years for code, territory in data.items()}

        def average(key: str) -> Figure:
            """The state's average loss cost, truncated to the cent."""
            mean = _average({code: getattr(territory, key) for code, territory in data.items()}, self.car_years)
            return at.put(key, round_down(mean, 2), f"{key} loss cost", CENTS)

        self.statewide = state = TerritoryData(
            at.put("car_years", total(self.car_years.values()), "earned car years", COUNT),
            average("underlying"),
            average("experience"),
            at.put("claims", total(territory.claims for territory in data.values()), "claims", COUNT),
        )
        overall = at.rounded("ratio", state.experience / state.underlying, "experience ratio", FACTOR)
        observed = {code: t.experience / t.underlying if t.underlying.value else overall for code, t in data.items()}
        self.statewide_ratio, self.ratios = overall, each.rounded("ratio", observed, "experience ratio", FACTOR)
        aggregates = {code: territory.car_years * territory.underlying for code, territory in data.items()}
        self.weights = each.put("weight", aggregates, "aggregate loss cost", COUNT)
        earned = {code: table.credibility(territory.claims) for code, territory in data.items()}
        self.credibilities = each.put("credibility", earned, "credibility", CREDIBILITY)
        blends = {code: credibility_weighted(self.ratios[code], overall, self.credibilities[code]) for code in data}
        self.formulas = each.rounded("formula", blends, "formula ratio", FACTOR)
        self.statewide_formula = at.rounded("formula", _average(self.formulas, self.weights), "formula ratio", FACTOR)
        self.indices = each.rounded("index", _over(self.formulas, self.statewide_formula), "index", FACTOR)


class BorrowedRelativities:
    """The indices that give a class's loss costs the pattern of the `leader`'s revised ones, at the same average."""

    def __init__(self, scope: Scope, leader: "Spread", current: ByTerritory, weights: ByTerritory) -> None:
        assert isinstance(leader.relativities, TerritoryRelativities)
        at, each = scope("statewide", "statewide"), territory_scopes(scope, current)
        self.leader, self.leader_loss_costs, self.weights = leader.relativities, leader.revised, weights
        theirs, own = (_average(costs, self.leader.car_years) for costs in (leader.revised, current))
        self.leader_average = at.rounded("pattern", theirs, "average loss cost followed", COUNT)
        self.own_average = at.rounded("current", own, "average current loss cost", COUNT)
        pattern = _over(leader.revised, self.leader_average)
        self.leader_ratios = each.rounded("pattern", pattern, "relativity followed", FACTOR)
        self.own_ratios = each.rounded("relativity", _over(current, self.own_average), "current relativity", FACTOR)
        required = {code: self.leader_ratios[code] / self.own_ratios[code] for code in current}
        self.required = each.rounded("required", required, "change in relativity", FACTOR)
        self.average_required = at.rounded("required", _average(self.required, weights), "change in relativity", FACTOR)
        self.balance = at.rounded("balance", 1 / self.average_required, "balancing factor", FACTOR)
        balanced = {code: ratio * self.balance for code, ratio in self.required.items()}
        self.indices = each.rounded("index", balanced, "index", FACTOR)
        self.total_weight = at.put("weight", total(weights.values()), "aggregate loss cost", COUNT)


class Spread:
    """A coverage's revised base loss cost in each territory.

    `applied` is the change that is spread, `achieved` what the loss costs give, and `change` the one stated.
    """

    def __init__(
        self,
        scope: Scope,
        relativities: TerritoryRelativities | BorrowedRelativities,
        current: ByTerritory,
        applied: Figure,
        limit: Limit | None,
        *,
        restate: bool,
    ) -> None:
        self.relativities, self.current, self.applied = relativities, current, applied
        each = territory_scopes(scope, current)
        moved = {code: current[code] * index * (1 + applied) for code, index in relativities.indices.items()}
        self.indicated = each.rounded("indicated", moved, "indicated base loss cost", COUNT)
        within = {code: held(cost, current[code], limit, 0) for code, cost in self.indicated.items()}
        self.revised: ByTerritory = each.put("revised", within, "revised base loss cost", COUNT)
        moves = {code: cost / current[code] - 1 for code, cost in self.revised.items()}
        self.changes = each.rounded("change", moves, "change", CHANGE)
        mean = _average({code: cost / current[code] for code, cost in self.revised.items()}, relativities.weights)
        self.achieved = scope.put("achieved_change", mean - 1, "change that the revised base loss costs give", CHANGE)
        # Once a territory is held or selected, the change that was applied no longer describes the loss costs.
        stated = self.achieved.round(CHANGE.decimals)
        if not restate:
            stated = choose(all_of(equal(self.revised[c], self.indicated[c]) for c in moved), applied, stated)
        self.change = scope.put("change", stated, "change", CHANGE)


def _average(figures: ByTerritory, weights: ByTerritory) -> Figure:
    return weighted_average(figures.values(), weights.values())


def _over(figures: ByTerritory, average: Figure) -> ByTerritory:
    return {code: figure / average for code, figure in figures.items()}
