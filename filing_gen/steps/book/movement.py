"""Premium before and after, as the exhibits of the impact show it."""

from dataclasses import dataclass, replace
from decimal import Decimal

from filing_gen.figures import CHANGE, DOLLARS, Figure, Scope

from .premiums import PremiumPair, Premiums


@dataclass(frozen=True)
class Movement:
    """Premium before and after, with the change in dollars and in proportion."""

    current: Figure
    proposed: Figure
    dollars: Figure
    change: Figure | None


def movement(scope: Scope, premium: PremiumPair) -> Movement:
    """The change between two premiums. It has cents if they do."""
    money = replace(DOLLARS, signed=True, places=premium.current.format.places if premium.current.format else 0)
    dollars = scope.put("premium_change", premium.proposed - premium.current, "premium change", money)
    change = premium.change
    return Movement(
        premium.current, premium.proposed, dollars, change and scope.rounded("change", change, "change", CHANGE)
    )


def summed_movement(scope: Scope, premiums: Premiums, was: Decimal, now: Decimal) -> Movement:
    """The same for two sums from the book."""
    current = scope.put("current", premiums.summed(was), "premium at current rates", premiums.money)
    proposed = scope.put("proposed", premiums.summed(now), "premium at proposed rates", premiums.money)
    return movement(scope, PremiumPair(current, proposed))
