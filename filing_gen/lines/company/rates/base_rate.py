"""The base rates that give the coverages their changes on what policyholders pay, and the relativities beside them.

The order is: the filing's own caps on levels, the off-balance, minimum premiums, and then an amendment's limits.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import TYPE_CHECKING

from filing_gen.amendment.limits import limit_figures
from filing_gen.amendment.revision import Terms
from filing_gen.figures import CHANGE, FACTOR, Figure, Finding, Format, Scope, product, solved
from filing_gen.steps.relativities import Variable
from filing_gen.steps.relativities.total_cap import FINE
from filing_gen.steps.rounding import MONEY

from ..review import CoverageIndication
from .balance import Balance, find_balance, find_need
from .limits import Limited, level_limits, meet_limits, name_limited
from .manual import CoverageRates, Relativities, average_move, average_relativity, current_manual
from .minimum import allow_for_minimums
from .policies import RatedBook
from .total_caps import HeldVariable, meet_total_caps
from .trials import CoverageTrials

if TYPE_CHECKING:
    from .feeding import Scaled

# Factors that the rate pages leave out, such as discounts, explain a gap of this size in the change.
_USUAL_GAP = Decimal("0.005")
_MINIMUM = "The factor at which the book, re-rated with its minimum premiums, comes closest to the change."
_ON_MANUAL = "The factor at which the book, re-rated through every step of the manual, comes closest to the change."
_LIMITS = "The factor at which the rates come closest to the change, within the amendment's limits."


@dataclass(frozen=True)
class BaseRate:
    """A coverage's proposed base rate, and how it was derived. The first fields are those of `Need` and `Balance`.

    It moves by `factor`: the `needed` one for the `target` change, over the `off_balance`, times any solved factors
    `for_minimum` premiums and `for_limits`. It is `out_of_reach` if a minimum premium keeps any base rate from giving
    the target. Without a `current` rate, none is `proposed`. `relativities` are those of the rate pages, `limited` or
    not by an amendment. `achieved` is the change that the rates give, where no book measures it. `warnings` are
    given only for the final rates. `variables` are those that are priced, and the starting values of an insurer's own
    manual are `scaled` by the factor.
    """

    target: Figure
    average: Figure | None
    fees: tuple[Figure, Figure] | None
    fee_factor: Figure | None
    needed: Figure
    moves: Mapping[str, Figure]
    effects: tuple[Figure, Figure] | None
    off_balance: Figure | None
    held: Mapping[str, HeldVariable]
    for_minimum: Figure | None
    out_of_reach: bool
    for_limits: Figure | None
    factor: Figure
    current: Figure | None
    proposed: Figure | None
    limited: Limited | None
    manual: CoverageRates
    achieved: Figure
    warnings: Sequence[Finding]
    variables: Mapping[str, Variable]
    premiums: tuple[Figure, Figure] | None
    scaled: "Scaled | None" = None

    @property
    def relativities(self) -> Relativities:
        """The proposed relativities."""
        return self.manual.relativities


@dataclass(frozen=True)
class _Solved:
    """What the searches found for one coverage: its rates `with_minimum` premiums, and then `within_limits`."""

    trials: CoverageTrials
    held: Mapping[str, HeldVariable]
    with_minimum: CoverageRates
    out_of_reach: bool
    within_limits: CoverageRates


def derive_base_rates(
    places: Mapping[str, Scope],
    reviews: Mapping[str, CoverageIndication],
    changes: Mapping[str, Figure],
    policies: RatedBook | None,
    terms: Terms,
) -> dict[str, BaseRate]:
    """The rates of each coverage that has a place. Ids are needed, off_balance, factor, proposed and held.*."""
    needs = {key: find_need(at, reviews[key], changes[key], policies) for key, at in places.items()}
    held = meet_total_caps(places, reviews, needs, policies)
    balances: dict[str, Balance] = {}
    for key, need in needs.items():
        variables, own = reviews[key].variables, held.get(key, {})
        balances[key] = find_balance(
            places[key],
            reviews[key],
            need,
            relativities={name: own[name].final if name in own else v.selected for name, v in variables.items()},
            moves={name: own[name].average if name in own else v.total_change for name, v in variables.items()},
            policies=policies,
        )
    balanced = allow_for_minimums(balances, policies)
    final = meet_limits(balances, balanced.manuals, policies, terms) if terms.has_limits else balanced.manuals
    rates = {}
    for key, balance in balances.items():
        trials = CoverageTrials(balance, policies, final)
        found = _Solved(trials, held.get(key, {}), balanced.manuals[key], key in balanced.out_of_reach, final[key])
        rates[key] = _name_base_rate(places[key], found, terms)
    return rates


def _name_base_rate(at: Scope, found: _Solved, terms: Terms) -> BaseRate:
    balance, policies = found.trials.balance, found.trials.policies
    review, need, rates = balance.review, balance.need, balance.review.settings.rates
    factor, for_minimum, for_limits = _factor(at, found, terms)
    manual, current, proposed, move = balance.manual(factor), None, None, factor
    if rates.base:
        format = Format(rates.places, currency=True)
        current = at.put("current", rates.base, "current", format)
        proposed = at.put("proposed", (current * factor).round(rates.places), "proposed", format)
        manual, move = replace(manual, base=proposed), proposed / current
    limited = None
    if review.variables and terms.has_limits:
        within = found.within_limits
        if factor.calculated or (proposed and proposed.calculated):
            within = found.trials.held(manual, level_limits(review, terms), keeps_base_level=False)
        limited = name_limited(at("limited", "within the limits"), balance, within.relativities, move, policies, terms)
        manual, move = replace(manual, relativities=limited.relativities), move * limited.effect
    doubts = at.scratch()
    if found.out_of_reach and policies and policies.manuals.is_given:
        doubts.warn(
            f"with the manual's fees and minimums, no factor from a quarter to four times the usual one gives "
            f"{review.name} its change of {need.target}. The factor is the one that would give it without them.",
            code="change-out-of-reach",
            key="rating",
            values=[need.target, manual.base],
        )
    elif found.out_of_reach:
        doubts.warn(
            f"with this minimum premium, no base rate gives {review.name} its change of {need.target}. The base rate "
            "is the one that would give it without a minimum.",
            code="change-out-of-reach",
            key="minimum_premium",
            values=[need.target, manual.base],
        )
    if rates.base and need.fees and not policies:
        _warn_of_other_average(doubts, balance, manual, balance.gives(move))
    return BaseRate(
        **vars(need),
        moves=balance.moves,
        effects=balance.effects,
        off_balance=balance.off_balance,
        held=found.held,
        for_minimum=for_minimum,
        out_of_reach=found.out_of_reach,
        for_limits=for_limits,
        factor=factor,
        current=current,
        proposed=proposed,
        limited=limited,
        manual=manual,
        achieved=balance.gives(move) - 1,
        warnings=list(doubts.ledger.findings.values()),
        variables=review.variables,
        premiums=balance.premiums,
    )


def _warn_of_other_average(at: Scope, balance: Balance, manual: CoverageRates, stated: Figure) -> None:
    """A fee weighs more beside a lower premium, so the change rests on an average that the rate pages must bear out."""
    review, average = balance.review, balance.need.average
    usual = product(map(average_relativity, review.variables.values()))
    moved = product(average_move(v, manual.relativities[key]) for key, v in review.variables.items())
    now = current_manual(review).rate(usual)
    on_pages = manual.rate(usual * moved) / now
    if abs(on_pages.value - stated.value) > _USUAL_GAP:
        at.warn(
            f"the change for {review.name}, {CHANGE.text(stated.value - 1)}, allows for the fee at an average premium "
            f"of {average}. The rate pages come to {MONEY.text(now.value)} on average, at which it is "
            f"{CHANGE.text(on_pages.value - 1)}. Check rates.base and in_force.average, or give a book.",
            code="average-far-from-rates",
            about=review.settings.rates.base.source if review.settings.rates.base else None,
            values=[average, now.value],
        )


def _factor(at: Scope, found: _Solved, terms: Terms) -> tuple[Figure, Figure | None, Figure | None]:
    """The factor on the base rate, and its parts for minimum premiums and for limits, where it has them."""
    balance = found.trials.balance
    factor, current = balance.factor, current_manual(balance.review).base.value
    for_minimum = for_limits = None
    if found.with_minimum.base.value != balance.manual(factor).base.value:
        value = found.with_minimum.base.value / current / factor.value
        method, label = _MINIMUM, "factor for minimum premiums"
        if balance.premiums:
            method, label = _ON_MANUAL, "factor for fees, minimums and rounding"
        for_minimum = at.put("for_minimum", solved(value, [factor], method), label, FINE)
        factor = factor * for_minimum
    if found.within_limits.base.value != found.with_minimum.base.value:
        value = found.within_limits.base.value / current / factor.value
        rests_on = [factor, *limit_figures(terms.territory, terms.classes, terms.combined)]
        for_limits = at.put("for_limits", solved(value, rests_on, _LIMITS), "factor for the limits", FINE)
        factor = factor * for_limits
    if factor is not balance.need.needed:
        factor = at.put("factor", factor, "factor", FINE if balance.premiums else FACTOR)
    return factor, for_minimum, for_limits
