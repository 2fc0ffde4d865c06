"""An amendment's limits on territories and classes. They hold each rate, and what is paid on the book.

A minimum premium, a constant on each policy or a policy's own factor can take a territory or class beyond a limit that
all its rates are within. Its rates are then held to a closer limit, which is found by trial.
"""

from collections.abc import Hashable, Mapping, Sequence
from decimal import Decimal

from filing_gen.amendment.limits import held, limit_figures, tightest
from filing_gen.amendment.outcome import FinerChanges, Terms
from filing_gen.amendment.vocabulary import is_territory
from filing_gen.figures import CHANGE, Figure, Scope, constant, solved
from filing_gen.filing.loss_costs import COVERAGE, Key
from filing_gen.inputs import Limit
from filing_gen.methods.search import allowing_for_charges, hold_within
from filing_gen.steps.book import (
    COMPANY,
    Paid,
    PolicyBook,
    Premiums,
    TrialPremiums,
    key_words,
    paid_together,
)

from .rates import RateLimits, RateParts, Rates, proposed_rates, rate_plan
from .terms import RateSegment

_STEP = Decimal("0.001")
# The rows of a policy share its minimum premium, so holding one territory or class moves another.
_MOST_PASSES = 4
# Beyond halving or doubling, a rate is no longer being corrected for a limit.
_REACH = 2
_METHOD = "The nearest limit on the rates at which what is paid on the book is within the amendment's."
Bounds = dict[Key, Decimal]
"""The closer caps, or the closer floors, by the book's key. Each is a factor on the current rate."""


def limits_on_rates(
    scope: Scope,
    manual: RateParts,
    book: PolicyBook | None,
    *,
    multipliers: Mapping[RateSegment, Figure],
    current: Rates,
    terms: Terms,
) -> RateLimits:
    """The limit on each rate. The ids of those that the book makes closer are below allowed."""
    limit = tightest(terms.territory, terms.classes, terms.combined)
    if limit is None:
        return {}
    limits = {(company, key): limit for company, rates in current.items() for key in rates}
    if book is None:
        return limits
    trials = _BookTrials(manual, book, multipliers, current, limit)
    closer = trials.solve(terms)
    rests_on = [*limit_figures(limit), *multipliers.values()]
    for is_cap, side in ((False, "floor"), (True, "cap")):
        for book_key, bound in closer[is_cap].items():
            company, key = trials.keys[book_key]
            at = manual.scope(scope("allowed", "Limit on the rate"), company)
            label = f"{key_words(manual.costs.columns, key)}, {side}"
            named = at.put(f"{manual.ids[key]}.{side}", solved(bound - 1, rests_on, _METHOD), label, CHANGE)
            limits[company, key] = limits[company, key].model_copy(update={side: named})
    return limits


