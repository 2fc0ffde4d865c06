"""A cap on each level's whole change, met on what the level's policyholders pay. The other levels make it up."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from filing_gen.amendment.changes import shown_against
from filing_gen.amendment.limits import LIMITS_CONFLICT, SLACK
from filing_gen.amendment.revision import OwnLimit
from filing_gen.figures import CHANGE, DOLLARS, CalculationError, Figure, Format, Scope, solved, unchanged
from filing_gen.inputs import Limit
from filing_gen.inputs.values.codes import level_ids
from filing_gen.steps.relativities import Variable
from filing_gen.steps.relativities.total_cap import CappedLevels, Level, cap_levels

from ..review import CoverageIndication
from .balance import Balance, Need, find_balance
from .manual import ByLevel, CoverageRates, Relativities, average_move, is_same
from .minimum import allow_for_minimums
from .paid import PaidChanges
from .policies import RatedBook
from .reporting import basis_of, causes_of
from .trials import NEAR, CoverageTrials, LevelLimits, with_base

_MOST_ATTEMPTS = 4
# Each attempt aims this much further above the change, so that the balanced base rate leaves more room under the cap.
_MARGIN = Decimal("0.0005")
_METHOD = "The relativity at which no level pays more than the cap allows, with the others making up the difference."
_BEFORE = "The rates worked out again without the cap."


@dataclass(frozen=True)
class HeldVariable:
    """A variable whose levels are `capped` in their whole change. The `final` relativities are the rounded ones.

    They have the `average` change, and the rates give each level the `changes`. Where a fee or a book puts the
    formula of `capped` out, they are solved instead, and `before` are the whole changes without the cap.
    """

    capped: CappedLevels
    final: ByLevel
    average: Figure
    changes: ByLevel = field(default_factory=dict)
    before: ByLevel = field(default_factory=dict)


def caps_of(review: CoverageIndication) -> dict[str, Limit]:
    """The cap on the whole change of each variable that has one."""
    caps = {name: variable.settings.total_cap for name, variable in review.variables.items()}
    return {name: Limit.model_construct(cap=cap) for name, cap in caps.items() if cap}


def _caps_below(review: CoverageIndication, change: Figure) -> dict[str, Figure]:
    caps = {name: limit.cap for name, limit in caps_of(review).items()}
    return {name: cap for name, cap in caps.items() if cap and cap.value < change.value}


def refuse_unmet_caps(review: CoverageIndication, change: Figure) -> None:
    """Refuse a coverage's final change if it is above the cap on each of its levels."""
    for name, cap in _caps_below(review, change).items():
        raise CalculationError(
            f"{review.name} cannot change by {shown_against(change, cap)} while total_cap holds each level of "
            f"{review.variables[name].name} to {cap}. Raise that cap, or lower the change.",
            code=LIMITS_CONFLICT,
            source=cap.source,
        )


def meet_total_caps(
    places: Mapping[str, Scope],
    reviews: Mapping[str, CoverageIndication],
    needs: Mapping[str, Need],
    policies: RatedBook | None,
) -> dict[str, dict[str, HeldVariable]]:
    """Each coverage's capped variables. The formula's relativities stand if they are right for what is paid.

    A coverage whose change is above a cap has none, since no level has room to make anything up. That change may be
    only a trial, or one that an amendment goes on to cut, so `refuse_unmet_caps` judges the final rates alone.
    """
    capped = {
        key: {name: _by_formula(places[key], name, reviews[key].variables[name], need.target) for name in caps}
        for key, need in needs.items()
        if (caps := caps_of(reviews[key])) and not _caps_below(reviews[key], need.target)
    }
    if not capped:
        return {}
    selected = {key: {name: v.selected for name, v in reviews[key].variables.items()} for key in needs}
    rounded = {key: dict(own) for key, own in selected.items()}
    for key, own in capped.items():
        for name, levels in own.items():
            decimals = reviews[key].variables[name].settings.places
            rounded[key][name] = {level: exact.round(decimals) for level, exact in levels.relativities.items()}

    found, uncapped = _solve(reviews, needs, policies, selected, rounded, capped.keys())
    return {
        key: {
            name: _name(
                places[key], name, reviews[key], levels, rounded[key][name], found[key][name], uncapped.get(key)
            )
            for name, levels in own.items()
        }
        for key, own in capped.items()
    }


def _solve(
    reviews: Mapping[str, CoverageIndication],
    needs: Mapping[str, Need],
    policies: RatedBook | None,
    selected: Mapping[str, Relativities],
    by_formula: Mapping[str, Relativities],
    capped: Collection[str],
) -> tuple[dict[str, Relativities], dict[str, PaidChanges]]:
    """Each coverage's relativities under its caps and, where they are not the formula's, the changes without them."""
    found, uncapped = dict(by_formula), {}
    for attempt in range(_MOST_ATTEMPTS):
        before, priced = dict(found), _balanced(reviews, needs, found, policies)
        for key in capped:
            trials, manual = priced[key]
            is_beyond = _is_beyond(trials.changes(manual))
            # The formula knows no fee and no book, and so may hold the wrong levels, or hold them too far.
            is_rough = bool(policies or needs[key].fees)
            if is_rough and (is_beyond or (attempt == 0 and not is_same(found[key], selected[key]))):
                trials, manual = _balanced(reviews, needs, {**found, key: selected[key]}, policies)[key]
                without = trials.changes(manual)
                exact = _made_up(trials, manual, attempt * _MARGIN) if _is_beyond(without) else selected[key]
                if is_beyond or not _is_near(reviews[key], exact, found[key]):
                    found[key], uncapped[key] = exact, without
            elif is_beyond:
                found[key] = _made_up(trials, manual, attempt * _MARGIN)
        if all(found[key] is before[key] for key in found):
            break
    return found, uncapped


