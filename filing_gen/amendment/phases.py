"""A change that is made in yearly steps. The last step is the amended revision itself."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from itertools import combinations
from typing import Any

from filing_gen.figures import CHANGE, DATE, Figure, Origin, Scope, add_months, constant, walk
from filing_gen.inputs import FilingSettings, Limit

from .earlier_step import EarlierStep
from .outcome import Apply, Coverage, Outcome, Terms
from .ranges import ChangeRange
from .trials import newly_named

PHASE = "phase"
# The most by which steps can differ and still be called equal.
_EVEN = Decimal("0.005")


@dataclass(frozen=True)
class Phase:
    """One step. Its changes are from the step before, and `cumulative` is from the current loss costs.

    In a step before the last, `level` is any factor on the changes applied that its overall change needs. `over_cap` is
    that change if it is still above the cap, and `unheld` are the ranges that pass a limit.
    """

    number: int
    effective_date: Figure | None
    change: Figure
    cumulative: Figure
    coverage_changes: Mapping[str, Figure]
    level: Figure | None
    over_cap: Figure | None
    unheld: Sequence[ChangeRange]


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
    amendment = settings.amendment
    assert amendment
    years = amendment.phase_in
    phases: list[Phase] = []
    before = None
    for number in range(1, years + 1) if years > 1 else ():
        at, outcome = scope.variant(f"{PHASE}.{number}", f"Step {number}"), final
        level, over_cap, unheld = None, None, []
        if number < years:
            share = constant(number) / years
            step = EarlierStep(number, share, amendment, coverages, changes, final)
            level = step.solve_level(at, partial(_priced, apply, _part_of(terms, share)))
            applied = step.applied(at, level)
            with newly_named(scope) as priced:
                outcome = apply(at, applied, _part_of(terms, share))
            if selected := [f for f in priced if f.origin is Origin.SELECTED and f.id not in scope.selections]:
                # A limit may phase a selection in, which shows against the same step under the whole limits.
                unphased = apply(at.scratch(), applied, terms) if terms.has_limits else None
                for figure in selected:
                    _warn_if_unphased(scope, number, figure, outcome, unphased)
            over_cap, unheld = step.over_cap(at, outcome), step.unheld(at, outcome)
            step.warn_of_detour(at, outcome)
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
                level,
                over_cap,
                unheld,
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


def _warn_if_unphased(
    scope: Scope, number: int, selection: Figure, step: Outcome[Any], unphased: Outcome[Any] | None
) -> None:
    """Warn of a selection that is one value in every step, unless the limits phase in all that follows from it."""
    held = _held_back(selection, step, unphased) if unphased else []
    if held and all(held):
        return
    but = ", except where the amendment's limits hold it" if any(held) else ""
    scope.warn(
        f"{selection.id.removeprefix(f'{PHASE}.{number}.')} is selected at {selection}, and so is not phased in{but}: "
        f"step {number} would make it {selection.calculated}. To phase it in, select {selection.id} too.",
        code="selection-not-phased",
        values=[selection, selection.calculated],
    )


def _held_back(selection: Figure, step: Outcome[Any], unphased: Outcome[Any]) -> list[bool]:
    """For each change that follows from a selection, whether the step's share of the limits holds it back."""
    if not (step.finer_changes and unphased.finer_changes):
        return []
    whole = unphased.finer_changes().by_level
    pairs = [
        (change, whole[level][of])
        for level, changes in step.finer_changes().by_level.items()
        for of, change in changes.items()
        if of in whole[level] and whole[level][of].value
    ]
    following = _following(selection, [change for change, _ in pairs])
    return [change.value != in_full.value for change, in_full in pairs if change in following]


def _following(source: Figure, results: Sequence[Figure]) -> set[Figure]:
    """The figures, on the way to the results, that are calculated from the source."""
    users: dict[Figure, list[Figure]] = defaultdict(list)
    for figure in walk(results):
        for operand in figure.operands:
            users[operand].append(figure)
    found, pending = set(), [source]
    while pending:
        if (figure := pending.pop()) not in found:
            found.add(figure)
            pending += users[figure]
    return found


def _priced(apply: Apply[Any], terms: Terms, scope: Scope, changes: Mapping[str, Figure]) -> Outcome[Any]:
    return apply(scope, changes, terms)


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
