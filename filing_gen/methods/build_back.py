"""The build-back factor, which restores the part of a selected change that capping and rounding take away."""

from collections.abc import Callable
from decimal import Decimal
from functools import cache

from filing_gen.figures import CHANGE, round_decimal

STEP = Decimal("0.001")
# Beyond halving or doubling, a factor is no longer a correction for capping.
LEAST, MOST = Decimal("0.5"), Decimal(2)


def build_back_factor(achieved: Callable[[Decimal], Decimal], selected: Decimal) -> Decimal:
    """The factor nearest 1 at which the achieved change prints as the selected one, or else comes closest to it.

    `achieved` gives the overall change at a trial factor, and must not fall as the factor rises.
    """
    change = cache(achieved)
    target = round_decimal(selected, CHANGE.decimals)

    def printed(factor: Decimal) -> Decimal:
        return round_decimal(change(factor), CHANGE.decimals)

    one = Decimal("1.000")
    if printed(one) == target:
        return one
    direction, end = (1, MOST) if printed(one) < target else (-1, LEAST)
    guess = (1 + target) / (1 + change(one))
    factor = first_to_pass(lambda trial: (printed(trial) - target) * direction >= 0, one, end, guess)
    if factor is None:
        # The caps put the target out of reach: go no further than still makes a difference.
        return first_to_pass(lambda trial: printed(trial) == printed(end), one, end, guess) or end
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
