"""The measurement of the final rates: how far their changes range, and whether each limit holds.

Every sentence on a limit reports this result, whether an amendment set the limit or the filing itself.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from filing_gen.figures import CHANGE, Figure, Scope, all_of, at_least
from filing_gen.inputs import Limit

from .limits import SLACK, extremes, format_against, level_noun, what_is_limited
from .outcome import Coverage, FinerChanges, Outcome

_NO_LIMIT = Limit.model_construct()


@dataclass(frozen=True)
class Extreme:
    """The smallest or largest change at a level, the words for what has it, and whether it is beyond the limit."""

    change: Figure
    of: str
    is_beyond: bool


@dataclass(frozen=True)
class ChangeRange:
    """The changes at one level, against its `limit`. `noun` is what each belongs to, such as "zone".

    `basis` says how they are measured, and `causes` what can keep one beyond the limit. One that
    `is_by_coverage` has a change for each of several coverages in each territory or class.
    """

    noun: str
    smallest: Extreme
    largest: Extreme
    limit: Limit
    basis: str
    causes: str
    is_by_coverage: bool = False

    @property
    def limited(self) -> str:
        """What the limit is on: "each zone", or "each coverage's change in each zone"."""
        return what_is_limited(self.noun, is_by_coverage=self.is_by_coverage)

    @property
    def held(self) -> str:
        """The same as a change: "the change for each zone"."""
        return self.limited if self.is_by_coverage else f"the change for {self.limited}"

    @property
    def beyond(self) -> list[Extreme]:
        """The ends of the range that the limit could not hold."""
        return [end for end in (self.smallest, self.largest) if end.is_beyond]


@dataclass(frozen=True)
class Ranges:
    """The range of the changes under each limit.

    `by_level` has each level below the coverage that an amendment limits, and "combined" too where the change for one
    class in one territory can be larger. `own` has the limits that the filing itself sets, by their keys. `changes` are
    all that were measured, by level. `coverage` is the range under an amendment's limit on coverages.
    """

    by_level: Mapping[str, ChangeRange] = field(default_factory=dict)
    territory: str = "territory"
    class_basis: str = ""
    own: Mapping[str, ChangeRange] = field(default_factory=dict)
    changes: Mapping[str, Mapping[str, Figure]] = field(default_factory=dict)
    coverage: ChangeRange | None = None
    has_several_coverages: bool = False

    @property
    def all_hold(self) -> bool:
        """Whether every change is within the amendment's limits."""
        return not any(own.beyond for own in self.by_level.values())

    def noun(self, level: str) -> str:
        """What a limit at the level applies to, in the line's own words."""
        return level_noun(level, self.territory)

    def limited(self, level: str) -> str:
        """What a limit at the level is on."""
        return what_is_limited(self.noun(level), is_by_coverage=self.has_several_coverages and level != "coverage")


def measure_final_rates(
    scope: Scope, limits: Mapping[str, Limit], coverages: Sequence[Coverage], final: Outcome[Any], *, when: str = ""
) -> Ranges:
    """Name the extremes under an amendment's `limits` and under the filing's own.

    A limit that does not hold is warned of, and one that does gets a live check. `when` names a step of a phase-in.
    """
    own, is_several = {}, len(coverages) > 1
    for given in final.own_limits() if final.own_limits else ():
        if given.changes:
            at = scope(given.key, f"Changes for each {given.noun}")
            own[given.key] = _measure(at, given.noun, given.changes, given.limit, given.basis, given.causes, when=when)
    coverage = None
    if limit := limits.get("coverage"):
        at = scope("amendment.coverage", "Changes for each coverage")
        coverage = _measure(at, "coverage", _by_coverage(coverages, final), limit, "", (), when=when)
    if not (final.finer_changes and limits.keys() - {"coverage"}):
        return Ranges(own=own, coverage=coverage, has_several_coverages=is_several)

    finer, by_level = final.finer_changes(), {}
    is_partial = ("class" in limits and finer.class_basis) or ("territory" in limits and finer.territory_basis)
    for level, changes in finer.by_level.items():
        if changes and (level in limits or (level == "combined" and is_partial)):
            noun = level_noun(level, finer.territory)
            at = scope(f"amendment.{level}", f"Changes for each {noun}")
            limit = limits.get(level, _NO_LIMIT)
            by_level[level] = _measure(
                at, noun, changes, limit, _basis(finer, level), finer.causes, when=when, is_by_coverage=is_several
            )
    return Ranges(by_level, finer.territory, finer.class_basis, own, finer.by_level, coverage, is_several)


def _by_coverage(coverages: Sequence[Coverage], final: Outcome[Any]) -> dict[str, Figure]:
    changes = {}
    for coverage in coverages:
        changes[coverage.name] = final.coverage_changes[coverage.key]
        if paid := final.paid_by_coverage.get(coverage.key):
            changes[f"{coverage.name}, with its share of minimum premiums and charges"] = paid
    return changes


def _basis(finer: FinerChanges, level: str) -> str:
    own = {"territory": finer.territory_basis, "class": finer.class_basis}.get(level, "")
    return " and ".join(words for words in (own, finer.basis) if words)


def _measure(
    scope: Scope,
    noun: str,
    changes: Mapping[str, Figure],
    limit: Limit,
    basis: str,
    causes: Sequence[str],
    *,
    when: str,
    is_by_coverage: bool = False,
) -> ChangeRange:
    limited = what_is_limited(noun, is_by_coverage=is_by_coverage)
    why = ", ".join([*causes, "rounding", "a selection or another limit"])
    (lowest_of, lowest), (highest_of, highest) = extremes(changes)
    ends, holding = [], []
    for side, term, of, given, bound in (
        ("smallest", "floor", lowest_of, lowest, limit.floor),
        ("largest", "cap", highest_of, highest, limit.cap),
    ):
        test = None if bound is None else at_least(SLACK, given - bound if term == "cap" else bound - given)
        is_beyond = test is not None and not test.value
        change = scope.put(side, given, side, format_against(given, bound) if bound and is_beyond else CHANGE)
        if is_beyond:
            scope.warn(
                f"The {term} of {bound} on {limited} does not hold everywhere{when}: {why} leaves {of} at {change}.",
                code="limit-does-not-hold",
                values=[bound, change],
            )
        elif test is not None:
            holding.append(test)
        ends.append(Extreme(change, of, is_beyond))
    if holding:
        scope.check("each is within its limit", all_of(holding))
    return ChangeRange(noun, ends[0], ends[1], limit, basis, why, is_by_coverage)
