"""An amendment's limits on each class, each territory and the two together, met on what policyholders pay."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial

from filing_gen.amendment.limits import limit_figures, tightest
from filing_gen.amendment.revision import Terms
from filing_gen.figures import FACTOR, Figure, Format, Scope, solved
from filing_gen.inputs import InputError, Limit
from filing_gen.inputs.values.codes import level_ids
from filing_gen.methods.search import Changes, allowing_for_charges, hold_within

from ..review import CoverageIndication
from .balance import Balance
from .manual import CoverageRates, Relativities, current_manual, is_same
from .policies import RatedBook
from .reporting import level_of, levels_in
from .total_caps import caps_of
from .trials import CoverageTrials, LevelLimits, with_base

# The coverages of a policy share its minimum premium, so each is held again once the others have moved.
_MOST_ROUNDS = 6
# A coverage whose change has moved less than this is only checked against the limits, and not solved from the start.
_DRIFT = Decimal("0.0005")
# The furthest that a base rate is divided or multiplied to hold a coverage as a whole.
_REACH = 4
_METHOD = "The nearest relativity at which what its policyholders pay is within the amendment's limits."


@dataclass(frozen=True)
class Limited:
    """A coverage's `chosen` relativities and the `relativities` within the limits, by variable.

    `effect` is that of the limits on its average relativity, and `base_move` the proposed base rate over the current
    one. A variable that the limits leave alone has its chosen relativities themselves.
    """

    base_move: Figure
    chosen: Relativities
    relativities: Relativities
    effect: Figure

    @property
    def moved(self) -> list[str]:
        """The keys of the variables that have a relativity which the limits move."""
        return [key for key, own in self.chosen.items() if not is_same({key: own}, self.relativities)]


def refuse_idle_limits(reviews: Mapping[str, CoverageIndication], terms: Terms) -> None:
    """Refuse a limit that has no relativities to act on."""
    for level, limit in terms.by_level.items():
        if limit and not any(level in levels_in(review) for review in reviews.values()):
            what = "rating variable" if level == "combined" else level
            raise InputError(
                f"this filing has no relativities by {what} to limit",
                code="idle-limit",
                key=f"amendment.limits.{level}",
            )


def limit_on_whole(review: CoverageIndication, terms: Terms) -> Limit | None:
    """The limit on a coverage's own change, where it is all one territory or one class."""
    return tightest(*(limit for level, limit in terms.by_level.items() if level not in levels_in(review)))


def level_limits(review: CoverageIndication, terms: Terms) -> LevelLimits:
    """The amendment's limits on a coverage's levels. The filing's own caps still hold."""
    asked, own = terms.by_level, caps_of(review)
    by_variable = {key: tightest(asked[level_of(key, v)], own.get(key)) for key, v in review.variables.items()}
    return LevelLimits(by_variable, terms.combined)


def meet_limits(
    balances: Mapping[str, Balance], manuals: Mapping[str, CoverageRates], policies: RatedBook | None, terms: Terms
) -> dict[str, CoverageRates]:
    """Each coverage's rates within the limits."""
    found, given = dict(manuals), dict[str, Decimal]()
    is_shared = len(manuals) > 1 and policies and policies.has_additions
    for number in range(_MOST_ROUNDS if is_shared else 1):
        before = dict(found)
        for key, balance in balances.items():
            trials = CoverageTrials(balance, policies, found)
            has_drifted = number == 0 or abs(trials.overall(found[key]) - given[key]) > _DRIFT
            if has_drifted and number < _MOST_ROUNDS // 2:
                found[key] = _within_limits(trials, manuals[key], terms)
                given[key] = trials.overall(found[key])
            else:
                found[key] = _within_limits(trials, found[key], terms.model_copy(update={"make_up": False}))
        if all(
            own.base.value == before[key].base.value and is_same(own.relativities, before[key].relativities)
            for key, own in found.items()
        ):
            break
    return found


