"""The changes that a filing asks for, and what a line makes of them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from filing_gen.figures import Figure, Scope
from filing_gen.inputs import Limit, Limits

T = TypeVar("T")


@dataclass(frozen=True)
class Coverage:
    """One change that the filing asks for. `key` starts its ids; `weight` is its aggregate loss cost in the state.

    `credibility` is that of the experience behind the indication, where it is weighed against a complement.
    """

    key: str
    name: str
    weight: Figure
    indicated: Figure | None
    filed: Figure
    credibility: Figure | None = None


class Terms(Limits):
    """What a line must honor when it applies changes: the limits below the coverage, each None unless it is in force.

    `restate` is set once an amendment has altered the loss costs. The changes that the line prints must then be the
    ones that its rounded loss costs achieve, rounded once.
    """

    restate: bool = False

    @property
    def by_level(self) -> dict[str, Limit | None]:
        """The limits below the coverage, by their keys in filing.yaml."""
        return {"territory": self.territory, "class": self.classes, "combined": self.combined}

    @property
    def has_limits(self) -> bool:
        """Whether any territory or class is limited."""
        return bool(self.territory or self.classes or self.combined)


AS_FILED = Terms.model_construct()


@dataclass(frozen=True)
class FinerChanges:
    """The changes below the coverage that the final rates give, each by the words for what it belongs to.

    `by_level` has the keys "territory", "class" and "combined", as far as the line has them. `territory` is the line's
    word for one. `class_basis` says how a class's change is measured, where its change in one territory can be larger,
    and `territory_basis` likewise. `basis` is said of every level, such as "on the policies in force". `causes` are
    what can keep a change beyond its limit, such as "the fee", besides rounding, selections and other limits.
    """

    by_level: Mapping[str, Mapping[str, Figure]]
    territory: str = "territory"
    class_basis: str = ""
    territory_basis: str = ""
    basis: str = ""
    causes: Sequence[str] = ()


@dataclass(frozen=True)
class OwnLimit:
    """A limit that a filing sets on itself, and the `changes` under it that the final rates give.

    `key` starts the ids of their range, and `noun` is what each belongs to. The rest is as in `FinerChanges`.
    """

    key: str
    noun: str
    limit: Limit
    changes: Mapping[str, Figure]
    basis: str = ""
    causes: Sequence[str] = ()


@dataclass(frozen=True)
class Outcome(Generic[T]):
    """What a set of changes leads to.

    `statewide_change` is the figure named statewide.change, and `coverage_changes` are the state's changes as printed,
    by coverage key. `achieved_change` and `achieved_by_coverage` are the same as the rounded loss costs give them,
    themselves unrounded. A cap or floor holds for both. `detail` is the line's own. A line that limits territories or
    classes gives `finer_changes`, and one whose settings hold limits gives `own_limits`. They are called only to test
    the limits and to report the largest changes, and must name no figure. Where a coverage's change leaves out its
    share of minimum premiums, `paid_by_coverage` counts it, and a limit on coverages holds for that too.
    """

    statewide_change: Figure
    achieved_change: Figure
    coverage_changes: Mapping[str, Figure]
    detail: T
    achieved_by_coverage: Mapping[str, Figure] = field(default_factory=dict)
    finer_changes: Callable[[], FinerChanges] | None = None
    own_limits: Callable[[], Sequence[OwnLimit]] | None = None
    paid_by_coverage: Mapping[str, Figure] = field(default_factory=dict)

    def measures(self, coverage: str | None = None) -> tuple[Figure, Figure]:
        """A coverage's change, or the overall one, as printed and as achieved."""
        if coverage is None:
            return self.statewide_change, self.achieved_change
        printed = self.coverage_changes[coverage]
        return printed, self.achieved_by_coverage.get(coverage, printed)

    def tested(self, coverage: str | None = None) -> tuple[Figure, ...]:
        """Every measure of a change that a cap or floor must hold for."""
        if coverage is not None and coverage in self.paid_by_coverage:
            return *self.measures(coverage), self.paid_by_coverage[coverage]
        return self.measures(coverage)

    def exceeds(self, cap: Figure, coverage: str | None = None) -> bool:
        """Whether any measure of a coverage's change, or of the overall one, is above the cap."""
        return any(change.value > cap.value for change in self.tested(coverage))

    def falls_below(self, floor: Figure, coverage: str) -> bool:
        """Whether any measure of a coverage's change is below the floor."""
        return any(change.value < floor.value for change in self.tested(coverage))


def to_be_averaged(terms: Terms, printed: Mapping[str, Figure], achieved: Mapping[str, Figure]) -> Mapping[str, Figure]:
    """The coverages' changes that a total is weighted from: unrounded where it is restated, except for a selection."""
    if not terms.restate:
        return printed
    return {key: change if change.calculated else achieved[key] for key, change in printed.items()}


Apply = Callable[[Scope, Mapping[str, Figure], Terms], Outcome[T]]
"""A line's way from a change for each coverage to its loss costs. It names figures only through the scope given."""
