"""The losses in a layer, from claims that are grouped by size."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from filing_gen.figures import Figure, total


@dataclass(frozen=True)
class SizeBand:
    """The claims from the size `low` to the size `high`, which may be infinite, and their losses.

    `policy` is their policies' limit, above which a loss is not known in full, or else their deductible, below which a
    loss is not known at all.
    """

    policy: Decimal
    low: Decimal
    high: Decimal
    claims: Figure
    losses: Figure

    def straddles(self, amount: Decimal) -> bool:
        """Whether its claims may lie on both sides of an amount."""
        return self.low < amount < self.high and bool(self.claims.value)


def claims_above(bands: Iterable[SizeBand], amount: Decimal) -> Figure:
    """The number of claims that reach an amount. No band may straddle it."""
    return total(band.claims for band in bands if band.low >= amount)


def losses_above(bands: Iterable[SizeBand], amount: Decimal) -> Figure:
    """What is left of the losses once the first `amount` is taken from each claim.

    >>> from filing_gen.figures import constant
    >>> small = SizeBand(Decimal(0), Decimal(0), Decimal(500), constant(10), constant(2000))
    >>> large = SizeBand(Decimal(0), Decimal(500), Decimal("inf"), constant(4), constant(6000))
    >>> losses_above([small, large], Decimal(500)).value
    Decimal('4000')
    """
    above = [band for band in bands if band.low >= amount]
    losses = total(band.losses for band in above)
    return losses - claims_above(above, amount) * amount if above and amount else losses
