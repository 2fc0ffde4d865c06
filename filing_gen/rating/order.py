"""The order of calculation. One risk's worksheet runs it on figures, and a book runs it on whole columns."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP
from functools import partial
from itertools import takewhile
from typing import Generic, TypeVar

from filing_gen.figures import Figure, Operation, constant, functions, operations, slug
from filing_gen.figures.figure import ROUND
from filing_gen.formulas import Formula

from .manual import Manual, Step
from .tables import EVERY_COVERAGE

Value = TypeVar("Value")

NO_COVERAGE = "the row carries no coverage: no step that starts a premium applies to it"
_ACTIONS = {
    "times": operations.MULTIPLY,
    "plus": operations.ADD,
    "minus": operations.SUBTRACT,
    "at_least": functions.MAXIMUM,
    "at_most": functions.MINIMUM,
}
_ROUNDINGS = {ROUND_HALF_UP: ROUND, ROUND_DOWN: functions.ROUND_TOWARD_ZERO, ROUND_UP: functions.ROUND_AWAY}


@dataclass(frozen=True)
class RatedRow(Generic[Value]):
    """A row's `premium`, before the policy's steps, and that of each of its `coverages`, before the risk's steps.

    `subtotals` are those that a later formula names, each added over the coverages that its step is for.
    """

    premium: Value
    coverages: Mapping[str, Value]
    subtotals: Mapping[str, Value]


class Rater(ABC, Generic[Value]):
    """What takes a row, or all of a book's rows at once, through a manual's steps. A subclass gives the arithmetic."""

    def __init__(self, manual: Manual) -> None:
        self.manual = manual

    @abstractmethod
    def number(self, figure: Figure) -> Value:
        """A number that is the same for every row."""

    @abstractmethod
    def work_out(self, formula: Formula, subtotals: Mapping[str, Value], coverage: str) -> Value:
        """A formula's value. A name is `manual.table_named`, or else its slug is in `subtotals`."""

    @abstractmethod
    def apply(self, operation: Operation, operands: Sequence[Value]) -> Value:
        """An operator or a function."""

    @abstractmethod
    def choose(self, test: Value, yes: Callable[[], Value], no: Callable[[], Value]) -> Value:
        """IF. Only the branch that a row takes need have a value for it."""

    @abstractmethod
    def refuse_unless(self, test: Value, problem: str, premium: Value) -> Value:
        """The premium. A row that fails the test cannot be rated."""

    def is_row_for(self, coverage: str) -> Value | None:
        """The test that a row is for a coverage, where a book has a row for each. Otherwise None."""
        return None

    def where_carried(self, test: Value, amount: Callable[[], Value]) -> Value:
        """An amount for a row that carries a coverage, and nothing for any other."""
        return self.choose(test, amount, self._zero)

    def step_value(self, step: Step, coverage: str, value: Value) -> Value:
        """A step's factor or amount, which a subclass may note or name."""
        return value

    def after_step(self, step: Step, coverage: str, premium: Value, applies: Value | None) -> Value:
        """The premium after a step, which a subclass may note or name. `applies` is its `when`, if it has one."""
        return premium

    def all_coverages(self, premiums: Sequence[Value]) -> Value:
        """The sum of a row's coverages, which a subclass may note or name."""
        return self.added(premiums)

    def added(self, amounts: Sequence[Value]) -> Value:
        return amounts[0] if len(amounts) == 1 else self.apply(functions.SUM_OF, amounts)

    def rate_row(self) -> RatedRow[Value]:
        """Each coverage through the steps, and their sum through the risk's steps."""
        coverages: dict[str, Value] = {}
        parts: dict[str, list[Value]] = {}
        tests = [self._carries(coverage) for coverage in self.manual.rated_coverages]
        for coverage, test in zip(self.manual.rated_coverages, tests, strict=True):
            coverages[coverage], own = self._rate_coverage(coverage, test)
            for name, amount in own.items():
                parts.setdefault(name, []).append(amount)
        premium = self.all_coverages(list(coverages.values()))
        if all(test is not None for test in tests):
            any_carried = self.apply(functions.ANY, [test for test in tests if test is not None])
            premium = self.refuse_unless(any_carried, NO_COVERAGE, premium)
        subtotals = {name: self.added(amounts) for name, amounts in parts.items()}
        subtotals |= {slug(name): own for name, own in coverages.items() if slug(name) in self.manual.subtotals_used}
        return RatedRow(self._run(self.manual.risk, premium, subtotals, EVERY_COVERAGE), coverages, subtotals)

    def rate_policy(self, premium: Value, subtotals: Mapping[str, Value]) -> Value:
        """The policy's steps, from the premium and subtotals of its rows added together."""
        return self._run(self.manual.policy, premium, dict(subtotals), EVERY_COVERAGE)

    def _zero(self) -> Value:
        return self.number(constant(0))

    def _carries(self, coverage: str) -> Value | None:
        """The test that a row carries a coverage, or None if every row does."""
        starts = list(takewhile(lambda step: step.action == "start", self.manual.steps_for(coverage)))
        conditions = [step.when for step in starts if step.when]
        is_for = self.is_row_for(coverage)
        if not starts or len(conditions) < len(starts):
            return is_for

        def is_started() -> Value:
            return self.apply(functions.ANY, [self.work_out(when, {}, coverage) for when in conditions])

        return is_started() if is_for is None else self.choose(is_for, is_started, self._zero)

    def _rate_coverage(self, coverage: str, carries: Value | None) -> tuple[Value, dict[str, Value]]:
        steps, subtotals = self.manual.steps_for(coverage), dict[str, Value]()

        def premium() -> Value:
            return self._run(steps, self._zero(), subtotals, coverage)

        if carries is None:
            return premium(), subtotals
        carried = self.where_carried(carries, premium)
        names = self.manual.subtotals_used & {slug(step.name) for step in steps}
        return carried, {name: self.where_carried(carries, partial(subtotals.__getitem__, name)) for name in names}

    def _run(self, steps: Sequence[Step], premium: Value, subtotals: dict[str, Value], coverage: str) -> Value:
        """The premium after some steps. Each that a formula names is added to `subtotals`."""
        for step in steps:
            premium = self._take(step, premium, subtotals, coverage)
            if (name := slug(step.name)) in self.manual.subtotals_used:
                subtotals[name] = premium
        return premium

    def _take(self, step: Step, before: Value, subtotals: Mapping[str, Value], coverage: str) -> Value:
        def after() -> Value:
            premium = before
            if step.value is not None:
                given = step.value
                value = self.number(given) if isinstance(given, Figure) else self.work_out(given, subtotals, coverage)
                value = self.step_value(step, coverage, value)
                premium = value if step.action == "start" else self.apply(_ACTIONS[step.action], [before, value])
            if step.places is not None:
                premium = self.apply(_ROUNDINGS[step.direction], [premium, self.number(constant(step.places))])
            return premium

        if step.when is None:
            return self.after_step(step, coverage, after(), None)
        applies = self.work_out(step.when, subtotals, coverage)
        return self.after_step(step, coverage, self.choose(applies, after, lambda: before), applies)
