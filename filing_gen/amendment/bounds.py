"""A limit on each coverage's change in the state, turned into bounds on the change that is applied."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from functools import partial
from typing import Any

from filing_gen.figures import CHANGE, CalculationError, Figure, Scope, constant, round_decimal, solved
from filing_gen.inputs import Amendment, Limit, Limits
from filing_gen.methods.build_back import first_to_pass

from .limits import LIMITS_CONFLICT, level_noun, limits_by_level, what_is_limited
from .outcome import Coverage, Outcome
from .trials import Changes, Trials
from .vocabulary import Vocabulary

_LEAST_CHANGE, _MOST_CHANGE = Decimal("-0.9"), Decimal(9)


@dataclass(frozen=True)
class Bounds:
    """The lowest and highest changes, by coverage key, of the coverages that could pass the limit."""

    lowest: Mapping[str, Figure] = field(default_factory=dict)
    highest: Mapping[str, Figure] = field(default_factory=dict)

    def tightened(self, limit: Limit, changes: Changes, outcome: Outcome[Any]) -> "Bounds | None":
        """Closer bounds for those of the changes that break the limit after all; None if none does.

        A coverage whose loss costs are derived from another's rounds differently once that one has moved.
        """
        lowest, highest = {}, {}
        for key, change in changes.items():
            results = [result.value for result in outcome.tested(key)]
            if limit.cap and (over := max(results) - limit.cap.value) > 0:
                highest[key] = constant(round_decimal(change - over, 3, ROUND_FLOOR))
            elif limit.floor and (under := limit.floor.value - min(results)) > 0:
                lowest[key] = constant(round_decimal(change + under, 3, ROUND_CEILING))
        return Bounds({**self.lowest, **lowest}, {**self.highest, **highest}) if lowest or highest else None

    def named(
        self, scope: Scope, coverages: Sequence[Coverage], solved_from: Sequence[Figure], vocabulary: Vocabulary
    ) -> "Bounds":
        """The same bounds as figures of the ledger."""

        def name(side: str, bounds: Mapping[str, Figure]) -> dict[str, Figure]:
            method = f"The {side} change at which the {vocabulary.as_priced} keep the coverage within its limit."
            return {
                c.key: scope(c.key, c.name).put(
                    f"{side}_allowed",
                    solved(bounds[c.key].value, solved_from, method),
                    f"{side} change allowed",
                    CHANGE,
                )
                for c in coverages
                if c.key in bounds
            }

        return Bounds(name("lowest", self.lowest), name("highest", self.highest))


def solve_bounds(amendment: Amendment, trials: Trials) -> Bounds:
    """How far each coverage's applied change can go before its change in the state passes the limit."""
    limit = amendment.limits.coverage
    if limit is None:
        return Bounds()
    # Spreading a cap can take an increase down as far as zero, and never raises a change.
    least = {key: min(change, Decimal(0)) if amendment.cap else change for key, change in trials.as_filed.items()}
    lowest = _solve(amendment, trials, limit.floor, least, "lowest", Outcome.falls_below) if limit.floor else {}
    highest = _solve(amendment, trials, limit.cap, trials.as_filed, "highest", Outcome.exceeds) if limit.cap else {}
    return Bounds(lowest, highest)


def _solve(
    amendment: Amendment,
    trials: Trials,
    limit: Figure,
    starts: Changes,
    side: str,
    breaks: Callable[[Outcome[Any], Figure, str], bool],
) -> dict[str, Figure]:
    beyond = [coverage for coverage in trials.coverages if breaks(trials.outcome(starts), limit, coverage.key)]
    guesses = {c.key: round_decimal((1 + limit.value) / trials.carry_through(c.key) - 1, 3) for c in beyond}

    def holds(key: str, change: Decimal) -> bool:
        # Coverages hardly affect one another, so they move from their guesses together and share each trial.
        moved = {other: max(guess + change - guesses[key], _LEAST_CHANGE) for other, guess in guesses.items()}
        return not breaks(trials.outcome({**starts, **moved}), limit, key)

    def is_within(key: str, outcome: Outcome[Any]) -> bool:
        return not breaks(outcome, limit, key)

    term, end, rounding = (
        ("cap", _LEAST_CHANGE, ROUND_FLOOR) if side == "highest" else ("floor", _MOST_CHANGE, ROUND_CEILING)
    )
    bounds = {}
    for coverage in beyond:
        start = round_decimal(starts[coverage.key], 3, rounding)
        found = first_to_pass(partial(holds, coverage.key), start, end, guesses[coverage.key])
        if found is None:
            furthest = {**starts, coverage.key: end}
            is_met = partial(is_within, coverage.key)
            if against := _limits_against(amendment, trials, term, furthest, is_met):
                raise CalculationError(
                    f"The {term} of {limit} on each coverage cannot be met together with {' and '.join(against)}: "
                    f"no change that is applied to {coverage.name} keeps the rounded prices within them all. "
                    "Ease one of them.",
                    code=LIMITS_CONFLICT,
                    about=limit.source,
                )
            raise CalculationError(
                f"The {term} of {limit} on each coverage cannot be met: the filing's selections and other limits keep "
                f"the change for {coverage.name} beyond it, whatever change is applied.",
                code="limit-cannot-be-met",
                about=limit.source,
            )
        bounds[coverage.key] = constant(found)
    return bounds


def _limits_against(
    amendment: Amendment, trials: Trials, term: str, furthest: Changes, is_met: Callable[[Outcome[Any]], bool]
) -> list[str]:
    """The words for the limits below the coverage that keep its cap or floor, the `term`, from being met.

    They are those that do so alone, or else all of them. There are none if it cannot be met without them either.
    """
    opposite = "floor" if term == "cap" else "cap"
    limits = {level: own for level, own in limits_by_level(amendment.limits).items() if level != "coverage"}
    bounds = {level: bound for level, own in limits.items() if (bound := getattr(own, opposite))}

    def under(levels: Sequence[str]) -> Outcome[Any]:
        kept: dict[str, Any] = {"classes" if level == "class" else level: limits[level] for level in levels}
        return trials.under(amendment.model_copy(update={"limits": Limits.model_construct(**kept)})).priced(furthest)

    if not bounds or not is_met(free := under([])):
        return []
    territory = free.finer_changes().territory if free.finer_changes else "territory"
    levels = [level for level in bounds if not is_met(under([level]))] or list(bounds)
    is_several = len(free.coverage_changes) > 1
    words = {level: what_is_limited(level_noun(level, territory), is_by_coverage=is_several) for level in levels}
    return [f"the {opposite} of {bounds[level]} on {words[level]}" for level in levels]
