"""The value of one assumption that gives a stated statewide change.

The change is rounded, so it moves in steps: the search brackets the target, then halves the bracket.
"""

from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from filing_gen.figures import CHANGE, round_decimal
from filing_gen.inputs import InputError

from .assumptions import assumption
from .cases import Case, Cases

_MOST_DOUBLINGS = 9


@dataclass(frozen=True)
class Solution:
    """`case` has the value that was found. If there is none, `reason` says why."""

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
    """Of the values that give the target, one with few places is preferred."""
    moved, start = assumption(cases, key), cases.base.change
    format = (start.format if start else None) or CHANGE
    if round_decimal(target, format.decimals) != target:
        raise InputError(
            f"The statewide change is stated as {start} is: give the target to no more places.",
            code="target-too-precise",
        )

    @cache
    def case(value: Decimal) -> Case:
        return cases.run({key: moved.written(value)})

    def gap(value: Decimal) -> Decimal | None:
        change = case(value).change
        return round_decimal(change.value, format.decimals) - target if change else None

    def found(value: Decimal) -> Solution:
        rounder = (round_decimal(value, places) for places in range(min(2, moved.places), moved.places + 1))
        return Solution(key, target, case(next((simple for simple in rounder if gap(simple) == 0), value)))

    def between(near: Decimal, far: Decimal) -> Solution | None:
        """`far` is past the target or refused, and `near` is neither."""
        while gap(far) != 0 and (middle := round_decimal((near + far) / 2, moved.places)) not in (near, far):
            near, far = (middle, far) if is_short(middle) else (near, middle)
        if gap(far) == 0:
            return found(far)
        if gap(far) is None:
            ends.append(f"{case(near).change} at {moved.written(near)}, past which the filing is refused")
            return None
        jump = " to ".join(f"{case(value).change} at {moved.written(value)}" for value in sorted([near, far]))
        return Solution(key, target, None, f"rounding takes the change from {jump}")

    def is_short(value: Decimal) -> bool:
        return (own := gap(value)) is not None and own * (gap(now) or 0) > 0

    now, ends = moved.figure.value, list[str]()
    if gap(now) is None:
        return Solution(key, target, None, case(now).refused.rstrip("."))
    if gap(now) == 0:
        return Solution(key, target, case(now))
    # The way that the first step brings the change nearer is tried first.
    for way in sorted((1, -1), key=lambda way: abs(own) if (own := gap(moved.stepped(way))) is not None else 1000):
        near = now
        for doubling in range(_MOST_DOUBLINGS if moved.kind != "date" else _MOST_DOUBLINGS // 2):
            far = round_decimal(now + way * moved.step * 2**doubling, moved.places)
            if not is_short(far):
                if solution := between(near, far):
                    return solution
                break
            near = far
        else:
            ends.append(f"{case(near).change} at {moved.written(near)}")
    if all(end.startswith(f"{start} ") for end in ends):
        return Solution(key, target, None, f"the change stays at {start}, so it is selected, capped or independent")
    return Solution(key, target, None, "the change comes to " + ", and to ".join(ends))
