"""Caps and floors, and a change or a loss cost that is held within them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from decimal import Decimal

from filing_gen.figures import CHANGE, Figure, Format, maximum, minimum
from filing_gen.figures.functions import MAXIMUM, MINIMUM
from filing_gen.figures.operations import SAME
from filing_gen.inputs import Limit, Limits
from filing_gen.methods.capping import limit_change, limit_loss_cost

# A test against a limit allows this much for the error of a division, and of a spreadsheet's binary arithmetic.
SLACK = Decimal("1e-9")
# The code of a refusal whose cause is known to lie in the amendment's own terms.
LIMITS_CONFLICT = "limits-conflict"


def limits_by_level(limits: Limits) -> dict[str, Limit]:
    """The limits that have a cap or a floor, by their keys in filing.yaml."""
    levels = {
        "coverage": limits.coverage,
        "territory": limits.territory,
        "class": limits.classes,
        "combined": limits.combined,
    }
    return {level: limit for level, limit in levels.items() if limit and (limit.cap or limit.floor)}


def level_noun(level: str, territory: str) -> str:
    """What a limit at the level applies to. `territory` is the line's word for one."""
    return {"territory": territory, "combined": f"class in each {territory}"}.get(level, level)


def what_is_limited(noun: str, *, is_by_coverage: bool) -> str:
    """What a limit is on. Below the coverage, it holds each of several coverages apart, and not their sum."""
    if not is_by_coverage:
        return f"each {noun}"
    return f"each coverage's change {'for' if noun.startswith('class') else 'in'} each {noun}"


def format_against(change: Figure, limit: Figure) -> Format:
    """A change's format, with as many places as it takes to tell it from the limit."""
    formats = [replace(CHANGE, places=places) for places in range(1, 7)]
    return next((f for f in formats if f.text(change.value) != f.text(limit.value)), CHANGE)


def limit_figures(*limits: Limit | None) -> list[Figure]:
    """Every cap and floor among the limits."""
    return [bound for limit in limits if limit for bound in (limit.cap, limit.floor) if bound]


def limited(change: Figure, limit: Limit | None) -> Figure:
    """The change, brought within the limit."""
    return limit_change(change, limit.cap, limit.floor) if limit else change


def held(revised: Figure, current: Figure, limit: Limit | None, places: int) -> Figure:
    """A loss cost, brought within a limit on its change. One that is now zero has no change to limit."""
    return limit_loss_cost(revised, current, limit.cap, limit.floor, places) if limit and current.value else revised


def is_held(loss_cost: Figure) -> bool:
    """Whether `held` moved a loss cost from what it would have been."""
    before = loss_cost
    while before.operation in (SAME, MINIMUM, MAXIMUM):
        before = before.operands[0]
    return before.value != loss_cost.value


def tightest(*limits: Limit | None) -> Limit | None:
    """One limit that keeps a change within all of them."""
    given = [limit for limit in limits if limit]
    if len(given) < 2:
        return given[0] if given else None
    caps, floors = [limit.cap for limit in given if limit.cap], [limit.floor for limit in given if limit.floor]
    return Limit.model_construct(cap=minimum(*caps) if caps else None, floor=maximum(*floors) if floors else None)


def room_under(combined: Limit | None, others: Iterable[Figure]) -> Limit | None:
    """The limit on one rating factor's change that keeps it within `combined` on top of any of the `others` changes."""
    changes = list(others)
    if not (combined and changes):
        return combined
    return Limit.model_construct(
        cap=combined.cap and (1 + combined.cap) / (1 + maximum(*changes)) - 1,
        floor=combined.floor and (1 + combined.floor) / (1 + minimum(*changes)) - 1,
    )


def extremes(changes: Mapping[str, Figure]) -> list[tuple[str, Figure]]:
    """The smallest and the largest of the changes, each with its key."""
    keys = sorted(changes, key=lambda key: changes[key].value)
    return [(keys[0], minimum(*changes.values())), (keys[-1], maximum(*changes.values()))]


def combined_changes(classes: Mapping[str, Figure], territories: Mapping[str, Figure]) -> dict[str, Figure]:
    """The smallest and the largest product of a class's change and a territory's."""
    pairs = zip(extremes(classes), extremes(territories), strict=True)
    return {f"{name}, {place}": (1 + own) * (1 + other) - 1 for (name, own), (place, other) in pairs}
