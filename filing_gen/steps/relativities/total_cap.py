"""A cap on the whole change for any level of a rating variable, which the other levels make up."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from filing_gen.figures import (
    DOLLARS,
    CalculationError,
    Figure,
    Format,
    Scope,
    minimum,
    total,
    weighted_average,
)
from filing_gen.inputs.values.codes import key_ids

FINE = Format(4)
_FINE_CHANGE = Format(2, percent=True, signed=True)


@dataclass(frozen=True)
class Level:
    """One level of a rating variable, with its premium at current rates."""

    premium: Figure
    current: Figure
    selected: Figure


@dataclass(frozen=True)
class CappedLevels:
    """A rating variable's levels under the cap.

    `changes` and `premiums` are before the cap, which takes `shortfall` from the levels that it holds. The others make
    that up through `adjustment`. `base_adjustment` multiplies the base rate, and `relativities` are to the base level.
    """

    off_balance: Figure
    changes: Mapping[str, Figure]
    premiums: Mapping[str, Figure]
    shortfall: Figure
    adjustment: Figure
    base_adjustment: Figure
    relativities: Mapping[str, Figure]


def cap_levels(scope: Scope, levels: Mapping[str, Level], *, base: str, overall: Figure, cap: Figure) -> CappedLevels:
    """Keep the `overall` change while no level's passes the `cap`. One that is pushed past it in turn is held too."""
    if overall.value > cap.value:
        raise CalculationError(
            f"A cap of {cap} on each level cannot give an overall change of {overall}.", code="cap-cannot-be-met"
        )
    at = {name: scope(key, name) for name, key in key_ids(levels).items()}
    moves = {
        name: at[name].rounded("relativity_change", own.selected / own.current - 1, "relativity change", _FINE_CHANGE)
        for name, own in levels.items()
    }
    moved = weighted_average(moves.values(), [own.premium for own in levels.values()])
    moved = scope.rounded("relativity_change", moved, "average relativity change", _FINE_CHANGE)
    off_balance = scope.rounded("off_balance", 1 / (1 + moved), "off-balance factor", FINE)
    changes, premiums = {}, {}
    for name, own in levels.items():
        change = (1 + moves[name]) * off_balance * (1 + overall) - 1
        changes[name] = at[name].rounded("change", change, "change before the cap", _FINE_CHANGE)
        premiums[name] = at[name].rounded("premium", own.premium * (1 + changes[name]), "premium", DOLLARS)

    def lost(held: Sequence[str]) -> Figure:
        return total(premiums[name] - levels[name].premium * (1 + cap) for name in held)

    def making_up(held: Sequence[str]) -> Figure:
        free = total(premiums[name] for name in levels if name not in held)
        return 1 + lost(held) / free if free.value else 1 + free

    held: list[str] = []
    while more := [n for n in levels if n not in held and ((1 + changes[n]) * making_up(held)).value > 1 + cap.value]:
        held += more
    shortfall = scope.rounded("shortfall", lost(held), "premium above the cap", DOLLARS)
    adjustment = scope.rounded("adjustment", making_up(held), "adjustment to the levels within the cap", FINE)
    factors = {
        name: at[name].rounded("adjustment", minimum(adjustment, (1 + cap) / (1 + changes[name])), "adjustment", FINE)
        for name in levels
    }
    relativities = {}
    for name, own in levels.items():
        rebased = at[name].rounded("rebased", factors[name] / factors[base], "adjustment to the relativity", FINE)
        relativities[name] = at[name].rounded("relativity", own.selected * rebased, "final relativity", FINE)
    return CappedLevels(off_balance, changes, premiums, shortfall, adjustment, factors[base], relativities)
