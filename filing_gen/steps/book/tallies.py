"""What the engine counts of a book's policies. Amounts are plain dollars, and not yet figures."""

from decimal import Decimal
from typing import NamedTuple

from filing_gen.figures import Finding

MOST_RENEWALS = 5


class Corridor(NamedTuple):
    """The cap and floor on a policy's change at one renewal."""

    cap: Decimal | None = None
    floor: Decimal | None = None


class Tally(NamedTuple):
    """Some policies, with their premium now and afterward. `highest` and `lowest` are the extreme changes."""

    policies: int
    was: Decimal
    now: Decimal
    affected: int
    highest: Decimal | None
    lowest: Decimal | None


class Held(NamedTuple):
    """The policies that a cap holds down or a floor holds up, and the premium that each moves."""

    capped: int
    given_up: Decimal
    floored: int
    kept: Decimal


class Increase(NamedTuple):
    """One policy's premiums. It is known by its position in the book, and not by its number."""

    policy: int
    was: Decimal
    now: Decimal


class Compared(NamedTuple):
    """The `policies` that another insurer's manual can rate, with their premium under it and under each of ours.

    `lower` counts those on which each of ours is the lower. `reason` is the first for which any are `left_out`.
    """

    policies: int
    theirs: Decimal
    ours: list[Decimal]
    lower: list[int]
    left_out: int
    reason: Finding | None


def dollars(cents: float) -> Decimal:
    """A whole number of cents, in dollars."""
    whole, odd = divmod(int(cents), 100)
    return Decimal(f"{int(cents)}e-2") if odd else Decimal(whole)
