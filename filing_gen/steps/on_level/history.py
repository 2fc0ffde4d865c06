"""A history of rate or loss cost changes, as it is read from a table, and the levels that it leads to."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from filing_gen.figures import CHANGE, FACTOR, PERCENT, Figure, Scope
from filing_gen.inputs import DataRow, DataTable, TableSpec, columns
from filing_gen.inputs.schema import DATE, TEXT, measured, optional
from filing_gen.inputs.tables.required import label_of
from filing_gen.inputs.values import measures
from filing_gen.methods.on_level import level_indices, rest_of_year

_DATE, _APPLIES_TO = "Effective date", "Applies to"
_OTHER_HEADINGS = dict.fromkeys(("ratechange", "ratelevelchange", "overallchange", "percentchange"), "Change")
RATE_HISTORY = TableSpec(
    "rate_history",
    "Past changes in the rate level",
    {_DATE: DATE, "Change": measured(measures.CHANGE)},
    when="to bring premium to the current level",
    other_headings=_OTHER_HEADINGS,
)
RATE_CHANGES = TableSpec(
    "rate_history",
    "Past rate changes. One that Applies to all policies in force, as a law's may, says so with the word all",
    {_DATE: columns.PAST_DATE, _APPLIES_TO: optional(TEXT), "Change": columns.PAST_CHANGE},
    key=2,
    when="to bring premium to current rates",
    other_headings=_OTHER_HEADINGS,
)


class Effective(NamedTuple):
    """When a change took effect, and whether it applied to the policies in force as well as to new ones."""

    day: date
    is_in_force: bool = False


Changes = Mapping[Effective, Figure]
"""Past changes, earliest first."""


@dataclass(frozen=True)
class LevelChange:
    """One change and the level `index` that it led to.

    `factor` brings what was written at this level to the latest. `weight` is the share of its year that it ran.
    """

    change: Figure
    index: Figure
    factor: Figure
    weight: Figure


Levels = Mapping[date, LevelChange]


def read_changes(table: DataTable, column: str = "Change", *, allows_in_force: bool = True) -> Changes:
    """The changes in one column, unnamed. A blank cell is a revision that left this column alone."""

    def effective(row: DataRow) -> Effective:
        is_in_force = row.has(_APPLIES_TO) and label_of(row, _APPLIES_TO, ("new", "all")) == "all"
        if is_in_force and not allows_in_force:
            raise row.error(
                _APPLIES_TO,
                "found 'all', expected new. This history gives a factor for each date of writing, which a change to "
                "the policies in force does not have",
                code="change-in-force",
            )
        return Effective(row.date(_DATE), is_in_force)

    rows = table.keyed(effective)
    return {when: rows[when].rate(column) for when in sorted(rows) if rows[when].text(column)}


def read_levels(scope: Scope, table: DataTable, column: str = "Change") -> Levels:
    """The level after each change, with its written on-level factor. Ids start with the effective date."""
    given = {when.day: change for when, change in read_changes(table, column, allows_in_force=False).items()}
    places = {day: scope(f"{day:%Y_%m_%d}", f"{day:%m/%d/%Y}") for day in given}
    changes = {day: places[day].put("change", change, "change", CHANGE) for day, change in given.items()}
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