class _BookTrials:
    """The book, re-rated with closer limits on some of its rates."""

    def __init__(
        self,
        manual: RateParts,
        book: PolicyBook,
        multipliers: Mapping[RateSegment, Figure],
        current: Rates,
        limit: Limit,
    ) -> None:
        self._manual, self._book, self._limit = manual, book, limit
        # A withdrawn key has no rate of its own to hold.
        self.keys = {
            manual.book_key(company, key): (company, key)
            for company in manual.companies
            for key in manual.costs.rated
            if key not in manual.costs.successors and current[company][key].value
        }
        limits = dict.fromkeys(self.keys.values(), limit)
        self._plan = rate_plan(
            book, manual, multipliers, current, proposed_rates(Scope(), manual, multipliers, current, limits)
        )
        self._trials = TrialPremiums(book, self._plan)
        self._followers = {
            manual.book_key(company, key): manual.book_key(company, successor)
            for company in manual.companies
            for key, successor in manual.costs.successors.items()
        }

    def solve(self, terms: Terms) -> dict[bool, Bounds]:
        """The closer caps (True) and floors (False). Caps come last, and so prevail."""
        closer: dict[bool, Bounds] = {False: {}, True: {}}
        for _ in range(_MOST_PASSES):
            before = dict(closer)
            for is_cap in (False, True):
                for level, limit in terms.by_level.items():
                    if limit and (bound := limit.bound(is_cap=is_cap)):
                        closer[is_cap] = self._hold(closer, _groups(self._book, level), 1 + bound.value, is_cap=is_cap)
            if closer == before:
                break
        return closer

    def _hold(
        self, closer: Mapping[bool, Bounds], groups: Mapping[str, Sequence[Key]], allowed: Decimal, *, is_cap: bool
    ) -> Bounds:
        """The closer bounds on one side, with those that keep each group's premium within what is allowed."""
        rates, outermost = self._rates(closer), max if is_cap else min
        moves = {
            name: {key: rates[key].value / self._plan.rates[key].current.value for key in keys if key in self.keys}
            for name, keys in groups.items()
        }
        starts = {name: outermost(own.values()) for name, own in moves.items() if own}

        def bounds(trial: Mapping[str, Decimal]) -> Bounds:
            found = dict(closer[is_cap])
            for name, bound in trial.items():
                found |= {key: bound for key, move in moves[name].items() if (move > bound if is_cap else move < bound)}
            return found

        def measure(trial: Mapping[str, Decimal]) -> dict[str, dict[Hashable, Decimal]]:
            paid = self._paid({**closer, is_cap: bounds(trial)})
            factors = {name: paid_together(paid[key] for key in groups[name]).factors() for name in trial}
            return {name: {kind: factor / allowed for kind, factor in own.items()} for name, own in factors.items()}

        furthest = {name: start / _REACH if is_cap else start * _REACH for name, start in starts.items()}
        eased, minimum_rises = None, bool(self._plan.minimum and self._plan.minimum.rises)
        if is_cap and (minimum_rises or self._constant_rises()):
            unmoved = dict.fromkeys(starts, Decimal(1))
            eased = allowing_for_charges(
                measure, starts, unmoved=unmoved, alone=measure(unmoved), allowed=allowed, minimum_rises=minimum_rises
            )
        steps = dict.fromkeys(starts, _STEP)
        return bounds(hold_within(eased or measure, starts, furthest=furthest, steps=steps, is_cap=is_cap))

    def _constant_rises(self) -> bool:
        return any(now.value > was.value for was, now in self._plan.charges.values())

    def _rates(self, closer: Mapping[bool, Bounds]) -> dict[Key, Figure]:
        rates = {key: rate.proposed for key, rate in self._plan.rates.items()}
        for key in closer[False].keys() | closer[True].keys():
            floor, cap = (constant(closer[side][key] - 1) if key in closer[side] else None for side in (False, True))
            places = self._manual.places[self._manual.costs.coverage_of(self.keys[key][1])]
            limit = Limit.model_construct(cap=cap or self._limit.cap, floor=floor or self._limit.floor)
            rates[key] = held(rates[key], self._plan.rates[key].current, limit, places)
        return rates | {key: rates[successor] for key, successor in self._followers.items() if successor in rates}

    def _paid(self, closer: Mapping[bool, Bounds]) -> dict[Key, Paid]:
        rates = self._rates(closer)
        return self._trials.paid({key: rates[key].value for key in self._book.keys})


def _groups(book: PolicyBook, level: str) -> dict[str, list[Key]]:
    """The book's keys in each territory, class or both, within a company and a coverage, by their words."""
    kept = [
        at
        for at, column in enumerate(book.columns)
        if column in (COMPANY, COVERAGE) or level == "combined" or is_territory(column) == (level == "territory")
    ]
    groups: dict[str, list[Key]] = {}
    for key in book.keys:
        words = key_words([book.columns[at] for at in kept], tuple(key[at] for at in kept))
        groups.setdefault(words, []).append(key)
    return groups


def _basis_of_rates(manual: RateParts) -> str:
    """Words for what a change in the rates leaves out, where it is not measured on the book."""
    if manual.settings.rating:
        return "in the rates, before the manual's other steps"
    has_constant = manual.is_per_policy and any(any(manual.charges(segment)) for segment in manual.segments)
    return "in the rates, apart from the expense constant on each policy" if has_constant else ""


def finer_changes(manual: RateParts, current: Rates, rates: Rates, premiums: Premiums | None) -> FinerChanges:
    """Each rate's change and, with a book, that in what each territory and class pays."""
    of_rates = {
        key_words(tuple(manual.levels), manual.book_key(company, key)): rates[company][key] / was - 1
        for company, own in current.items()
        for key, was in own.items()
        if was.value and key in rates[company]
    }
    by_level = {level: dict(of_rates) for level in ("territory", "class", "combined")}
    causes = ["the move from a withdrawn class"] if manual.costs.successors else []
    if premiums is None:
        return FinerChanges(by_level, basis=_basis_of_rates(manual), causes=causes)
    for level, changes in by_level.items():
        for words, keys in _groups(premiums.book, level).items():
            paid = paid_together(premiums.paid[key] for key in keys)
            for is_whole, factor in paid.factors().items():
                if is_whole or paid.has_additions:
                    before = "" if is_whole else ", before minimum premiums and charges"
                    changes[f"the policies in {words}{before}"] = premiums.summed(factor) - 1
    found = {
        "the expense constant": premiums.plan.charges,
        "the minimum premium": premiums.plan.minimum,
        "the change in policies' own factors": premiums.book.has_proposed_factors,
    }
    causes += [words for words, is_found in found.items() if is_found]
    return FinerChanges(by_level, basis="in each rate and in what the policies in force pay", causes=causes)
