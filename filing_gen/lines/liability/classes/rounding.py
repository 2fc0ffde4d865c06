"""The manual's four-tier rounding of loss costs, and the bounds that caps put on them."""

from bisect import bisect_right
from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal

from filing_gen.figures import Figure, Format, Operation, Scope, apply, maximum, minimum, round_decimal
from filing_gen.figures.operations import SUM

# A loss cost keeps three decimal places, and one fewer from each of these amounts on.
TIERS = (Decimal("0.25"), Decimal(10), Decimal(100))
_GUARD_PLACES = 9


@dataclass(frozen=True)
class ManualFormat(Format):
    """The manual's format: three places in the lowest tier, and above it cents, with any third place."""

    def text(self, value: Decimal) -> str:
        return super().text(value).removesuffix("0" if value >= TIERS[0] else "")

    def excel(self, value: Decimal) -> str:
        return f"[<{TIERS[0]}]0.000;#,##0.00#"


LOSS_COST = ManualFormat(3)


def _by_tier(name: str, function: str, rounding: str) -> Operation:
    places = "-".join([str(len(TIERS)), *(f"({{0}}>={tier})" for tier in TIERS)])
    return Operation(
        name,
        lambda amount: round_decimal(amount, len(TIERS) - bisect_right(TIERS, amount), rounding),
        # The inner ROUND keeps binary arithmetic from landing on the wrong side of an exact half or step.
        f"{function}(ROUND({{0}},{_GUARD_PLACES}),{places})",
        binds=(SUM,),
    )


_NEAREST = _by_tier("nearest loss cost", "ROUND", ROUND_HALF_UP)
_BELOW = _by_tier("loss cost at or below", "ROUNDDOWN", ROUND_DOWN)
_ABOVE = _by_tier("loss cost at or above", "ROUNDUP", ROUND_UP)


def round_loss_cost(amount: Figure) -> Figure:
    """A loss cost rounded to the nearest step of its tier."""
    return apply(_NEAREST, amount)


def change_in(loss_cost: Figure, current: Figure) -> Figure:
    """The change from the current loss cost, rounded far beyond the printed places.

    Many changes are exact halves in print, which a spreadsheet would otherwise show either way.
    """
    return (loss_cost / current - 1).round(_GUARD_PLACES)


@dataclass(frozen=True)
class LossCostBounds:
    """The lowest and highest loss costs that a class may have."""

    lowest: Figure | None = None
    highest: Figure | None = None

    def hold(self, loss_cost: Figure) -> Figure:
        if self.lowest is not None:
            loss_cost = maximum(loss_cost, self.lowest)
        return loss_cost if self.highest is None else minimum(loss_cost, self.highest)


def bounds(scope: Scope, current: Figure, lower: Figure | None, upper: Figure | None) -> LossCostBounds:
    """The bounds that two caps put on a loss cost.

    They are rounded toward the current loss cost, so that rounding cannot carry a change past its cap.
    """
    lowest = highest = None
    if lower:
        lowest = scope.put("lowest", apply(_ABOVE, current * (1 + lower)), "lowest loss cost allowed", LOSS_COST)
    if upper:
        highest = scope.put("highest", apply(_BELOW, current * (1 + upper)), "highest loss cost allowed", LOSS_COST)
    return LossCostBounds(lowest, highest)
