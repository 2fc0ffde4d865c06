"""Basic Group II loss costs: one change for the state, with modeled hurricane loss costs added where it has them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from filing_gen.amendment.limits import limited, tightest
from filing_gen.amendment.outcome import Terms
from filing_gen.figures import CHANGE, DOLLARS, FACTOR, Figure, Scope, slug, total, weighted_average
from filing_gen.inputs import DataRow
from filing_gen.inputs.tables.required import not_negative, positive
from filing_gen.steps.figure_sets import Each

from ..settings import PropertyFiling
from ..terms import GROUP_2, LOSS_COST
from .limits import room_left
from .loss_costs import LossCost, revise_loss_cost

HURRICANE, OTHER_PERILS = "Hurricane loss cost", "Current non-hurricane loss cost"


class Risk(NamedTuple):
    """What one loss cost is for. `part` is building or contents."""

    territory: str
    part: str
    symbol: str

    def __str__(self) -> str:
        return f"{self.territory}, {self.part.lower()}, symbol {self.symbol}"


def _by_risk(scope: Scope) -> Each[Risk]:
    return Each(scope, lambda scope, risk: scope(".".join(map(slug, risk)), str(risk)))


class WindChanges:
    """Each risk's indicated change, from the coverage's monoline `change`.

    Without a hurricane load every risk takes the same change, and `weights` are the current loss costs. With one,
    `hurricane` has each risk's scope, in which its modeled part and that for other perils are added.
    """

    def __init__(self, filing: PropertyFiling, scope: Scope, manual: Scope, change: Figure, weight: Figure) -> None:
        table, label = filing.table(f"{GROUP_2}_loss_costs"), "indicated monoline change"
        rows = table.keyed(lambda row: Risk(row.code("Territory"), row.code("Coverage"), row.code("Symbol")))
        given = {risk: positive(row, "Current loss cost") for risk, row in rows.items()}
        self.current = _by_risk(manual).put("current", given, "current loss cost", LOSS_COST)
        self.monoline_change, loads = change, _by_risk(scope("hurricane"))
        if any(row.has(HURRICANE) for row in rows.values()):
            self.hurricane = {r: _add_hurricane(loads[r], row, self.current[r], change) for r, row in rows.items()}
            self.weights, self.changes = ({risk: loads[risk][key] for risk in rows} for key in ("weight", "change"))
            mean, whole = weighted_average(self.changes.values(), self.weights.values()), total(self.weights.values())
            self.indicated = scope.rounded("indicated", mean, label, CHANGE)
            self.weight = scope.put("hurricane.weight", whole, "aggregate loss costs with hurricane", DOLLARS)
        else:
            self.hurricane, self.weights, self.weight = {}, self.current, weight
            self.indicated = scope.put("indicated", change, label, CHANGE)
            self.changes = dict.fromkeys(rows, self.indicated)

    def mean(self, changes: Mapping[Risk, Figure], territory: str = "") -> Figure | None:
        own = {risk: weight for risk, weight in self.weights.items() if territory in ("", risk.territory)}
        if not any(weight.value for weight in own.values()):
            return None
        return weighted_average((changes[risk] for risk in own), own.values())


@dataclass(frozen=True)
class AppliedWind:
    """The revised loss costs, the changes that are printed, and the unrounded ones that the loss costs achieve."""

    loss_costs: Mapping[Risk, LossCost]
    changes: Mapping[Risk, Figure]
    by_territory: Mapping[str, Figure | None]
    total: Figure
    achieved: Figure
    achieved_by_territory: Mapping[str, Figure]


def _add_hurricane(scope: Scope, row: DataRow, whole: Figure, change: Figure) -> Scope:
    scope.put("weight", not_negative(row, "Aggregate loss costs"), "aggregate loss costs", DOLLARS)
    given = not_negative(row, OTHER_PERILS)
    if given.value > row.number("Current loss cost").value:
        raise row.error(
            OTHER_PERILS, f"found {given}, expected no more than the current loss cost", code="part-above-whole"
        )
    current = scope.put("current_other", given, "current non-hurricane loss cost", LOSS_COST)
    other = scope.rounded("indicated_other", current * (1 + change), "indicated non-hurricane loss cost", LOSS_COST)
    modeled = scope.put("modeled", not_negative(row, HURRICANE), "modeled hurricane loss cost", LOSS_COST)
    indicated = scope.rounded("indicated", other + modeled, "indicated loss cost", LOSS_COST)
    scope.put("change", indicated / whole - 1, "indicated change", CHANGE)
    return scope


def apply_wind(scope: Scope, manual: Scope, filed: WindChanges, change: Figure, terms: Terms) -> AppliedWind:
    """Move every risk in proportion until they average `change`, then hold territories and risks to their limits."""
    scale = scope.put("scale", (1 + change) / (1 + filed.indicated), "factor to reach the selected change", FACTOR)
    places = {name: scope(slug(name), name) for name in dict.fromkeys(risk.territory for risk in filed.current)}
    factors = dict.fromkeys(places, scale)
    if terms.territory:
        for name, at in places.items():
            mean = filed.mean(filed.changes, name) or filed.indicated
            held = limited((1 + mean) * scale - 1, terms.territory)
            factors[name] = at.put("scale", (1 + held) / (1 + mean), "factor within the limit", FACTOR)
    limit = tightest(terms.classes, terms.combined)
    moved = {risk: limited((1 + own) * factors[risk.territory] - 1, limit) for risk, own in filed.changes.items()}
    changes = _by_risk(scope).put("change", moved, "change", CHANGE)
    rooms = {name: room_left(at, [filed.mean(changes, name)], terms.territory) for name, at in places.items()}
    loss_costs = {
        risk: revise_loss_cost(_by_risk(manual)[risk], current, changes[risk], rooms[risk.territory], limit)
        for risk, current in filed.current.items()
    }
    achieved = {risk: cost.revised / cost.current - 1 for risk, cost in loss_costs.items()}
    if terms.restate:
        changes = achieved = _by_risk(scope).put("achieved", achieved, "change that the loss cost gives", CHANGE)
    by_territory = {}
    for name, at in places.items():
        mean_change = filed.mean(changes, name)
        by_territory[name] = at.rounded("change", mean_change, "change", CHANGE) if mean_change else None
    overall, achieved_overall = filed.mean(changes), filed.mean(achieved)
    assert overall and achieved_overall
    return AppliedWind(
        loss_costs=loss_costs,
        changes=changes,
        by_territory=by_territory,
        total=scope.rounded("change", overall, "monoline change", CHANGE),
        achieved=achieved_overall,
        achieved_by_territory={name: given for name in places if (given := filed.mean(achieved, name))},
    )
