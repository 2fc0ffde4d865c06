"""The variables by which experience is divided into cells."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import TypeVar

from filing_gen.figures import Scope, slug
from filing_gen.figures.names import in_sentence

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")


@dataclass(frozen=True)
class RatingVariable:
    """A rating variable. `key` starts the ids of its levels, and `table` lists them."""

    key: str
    name: str
    table: str = ""

    def scope(self, scope: Scope, level: str) -> Scope:
        """Where a level's figures are named."""
        return scope(f"{self.key}_{slug(level)}", f"{in_sentence(self.name)} {level}")


POLICY = RatingVariable("policy", "Type of policy", "policy_types")


def grouped(pairs: Iterable[tuple[K, V]]) -> dict[K, list[V]]:
    """The values by their level, in the order in which they come.

    >>> grouped([("01", 5), ("02", 6), ("01", 7)])
    {'01': [5, 7], '02': [6]}
    """
    groups: dict[K, list[V]] = {}
    for level, value in pairs:
        groups.setdefault(level, []).append(value)
    return groups
