"""The value of one assumption that gives a stated statewide change.

The change is rounded, so it moves in steps: the search brackets the target, then halves the bracket.
"""

from dataclasses import dataclass
from decimal import Decimal

from filing_gen.figures import CHANGE, round_decimal
from filing_gen.inputs import InputError

from .assumptions import assumption
from .cases import Case, Cases

_MOST_DOUBLINGS = 9


@dataclass(frozen=True)
class Solution:
    """The outcome of a search for a value. `case` has the value that was found. If there is none, `reason` says why."""

    key: str
    target: Decimal
    case: Case | None
    reason: str = ""

    @property
    def value(self) -> str | None:
        """As it would be typed."""
        return self.case.set[self.key] if self.case else None

    def __str__(self) -> str:
        if self.case:
            return f"{self.key} = {self.value} gives {self.case.change}."
        return f"No value of {self.key} was found that gives {CHANGE.text(self.target)}: {self.reason}."


def solve(cases: Cases, key: str, target: Decimal) -> Solution:
    """The value of a setting or selection that gives the target. One with few places is preferred."""
    return _Search(cases, key, target).solution()


class _Search:
    """The values that have been tried for one key, and how far each leaves the change from the target."""

    def __init__(self, cases: Cases, key: str, target: Decimal) -> None:
        self._cases, self._key, self._target = cases, key, target
        self._moved, self._start = assumption(cases, key), cases.base.change
        self._now = self._moved.figure.value
        self._format = (self._start.format if self._start else None) or CHANGE
        if round_decimal(target, self._format.decimals) != target:
            raise InputError(
                f"The statewide change is stated as {self._start} is: give the target to no more places.",
                code="target-too-precise",
            )
        self._tried: dict[Decimal, Case] = {}

    def solution(self) -> Solution:
        if self._gap(self._now) is None:
            return self._none(self._case(self._now).refused.rstrip("."))
        if self._gap(self._now) == 0:
            return Solution(self._key, self._target, self._case(self._now))
        ends = []
        for direction in sorted((1, -1), key=self._gap_after_one_step):
            near, far = self._bracket(direction)
            if far is None:
                ends.append(self._described(near))
                continue
            near, far = self._narrowed(near, far)
            if self._gap(far) == 0:
                return Solution(self._key, self._target, self._case(self._simplest(far)))
            if self._gap(far) is not None:
                jump = " to ".join(map(self._described, sorted([near, far])))
                return self._none(f"rounding takes the change from {jump}")
            ends.append(f"{self._described(near)}, past which the filing is refused")
        if all(end.startswith(f"{self._start} ") for end in ends):
            return self._none(f"the change stays at {self._start}, so it is selected, capped or independent")
        return self._none("the change comes to " + ", and to ".join(ends))

    def _bracket(self, direction: int) -> tuple[Decimal, Decimal | None]:
        """The last value that falls short as the step is doubled, and the first that does not, if there is one."""
        near, moved = self._now, self._moved
        for doubling in range(_MOST_DOUBLINGS // 2 if moved.kind == "date" else _MOST_DOUBLINGS):
            far = round_decimal(self._now + direction * moved.step * 2**doubling, moved.places)
            if not self._is_short(far):
                return near, far
            near = far
        return near, None

    def _narrowed(self, near: Decimal, far: Decimal) -> tuple[Decimal, Decimal]:
        """The bracket, halved until its far end gives the target or no value lies within it."""
        while self._gap(far) != 0:
            middle = round_decimal((near + far) / 2, self._moved.places)
            if middle in (near, far):
                break
            near, far = (middle, far) if self._is_short(middle) else (near, middle)
        return near, far

    def _simplest(self, value: Decimal) -> Decimal:
        finest = self._moved.places
        rounder = (round_decimal(value, places) for places in range(min(2, finest), finest + 1))
        return next((simple for simple in rounder if self._gap(simple) == 0), value)

    def _case(self, value: Decimal) -> Case:
        if value not in self._tried:
            self._tried[value] = self._cases.run({self._key: self._moved.written(value)})
        return self._tried[value]

    def _gap(self, value: Decimal) -> Decimal | None:
        """The change at a value, less the target. None if the filing is refused there."""
        change = self._case(value).change
        return round_decimal(change.value, self._format.decimals) - self._target if change else None

    def _gap_after_one_step(self, direction: int) -> Decimal:
        gap = self._gap(self._moved.stepped(direction))
        return Decimal("Infinity") if gap is None else abs(gap)

    def _is_short(self, value: Decimal) -> bool:
        """Whether a value leaves the change on the side of the target where it started."""
        gap, first = self._gap(value), self._gap(self._now)
        return bool(gap and first and (gap > 0) == (first > 0))

    def _described(self, value: Decimal) -> str:
        return f"{self._case(value).change} at {self._moved.written(value)}"

    def _none(self, reason: str) -> Solution:
        return Solution(self._key, self._target, None, reason)
