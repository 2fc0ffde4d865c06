"""A limit on each coverage's change in the state, turned into bounds on the change that is applied."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from functools import partial
from typing import Any

from filing_gen.figures import CHANGE, CalculationError, Figure, Scope, round_decimal, solved
from filing_gen.inputs import Amendment
from filing_gen.methods.build_back import first_to_pass

from ..outcome import Outcome
from .trials import Changes, Trials

_LEAST_CHANGE, _MOST_CHANGE = Decimal("-0.9"), Decimal(9)


@dataclass(frozen=True)
class Bounds:
    """By coverage key, for those coverages that could pass the limit."""

    lowest: Mapping[str, Figure] = field(default_factory=dict)
    highest: Mapping[str, Figure] = field(default_factory=dict)


def solve_bounds(scope: Scope, amendment: Amendment, trials: Trials) -> Bounds:
    limit = amendment.limits.coverage
    if limit is None:
        return Bounds()
    # Spreading a cap can take an increase down as far as zero, and never raises a change.
    least = {key: min(change, Decimal(0)) if amendment.cap else change for key, change in trials.as_filed.items()}
    lowest = _solve(scope, trials, limit.floor, least, "lowest", Outcome.falls_below) if limit.floor else {}
    highest = _solve(scope, trials, limit.cap, trials.as_filed, "highest", Outcome.exceeds) if limit.cap else {}
    return Bounds(lowest, highest)


def _solve(
    scope: Scope,
    trials: Trials,
    limit: Figure,
    starts: Changes,
    side: str,
    breaks: Callable[[Outcome[Any], Figure, str], bool],
) -> dict[str, Figure]:
    beyond = [coverage for coverage in trials.coverages if breaks(trials.outcome(starts), limit, coverage.key)]
    guesses = {c.key: round_decimal((1 + limit.value) / trials.carry_through(c.key) - 1, 3) for c in beyond}

    def holds(key: str, change: Decimal) -> bool:
        # Coverages are priced independently, so they move from their guesses together and share each trial.
        moved = {other: max(guess + change - guesses[key], _LEAST_CHANGE) for other, guess in guesses.items()}
        return not breaks(trials.outcome({**starts, **moved}), limit, key)

    term, end, rounding = (
        ("cap", _LEAST_CHANGE, ROUND_FLOOR) if side == "highest" else ("floor", _MOST_CHANGE, ROUND_CEILING)
    )
    bounds = {}
    for coverage in beyond:
        start = round_decimal(starts[coverage.key], 3, rounding)
        found = first_to_pass(partial(holds, coverage.key), start, end, guesses[coverage.key])
        if found is None:
            raise CalculationError(
                f"The {term} of {limit} on each coverage cannot be met: the filing's selections and other limits keep "
                f"the change for {coverage.name} beyond it, whatever change is applied."
            )
        method = f"The {side} change at which the rounded loss costs keep the coverage within its {term}."
        bound = solved(found, [coverage.filed, limit], method)
        at = scope(coverage.key, coverage.name)
        bounds[coverage.key] = at.put(f"{side}_allowed", bound, f"{side} change allowed", CHANGE)
    return bounds
