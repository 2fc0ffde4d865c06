"""From the coverages' changes to every loss cost in the manual."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from filing_gen.amendment.limits import tightest
from filing_gen.amendment.revision import FinerChanges, Outcome, Revision, Terms, revise, to_be_averaged
from filing_gen.figures import CENTS, CHANGE, COUNT, FACTOR, Figure, Format, Scope, Source
from filing_gen.filing.statewide import average_change
from filing_gen.inputs import DataRow, Filing, InputError, Limit
from filing_gen.inputs.settings.layers import FILING_FILE
from filing_gen.lines.vehicles.settings import ITEMS, given, short_name

from .class_plan import ClassPlan, LossCosts, manual_scopes, rate_territory, read_class_plan
from .review import ClassReview, StateReview
from .settings import AutoSettings
from .statewide import form_groups
from .territories.experience import TERRITORY, read_experience, territory_rows, territory_scopes
from .territories.spread import BorrowedRelativities, ByTerritory, Spread, TerritoryRelativities

_MISMATCH = 0.01


@dataclass(frozen=True)
class HiredAutosCost:
    """The loss cost for hired autos: a `share` of one class's revised average liability loss cost.

    The `current_average` is the `territory_average`, unless the filing gives another.
    """

    current_average: Figure
    change: Figure
    revised_average: Figure
    share: Figure
    loss_cost: Figure
    territory_average: Figure


@dataclass(frozen=True)
class RevisedTerritories:
    """The revised loss costs of every territory, with their changes.

    `spreads` are by coverage key. `manual` and `changes` are by territory; a change from a loss cost of zero is left
    out.
    """

    spreads: Mapping[str, Spread]
    manual: Mapping[str, LossCosts]
    changes: Mapping[str, LossCosts]
    group_changes: Mapping[str, Figure]
    hired_autos: HiredAutosCost | None


class AutoRating:
    """Each coverage's change spread over the territories, and the rest of the manual, as filed and as amended.

    Only `revision` depends on the changes. A coverage has its own `relativities`, or `weights` to borrow them by.
    """

    def __init__(self, filing: Filing[AutoSettings], root: Scope, review: StateReview) -> None:
        self.settings, self.review = filing.settings, review
        rows = filing.table("current_loss_costs").by_code(TERRITORY, filing.settings.territories.code_width)
        codes = list(rows)
        self.plan = read_class_plan(filing, root, codes)
        self.current: dict[str, LossCosts] = {}
        scopes = manual_scopes(root, "current", codes)
        for code, row in rows.items():
            at = scopes[code]
            bases = {key: _bases(at, row, vehicles) for key, vehicles in review.classes.items()}
            self.current[code] = rate_territory(at, self.plan, bases)
        self.relativities: dict[str, TerritoryRelativities] = {}
        self.weights: dict[str, ByTerritory] = {}
        for vehicles in review.classes.values():
            for key, coverage in vehicles.coverages.items():
                scope, found = vehicles.scope(root, key), vehicles.reviews[key]
                if filing.settings.classes[vehicles.key].territories_from:
                    name = f"{vehicles.key}_{short_name(key)}"
                    self.weights[coverage.key] = _read_weights(filing, scope, name, codes)
                else:
                    experience = read_experience(filing, scope, vehicles, key, codes)
                    self.relativities[coverage.key] = TerritoryRelativities(scope, experience, found.data.rules.table)
                    _compare_with_state(scope, self.relativities[coverage.key].weights, found.latest_loss_cost)
        self.groups = form_groups(root, review)
        self.revision: Revision[RevisedTerritories] = revise(filing, root, review.coverages, partial(_apply, self))

    @property
    def is_statewide(self) -> bool:
        """Whether the state is one territory, which takes each coverage's change with an index of 1."""
        spreads = self.revision.final.detail.spreads.values()
        indices = (index for spread in spreads for index in spread.relativities.indices.values())
        return len(self.current) == 1 and all(index.value == 1 for index in indices)


def _bases(scope: Scope, row: DataRow, vehicles: ClassReview) -> dict[str, Figure]:
    bases = {}
    for item in (ITEMS[coverage] for coverage in vehicles.coverages):
        column = f"{vehicles.key} {item}".replace("_", " ").capitalize()
        bases[item] = scope(vehicles.key, vehicles.name).put(item, row.number(column), item, COUNT)
        if bases[item].value <= 0:
            raise row.error(column, f"found {bases[item]}, expected a loss cost above zero", code="impossible-value")
    return bases


def _read_weights(filing: Filing[AutoSettings], scope: Scope, name: str, codes: Sequence[str]) -> ByTerritory:
    rows = territory_rows(filing.table(f"{name}_territories"), codes)
    amounts = {code: row.number("Aggregate loss cost") for code, row in rows.items()}
    return territory_scopes(scope, codes).put("weight", amounts, "aggregate loss cost", COUNT)


def _compare_with_state(scope: Scope, weights: ByTerritory, statewide: Figure) -> None:
    together = sum(weight.value for weight in weights.values())
    if abs(together / statewide.value - 1) > _MISMATCH:
        scope.warn(
            f"{scope.title}: the territories' aggregate loss costs come to ${together:,.0f}, "
            f"but the state's is {statewide}.",
            code="territories-do-not-add",
            values=[statewide, together],
        )


