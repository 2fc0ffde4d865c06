"""Why premium changes between two manuals: one step changed at a time, for the book and the largest increases."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import TYPE_CHECKING

from filing_gen.figures import CHANGE, Figure, Scope, total
from filing_gen.figures.names import capitalized, in_sentence
from filing_gen.inputs.values.codes import key_ids

from .causes import MOST_INCREASES, REST, Cause, LargeIncrease, policy_increase
from .premiums import Premiums
from .tallies import dollars

if TYPE_CHECKING:
    from filing_gen.rating.book.by_step import StepChange

_MOST_STEPS_NAMED = 2


@dataclass(frozen=True)
class RevisedStep:
    """How a step has changed: it `is_new`, it `is_removed`, or it uses values that are `redrawn`, as a territory is."""

    is_new: bool
    is_removed: bool
    redrawn: Sequence[str]


class StepImpact:
    """The steps that differ between a plan's manuals, by name in the order of calculation."""

    def __init__(self, premiums: Premiums) -> None:
        self._premiums, plan = premiums, premiums.plan
        self._way = premiums.book.engine.step_by_step(plan.current, plan.proposed)
        self._changes = dict(zip(_told_apart(self._way.changes), self._way.changes, strict=True))
        self._ids = key_ids(self._changes)
        self._increases = {own: premiums.changes.increases(MOST_INCREASES, in_percent=own) for own in (False, True)}
        policies = list({own.policy for found in self._increases.values() for own in found})
        self._between = dict(zip(policies, self._way.of_policies(policies) if policies else [], strict=True))
        self.revised = {
            name: RevisedStep(
                bool(own.proposed and not own.current), bool(own.current and not own.proposed), own.redrawn
            )
            for name, own in self._changes.items()
        }

    def causes(self, scope: Scope) -> dict[str, Cause]:
        """Each step's part of the impact. They add up to the whole, with nothing left over."""
        premiums, causes = self._premiums, {}
        before = premiums.total.current
        for name, amount in zip(self._changes, [*self._way.totals(), None], strict=False):
            at = scope(self._ids[name], name)
            after = premiums.total.proposed if amount is None else premiums.summed(dollars(amount))
            before = at.put("before", before, "premium before it", premiums.money)
            after = at.put("after", after, "premium after it", premiums.money)
            moved = at.put("premium_change", after - before, "premium change", premiums.signed_money)
            change = at.rounded("change", moved / before, "change", CHANGE) if before.value else None
            causes[name], before = Cause(before, moved, change), after
        return causes

    def largest_increases(self, scope: Scope, *, in_percent: bool) -> list[LargeIncrease]:
        """The policies that rise most, each with the steps that add most to it. The ids are below each one's rank."""
        premiums = self._premiums
        increases = []
        for rank, policy in enumerate(self._increases[in_percent], 1):
            at, path = (
                scope(rank, f"number {rank}"),
                [policy.was, *map(dollars, self._between[policy.policy]), policy.now],
            )
            moves = {name: after - before for name, (before, after) in zip(self._changes, pairwise(path), strict=True)}
            largest = sorted((name for name in moves if moves[name] > 0), key=lambda name: -moves[name])
            current, proposed, moved, change = policy_increase(at, premiums, policy)
            causes = {name: self._part(at, name, moves[name]) for name in largest[:_MOST_STEPS_NAMED]}
            causes[REST] = at.put("other_steps", moved - total(causes.values()), "other steps", premiums.signed_money)
            risk = self._risk(policy.policy, [self._changes[name] for name in largest[:_MOST_STEPS_NAMED]])
            increases.append(LargeIncrease(risk, current, proposed, moved, change, causes))
        return increases

    def _part(self, scope: Scope, name: str, amount: Decimal) -> Figure:
        premiums = self._premiums
        return scope.put(f"step.{self._ids[name]}", premiums.summed(amount), in_sentence(name), premiums.signed_money)

    def _risk(self, policy: int, changes: Sequence["StepChange"]) -> str:
        """The row that adds most to a policy's increase, by where it stands in the tables of those steps."""
        plan = self._premiums.plan
        rows: dict[int, Decimal] = {}
        for row, _, change in self._premiums.book.engine.rows_of(policy, plan.current, plan.proposed):
            rows[row] = rows.get(row, Decimal(0)) + change
        words = [own for change in changes for own in self._way.place_words(change, max(rows, key=rows.__getitem__))]
        return capitalized("; ".join(dict.fromkeys(words))) or "Any"


def _told_apart(changes: Sequence["StepChange"]) -> Iterator[str]:
    """Each step's name. One that comes again, as for a coverage and then for the policy, is numbered."""
    counts: dict[str, int] = {}
    for change in changes:
        counts[change.name] = counts.get(change.name, 0) + 1
        yield change.name if counts[change.name] == 1 else f"{change.name} ({counts[change.name]})"
