"""The factor on each coverage's multiplier that makes up on its other rates what the limits take from some."""

from collections.abc import Callable, Mapping
from decimal import Decimal

from filing_gen.methods.search import Search, search_together

_STEP = Decimal("0.0005")
_REACH = Decimal("1.5")
# Where the limits put a change out of reach, the multiplier goes no further than brings it this near to their most.
_NEAR = Decimal("0.0002")


def making_up(
    limited: Callable[[Mapping[str, Decimal]], Mapping[str, Decimal]], unlimited: Mapping[str, Decimal]
) -> dict[str, Decimal]:
    """The factor of each coverage whose change the limits move.

    `limited` gives each coverage's premium over its current one at trial factors, and `unlimited` is what to restore.
    """
    start = limited({})
    moved = [name for name, goal in unlimited.items() if start[name] != goal]
    if not moved:
        return {}
    furthest = limited({name: _REACH if start[name] < unlimited[name] else 1 / _REACH for name in moved})
    goals = {}
    for name in moved:
        if start[name] < unlimited[name]:
            goals[name] = max(min(unlimited[name], furthest[name] - _NEAR), start[name] - _NEAR)
        else:
            goals[name] = max(unlimited[name], furthest[name] + _NEAR)
    moved = [name for name in moved if abs(goals[name] - start[name]) > _NEAR]
    searches = {name: Search(1 / _REACH, _REACH, _STEP, goals[name] / start[name]) for name in moved}

    def excesses(trial: Mapping[str, Decimal]) -> dict[str, Decimal]:
        found = limited(trial)
        return {name: found[name] / goals[name] - 1 for name in trial}

    search_together(excesses, searches)
    return {name: search.within for name, search in searches.items() if search.within and search.within != 1}