def _apply(rating: AutoRating, root: Scope, changes: Mapping[str, Figure], terms: Terms) -> Outcome[RevisedTerritories]:
    # The manual has a loss cost for each class in each territory, so a limit at any level holds every one of them.
    limit = tightest(terms.territory, terms.classes, terms.combined)
    spreads = _spread(rating, root, changes, limit, restate=terms.restate)
    manual, moves = {}, {}
    scopes, change_scopes = (manual_scopes(root, key, rating.current) for key in ("manual", "change"))
    for code, current in rating.current.items():
        at = scopes[code]
        bases = {
            key: {
                ITEMS[k]: at(key, vehicles.name).put(ITEMS[k], spreads[coverage.key].revised[code], ITEMS[k], COUNT)
                for k, coverage in vehicles.coverages.items()
            }
            for key, vehicles in rating.review.classes.items()
        }
        for base in (base for items in bases.values() for base in items.values() if base.calculated):
            root.warn(
                f"The changes do not allow for the selection of {base.id}: select {base.operands[0].operands[0].id}.",
                code="selection-not-carried",
                values=[base],
            )
        manual[code] = rate_territory(at, rating.plan, bases, current, limit)
        moves[code] = _changes(change_scopes[code], rating.plan, current, manual[code])
    stated = {coverage.key: spreads[coverage.key].change for coverage in rating.review.coverages}
    achieved = {key: spread.achieved for key, spread in spreads.items()}
    averaged, totals = to_be_averaged(terms, stated, achieved), {}
    for key, group in rating.groups.items():
        mean = average_change(group.coverages, averaged)
        totals[key] = root(key, group.name).rounded("change", mean, "change", CHANGE)
    revised = RevisedTerritories(spreads, manual, moves, totals, _hired_autos(rating, root, stated))
    return Outcome(
        statewide_change=totals["statewide"],
        achieved_change=average_change(rating.review.coverages, achieved),
        coverage_changes=stated,
        detail=revised,
        achieved_by_coverage=achieved,
        finer_changes=partial(_finer_changes, rating, manual),
    )


def _finer_changes(rating: AutoRating, manual: Mapping[str, LossCosts]) -> FinerChanges:
    changes = {
        f"{rating.plan.classes[key].name}, {item.replace('_', ' ')}, territory {code}": cost / current - 1
        for code, classes in manual.items()
        for key, costs in classes.items()
        for item, cost in costs.items()
        if (current := rating.current[code][key][item]).value
    }
    return FinerChanges(dict.fromkeys(("territory", "class", "combined"), changes))


def _spread(
    rating: AutoRating, root: Scope, changes: Mapping[str, Figure], limit: Limit | None, *, restate: bool
) -> dict[str, Spread]:
    leaders = {key: rating.settings.classes[key].territories_from for key in rating.review.classes}
    spreads: dict[str, Spread] = {}
    # A class that borrows its pattern comes after those that have their own.
    for vehicles in sorted(rating.review.classes.values(), key=lambda vehicles: bool(leaders[vehicles.key])):
        for key, coverage in vehicles.coverages.items():
            scope = vehicles.scope(root, key)
            current = {code: costs[vehicles.key][ITEMS[key]] for code, costs in rating.current.items()}
            relativities = rating.relativities.get(coverage.key) or BorrowedRelativities(
                scope, spreads[f"{leaders[vehicles.key]}.{key}"], current, rating.weights[coverage.key]
            )
            spreads[coverage.key] = Spread(scope, relativities, current, changes[coverage.key], limit, restate=restate)
    return spreads


def _changes(scope: Scope, plan: ClassPlan, current: LossCosts, revised: LossCosts) -> LossCosts:
    shown = plan.item_names()
    return {
        key: {
            item: scope(key, plan.classes[key].name).rounded(
                item, costs[item] / current[key][item] - 1, item.replace("_", " "), CHANGE
            )
            for item in costs
            if item in shown and current[key][item].value
        }
        for key, costs in revised.items()
    }


def _hired_autos(rating: AutoRating, root: Scope, changes: Mapping[str, Figure]) -> HiredAutosCost | None:
    hired = rating.settings.manual.hired_autos
    if hired is None or (hired.based_on in rating.settings.classes and f"{hired.based_on}.liability" not in changes):
        return None
    key = f"{hired.based_on}.liability"
    if key not in rating.relativities:
        raise InputError(
            f"'{hired.based_on}' has no review by territory",
            code="no-territory-review",
            source=Source(FILING_FILE),
            key="manual.hired_autos.based_on",
        )
    scope = root("hired_autos", "Hired autos")
    in_territories = rating.relativities[key].statewide.underlying
    average = hired.current_average or in_territories
    current = given(scope, rating.settings, "current_average", average, "current average loss cost", CENTS)
    revised = scope.rounded("revised_average", current * (1 + changes[key]), "revised average loss cost", CENTS)
    share = scope.put("share", hired.share, "share of the average", Format(2, percent=True))
    loss_cost = root.rounded("manual.hired_autos", revised * share, "Hired autos loss cost", FACTOR)
    return HiredAutosCost(current, changes[key], revised, share, loss_cost, in_territories)
