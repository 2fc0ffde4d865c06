"""From the filed changes to loss costs, by way of an amendment's cap and limits where there is one."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Generic, TypeVar

from filing_gen.figures import (
    CHANGE,
    CalculationError,
    Figure,
    Format,
    Scope,
    constant,
    solved,
    unchanged,
)
from filing_gen.inputs import Amendment, Filing, FilingSettings, Limits
from filing_gen.methods.capping import highest_level, limit_change, spread_change

T = TypeVar("T")


@dataclass(frozen=True)
class Coverage:
    """One change that the filing asks for. `key` starts its ids; `weight` is its aggregate loss cost in the state."""

    key: str
    name: str
    weight: Figure
    indicated: Figure | None
    filed: Figure


@dataclass(frozen=True)
class Outcome(Generic[T]):
    """What a set of changes leads to.

    `statewide_change` is the figure named statewide.change. `achieved_change` is the overall change that the rounded
    loss costs give, itself unrounded; a cap holds for both. `coverage_changes` are the state's changes as printed, by
    coverage key, and `detail` is the line's own.
    """

    statewide_change: Figure
    achieved_change: Figure
    coverage_changes: Mapping[str, Figure]
    detail: T


Apply = Callable[[Scope, Mapping[str, Figure], Limits], Outcome[T]]


@dataclass(frozen=True)
class Revision(Generic[T]):
    """`changes` are the ones in force. Without an amendment they are the filed ones, and `final` is `filed`."""

    coverages: Sequence[Coverage]
    changes: Mapping[str, Figure]
    filed: Outcome[T]
    final: Outcome[T]
    amendment: Amendment | None = None
    level: Figure | None = None

    @property
    def is_amended(self) -> bool:
        return self.amendment is not None

    @property
    def outcomes(self) -> dict[str, Outcome[T]]:
        """By the heading of each one's column."""
        return {"Filed": self.filed, "Amended": self.final} if self.is_amended else {"Filed": self.filed}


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

    as_filed = {key: selection for key, selection in scope.selections.items() if not selection.amended}
    filed = apply(scope.variant("filed", "As filed", as_filed), filed_changes, no_limits)
    level = _solve_cap(scope, coverages, amendment, apply) if amendment.cap else None
    changes = _amended_changes(scope, coverages, amendment, level)
    final = apply(scope, changes, amendment.limits)
    if amendment.cap and _overall(final) > amendment.cap.value:
        raise CalculationError(
            f"The cap of {amendment.cap} cannot be met: with the selections made, the statewide change is "
            f"{final.statewide_change}."
        )
    return Revision(coverages, changes, filed, final, amendment, level)


def _overall(outcome: Outcome[T]) -> Decimal:
    return max(outcome.statewide_change.value, outcome.achieved_change.value)


def _amended_changes(
    scope: Scope, coverages: Sequence[Coverage], amendment: Amendment, level: Figure | None
) -> dict[str, Figure]:
    changes = {}
    for coverage in coverages:
        change = coverage.filed if level is None else spread_change(coverage.filed, amendment.spread, level)
        if limit := amendment.limits.coverage:
            change = limit_change(change, limit.cap, limit.floor)
        changes[coverage.key] = scope(coverage.key, coverage.name).rounded(
            "amended_change", change, "amended change", CHANGE
        )
    return changes


def _solve_cap(scope: Scope, coverages: Sequence[Coverage], amendment: Amendment, apply: Apply[T]) -> Figure | None:
    """The level of the spread that comes closest to the cap from below; None when the cap does not bind."""
    assert amendment.cap is not None
    cap = amendment.cap.value
    # With every coverage selected nothing is left to solve, so the exhibit shows what the rule alone would give.
    all_selected = all(f"{coverage.key}.amended_change" in scope.selections for coverage in coverages)
    trial_scope = Scope() if all_selected else scope
    tried: dict[tuple[Decimal, ...], Decimal] = {}

    def fits(level: Decimal) -> bool:
        trial = trial_scope.scratch()
        changes = _amended_changes(trial, coverages, amendment, constant(level))
        key = tuple(change.value for change in changes.values())
        if key not in tried:
            tried[key] = _overall(apply(trial, changes, amendment.limits))
        return tried[key] <= cap

    filed = [coverage.filed for coverage in coverages]
    top = max(Decimal(0), *(change.value for change in filed)) if amendment.spread == "ceiling" else Decimal(1)
    level = highest_level(fits, top)
    if level is None:
        raise CalculationError(
            f"The cap of {amendment.cap} cannot be met: with no coverage rising, the statewide change is still "
            f"{CHANGE.text(min(tried.values()))}."
        )
    scope.check("The cap was solved for the changes shown", unchanged([*filed, amendment.cap]))
    if level == top:
        scope.warn(f"The cap of {amendment.cap} does not bind.")
        return None
    figure = solved(level, [*filed, amendment.cap], "The highest level at which the rounded loss costs meet the cap.")
    format = Format(2, percent=True) if amendment.spread == "ceiling" else Format(4)
    return scope.put("amendment.level", figure, "level that meets the cap", format)
