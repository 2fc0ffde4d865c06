"""Relativities: drawn toward 1 by their credibility, then balanced so that they move no money overall."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeVar

from filing_gen.figures import Figure, choose, greater, weighted_average

K = TypeVar("K")


@dataclass(frozen=True)
class Relativity:
    formula: Figure
    credibility: Figure
    weighted: Figure
    balanced: Figure

    @property
    def steps(self) -> tuple[Figure, ...]:
        return self.formula, self.credibility, self.weighted, self.balanced


def credibility_weighted_relativity(relativity: Figure, credibility: Figure) -> Figure:
    """R ^ Z: a geometric weighting of R with 1."""
    # A level with neither losses nor credibility would otherwise be 0 ^ 0.
    return choose(greater(credibility, 0), relativity, 1) ** credibility


def off_balance(relativities: Mapping[K, Figure], weights: Mapping[K, Figure]) -> Figure:
    """The weighted average, by which each relativity is divided to balance them."""
    return weighted_average(relativities.values(), (weights[key] for key in relativities))
