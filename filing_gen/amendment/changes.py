"""The amended changes: the overall cap spread over the coverages, then each coverage's bounds, then the pins."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, Decimal

from filing_gen.figures import (
    CHANGE,
    PERCENT,
    CalculationError,
    Figure,
    Format,
    Scope,
    constant,
    round_decimal,
    solved,
)
from filing_gen.inputs import Amendment
from filing_gen.methods.capping import highest_level, limit_change, spread_change

from .bounds import Bounds, solve_bounds
from .limits import format_against, limits_by_level
from .outcome import Coverage
from .trials import Changes, Trials, pin_id
from .vocabulary import Vocabulary

_MOST_TIGHTENINGS = 8


@dataclass(frozen=True)
class Derivation:
    """How the amended changes were derived from the filed ones.

    `level` is None where no increase had to be cut. `spread` has the changes at that level, before any bounds. `scales`
    names what the level multiplies, for a line that does not spread a cap over its increases.
    """

    level: Figure | None
    bounds: Bounds
    spread: Mapping[str, Figure]
    changes: Mapping[str, Figure]
    scales: str = ""


Derive = Callable[[Scope, Amendment, Trials, Vocabulary], Derivation]
"""A way from an amendment's cap, limits and pins to each coverage's amended change."""


def derive_changes(scope: Scope, amendment: Amendment, trials: Trials, vocabulary: Vocabulary) -> Derivation:
    """Solve the cap and the limit on coverages, and name each coverage's amended change."""
    cap, limit, coverages = amendment.cap, amendment.limits.coverage, trials.coverages
    bounds = solve_bounds(amendment, trials)
    for _ in range(_MOST_TIGHTENINGS):
        level = _solve_level(scope, amendment, cap, trials, bounds) if cap else None
        changes = _trial_changes(scope, coverages, amendment, level, bounds)
        free = {key: change for key, change in changes.items() if pin_id(key) not in scope.selections}
        if not (limit and (closer := bounds.tightened(limit, free, trials.outcome(changes)))):
            break
        bounds = closer

    named, sources = None, trials.solved_from
    if cap and level is not None:
        figure = solved(level, [cap, *sources], f"The highest level at which the {vocabulary.as_priced} meet the cap.")
        named = scope.put("amendment.level", figure, "level that meets the cap", _level_format(amendment))
    return _derive(scope, coverages, amendment, named, bounds.named(scope, coverages, sources, vocabulary))


def _level_format(amendment: Amendment) -> Format:
    return PERCENT if amendment.spread == "ceiling" else Format(4)


def _trial_changes(
    scope: Scope, coverages: Sequence[Coverage], amendment: Amendment, level: Decimal | None, bounds: Bounds
) -> Changes:
    derived = _derive(scope.scratch(), coverages, amendment, None if level is None else constant(level), bounds)
    return {key: change.value for key, change in derived.changes.items()}


def _derive(
    scope: Scope, coverages: Sequence[Coverage], amendment: Amendment, level: Figure | None, bounds: Bounds
) -> Derivation:
    spread, changes = {}, {}
    for coverage in coverages:
        at, key = scope(coverage.key, coverage.name), coverage.key
        # A change that was filed to more places keeps them: rounding it could push it up.
        format = CHANGE.showing_all_of(coverage.filed.value)
        change = coverage.filed if level is None else spread_change(coverage.filed, amendment.spread, level)
        if level is not None and (bounds.lowest or bounds.highest):
            change = spread[key] = at.rounded("change_under_cap", change, "change under the overall cap", format)
        change = limit_change(change, bounds.highest.get(key), bounds.lowest.get(key))
        changes[key] = at.rounded("amended_change", change, "change applied", format)
    return Derivation(level, bounds, spread, changes)


def _solve_level(scope: Scope, amendment: Amendment, cap: Figure, trials: Trials, bounds: Bounds) -> Decimal | None:
    """The level of the spread that comes closest to the cap from below; None if nothing need be cut."""
    pins = {pin_id(coverage.key) for coverage in trials.coverages}
    all_pinned = pins <= scope.selections.keys()
    # With every coverage pinned nothing is left to solve, so the exhibit shows what the rule alone would give.
    solving = replace(scope, selections={}) if all_pinned else scope

    def changes_at(level: Decimal) -> Changes:
        return _trial_changes(solving, trials.coverages, amendment, level, bounds)

    top, places = Decimal(1), _level_format(amendment).decimals
    if amendment.spread == "ceiling":
        top = round_decimal(max(Decimal(0), *trials.as_filed.values()), places, ROUND_CEILING)
    guess = highest_level(lambda at: trials.estimate(changes_at(at)) <= cap.value, top, top, places) or Decimal(0)
    level = highest_level(lambda at: not trials.outcome(changes_at(at)).exceeds(cap), top, guess, places)
    if level == top:
        return None
    if level is None and not all_pinned:
        least = max(trials.outcome(changes_at(Decimal(0))).measures(), key=lambda change: change.value)
        raise CalculationError(
            f"The cap of {cap} cannot be met: with every increase that is free to move cut to zero, the statewide "
            f"change is still {shown_against(least, cap)}.{_what_holds_it(scope, amendment, pins)}",
            code="cap-cannot-be-met",
            about=cap.source,
        )
    return level or Decimal(0)


def shown_against(change: Figure, limit: Figure) -> str:
    """A change as text, with as many places as it takes to tell it from the limit."""
    return format_against(change, limit).text(change.value)


def _what_holds_it(scope: Scope, amendment: Amendment, pins: set[str]) -> str:
    floors = any(limit.floor for limit in limits_by_level(amendment.limits).values())
    others = sorted(scope.selections.keys() - pins)
    remedies = [
        "Raise the cap",
        "lower a pinned change" if pins & scope.selections.keys() else "pin a coverage at a decrease",
    ]
    if floors:
        remedies.append("lower the floor")
    selections = f" These selections stay in force: {', '.join(others)}." if others else ""
    return f" {', or '.join(remedies)}.{selections}"
