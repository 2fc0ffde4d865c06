"""What the policyholders pay for some of the book's rows, which is what a limit must hold.

A minimum premium or a charge belongs to a policy. Its rows share it in proportion to their premium.
"""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from filing_gen.filing.loss_costs import Key

from .engine import Tariff
from .reading import PolicyBook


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


def paid_by_key(book: PolicyBook, tariff: Tariff) -> dict[Key, Paid]:
    """What is paid under each of the book's keys."""
    rows, shares = book.engine.totals(tariff)[0], book.engine.shares(tariff)
    return {
        key: Paid(Decimal(was), Decimal(now), *shares.get(cell, (Decimal(0), Decimal(0))))
        for cell, (key, (was, now)) in enumerate(zip(book.keys, rows, strict=True))
    }


def paid_together(each: Iterable[Paid]) -> Paid:
    """The sum of what several keys pay."""
    return Paid._make(sum(side, Decimal(0)) for side in zip(*each, strict=True))
