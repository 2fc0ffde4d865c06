"""How far the changes range by territory and class once an amendment's limits have acted, and whether those hold."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from filing_gen.figures import CHANGE, Figure, Scope, all_of, at_least
from filing_gen.inputs import Limit

from .limits import SLACK, extremes
from .outcome import Outcome


@dataclass(frozen=True)
class Extreme:
    """The smallest or largest change at a level, the words for what has it, and whether it is beyond the limit."""

    change: Figure
    of: str
    is_beyond: bool


@dataclass(frozen=True)
class ChangeRange:
    """The changes at one level. `noun` is what each belongs to, such as "zone"."""

    noun: str
    smallest: Extreme
    largest: Extreme

    @property
    def beyond(self) -> list[Extreme]:
        """The ends of the range that the limit could not hold."""
        return [end for end in (self.smallest, self.largest) if end.is_beyond]


@dataclass(frozen=True)
class Ranges:
    """The range of the changes by territory and by class.

    `by_level` has each limited level, and "combined" too where a class's change in one territory can be larger.
    """

    by_level: Mapping[str, ChangeRange] = field(default_factory=dict)
    territory: str = "territory"
    class_basis: str = ""

    def noun(self, level: str) -> str:
        """What a limit at the level applies to, in the line's own words."""
        return {"territory": self.territory, "combined": f"class in each {self.territory}"}.get(level, level)


def measure_ranges(scope: Scope, limits: Mapping[str, Limit], final: Outcome[Any]) -> Ranges:
    """Name the extremes. A limit that does not hold is warned of, and one that does gets a live check."""
    if not (final.finer_changes and limits.keys() - {"coverage"}):
        return Ranges()
    finer, by_level = final.finer_changes(), dict[str, ChangeRange]()
    ranges = Ranges(by_level, finer.territory, finer.class_basis)
    for level, changes in finer.by_level.items():
        if changes and (level in limits or (level == "combined" and "class" in limits and finer.class_basis)):
            at = scope(f"amendment.{level}", f"Changes for each {ranges.noun(level)}")
            by_level[level] = _measure(at, ranges.noun(level), changes, limits.get(level) or Limit.model_construct())
    return ranges


def _measure(scope: Scope, noun: str, changes: Mapping[str, Figure], limit: Limit) -> ChangeRange:
    ends, holding = [], []
    for (of, given), side, bound in zip(
        extremes(changes), ("smallest", "largest"), (limit.floor, limit.cap), strict=True
    ):
        change = scope.put(side, given, side, CHANGE)
        test = None if bound is None else at_least(SLACK, change - bound if side == "largest" else bound - change)
        is_beyond = test is not None and not test.value
        if is_beyond:
            scope.warn(
                f"The {'cap' if side == 'largest' else 'floor'} of {bound} on each {noun} does not hold everywhere: "
                f"rounding, a selection or another limit leaves {of} at {change}.",
                code="limit-does-not-hold",
                values=[bound, change],
            )
        elif test is not None:
            holding.append(test)
        ends.append(Extreme(change, of, is_beyond))
    if holding:
        scope.check("each is within its limit", all_of(holding))
    return ChangeRange(noun, *ends)