def _within_limits(trials: CoverageTrials, manual: CoverageRates, terms: Terms) -> CoverageRates:
    """The base rate stays, unless it is to make up what the limits take or the coverage as a whole is beyond one."""
    review, base = trials.balance.review, manual.base.value
    limits = level_limits(review, terms)
    found = trials.held(manual, limits, keeps_base_level=False)
    makes_up = terms.make_up and not is_same(found.relativities, manual.relativities)

    def held_at(trial: Decimal) -> CoverageRates:
        return trials.held(with_base(manual, trial), limits, keeps_base_level=makes_up)

    if makes_up:
        limits, base = _making_up(trials, manual, limits)

    def against(trial: Mapping[str, Decimal], *, is_cap: bool) -> dict[str, Changes]:
        return of_rates(held_at(trial["base"]), is_cap=is_cap)

    def of_rates(rates: CoverageRates, *, is_cap: bool) -> dict[str, Changes]:
        ratios = dict[Hashable, Decimal]()
        if whole and (bound := whole.bound(is_cap=is_cap)):
            ratios[None] = trials.overall(rates) / (1 + bound.value)
        if terms.combined and not review.variables and (bound := terms.combined.bound(is_cap=is_cap)):
            changes = trials.changes(rates).combinations()
            ratios |= {words: factor.value / (1 + bound.value) for words, factor in changes.items()}
        return {"base": ratios}

    whole = limit_on_whole(review, terms)
    for is_cap in (False, True):
        if whole and (bound := whole.bound(is_cap=is_cap)):
            furthest, steps = {"base": base / _REACH if is_cap else base * _REACH}, {"base": trials.balance.step}
            measure: Callable[[Mapping[str, Decimal]], Mapping[str, Changes]] = partial(against, is_cap=is_cap)
            if is_cap and trials.charges_rise(manual):
                now = replace(current_manual(review), fee=manual.fee)
                unmoved = {"base": now.base.value}
                alone, allowed = of_rates(now, is_cap=True), 1 + bound.value
                measure = allowing_for_charges(
                    measure,
                    {"base": base},
                    unmoved=unmoved,
                    alone=alone,
                    allowed=allowed,
                    minimum_rises=trials.minimum_rises,
                )
            base = hold_within(measure, {"base": base}, furthest=furthest, steps=steps, is_cap=is_cap)["base"]
    return held_at(base) if makes_up or base != manual.base.value else found


def _making_up(trials: CoverageTrials, manual: CoverageRates, limits: LevelLimits) -> tuple[LevelLimits, Decimal]:
    """The order of the variables and the base rate that come closest to the change.

    Once every level of the first variable is at its limit, a higher base rate lifts nothing more. Where that is not
    enough, each of the other variables is tried first in its place.
    """
    goal, tried = 1 + trials.balance.need.target.value, []
    for name in trials.balance.review.variables:
        ordered = replace(limits, first=name)
        search = trials.search_base(manual, ordered, goal)
        base = search.within or search.low
        if search.is_near or (search.within and search.beyond):
            return ordered, base
        given = trials.overall(trials.held(with_base(manual, base), ordered, keeps_base_level=True))
        tried.append((abs(given - goal), ordered, base))
    _, ordered, base = min(tried, key=lambda each: each[0])
    return ordered, base


def name_limited(
    scope: Scope, balance: Balance, found: Relativities, base_move: Figure, policies: RatedBook | None, terms: Terms
) -> Limited:
    """The relativities that were `found` to be within the limits, as figures."""
    review, chosen = balance.review, balance.relativities
    asked, relativities = terms.by_level, dict(chosen)
    rests_on = [base_move, *limit_figures(*asked.values())]
    for key, variable in review.variables.items():
        if asked[level_of(key, variable)] or terms.combined or variable.settings.total_cap:
            named = {}
            for level, name in level_ids(chosen[key]).items():
                relativity, value = chosen[key][level], found[key][level].value
                if value != relativity.value:
                    relativity = solved(value, [relativity, *rests_on], _METHOD)
                at = scope(key, variable.name)(name, level)
                named[level] = at.put("relativity", relativity, "relativity", Format(variable.settings.places))
            relativities[key] = named
    effect = balance.effect(relativities)
    if policies and policies.manuals.is_given:
        before, after = (CoverageRates(base_move, own, None) for own in (chosen, relativities))
        effect = policies.rated_premiums(review.key, after)[1] / policies.rated_premiums(review.key, before)[1]
    elif policies:
        effect = policies.extended(review.key, relativities) / policies.extended(review.key, chosen)
    return Limited(base_move, chosen, relativities, scope.put("effect", effect, "effect", FACTOR))
