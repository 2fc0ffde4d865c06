"""A change that is made in yearly steps. The last step is the amended revision itself."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations
from typing import Any

from filing_gen.figures import CHANGE, DATE, Figure, Origin, Scope, add_months, constant
from filing_gen.inputs import FilingSettings, Limit

from .outcome import Apply, Coverage, Outcome, Terms
from .trials import newly_named

PHASE = "phase"
# The most by which steps can differ and still be called equal.
_EVEN = Decimal("0.005")


@dataclass(frozen=True)
class Phase:
    """One step. Its changes are from the step before, and `cumulative` is from the current loss costs."""

    number: int
    effective_date: Figure | None
    change: Figure
    cumulative: Figure
    coverage_changes: Mapping[str, Figure]


def phase_in(
    scope: Scope,
    settings: FilingSettings,
    *,
    coverages: Sequence[Coverage],
    apply: Apply[Any],
    changes: Mapping[str, Figure],
    terms: Terms,
    final: Outcome[Any],
) -> list[Phase]:
    """Steps of equal proportion, as nearly as rounding allows. An earlier step's figures are under phase.<number>."""
    years = settings.amendment.phase_in if settings.amendment else 1
    phases: list[Phase] = []
    before = None
    for number in range(1, years + 1) if years > 1 else ():
        at, outcome = scope.variant(f"{PHASE}.{number}", f"Step {number}"), final
        if number < years:
            share, applied = constant(number) / years, {}
            for c in coverages:
                # The change applied is not always the state's, so take out the part of the state's that is to come.
                change = (1 + changes[c.key]) * (1 + final.measures(c.key)[1]) ** (share - 1) - 1
                applied[c.key] = at(c.key, c.name).rounded("applied", change, "change applied so far", CHANGE)
            with newly_named(scope) as priced:
                outcome = apply(at, applied, _part_of(terms, share))
            _warn_of_unphased_selections(scope, number, priced)
        day = settings.effective_date
        phases.append(
            Phase(
                number,
                day and at.put("effective_date", add_months(day, 12 * (number - 1)), "effective date", DATE),
                at.rounded("change", _step(before, outcome, None), "statewide change in the step", CHANGE),
                outcome.statewide_change,
                {
                    c.key: at(c.key, c.name).rounded(
                        "step", _step(before, outcome, c.key), "change in the step", CHANGE
                    )
                    for c in coverages
                },
            )
        )
        before = outcome
    return phases


def are_even(phases: Sequence[Phase]) -> bool:
    """Whether every coverage's steps come out at about the same change."""
    return all(
        abs(one.coverage_changes[key].value - other.coverage_changes[key].value) <= _EVEN
        for one, other in combinations(phases, 2)
        for key in one.coverage_changes
    )


def _warn_of_unphased_selections(scope: Scope, number: int, priced: Sequence[Figure]) -> None:
    """Warn of a selection that is not phased in: it is one value, unless each step has a selection of its own."""
    for figure in priced:
        if figure.origin is Origin.SELECTED and figure.id not in scope.selections:
            scope.warn(
                f"{figure.id.removeprefix(f'{PHASE}.{number}.')} is selected at {figure}, and so is not phased in: "
                f"step {number} would make it {figure.calculated}. To phase it in, select {figure.id} too.",
                code="selection-not-phased",
                values=[figure, figure.calculated],
            )


def _step(before: Outcome[Any] | None, after: Outcome[Any], coverage: str | None) -> Figure:
    reached = after.measures(coverage)[1]
    return (1 + reached) / (1 + before.measures(coverage)[1]) - 1 if before else reached


def _part_of(terms: Terms, share: Figure) -> Terms:
    """The terms of one step, with a `share` of each limit.

    The limits are phased in too, or a class that is held at its cap would reach it in the first step.
    """

    def part(limit: Limit | None) -> Limit | None:
        if limit is None:
            return None
        cap, floor = (bound and (1 + bound) ** share - 1 for bound in (limit.cap, limit.floor))
        return Limit.model_construct(cap=cap, floor=floor)

    return terms.model_copy(update={key: part(getattr(terms, key)) for key in ("territory", "classes", "combined")})
