"""The highest values that keep results within their limits, found together so that each trial serves them all."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from decimal import ROUND_FLOOR, Decimal
from typing import TypeVar

K = TypeVar("K", bound=Hashable)
Changes = Mapping[Hashable, Decimal]
"""The changes that one value bears on, each as a factor over what its limit allows."""
# For the error of a division.
_SLACK = Decimal("1e-12")
# The most that is cut from a current rate for a cap that a charge alone breaks. A cut offsets a fee for those who pay
# it, but does nothing for those at a minimum premium.
_CUT_FOR_A_FEE, _CUT_FOR_A_MINIMUM = Decimal("0.25"), Decimal("0.1")


@dataclass
class Search:
    """The search for one value, among the multiples of `step` from `low` to `high`. It starts at `trial`.

    `within` is the highest value found to be within the limit, and `beyond` the lowest found to be past it. The
    search ends early at a value whose result is within the limit by no more than `near`.
    """

    low: Decimal
    high: Decimal
    step: Decimal
    trial: Decimal
    near: Decimal | None = None
    within: Decimal | None = None
    beyond: Decimal | None = None

    def __post_init__(self) -> None:
        self._excess: dict[Decimal, Decimal] = {}
        self._aim = (self.near or Decimal(0)) / 2
        self.low, self.high = max(self._on_step(self.low), self.step), max(self._on_step(self.high), self.step)
        self.trial = min(max(self._on_step(self.trial), self.low), self.high)

    @property
    def is_near(self) -> bool:
        """Whether a value was found that is near enough to the limit."""
        return self.near is not None and self.within is not None and self._excess[self.within] >= -self.near

    @property
    def is_done(self) -> bool:
        """Whether there is no value left to try."""
        if self.is_near:
            return True
        if self.within is not None and self.beyond is not None:
            return self.beyond - self.within <= self.step
        return self.within == self.high or self.beyond == self.low

    def learn(self, excess: Decimal) -> None:
        """Take the result of the trial, and choose the next."""
        self._excess[self.trial] = excess
        if excess > 0:
            self.beyond = self.trial
        else:
            self.within = self.trial
        if not self.is_done:
            lowest = self.low if self.within is None else self.within + self.step
            highest = self.high if self.beyond is None else self.beyond - self.step
            self.trial = min(max(self._on_step(self._guess(excess)), lowest), highest)

    def _guess(self, excess: Decimal) -> Decimal:
        trials = len(self._excess)
        if self.within is None or self.beyond is None:
            # A premium moves about in proportion to a rate. Where it moves less, the strides double.
            stride = max(abs(excess + self._aim) * self.trial, self.step) * Decimal(2) ** (trials - 1)
            return self.trial - stride if excess > 0 else self.trial + stride
        # Halving now and then gets past a result that is flat, as it is while policies are at a minimum premium.
        if trials % 3 == 0 and trials > 3:
            return (self.within + self.beyond) / 2
        under, over = self._excess[self.within], self._excess[self.beyond]
        return self.within + (self.beyond - self.within) * (under + self._aim) / (under - over)

    def _on_step(self, value: Decimal) -> Decimal:
        return (value / self.step).to_integral_value(ROUND_FLOOR) * self.step


def search_together(
    excesses: Callable[[Mapping[K, Decimal]], Mapping[K, Decimal]], searches: Mapping[K, Search]
) -> None:
    """Finish the searches. `excesses` gives, for trial values, the part by which each result is past its limit.

    >>> search = Search(Decimal(1), Decimal(2), Decimal("0.01"), trial=Decimal("1.5"))
    >>> search_together(lambda trial: {"south": (450 * trial["south"] + 60) / 627 - 1}, {"south": search})
    >>> search.within
    Decimal('1.26')
    """
    while unfinished := [key for key, search in searches.items() if not search.is_done]:
        found = excesses({key: search.trial for key, search in searches.items()})
        for key in unfinished:
            searches[key].learn(found[key])


def search_alone(excess: Callable[[Decimal], Decimal], search: Search) -> Search:
    """One search, finished."""
    while not search.is_done:
        search.learn(excess(search.trial))
    return search


def allowing_for_charges(
    measure: Callable[[Mapping[K, Decimal]], Mapping[K, Changes]],
    values: Mapping[K, Decimal],
    *,
    unmoved: Mapping[K, Decimal],
    alone: Mapping[K, Changes],
    allowed: Decimal,
    minimum_rises: bool,
) -> Callable[[Mapping[K, Decimal]], Mapping[K, Changes]]:
    """The measure against a cap, eased where a higher fee or minimum premium breaks it and no small cut mends that.

    The `unmoved` values give the current rates, at which the charges make the changes `alone`. The cap, as the factor
    `allowed`, then counts from what the charges make, so the rate is still held but is not driven down.
    """
    broken = [(key, name) for key in values for name, ratio in alone[key].items() if ratio > 1 + _SLACK]
    if not broken:
        return measure
    kept = min(allowed, Decimal(1)) * (1 - (_CUT_FOR_A_MINIMUM if minimum_rises else _CUT_FOR_A_FEE))
    lowest = {key: min(values[key], unmoved[key] * kept) for key, _ in broken}
    cut = measure({**values, **lowest})
    eased = {(key, name): alone[key][name] * allowed for key, name in broken if cut[key][name] > 1 + _SLACK}

    def eased_measure(trial: Mapping[K, Decimal]) -> dict[K, Changes]:
        return {
            key: {name: ratio / eased.get((key, name), 1) for name, ratio in changes.items()}
            for key, changes in measure(trial).items()
        }

    return eased_measure


def hold_within(
    measure: Callable[[Mapping[K, Decimal]], Mapping[K, Changes]],
    values: Mapping[K, Decimal],
    *,
    furthest: Mapping[K, Decimal],
    steps: Mapping[K, Decimal],
    is_cap: bool,
) -> dict[K, Decimal]:
    """The values, each moved no further than it takes to bring its changes within a cap, or else a floor.

    A change that is still beyond at the `furthest` value is given up, so that it does not drag the value there.
    """

    def is_beyond(ratio: Decimal) -> bool:
        return ratio > 1 + _SLACK if is_cap else ratio < 1 - _SLACK

    first = measure(values)
    moving = [key for key in values if any(map(is_beyond, first[key].values()))]
    if not moving:
        return dict(values)
    last = measure({**values, **{key: furthest[key] for key in moving}})
    hopeful = {key: [name for name, ratio in last[key].items() if not is_beyond(ratio)] for key in moving}

    def excess(key: K, changes: Changes) -> Decimal:
        ratios = [changes[name] for name in hopeful[key]]
        # Under a floor, the search is for the highest value that falls short of it.
        return max(ratios) - 1 - _SLACK if is_cap else min(ratios) - 1 + _SLACK

    def excesses(trial: Mapping[K, Decimal]) -> dict[K, Decimal]:
        found = measure({**values, **trial})
        return {key: excess(key, found[key]) for key in trial}

    searches = {}
    for key in moving:
        if any(is_beyond(first[key][name]) for name in hopeful[key]):
            near, far = excess(key, first[key]), excess(key, last[key])
            guess = values[key] + (furthest[key] - values[key]) * near / (near - far)
            low, high = sorted((values[key], furthest[key]))
            searches[key] = Search(low, high if is_cap else high + steps[key], steps[key], guess)
    search_together(excesses, searches)
    found = {key: search.within if is_cap else search.beyond for key, search in searches.items()}
    return {key: found.get(key) or value for key, value in values.items()}
