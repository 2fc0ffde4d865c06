"""From the filed changes to loss costs, by way of an amendment's cap and limits where there is one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Generic, TypeVar

from filing_gen.figures import DOLLARS, Figure, Origin, Scope, total
from filing_gen.inputs import Amendment, Filing, FilingSettings, Limit, Limits

from .amending.changes import Derivation, derive_changes
from .amending.compliance import Compliance, check_terms, confirm
from .amending.original import Original, find_original
from .amending.trials import Trials
from .outcome import Apply, Coverage, Outcome

__all__ = ["Amended", "Apply", "Coverage", "Outcome", "Revision", "revise"]

T = TypeVar("T")


@dataclass(frozen=True)
class Amended:
    """How the amendment was worked out. `number` counts it among the filing's amendments.

    There is an `original` where the amendment brings data or settings of its own.
    """

    number: int
    aggregate: Figure
    derivation: Derivation
    compliance: Compliance
    original: Original | None


@dataclass(frozen=True)
class Revision(Generic[T]):
    """`changes` are the ones in force. Without an amendment they are the filed ones, and `final` is `filed`."""

    coverages: Sequence[Coverage]
    changes: Mapping[str, Figure]
    filed: Outcome[T]
    final: Outcome[T]
    amendment: Amendment | None = None
    amended: Amended | None = None

    @property
    def is_amended(self) -> bool:
        return self.amendment is not None

    @property
    def filed_heading(self) -> str:
        """`filed` uses the amendment's data, and must not pass for what was filed where that moves it."""
        return "Recalculated" if self.amended and self.amended.original and self.amended.original.moved else "Filed"

    @property
    def outcomes(self) -> dict[str, Outcome[T]]:
        """By the heading of each one's column."""
        return {self.filed_heading: self.filed, "Amended": self.final} if self.is_amended else {"Filed": self.filed}

    @property
    def history(self) -> dict[str, Original | Outcome[T]]:
        """The outcomes, after what was really filed where that is not among them."""
        original = self.amended.original if self.amended else None
        return {"Filed": original, **self.outcomes} if original and original.moved else {**self.outcomes}

    @property
    def pinned(self) -> list[Coverage]:
        """The coverages whose amended change is a selection."""
        return [c for c in self.coverages if self.is_amended and self.changes[c.key].origin is Origin.SELECTED]

    @property
    def limits(self) -> dict[str, Limit]:
        """The amendment's limits, by the word for what each one limits."""
        given = self.amendment.limits if self.amendment else Limits.model_construct()
        levels = {"coverage": given.coverage, "territory": given.territory, "class": given.classes}
        return {level: limit for level, limit in levels.items() if limit and (limit.cap or limit.floor)}


def revise(filing: Filing[FilingSettings], scope: Scope, coverages: Sequence[Coverage], apply: Apply[T]) -> Revision[T]:
    """Run `apply` on the filed changes and, in an amendment, again on the amended ones.

    The outcome in force keeps the plain ids, and an amendment's filed one is under `filed.`. Solving a cap runs
    `apply` several more times on scratch ledgers, so it must name figures only through the scope that it is given.
    """
    amendment = filing.settings.amendment
    filed_changes = {coverage.key: coverage.filed for coverage in coverages}
    no_limits = Limits.model_construct()
    if amendment is None:
        outcome = apply(scope, filed_changes, no_limits)
        return Revision(coverages, filed_changes, outcome, outcome)

    check_terms(amendment)
    as_filed = {key: selection for key, selection in scope.selections.items() if not selection.amended}
    filed = apply(scope.variant("filed", "As filed", as_filed), filed_changes, no_limits)
    # A limit on coverages is met through the changes, where the exhibit can show it. The line applies the finer ones.
    limits = amendment.limits.model_copy(update={"coverage": None})
    derivation = derive_changes(scope, amendment, Trials(scope, coverages, limits, apply, filed))
    named_before = len(scope.ledger.figures)
    final = apply(scope, derivation.changes, limits)
    priced = list(islice(scope.ledger.figures.values(), named_before, None))
    weights = [coverage.weight for coverage in coverages]
    amended = Amended(
        max(1, sum(layer.is_amendment for layer in filing.layers)),
        scope.put("amendment.aggregate", total(weights), "aggregate loss cost", weights[0].format or DOLLARS),
        derivation,
        confirm(scope, amendment, coverages, derivation, (filed, final), priced),
        find_original(scope, coverages, filed),
    )
    return Revision(coverages, derivation.changes, filed, final, amendment, amended)
