"""What trial changes would lead to. A trial prices the whole manual, so none is run twice."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from itertools import islice
from typing import Any

from filing_gen.figures import CHANGE, Figure, Scope
from filing_gen.inputs import Amendment

from .limits import limit_figures, limits_by_level
from .outcome import Apply, Coverage, Outcome, Terms

Changes = Mapping[str, Decimal]
PIN = "amended_change"


def pin_id(coverage: str) -> str:
    """A selection of this figure pins the coverage's change."""
    return f"{coverage}.{PIN}"


@contextmanager
def newly_named(scope: Scope) -> Iterator[list[Figure]]:
    """A list that, once the block has ended, holds the figures that were named within it."""
    named, count = list[Figure](), len(scope.ledger.figures)
    yield named
    named += islice(scope.ledger.figures.values(), count, None)


class Trials:
    """Runs a line's `apply` on scratch ledgers, under the amendment's limits on territories and classes."""

    def __init__(
        self, scope: Scope, coverages: Sequence[Coverage], amendment: Amendment, apply: Apply[Any], filed: Outcome[Any]
    ) -> None:
        self.coverages, self._scope, self._apply, self._filed = coverages, scope, apply, filed
        self.as_filed: Changes = {coverage.key: coverage.filed.value for coverage in coverages}
        self._limits = limits_by_level(amendment.limits)
        self._makes_up = amendment.limits.make_up
        self._is_restated = bool(self._limits.keys() - {"coverage"}) or amendment.phase_in > 1
        self._tried: dict[tuple[Decimal, ...], Outcome[Any]] = {}
        reselected = any(chosen.amended and not key.endswith(PIN) for key, chosen in scope.selections.items())
        if not (self.terms(self.as_filed).restate or reselected):
            self._tried[tuple(self.as_filed.values())] = filed

    @property
    def solved_from(self) -> list[Figure]:
        """What every trial rests on: the filed changes, the limits, and all that turns changes into a result."""
        results = [result for key in (None, *self.as_filed) for result in self._filed.measures(key)]
        return [*(c.filed for c in self.coverages), *limit_figures(*self._limits.values()), *results]

    def terms(self, changes: Changes) -> Terms:
        """The terms under which a line applies these changes.

        A limit on coverages is left out, since it is met through the changes, where the exhibit can show it.
        """
        limits = self._limits
        return Terms.model_construct(
            territory=limits.get("territory"),
            classes=limits.get("class"),
            combined=limits.get("combined"),
            make_up=self._makes_up,
            restate=self._is_restated or changes != self.as_filed,
        )

    def outcome(self, changes: Changes) -> Outcome[Any]:
        """The results of the changes, as bare values."""
        key = tuple(changes[coverage.key] for coverage in self.coverages)
        if key not in self._tried:
            self._tried[key] = _values_only(self.priced(changes))
        return self._tried[key]

    def priced(self, changes: Changes) -> Outcome[Any]:
        """The whole outcome of the changes, on a scratch ledger."""
        figures = {name: Figure(change, format=CHANGE) for name, change in changes.items()}
        return self._apply(self._scope.scratch(), figures, self.terms(changes))

    def under(self, amendment: Amendment) -> "Trials":
        """The same line's trials under other terms. They are restated if these are, so that the two compare."""
        others = Trials(self._scope, self.coverages, amendment, self._apply, self._filed)
        others._is_restated = others._is_restated or self._is_restated
        return others

    def carry_through(self, coverage: str) -> Decimal:
        """The state's change over the change applied, both as factors, as filed. It tells a search where to start."""
        return (1 + self._filed.coverage_changes[coverage].value) / (1 + self.as_filed[coverage])

    def estimate(self, changes: Changes) -> Decimal:
        """Roughly the overall change, without a trial."""
        weights = {coverage.key: coverage.weight.value for coverage in self.coverages}
        revised = sum((weights[key] * (1 + changes[key]) * self.carry_through(key) for key in weights), Decimal(0))
        return revised / sum(weights.values()) - 1


def _values_only(outcome: Outcome[Any]) -> Outcome[None]:
    """Lets go of the trial's thousands of figures."""

    def bare(figure: Figure) -> Figure:
        return Figure(figure.value, format=figure.format)

    return Outcome(
        bare(outcome.statewide_change),
        bare(outcome.achieved_change),
        {key: bare(change) for key, change in outcome.coverage_changes.items()},
        None,
        {key: bare(change) for key, change in outcome.achieved_by_coverage.items()},
        paid_by_coverage={key: bare(change) for key, change in outcome.paid_by_coverage.items()},
    )
