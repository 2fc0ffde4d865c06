"""What the policyholders pay for some of the book's rows, which is what a limit must hold.

A minimum premium or a charge belongs to a policy. Its rows share it in proportion to their premium.
"""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple


class Paid(NamedTuple):
    """The premium of some rows at current and proposed rates, and their share of what is added to their policies."""

    current: Decimal
    proposed: Decimal
    added_now: Decimal
    added_then: Decimal

    @property
    def has_additions(self) -> bool:
        """Whether a minimum premium or a charge reaches these rows."""
        return bool(self.added_now or self.added_then)

    def factors(self) -> dict[bool, Decimal]:
        """Proposed premium over current, with the additions (True) and without. One from zero is left out."""
        sides = {
            True: (self.current + self.added_now, self.proposed + self.added_then),
            False: (self.current, self.proposed),
        }
        return {is_whole: now / was for is_whole, (was, now) in sides.items() if was}


def paid_together(each: Iterable[Paid]) -> Paid:
    """The sum of what several keys pay."""
    return Paid._make(sum(side, Decimal(0)) for side in zip(*each, strict=True))
