"""The base rates at which each coverage makes its change once minimum premiums, and a manual's fees, are charged."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from filing_gen.figures import CHANGE

from .balance import Balance
from .manual import CoverageRates
from .policies import RatedBook
from .trials import NEAR, CoverageTrials, with_base

# The coverages of a policy share its minimum premium, so each is solved again once the others have moved.
_MOST_ROUNDS = 8
# The furthest that a base rate is divided or multiplied to offset a minimum premium.
_REACH = 4


@dataclass(frozen=True)
class Balanced:
    """Each coverage's rates, and the keys of those that are `out_of_reach`: no base rate gives their change."""

    manuals: Mapping[str, CoverageRates]
    out_of_reach: frozenset[str] = frozenset()


def allow_for_minimums(balances: Mapping[str, Balance], policies: RatedBook | None) -> Balanced:
    """The rates by formula, with each base rate solved on the book where a minimum premium moves the change."""
    by_formula = {key: balance.manual(balance.factor) for key, balance in balances.items()}
    if not (policies and (policies.settings.minimum_premium or policies.manuals.is_given)):
        return Balanced(by_formula)
    manuals, out_of_reach = dict(by_formula), set[str]()
    for _ in range(_MOST_ROUNDS if len(manuals) > 1 else 1):
        before = [manual.base.value for manual in manuals.values()]
        for key, balance in balances.items():
            base = _base_rate(CoverageTrials(balance, policies, manuals), manuals[key], by_formula[key])
            manuals[key] = with_base(by_formula[key], base) if base else by_formula[key]
            out_of_reach = out_of_reach - {key} if base else out_of_reach | {key}
        if before == [manual.base.value for manual in manuals.values()]:
            break
    return Balanced(manuals, frozenset(out_of_reach))


def _base_rate(trials: CoverageTrials, latest: CoverageRates, by_formula: CoverageRates) -> Decimal | None:
    """The base rate that comes closest to the change, or None if none within reach gives it."""
    goal = 1 + trials.balance.need.target.value

    def miss(base: Decimal) -> Decimal:
        return trials.overall(with_base(by_formula, base)) - goal

    start = latest.base.value
    prints_as_goal = CHANGE.text(goal + miss(start) - 1) == CHANGE.text(goal - 1)
    if trials.policies and trials.policies.manuals.is_given:
        if prints_as_goal and abs(miss(start)) <= NEAR:
            return start
        # Each trial re-rates the book through every table, so the search ends as soon as it is near.
        search = trials.search_base(latest, None, goal, _REACH, near=NEAR / 2)
        if search.is_near:
            return search.within
        if search.within and search.beyond:
            # Rounding leaves a gap. Keeping a factor that is as good ends the rounds among the coverages.
            return min(start, search.within, search.beyond, key=lambda base: abs(miss(base)))
    elif prints_as_goal:
        return start
    elif not trials.on_book(by_formula).has_additions:
        return by_formula.base.value
    else:
        search = trials.search_base(by_formula, None, goal, _REACH)
    if search.within is None or search.beyond is None:
        return None
    return min(search.within, search.beyond, key=lambda base: abs(miss(base)))
