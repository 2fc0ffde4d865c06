"""What an amendment's limits on territories and classes do, measured against the same amendment without them."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from filing_gen.figures import CHANGE, CalculationError, Figure, Scope, solved
from filing_gen.inputs import Amendment, Limits

from .changes import Derive
from .limits import SLACK, format_against, limits_by_level
from .outcome import Outcome
from .ranges import Ranges
from .trials import Trials
from .vocabulary import Vocabulary

_METHOD = "The amendment worked out again without its limits on territories and classes."


@dataclass(frozen=True)
class Raised:
    """The change that rises most because others are limited: the words for what has it, and it `without` the limits."""

    of: str
    change: Figure
    without: Figure


@dataclass(frozen=True)
class WithoutLimits:
    """The overall `change` that the amendment's other terms give alone.

    `moves_applied` is whether they then apply other changes to the coverages, as a cap that binds does. Under caps
    alone, what they take is made up elsewhere if a change is `raised`. That is not measured if there is a floor
    (`has_floor`), which raises changes by itself. `only_leaves_room` says that nothing asks for such a rise: the other
    terms merely cut the changes applied less.
    """

    change: Figure
    moves_applied: bool
    has_floor: bool
    raised: Raised | None
    only_leaves_room: bool


def measure_without_limits(
    scope: Scope,
    amendment: Amendment,
    trials: Trials,
    *,
    derive: Derive,
    vocabulary: Vocabulary,
    applied: Mapping[str, Figure],
    ranges: Ranges,
) -> WithoutLimits | None:
    """None if there are no such limits, or if the other terms cannot be met without them."""
    finer = [limit for level, limit in limits_by_level(amendment.limits).items() if level != "coverage"]
    if not finer:
        return None
    alone = amendment.model_copy(update={"limits": Limits.model_construct(coverage=amendment.limits.coverage)})
    others = trials.under(alone)
    try:
        changes = derive(scope.scratch(), alone, others, vocabulary).changes
        outcome = others.priced({key: change.value for key, change in changes.items()})
    except CalculationError:
        return None

    at, sources = scope("amendment.without_limits", "Without the limits"), trials.solved_from
    has_floor, raised = any(limit.floor for limit in finer), None
    if not has_floor and (found := _most_raised(ranges, outcome)):
        of, change, before = found
        format = format_against(change, Figure(before))
        raised = Raised(
            of,
            scope.put("amendment.most_raised", change, "change that the limits raise most", format),
            at.put("most_raised", solved(before, sources, _METHOD), "change that the limits raise most", format),
        )
    is_cut_less = any(change.value < applied[key].value for key, change in changes.items())
    is_raised = any(applied[key].value > filed for key, filed in trials.as_filed.items())
    # A bureau has no term for making up. A cap that still binds is its way to give back what the limits take.
    is_cut = any(applied[key].value < filed for key, filed in trials.as_filed.items())
    makes_up = is_cut if vocabulary.is_advisory else amendment.limits.make_up
    return WithoutLimits(
        change=at.put("change", solved(outcome.statewide_change.value, sources, _METHOD), "overall change", CHANGE),
        moves_applied=any(change.value != applied[key].value for key, change in changes.items()),
        has_floor=has_floor,
        raised=raised,
        only_leaves_room=is_cut_less and not (is_raised or makes_up),
    )


def _most_raised(ranges: Ranges, unlimited: Outcome[Any]) -> tuple[str, Figure, Decimal] | None:
    """The words for what rises most under the limits, its change, and its change without them."""
    before = unlimited.finer_changes().by_level if unlimited.finer_changes else {}
    most, found = SLACK, None
    for level, changes in ranges.changes.items():
        for of, was in before.get(level, {}).items():
            if of in changes and (rise := changes[of].value - was.value) > most:
                most, found = rise, (of, changes[of], was.value)
    return found
