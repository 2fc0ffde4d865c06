"""The changes that a filing asks for, and what a line makes of them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from filing_gen.figures import Figure, Scope
from filing_gen.inputs import Limits

T = TypeVar("T")


@dataclass(frozen=True)
class Coverage:
    """One change that the filing asks for. `key` starts its ids; `weight` is its aggregate loss cost in the state."""

    key: str
    name: str
    weight: Figure
    indicated: Figure | None
    filed: Figure


@dataclass(frozen=True)
class Outcome(Generic[T]):
    """What a set of changes leads to.

    `statewide_change` is the figure named statewide.change, and `coverage_changes` are the state's changes as printed,
    by coverage key. `achieved_change` and `achieved_by_coverage` are the same as the rounded loss costs give them,
    themselves unrounded. A cap or floor holds for both. `detail` is the line's own.
    """

    statewide_change: Figure
    achieved_change: Figure
    coverage_changes: Mapping[str, Figure]
    detail: T
    achieved_by_coverage: Mapping[str, Figure] = field(default_factory=dict)

    def measures(self, coverage: str | None = None) -> tuple[Figure, Figure]:
        """A coverage's change, or the overall one, as printed and as achieved."""
        if coverage is None:
            return self.statewide_change, self.achieved_change
        printed = self.coverage_changes[coverage]
        return printed, self.achieved_by_coverage.get(coverage, printed)

    def exceeds(self, cap: Figure, coverage: str | None = None) -> bool:
        return any(change.value > cap.value for change in self.measures(coverage))

    def falls_below(self, floor: Figure, coverage: str) -> bool:
        return any(change.value < floor.value for change in self.measures(coverage))


Apply = Callable[[Scope, Mapping[str, Figure], Limits], Outcome[T]]
