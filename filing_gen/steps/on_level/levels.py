"""A history of rate or loss cost changes, and past amounts restated at the level that it leads to."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import CHANGE, DOLLARS, FACTOR, PERCENT, Figure, Operand, Scope
from filing_gen.inputs import DataTable
from filing_gen.methods.on_level import level_indices, parallelogram, rest_of_year


@dataclass(frozen=True)
class LevelChange:
    """`factor` brings what was written at this level to the latest. `weight` is the share of its year that it ran."""

    change: Figure
    index: Figure
    factor: Figure
    weight: Figure


Levels = Mapping[date, LevelChange]


@dataclass(frozen=True)
class OnLevel:
    """`amounts` as earned, times `factors`, are the `current` ones."""

    levels: Levels
    amounts: Mapping[date, Figure]
    factors: Mapping[date, Figure]
    current: Mapping[date, Figure]


def read_levels(scope: Scope, table: DataTable, column: str = "Change") -> Levels:
    """Ids start with the effective date. A blank cell is a revision that left this column alone."""
    rows = {day: row for day, row in table.by_date("Effective date").items() if row.text(column)}
    places = {day: scope(f"{day:%Y_%m_%d}", f"{day:%m/%d/%Y}") for day in rows}
    changes = {day: places[day].put("change", row.rate(column), "change", CHANGE) for day, row in rows.items()}
    indices = {day: places[day].rounded("index", i, "level index", FACTOR) for day, i in level_indices(changes).items()}
    return {
        day: LevelChange(
            changes[day],
            indices[day],
            at.rounded("factor", indices[max(indices)] / indices[day], "written on-level factor", FACTOR),
            at.rounded("weight", rest_of_year(day), "share of the year", PERCENT),
        )
        for day, at in places.items()
    }


def earned_factor(scope: Scope, levels: Levels, year_ending: date, policy_term: Operand) -> Figure:
    """The parallelogram's factor for one year's earned amount."""
    return parallelogram(scope, {day: level.change for day, level in levels.items()}, year_ending, policy_term)


def on_level(scope: Scope, amounts: Mapping[date, Figure], *, levels: Levels, policy_term: Operand) -> OnLevel:
    """Earned amounts at the latest level. Ids are on_level.<year> and current.<year>."""
    factors, current = {}, {}
    for day, amount in amounts.items():
        factor = earned_factor(scope(f"level.{day.year}", str(day.year)), levels, day, policy_term)
        factors[day] = scope.rounded(f"on_level.{day.year}", factor, f"on-level factor, {day.year}", FACTOR)
        label = f"at current level, {day.year}"
        current[day] = scope.rounded(f"current.{day.year}", amount * factors[day], label, DOLLARS)
    return OnLevel(levels, amounts, factors, current)
