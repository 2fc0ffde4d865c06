"""A filing's loss costs as a plain list, which is what an insurer adopts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from filing_gen.figures import Figure

COVERAGE = "Coverage"
Key = tuple[str, ...]
"""A value for each key column. One that does not apply is empty."""


@dataclass(frozen=True)
class ListedLossCost:
    """One loss cost of the manual, current and revised.

    `times` is a current and a revised multiplier that the manual applies to the loss cost, such as a territory's.
    """

    key: Key
    current: Figure
    revised: Figure
    times: tuple[Figure, Figure] | None = None


@dataclass(frozen=True)
class LossCostList:
    """Every loss cost in the manual. `columns` are the headings of the keys, and the first is Coverage.

    `coverages` gives the entry under Coverage for each of the revision's coverages, by its key. `aliases` are other
    ways to write a key's value. `unit` completes "Rates are in dollars". `revises_factors` says that the filing also
    changes rating factors that are not in the list. `notes` give a coverage's limit or deductible.
    """

    columns: Key
    entries: Sequence[ListedLossCost]
    coverages: Mapping[str, str]
    aliases: Mapping[str, str] = field(default_factory=dict)
    unit: str = ""
    revises_factors: bool = False
    notes: Mapping[str, str] = field(default_factory=dict)
