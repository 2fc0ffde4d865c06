"""The build-back factor, which restores the part of a selected change that capping and rounding take away."""

from collections.abc import Callable
from decimal import Decimal
from functools import cache

from filing_gen.figures import CHANGE

STEP = Decimal("0.001")
NO_BUILD_BACK = Decimal("1.000")
# Beyond halving or doubling, a factor is no longer a correction for capping.
LEAST, MOST = Decimal("0.5"), Decimal(2)


def build_back_factor(achieved: Callable[[Decimal], Decimal], selected: Decimal) -> Decimal:
    """The factor whose achieved change is closest to the selected one.

    `achieved` gives the overall change at a trial factor, and must not fall as the factor rises.
    """
    change = cache(achieved)
    if change(NO_BUILD_BACK) == selected:
        return NO_BUILD_BACK
    direction, end = (1, MOST) if change(NO_BUILD_BACK) < selected else (-1, LEAST)
    guess = (1 + selected) / (1 + change(NO_BUILD_BACK))
    factor = first_to_pass(lambda trial: (change(trial) - selected) * direction >= 0, NO_BUILD_BACK, end, guess)
    if factor is None:
        # The caps put the selected change out of reach: go no further than makes a difference in print.
        furthest = CHANGE.text(change(end))
        return first_to_pass(lambda trial: CHANGE.text(change(trial)) == furthest, NO_BUILD_BACK, end, guess) or end
    return min(factor - STEP * direction, factor, key=lambda trial: abs(change(trial) - selected))


def first_to_pass(passes: Callable[[Decimal], bool], start: Decimal, end: Decimal, guess: Decimal) -> Decimal | None:
    """The first step from `start` toward `end` that passes a test which, once passed, stays passed.

    Each trial prices every class, so the search widens out from a guess before it halves.
    """
    step = STEP if end >= start else -STEP
    last = int((end - start) / step)
    failed, passed = -1, last + 1
    at, stride = min(max(round((guess - start) / step), 0), last), 1
    while passed - failed > 1:
        if passes(start + at * step):
            passed, at = at, at - stride
        else:
            failed, at = at, at + stride
        stride *= 2
        if not failed < at < passed:
            at = (failed + passed) // 2
    return start + passed * step if passed <= last else None
