"""The test of an amendment's result against its terms, and what that test cannot see."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from filing_gen.figures import CHANGE, CalculationError, Figure, Origin, Scope, Source, all_of, at_least, walk
from filing_gen.inputs import Amendment

from .changes import shown_against
from .limits import SLACK, limits_by_level
from .outcome import Coverage, Outcome
from .vocabulary import Vocabulary

_FINE_CHANGE = replace(CHANGE, places=2)


@dataclass(frozen=True)
class Compliance:
    """The result of testing an amendment against its terms.

    `binds` is whether the overall change as filed is above the cap. `uncounted` are selections in the amended loss
    costs that the overall change does not reflect. `supplied` are the supplied figures that the state's changes are
    measured with, and `stale` those of them that are out of date.
    """

    achieved: Figure
    binds: bool
    uncounted: Sequence[Figure]
    supplied: Sequence[Figure]
    stale: Sequence[Figure]


def refuse_impossible_terms(amendment: Amendment) -> None:
    """Refuse limits that no change could meet."""
    for key, limit in limits_by_level(amendment.limits).items():
        level = "class in each territory" if key == "combined" else key
        for bound in (limit.cap, limit.floor):
            if bound and bound.value <= -1:
                raise CalculationError(
                    f"A limit of {bound} on each {level} means nothing: it must be above −100%.",
                    code="impossible-limit",
                    about=bound.source,
                )
        if limit.cap and limit.floor and limit.floor.value > limit.cap.value:
            raise CalculationError(
                f"The floor of {limit.floor} on each {level} is above its cap of {limit.cap}.",
                code="floor-above-cap",
                about=limit.floor.source,
            )


def confirm(
    scope: Scope,
    amendment: Amendment,
    *,
    coverages: Sequence[Coverage],
    derived: Sequence[Figure],
    filed: Outcome[Any],
    final: Outcome[Any],
    priced: Sequence[Figure],
    vocabulary: Vocabulary,
) -> Compliance:
    """Refuse a result that breaks the cap or a coverage's limit.

    `derived` are the figures named on the way to the amended changes, and `priced` those that `final` named.
    """
    if amendment.limits.make_up and vocabulary.is_advisory:
        text = "only an insurer's filing can make up on other rates what a limit takes"
        raise CalculationError(text, code="not-for-this-line", source=Source(key="amendment.limits.make_up"))
    selected = [figure for figure in priced if figure.origin is Origin.SELECTED]
    pinned = [figure for figure in derived if figure.origin is Origin.SELECTED]
    if breaches := list(_breaches(amendment, coverages, final)):
        chosen = ", ".join(f"{figure.id} ({figure})" for figure in (*pinned, *selected))
        cause = f"These are selected, and so cannot move: {chosen}." if chosen else "Rounding leaves no room between."
        raise CalculationError(f"{' '.join(breaches)} {cause}", code="amendment-not-met", about=Source(key="amendment"))

    label = f"change that the {vocabulary.prices} give"
    achieved = scope.put("amendment.achieved", final.achieved_change, label, _FINE_CHANGE)
    _add_live_checks(scope, amendment, coverages, final)
    cap = amendment.cap
    binds = cap is not None and filed.exceeds(cap)
    if not (cap or limits_by_level(amendment.limits)):
        return Compliance(achieved, binds, (), (), ())

    counted = set(walk([final.achieved_change]))
    uncounted = _uncounted_selections(scope, selected, counted)
    supplied, stale = _supplied_figures(scope, coverages, counted)
    return Compliance(achieved, binds, uncounted, supplied, stale)


def _uncounted_selections(scope: Scope, selected: Sequence[Figure], counted: set[Figure]) -> list[Figure]:
    """The selections that the overall change is not calculated from. Each is warned of."""
    uncounted = [figure for figure in selected if figure not in counted]
    for figure in uncounted:
        scope.warn(
            f"{figure.id} is selected at {figure}, and the amendment would make it {figure.calculated}. "
            "The amendment's cap and limits were tested without that selection.",
            code="selection-outside-amendment",
            values=[figure, figure.calculated],
        )
    return uncounted


def _supplied_figures(
    scope: Scope, coverages: Sequence[Coverage], counted: set[Figure]
) -> tuple[list[Figure], list[Figure]]:
    """The supplied figures that only the amended changes are measured with, and the stale ones among them."""
    upstream = set(walk(coverage.filed for coverage in coverages))
    supplied = [f for f in scope.ledger.figures.values() if f.origin is Origin.SUPPLIED and f in counted]
    supplied = [figure for figure in supplied if not (figure in upstream or figure.id.startswith("filed."))]
    stale = [f for f in supplied if f.id in scope.ledger.stale]
    if stale:
        scope.warn(
            "The amendment's cap and limits were tested with stale supplied figures, and may be exceeded.",
            code="stale-amendment-test",
            values=sorted(stale, key=lambda figure: figure.id),
        )
    return supplied, stale


def _breaches(amendment: Amendment, coverages: Sequence[Coverage], final: Outcome[Any]) -> Iterator[str]:
    def worst(limit: Figure, key: str | None, sign: int) -> str:
        return shown_against(max(final.tested(key), key=lambda change: sign * change.value), limit)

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
    """Add the workbook's checks of the cap and of the limit on coverages.

    An edit to the workbook can break the terms without touching a filed change.
    """
    if cap := amendment.cap:
        within = [at_least(cap + SLACK, change) for change in final.measures()]
        scope.check("The statewide change is within the cap", all_of(within))
    if limit := amendment.limits.coverage:
        changes = [change for coverage in coverages for change in final.tested(coverage.key)]
        tests = [at_least(limit.cap + SLACK, change) for change in changes if limit.cap]
        tests += [at_least(change, limit.floor - SLACK) for change in changes if limit.floor]
        if tests:
            scope.check("Each coverage's change is within its limits", all_of(tests))
