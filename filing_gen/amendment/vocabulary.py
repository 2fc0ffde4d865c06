"""What a line's changes apply to, in the words that an amendment and its letters use."""

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Vocabulary:
    """A line's words for what its changes apply to.

    `price` is what the manual lists, `weight` what the coverages are weighted by, and `page` a page of the manual.
    `is_rounded` is false where a filing stops at its changes, and so has no rounded prices to measure them on.
    `besides` is what the statewide change counts that belongs to no coverage. `step` is what comes between the
    change applied to a coverage and the change that its prices give.
    """

    price: str
    weight: str
    page: str
    is_rounded: bool = True
    besides: str = ""
    step: str = "limits and rounding"

    @property
    def prices(self) -> str:
        """The plural."""
        return f"{self.price}s"

    @property
    def is_advisory(self) -> bool:
        """Whether the filing is a bureau's circular, and not an insurer's own."""
        return self.price == LOSS_COSTS.price

    @property
    def as_priced(self) -> str:
        """What the changes are measured on, such as "rounded loss costs"."""
        return f"rounded {self.prices}" if self.is_rounded else self.prices


LOSS_COSTS = Vocabulary(price="loss cost", weight="Aggregate loss cost", page="manual page")
RATES = Vocabulary(price="rate", weight="Premium at current rates", page="rate page")


def is_territory(name: str) -> bool:
    """Whether a rating variable comes under the limit on territories, where the filing does not say."""
    return bool(re.search("territor|zone", name.lower()))
