"""Caps: spreading one on the overall change, and holding single changes within limits."""

from collections.abc import Callable
from decimal import Decimal

from filing_gen.figures import Figure, choose, greater, maximum, minimum, round_down, round_up

from .build_back import first_to_pass


def spread_change(change: Figure, spread: str, level: Figure) -> Figure:
    """A coverage's change under an overall cap. One that was falling is left as it was."""
    if spread == "ceiling":
        return minimum(change, level)
    scaled = change * level if spread == "proportional" else (1 + change) ** level - 1
    return choose(greater(change, 0), scaled, change)


def highest_level(fits: Callable[[Decimal], bool], top: Decimal, guess: Decimal, places: int) -> Decimal | None:
    """The highest level from `top` down to 0 that fits, to so many places; None if even 0 does not."""
    # The search steps in thousandths.
    scale = Decimal(10) ** (places - 3)
    found = first_to_pass(lambda trial: fits(trial / scale), top * scale, Decimal(0), guess * scale)
    return None if found is None else found / scale


def limit_change(change: Figure, cap: Figure | None, floor: Figure | None) -> Figure:
    """A change held between a floor and a cap. Where they cross, the cap prevails."""
    if floor is not None:
        change = maximum(change, floor)
    return change if cap is None else minimum(change, cap)


def limit_loss_cost(revised: Figure, current: Figure, cap: Figure | None, floor: Figure | None, places: int) -> Figure:
    """A rounded loss cost held within limits on its change. The bounds round inward, so rounding cannot break them."""
    if floor is not None:
        revised = maximum(revised, round_up(current * (1 + floor), places))
    return revised if cap is None else minimum(revised, round_down(current * (1 + cap), places))
