"""Trial rates for one coverage, and the searches for those that meet a change or a limit on what is paid."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from functools import partial

from filing_gen.figures import Figure, constant, round_decimal
from filing_gen.inputs import Limit
from filing_gen.methods.search import Changes, Search, allowing_for_charges, hold_within, search_alone
from filing_gen.steps.book import Paid, paid_together

from .balance import Balance
from .manual import CoverageRates, current_manual, is_same
from .paid import PaidChanges
from .policies import RatedBook

# Holding one variable moves the others' changes, so they are gone through again.
_MOST_PASSES = 4
# Beyond halving or doubling, a rate is no longer being corrected for a limit.
_REACH = 2
# A change that falls this little short of its goal prints as the goal does.
NEAR = Decimal("0.0001")


@dataclass(frozen=True)
class LevelLimits:
    """The limit on each level, `by_variable`, and the one on every combination of levels.

    The variables are held in their order, apart from any that is `first`.
    """

    by_variable: Mapping[str, Limit | None]
    combined: Limit | None = None
    first: str = ""


@dataclass(frozen=True)
class CoverageTrials:
    """One coverage's trials. The `others` keep their rates, which bear on it only through a minimum premium."""

    balance: Balance
    policies: RatedBook | None
    others: Mapping[str, CoverageRates]

    @property
    def minimum_rises(self) -> bool:
        """Whether the book's minimum premium is higher than now."""
        is_simple = self.policies and not self.policies.manuals.is_given
        minimum = self.policies.settings.minimum_premium if self.policies and is_simple else None
        return bool(minimum and minimum.rises)

    def charges_rise(self, manual: CoverageRates) -> bool:
        """Whether the fee or the minimum premium is higher than now."""
        fee, new_fee = (own.fee.value if own.fee else 0 for own in (current_manual(self.balance.review), manual))
        return new_fee > fee or self.minimum_rises

    def changes(self, manual: CoverageRates) -> PaidChanges:
        """The changes in what is paid under these rates."""
        review = self.balance.review
        paid = self.policies.paid({**self.others, review.key: manual}) if self.policies else {}
        return PaidChanges(review, manual, self.policies, paid)

    def on_book(self, manual: CoverageRates) -> Paid:
        """The coverage's premium on the book."""
        assert self.policies
        paid = self.changes(manual).paid
        return paid_together(paid[key] for key in self.policies.keys[self.balance.review.key])

    def overall(self, manual: CoverageRates) -> Decimal:
        """The coverage's premium under these rates, over its current premium."""
        if self.policies:
            paid = self.on_book(manual)
            was = round_decimal(paid.current + paid.added_now, 0)
            return round_decimal(paid.proposed + paid.added_then, 0) / was if was else Decimal(1)
        move = manual.base / current_manual(self.balance.review).base
        return self.balance.gives(move * self.balance.effect(manual.relativities)).value

    def search_base(
        self,
        manual: CoverageRates,
        limits: LevelLimits | None,
        goal: Decimal,
        reach: int = _REACH,
        *,
        near: Decimal | None = None,
    ) -> Search:
        """The base rates either side of the one that gives the `goal`, with the levels held within any limits."""

        def excess(base: Decimal) -> Decimal:
            trial = with_base(manual, base)
            return self.overall(self.held(trial, limits, keeps_base_level=True) if limits else trial) / goal - 1

        start, near = manual.base.value, NEAR if limits else near
        return search_alone(excess, Search(start / reach, start * reach, self.balance.step, start, near))

    def held(self, manual: CoverageRates, limits: LevelLimits, *, keeps_base_level: bool) -> CoverageRates:
        """The rates with their relativities held within the limits, one variable after another.

        With `keeps_base_level`, a base level that is beyond a limit keeps its relativity: the base rate is held in its
        place, and the other relativities move so that their rates stay.
        """
        variables = dict(sorted(self.balance.review.variables.items(), key=lambda item: item[0] != limits.first))
        for number in range(_MOST_PASSES if len(variables) > 1 else 1):
            before = manual
            for position, (name, variable) in enumerate(variables.items()):
                # At first, a variable leaves the combined limit's room to those that come before it.
                later = list(variables)[position + 1 :] if number == 0 else []
                step = Decimal(1).scaleb(-variable.settings.places)
                found = self._hold_variable(manual, name, limits, later, step)
                if keeps_base_level and found[variable.base] != manual.relativities[name][variable.base].value:
                    exact = self._hold_variable(manual, name, limits, later, step / 1000)[variable.base]
                    manual = self._rebased(manual, name, exact)
                    found = self._hold_variable(manual, name, limits, later, step)
                manual = _with_levels(manual, name, found)
            if is_same(before.relativities, manual.relativities) and (number or not limits.combined):
                break
        return manual

    def _rebased(self, manual: CoverageRates, name: str, held: Decimal) -> CoverageRates:
        """The rates with the base level's move to `held` made in the base rate."""
        variable, step = self.balance.review.variables[name], self.balance.step
        own = manual.relativities[name]
        scale = held / own[variable.base].value
        base = (manual.base.value * scale / step).to_integral_value(ROUND_FLOOR if scale < 1 else ROUND_CEILING) * step
        others = {
            level: round_decimal(relativity.value * manual.base.value / base, variable.settings.places)
            for level, relativity in own.items()
            if level != variable.base
        }
        return with_base(_with_levels(manual, name, others), base)

    def _hold_variable(
        self, manual: CoverageRates, name: str, limits: LevelLimits, later: list[str], step: Decimal
    ) -> dict[str, Decimal]:
        """One variable's relativities within the floors and then within the caps, which so prevail."""
        review, own = self.balance.review, limits.by_variable.get(name)
        now = current_manual(review)
        values = {level: relativity.value for level, relativity in manual.relativities[name].items()}
        unmoved = {level: r.value * now.base.value / manual.base.value for level, r in now.relativities[name].items()}
        for is_cap in (False, True):
            on_level, on_all = (limit.bound(is_cap=is_cap) if limit else None for limit in (own, limits.combined))
            if not (on_level or on_all):
                continue
            measure: Callable[[Mapping[str, Decimal]], Mapping[str, Changes]]
            measure = partial(self._against, manual, name, on_level, on_all, later)
            if is_cap and self.charges_rise(manual):
                alone = self._against(replace(now, fee=manual.fee), name, on_level, on_all, [], {})
                allowed = 1 + min(cap.value for cap in (on_level, on_all) if cap)
                measure = allowing_for_charges(
                    measure, values, unmoved=unmoved, alone=alone, allowed=allowed, minimum_rises=self.minimum_rises
                )
            furthest = {
                level: min(value, unmoved[level]) / _REACH if is_cap else max(value, unmoved[level]) * _REACH
                for level, value in values.items()
            }
            values = hold_within(measure, values, furthest=furthest, steps=dict.fromkeys(values, step), is_cap=is_cap)
        return values

    def _against(
        self,
        start: CoverageRates,
        name: str,
        on_level: Figure | None,
        on_all: Figure | None,
        later: list[str],
        trial: Mapping[str, Decimal],
    ) -> dict[str, dict[Hashable, Decimal]]:
        """Each level's changes at its `trial` relativity, over what the bound on a level or on a combination allows."""
        manual = _with_levels(start, name, trial)
        found: dict[str, dict[Hashable, Decimal]] = {level: {} for level in manual.relativities[name]}
        if on_level:
            for level, factors in self.changes(manual).by_level(name).items():
                found[level] |= {words: factor.value / (1 + on_level.value) for words, factor in factors.items()}
        if on_all:
            waiting = {key: self.balance.review.variables[key].current for key in later}
            so_far = replace(manual, relativities={**manual.relativities, **waiting})
            for level, ratios in self.changes(so_far).by_combination(name).items():
                found[level] |= {of: ratio / (1 + on_all.value) for of, ratio in ratios.items()}
        return found


def with_base(manual: CoverageRates, base: Decimal) -> CoverageRates:
    """The rates with another base rate."""
    return manual if base == manual.base.value else replace(manual, base=constant(base))


def _with_levels(manual: CoverageRates, name: str, values: Mapping[str, Decimal]) -> CoverageRates:
    own = manual.relativities[name]
    moved = {level: constant(value) for level, value in values.items() if value != own[level].value}
    return replace(manual, relativities={**manual.relativities, name: {**own, **moved}})
