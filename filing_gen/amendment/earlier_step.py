"""An earlier step of a phase-in: the changes that it applies, and whether its rates keep to the amendment's terms."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import Any

from filing_gen.figures import CHANGE, Figure, Format, Scope, constant, maximum, minimum, solved
from filing_gen.inputs import Amendment, Limit
from filing_gen.methods.capping import highest_level, limit_change

from .limits import format_against, limits_by_level
from .outcome import Coverage, Outcome
from .ranges import ChangeRange, measure_final_rates

_LEVEL = Format(4)
# Beyond halving or doubling, a factor is no longer a correction for charges.
_LEAST, _MOST = Decimal("0.5"), Decimal(2)
# Charges that move a step by less than this are left alone, as rounding is.
_SLIGHT = Decimal("0.0025")
# How far a step's premium may lie outside the range from the current to the final one, as a part of the nearer.
_FAR = Decimal("0.1")
_METHOD = "The highest factor on the step's changes at which its overall change is within its share of the whole."


@dataclass(frozen=True)
class EarlierStep:
    """A step that makes a `share` of the `changes` applied, which lead to the `final` outcome."""

    number: int
    share: Figure
    amendment: Amendment
    coverages: Sequence[Coverage]
    changes: Mapping[str, Figure]
    final: Outcome[Any]

    def applied(self, scope: Scope, level: Figure | None) -> dict[str, Figure]:
        """Name each coverage's change applied so far. The `level` takes none past the limit on coverages."""
        applied, limit = {}, self.amendment.limits.coverage or Limit.model_construct()
        for c in self.coverages:
            # The change applied is not always the state's, so take out the part of the state's that is to come.
            change = (1 + self.changes[c.key]) * (1 + self.final.measures(c.key)[1]) ** (self.share - 1) - 1
            if level:
                cap, floor = limit.cap and maximum(limit.cap, change), limit.floor and minimum(limit.floor, change)
                change = limit_change((1 + change) * level - 1, cap, floor)
            applied[c.key] = scope(c.key, c.name).rounded("applied", change, "change applied so far", CHANGE)
        return applied

    def solve_level(self, scope: Scope, price: Callable[[Scope, Mapping[str, Figure]], Outcome[Any]]) -> Figure | None:
        """The factor on the changes at which the step makes its share of what is paid. None if it needs none.

        A new constant or minimum premium takes effect whole in the first step, and the rates must allow for it.
        """

        @cache
        def overall(level: Decimal | None) -> tuple[Decimal, Decimal, bool]:
            at = scope.scratch()
            outcome = price(at, self.applied(at, None if level is None else constant(max(level, _LEAST))))
            is_over = self._cap is not None and outcome.exceeds(self._cap)
            return 1 + outcome.achieved_change.value, self._added(outcome), is_over

        reached, added, is_over = overall(None)
        if not is_over and abs(added - self._added(self.final) ** self.share.value) <= _SLIGHT:
            return None
        goal = (1 + self.final.achieved_change.value) ** self.share.value
        guess, places = goal / reached, _LEVEL.places
        found = highest_level(lambda at: overall(at)[0] <= goal and not overall(at)[2], _MOST, guess, places)
        if found is None and is_over:
            found = highest_level(lambda at: not overall(at)[2], Decimal(1), guess, places)
        if found is None or found in (1, _MOST):
            return None
        level = solved(found, [self.final.achieved_change, *self.changes.values()], _METHOD)
        return scope.put("level", level, "factor on the changes applied", _LEVEL)

    def over_cap(self, scope: Scope, outcome: Outcome[Any]) -> Figure | None:
        """The step's overall change from the current rates, if that is above the cap. It is then warned of."""
        if not ((cap := self._cap) and outcome.exceeds(cap)):
            return None
        worst = max(outcome.measures(), key=lambda change: change.value)
        change = scope.put("over_cap", worst, "overall change, above the cap", format_against(worst, cap))
        scope.warn(
            f"The cap of {self.amendment.cap} does not hold in step {self.number} of the phase-in, where the overall "
            f"change is {change}. A charge, a minimum premium, a selection or a floor holds it there.",
            code="limit-does-not-hold",
            values=[cap, change],
        )
        return change

    def unheld(self, scope: Scope, outcome: Outcome[Any]) -> list[ChangeRange]:
        """The ranges of the step's changes that pass a limit. Each is warned of."""
        limits = {
            level: Limit.model_construct(cap=self._due(limit.cap, 1), floor=self._due(limit.floor, -1))
            for level, limit in limits_by_level(self.amendment.limits).items()
        }
        ranges = measure_final_rates(
            scope, limits, self.coverages, outcome, when=f" in step {self.number} of the phase-in"
        )
        return [own for own in (ranges.coverage, *ranges.by_level.values(), *ranges.own.values()) if own and own.beyond]

    def warn_of_detour(self, scope: Scope, outcome: Outcome[Any]) -> None:
        """Warn of the change that lies furthest outside the range from none to the final one, if it is far."""
        if not (outcome.finer_changes and self.final.finer_changes):
            return
        final = self.final.finer_changes().by_level
        pairs = [
            (of, change, final[level][of])
            for level, changes in outcome.finer_changes().by_level.items()
            for of, change in changes.items()
            if of in final[level]
        ]
        if far := [pair for pair in pairs if _detour(*pair[1:]) > _FAR]:
            of, change, last = max(far, key=lambda pair: _detour(*pair[1:]))
            change, last = (Figure(own.value, format=CHANGE) for own in (change, last))
            scope.warn(
                f"Step {self.number} of the phase-in takes {of} to {change} from the current level, though the last "
                f"step leaves it at {last}. Review that step's rates.",
                code="step-out-of-range",
                values=[change, last],
            )

    @property
    def _cap(self) -> Figure | None:
        return self._due(self.amendment.cap, 1)

    def _due(self, bound: Figure | None, sign: int) -> Figure | None:
        """A cap (sign 1) or floor in this step. One that demands a change, such as a cap of −5%, is met by steps."""
        if bound is None or sign * bound.value >= 0:
            return bound
        return Figure((1 + bound.value) ** self.share.value - 1, format=CHANGE)

    def _added(self, outcome: Outcome[Any]) -> Decimal:
        """The factor from the coverages' changes to the overall one: what charges and minimum premiums add."""
        weights = {c.key: c.weight.value for c in self.coverages}
        rated = sum((weight * (1 + outcome.measures(key)[1].value) for key, weight in weights.items()), Decimal(0))
        return (1 + outcome.achieved_change.value) * sum(weights.values()) / rated if rated else Decimal(1)


def _detour(change: Figure, final: Figure) -> Decimal:
    """How far a change lies outside the range from none to the `final` one, as a part of the nearer end."""
    low, high = sorted((Decimal(1), 1 + final.value))
    nearest = min(max(1 + change.value, low), high)
    return abs((1 + change.value) / nearest - 1) if nearest else Decimal(0)
