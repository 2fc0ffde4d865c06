"""Caps: spreading one on the overall change, and holding single changes within limits."""

from collections.abc import Callable
from decimal import Decimal

from filing_gen.figures import Figure, choose, greater, maximum, minimum, round_down, round_up

SPREAD_STEP = Decimal("0.0001")


def spread_change(change: Figure, spread: str, level: Figure) -> Figure:
    """A coverage's change under an overall cap. One that was falling is left as it was."""
    if spread == "ceiling":
        return minimum(change, level)
    scaled = change * level if spread == "proportional" else (1 + change) ** level - 1
    return choose(greater(change, 0), scaled, change)


def highest_level(fits: Callable[[Decimal], bool], top: Decimal) -> Decimal | None:
    """The highest level from 0 to `top`, in steps, that fits; None if even 0 does not."""
    if fits(top):
        return top
    if not fits(Decimal(0)):
        return None
    low, high = 0, int(top / SPREAD_STEP)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if fits(middle * SPREAD_STEP) else (low, middle)
    return low * SPREAD_STEP


def limit_change(change: Figure, cap: Figure | None, floor: Figure | None) -> Figure:
    if floor is not None:
        change = maximum(change, floor)
    return change if cap is None else minimum(change, cap)


def limit_loss_cost(revised: Figure, current: Figure, cap: Figure | None, floor: Figure | None, places: int) -> Figure:
    """A rounded loss cost held within limits on its change. The bounds round inward, so rounding cannot break them."""
    if floor is not None:
        revised = maximum(revised, round_up(current * (1 + floor), places))
    return revised if cap is None else minimum(revised, round_down(current * (1 + cap), places))