def _is_near(review: CoverageIndication, first: Relativities, second: Relativities) -> bool:
    """Whether no two relativities are further apart than their last place."""
    return all(
        abs(own.value - second[name][level].value) <= Decimal(1).scaleb(-variable.settings.places)
        for name, variable in review.variables.items()
        for level, own in first[name].items()
    )


def _by_formula(base_rate: Scope, name: str, variable: Variable, overall: Figure) -> CappedLevels:
    at, cap, current = base_rate(f"held.{name}", variable.name), variable.settings.total_cap, variable.current
    assert cap
    own = _final_places(base_rate, name, variable)
    weights = variable.premium or {
        level: own[level].put("weight", exposure * current[level], "exposure times relativity", DOLLARS)
        for level, exposure in variable.exposures.items()
    }
    if not weights:
        raise CalculationError(
            f"total_cap needs the Premium or Exposure of each level of {variable.name}.",
            code="missing-column",
            source=cap.source,
        )
    levels = {level: Level(weights[level], now, variable.selected[level]) for level, now in current.items()}
    capped = cap_levels(at, levels, base=variable.base, overall=overall, cap=cap)
    at.check("the levels that the cap holds are the same", unchanged([cap, *capped.changes.values()]))
    return capped


def _final_places(base_rate: Scope, name: str, variable: Variable) -> dict[str, Scope]:
    at = base_rate(f"held.{name}", variable.name)
    return {level: at(f"final.{key}", level) for level, key in level_ids(variable.current).items()}


def _balanced(
    reviews: Mapping[str, CoverageIndication],
    needs: Mapping[str, Need],
    relativities: Mapping[str, Relativities],
    policies: RatedBook | None,
) -> dict[str, tuple[CoverageTrials, CoverageRates]]:
    """Each coverage's rates at these relativities, with the base rate that gives its change."""
    balances: dict[str, Balance] = {}
    for key, need in needs.items():
        own, caps = relativities[key], caps_of(reviews[key])
        moves = {
            name: average_move(variable, own[name]) - 1 if name in caps else variable.total_change
            for name, variable in reviews[key].variables.items()
        }
        balances[key] = find_balance(Scope(), reviews[key], need, relativities=own, moves=moves, policies=policies)
    manuals = allow_for_minimums(balances, policies).manuals
    return {key: (CoverageTrials(balance, policies, manuals), manuals[key]) for key, balance in balances.items()}


def _is_beyond(changes: PaidChanges) -> bool:
    return any(
        limit.cap and factor.value - 1 > limit.cap.value + SLACK
        for name, limit in caps_of(changes.review).items()
        for factors in changes.by_level(name).values()
        for factor in factors.values()
    )


def _made_up(trials: CoverageTrials, manual: CoverageRates, margin: Decimal) -> Relativities:
    """The relativities that are within the caps at a base rate which more than makes the change."""
    limits = LevelLimits(caps_of(trials.balance.review))
    search = trials.search_base(manual, limits, 1 + trials.balance.need.target.value + margin + 2 * NEAR)
    base = search.within if search.is_near else search.beyond
    return trials.held(with_base(manual, base or search.high), limits, keeps_base_level=True).relativities


def _name(
    base_rate: Scope,
    name: str,
    review: CoverageIndication,
    capped: CappedLevels,
    rounded: ByLevel,
    found: ByLevel,
    uncapped: PaidChanges | None,
) -> HeldVariable:
    variable, final, before = review.variables[name], {}, {}
    own, changes = _final_places(base_rate, name, variable), uncapped.by_level(name) if uncapped else {}
    for level, at in own.items():
        relativity, rests_on = rounded[level], [variable.selected[level], capped.changes[level]]
        if uncapped or found[level].value != relativity.value:
            relativity = solved(found[level].value, rests_on, _METHOD)
        final[level] = at.put("relativity", relativity, "relativity under the cap", Format(variable.settings.places))
        if uncapped:
            change = solved(next(iter(changes[level].values())).value - 1, rests_on, _BEFORE)
            before[level] = at.put("before", change, "whole change before the cap", CHANGE)
    at = base_rate(f"held.{name}", variable.name)
    average = at.put("final.average", average_move(variable, final) - 1, "average change", CHANGE)
    return HeldVariable(capped, final, average, before=before)


def whole_changes(base_rate: Scope, name: str, changes: PaidChanges) -> ByLevel:
    """Each level's whole change under the final rates, named."""
    own = _final_places(base_rate, name, changes.review.variables[name])
    return {
        level: own[level].put("change", next(iter(factors.values())) - 1, "whole change", CHANGE)
        for level, factors in changes.by_level(name).items()
    }


def cap_key(review: CoverageIndication, name: str) -> str:
    """The key under which the final rates are measured against a variable's cap."""
    return f"{review.prefix}base_rate.held.{name}.whole"


def own_limits(measured: Mapping[str, PaidChanges]) -> list[OwnLimit]:
    """Each cap, with the changes that the final rates give under it."""
    return [
        OwnLimit(
            key=cap_key(changes.review, name),
            noun=f"level of {changes.review.variables[name].name}",
            limit=limit,
            changes={words: f - 1 for factors in changes.by_level(name).values() for words, f in factors.items()},
            basis=basis_of([changes]),
            causes=causes_of([changes]),
        )
        for changes in measured.values()
        for name, limit in caps_of(changes.review).items()
    ]
