"""Basic Group II loss costs: one change for the state, with modeled hurricane loss costs added where it has them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from filing_gen.figures import CHANGE, COUNT, FACTOR, Figure, Scope, slug, total, weighted_average
from filing_gen.filing.amending.limits import limited
from filing_gen.inputs import DataRow, Limits
from filing_gen.inputs.reading import not_negative, positive

from ..settings import PropertyFiling
from ..terms import GROUP_2, LOSS_COST
from .limits import room_left
from .loss_costs import LossCost, revise_loss_cost

HURRICANE = "Hurricane loss cost"


class Risk(NamedTuple):
    territory: str
    part: str
    symbol: str

    def scope(self, scope: Scope) -> Scope:
        return scope(".".join(map(slug, self)), f"{self.territory}, {self.part.lower()}, symbol {self.symbol}")


@dataclass(frozen=True)
class Hurricane:
    current_other: Figure
    indicated_other: Figure
    modeled: Figure
    indicated: Figure


@dataclass(frozen=True)
class WindChanges:
    """Without a hurricane load every risk takes the same change, and `weights` are the current loss costs."""

    current: Mapping[Risk, Figure]
    weights: Mapping[Risk, Figure]
    hurricane: Mapping[Risk, Hurricane]
    changes: Mapping[Risk, Figure]
    monoline_change: Figure
    indicated: Figure
    weight: Figure

    def mean(self, changes: Mapping[Risk, Figure], territory: str = "") -> Figure | None:
        own = {risk: weight for risk, weight in self.weights.items() if territory in ("", risk.territory)}
        if not any(weight.value for weight in own.values()):
            return None
        return weighted_average((changes[risk] for risk in own), own.values())


@dataclass(frozen=True)
class AppliedWind:
    loss_costs: Mapping[Risk, LossCost]
    changes: Mapping[Risk, Figure]
    by_territory: Mapping[str, Figure | None]
    total: Figure
    achieved: Figure


def indicate_wind(filing: PropertyFiling, scope: Scope, manual: Scope, change: Figure, weight: Figure) -> WindChanges:
    table = filing.table(f"{GROUP_2}_loss_costs")
    rows = table.keyed(lambda row: Risk(row.code("Territory"), row.code("Coverage"), row.code("Symbol")))
    current = {
        risk: risk.scope(manual).put("current", positive(row, "Current loss cost"), "current loss cost", LOSS_COST)
        for risk, row in rows.items()
    }
    if not any(row.has(HURRICANE) for row in rows.values()):
        indicated = scope.put("indicated", change, "indicated monoline change", CHANGE)
        return WindChanges(current, current, {}, dict.fromkeys(rows, indicated), change, indicated, weight)
    weights, loads, changes = {}, {}, {}
    for risk, row in rows.items():
        at = risk.scope(scope("hurricane"))
        weights[risk] = at.put("weight", not_negative(row, "Aggregate loss costs"), "aggregate loss costs", COUNT)
        loads[risk] = _add_hurricane(at, row, change)
        changes[risk] = at.put("change", loads[risk].indicated / current[risk] - 1, "indicated change", CHANGE)
    mean = weighted_average(changes.values(), weights.values())
    indicated = scope.rounded("indicated", mean, "indicated monoline change", CHANGE)
    weight = scope.put("hurricane.weight", total(weights.values()), "aggregate loss costs with hurricane", COUNT)
    return WindChanges(current, weights, loads, changes, change, indicated, weight)


def _add_hurricane(scope: Scope, row: DataRow, change: Figure) -> Hurricane:
    given = not_negative(row, "Current non-hurricane loss cost")
    if given.value > row.number("Current loss cost").value:
        raise row.error(
            "Current non-hurricane loss cost", f"found {given}, expected no more than the current loss cost"
        )
    current = scope.put("current_other", given, "current non-hurricane loss cost", LOSS_COST)
    other = scope.rounded("indicated_other", current * (1 + change), "indicated non-hurricane loss cost", LOSS_COST)
    modeled = scope.put("modeled", not_negative(row, HURRICANE), "modeled hurricane loss cost", LOSS_COST)
    return Hurricane(
        current, other, modeled, scope.rounded("indicated", other + modeled, "indicated loss cost", LOSS_COST)
    )


def apply_wind(scope: Scope, manual: Scope, filed: WindChanges, change: Figure, limits: Limits) -> AppliedWind:
    scale = scope.put("scale", (1 + change) / (1 + filed.indicated), "factor to reach the selected change", FACTOR)
    places = {name: scope(slug(name), name) for name in dict.fromkeys(risk.territory for risk in filed.current)}
    factors = dict.fromkeys(places, scale)
    for name, at in places.items() if limits.territory else ():
        mean = filed.mean(filed.changes, name) or filed.indicated
        held = limited((1 + mean) * scale - 1, limits.territory)
        factors[name] = at.put("scale", (1 + held) / (1 + mean), "factor within the limit", FACTOR)
    changes = {}
    for risk, own in filed.changes.items():
        moved = limited((1 + own) * factors[risk.territory] - 1, limits.classes)
        changes[risk] = risk.scope(scope).put("change", moved, "change", CHANGE)
    by_territory, rooms = {}, {}
    for name, at in places.items():
        mean_change = filed.mean(changes, name)
        by_territory[name] = mean_change and at.rounded("change", mean_change, "change", CHANGE)
        rooms[name] = room_left(at, [mean_change], limits.territory)
    loss_costs = {
        risk: revise_loss_cost(risk.scope(manual), current, changes[risk], rooms[risk.territory], limits.classes)
        for risk, current in filed.current.items()
    }
    overall = filed.mean(changes)
    achieved = filed.mean({risk: cost.revised / cost.current - 1 for risk, cost in loss_costs.items()})
    assert overall and achieved
    return AppliedWind(
        loss_costs, changes, by_territory, scope.rounded("change", overall, "monoline change", CHANGE), achieved
    )
