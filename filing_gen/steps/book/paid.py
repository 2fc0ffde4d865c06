"""What the policyholders pay for some of the book's rows, which is what a limit must hold.

A minimum premium or a charge belongs to a policy. Its rows share it in proportion to their premium.
"""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from filing_gen.filing.loss_costs import Key

from .engine import Tariff
from .reading import PolicyBook

if TYPE_CHECKING:
    from .in_memory import RowsInMemory

# Loading a book into memory pays only where there are many trials, and takes too much of it beyond so many rows.
_TRIALS_BEFORE_LOADING, _MOST_ROWS_IN_MEMORY = 6, 2_000_000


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


class TrialPremiums:
    """The book under one `tariff` after another, of which only the proposed rates differ."""

    def __init__(self, book: PolicyBook, tariff: Tariff) -> None:
        self._book, self._tariff, self._trials = book, tariff, 0
        self._latest: tuple[list[Decimal], dict[Key, Paid]] = [], {}
        self._rows: RowsInMemory | None = None

    def paid(self, rates: Mapping[Key, Decimal]) -> dict[Key, Paid]:
        """What is paid under each key, at these proposed rates."""
        book, tariff, listed = self._book, self._tariff, [rates[key] for key in self._book.keys]
        if listed == self._latest[0]:
            return self._latest[1]
        self._trials += 1
        if self._trials <= _TRIALS_BEFORE_LOADING or book.engine.loaded.rows > _MOST_ROWS_IN_MEMORY:
            both = tuple((was, now) for (was, _), now in zip(tariff.rates, listed, strict=True))
            found = paid_by_key(book, tariff._replace(rates=both))
        else:
            # Imported here, since most calculations never need numpy and it is slow to start.
            from .in_memory import RowsInMemory

            self._rows = self._rows or RowsInMemory(book.engine.loaded)
            proposed = self._rows.proposed(listed, [now for _, now in tariff.charges], tariff.minimum[1])
            found = {
                key: Paid(was.current, own, was.added_now, added)
                for (key, was), (own, added) in zip(self._latest[1].items(), proposed, strict=True)
            }
        self._latest = listed, found
        return found


def paid_together(each: Iterable[Paid]) -> Paid:
    """The sum of what several keys pay."""
    return Paid._make(sum(side, Decimal(0)) for side in zip(*each, strict=True))
