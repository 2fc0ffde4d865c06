"""The test of an amendment's result against its terms, and what that test cannot see."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from filing_gen.figures import CHANGE, CalculationError, Figure, Origin, Scope, all_of, at_least, walk
from filing_gen.filing.outcome import Coverage, Outcome
from filing_gen.inputs import Amendment

from .changes import Derivation, shown_against

_FINE_CHANGE = replace(CHANGE, places=2)


@dataclass(frozen=True)
class Compliance:
    """`binds` is whether the overall change as filed is above the cap.

    `uncounted` are selections in the amended loss costs that the overall change does not reflect. `supplied` are the
    supplied figures that the state's changes are measured with, and `stale` those of them that are out of date.
    """

    achieved: Figure
    binds: bool
    uncounted: Sequence[Figure]
    supplied: Sequence[Figure]
    stale: Sequence[Figure]


def check_terms(amendment: Amendment) -> None:
    limits = amendment.limits
    for level, limit in (("coverage", limits.coverage), ("territory", limits.territory), ("class", limits.classes)):
        for bound in (limit.cap, limit.floor) if limit else ():
            if bound and bound.value <= -1:
                raise CalculationError(f"A limit of {bound} on each {level} means nothing: it must be above −100%.")
        if limit and limit.cap and limit.floor and limit.floor.value > limit.cap.value:
            raise CalculationError(f"The floor of {limit.floor} on each {level} is above its cap of {limit.cap}.")


def confirm(
    scope: Scope,
    amendment: Amendment,
    coverages: Sequence[Coverage],
    derivation: Derivation,
    outcomes: tuple[Outcome[Any], Outcome[Any]],
    priced: Sequence[Figure],
) -> Compliance:
    """`outcomes` are the filed and the amended one, and `priced` the figures that the amended one named."""
    filed, final = outcomes
    selected = [figure for figure in priced if figure.origin is Origin.SELECTED]
    pinned = [change for change in derivation.changes.values() if change.origin is Origin.SELECTED]
    if breaches := list(_breaches(amendment, coverages, final)):
        chosen = ", ".join(f"{figure.id} ({figure})" for figure in (*pinned, *selected))
        cause = f"These are selected, and so cannot move: {chosen}." if chosen else "Rounding leaves no room between."
        raise CalculationError(f"{' '.join(breaches)} {cause}")

    achieved = scope.put("amendment.achieved", final.achieved_change, "change that the loss costs give", _FINE_CHANGE)
    _add_live_checks(scope, amendment, coverages, final)
    cap = amendment.cap
    binds = cap is not None and filed.exceeds(cap)
    if cap and not binds and derivation.level is None:
        scope.warn(f"The cap of {cap} does not bind: the statewide change is {filed.statewide_change} without it.")
    if not (cap or amendment.limits.coverage or amendment.limits.territory or amendment.limits.classes):
        return Compliance(achieved, binds, (), (), ())

    counted = set(walk([final.achieved_change]))
    uncounted = [figure for figure in selected if figure not in counted]
    for figure in uncounted:
        scope.warn(
            f"{figure.id} is selected at {figure}, and the amendment would make it {figure.calculated}. "
            "The amendment's cap and limits were tested without that selection."
        )
    upstream = set(walk(derivation.changes.values()))
    supplied = [f for f in scope.ledger.figures.values() if f.origin is Origin.SUPPLIED and f in counted]
    supplied = [figure for figure in supplied if figure not in upstream]
    stale = [f for f in supplied if f.id in scope.ledger.stale]
    if stale:
        scope.warn("The amendment's cap and limits were tested with stale supplied figures, and may be exceeded.")
    return Compliance(achieved, binds, uncounted, supplied, stale)


def _breaches(amendment: Amendment, coverages: Sequence[Coverage], final: Outcome[Any]) -> Iterator[str]:
    def worst(limit: Figure, key: str | None, sign: int) -> str:
        return shown_against(max(final.measures(key), key=lambda change: sign * change.value), limit)

    if (cap := amendment.cap) and final.exceeds(cap):
        yield f"The cap of {cap} cannot be met: the statewide change is {worst(cap, None, 1)}."
    if limit := amendment.limits.coverage:
        for c in coverages:
            if limit.cap and final.exceeds(limit.cap, c.key):
                change = worst(limit.cap, c.key, 1)
                yield f"The cap of {limit.cap} on each coverage cannot be met: {c.name} changes by {change}."
            if limit.floor and final.falls_below(limit.floor, c.key):
                change = worst(limit.floor, c.key, -1)
                yield f"The floor of {limit.floor} on each coverage cannot be met: {c.name} changes by {change}."


def _add_live_checks(scope: Scope, amendment: Amendment, coverages: Sequence[Coverage], final: Outcome[Any]) -> None:
    """An edit to the workbook can break the terms without touching a filed change."""
    if amendment.cap:
        scope.check("The statewide change is within the cap", at_least(amendment.cap, final.statewide_change))
    if limit := amendment.limits.coverage:
        changes = [final.coverage_changes[coverage.key] for coverage in coverages]
        tests = [at_least(limit.cap, change) for change in changes if limit.cap]
        tests += [at_least(change, limit.floor) for change in changes if limit.floor]
        if tests:
            scope.check("Each coverage's change is within its limits", all_of(tests))
