"""The places in a manual whose values a filing sets, and the manual with those values in them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from filing_gen.figures import Figure, Format, Scope, slug
from filing_gen.inputs.values.codes import level_ids
from filing_gen.rating.manual import Manual
from filing_gen.rating.tables import RatingTable

FINAL = "rating.final"
"""What the ids of those values start with."""


class Place(NamedTuple):
    """A table's value, by its row's position and its coverage. With no table, it is the number of the step there."""

    table: str
    row: int
    coverage: str = ""


def value_at(manual: Manual, place: Place) -> Figure:
    if place.table:
        return manual.tables[place.table].rows[place.row].values[place.coverage]
    value = manual.all_steps[place.row].value
    assert isinstance(value, Figure)
    return value


def words_for(manual: Manual, place: Place) -> str:
    """What a place is called: "Base rates, 01, Fire"."""
    if not place.table:
        step = manual.all_steps[place.row]
        return ", ".join([step.name, *step.only])
    table = manual.tables[place.table]
    return ", ".join(filter(None, [table.title, table.rows[place.row].label, place.coverage]))


def places_of(figure: Figure) -> int:
    """The decimal places with which a value of a manual is written."""
    return figure.format.decimals if figure.format else max(0, -int(figure.value.as_tuple().exponent))


def with_tables(manual: Manual, *tables: RatingTable) -> Manual:
    """The manual with these tables, each in place of any that has its name."""
    new = {table.name: table for table in tables}
    values = {
        heading: new.get(value.name, value) if isinstance(value, RatingTable) else value
        for heading, value in manual.values.items()
    }
    return replace(manual, tables={**manual.tables, **new}, values=values)


def with_values(manual: Manual, values: Mapping[Place, Figure]) -> Manual:
    """The manual with these values. Each table keeps its keys, so a book's rows need not be looked up again."""
    by_table: dict[str, dict[int, dict[str, Figure]]] = {}
    for place, value in values.items():
        by_table.setdefault(place.table, {}).setdefault(place.row, {})[place.coverage] = value
    if numbers := by_table.pop("", None):
        steps = [replace(s, value=numbers[at][""]) if at in numbers else s for at, s in enumerate(manual.all_steps)]
        risk, policy = len(manual.steps), len(manual.steps) + len(manual.risk)
        manual = replace(
            manual, steps=tuple(steps[:risk]), risk=tuple(steps[risk:policy]), policy=tuple(steps[policy:])
        )
    tables = []
    for name, changed in by_table.items():
        rows = list(manual.tables[name].rows)
        for at, own in changed.items():
            rows[at] = replace(rows[at], values={**rows[at].values, **own})
        tables.append(replace(manual.tables[name], rows=tuple(rows)))
    return with_tables(manual, *tables)


def every_value(manual: Manual) -> dict[Place, Figure]:
    """All the numbers of a manual's tables and steps."""
    found = {Place("", at): step.value for at, step in enumerate(manual.all_steps) if isinstance(step.value, Figure)}
    for name, table in manual.tables.items():
        found |= {Place(name, at, c): value for at, row in enumerate(table.rows) for c, value in row.values.items()}
    return found


def name_values(
    scope: Scope, manual: Manual, values: Mapping[Place, Figure], places: Mapping[Place, int]
) -> dict[Place, Figure]:
    """The values, named and printed to their `places`. Ids are rating.final.<table>.<row>.<coverage>."""
    at, named = scope(FINAL, "Final manual"), {}
    tables = {place.table for place in values if place.table}
    row_ids = {name: level_ids(row.label for row in manual.tables[name].rows) for name in tables}
    for place, value in values.items():
        if place.table:
            row = manual.tables[place.table].rows[place.row].label
            keys = [place.table, row and row_ids[place.table][row], slug(place.coverage)]
        else:
            keys = ["step", manual.step_ids[manual.all_steps[place.row]]]
        written = value_at(manual, place).format or Format()
        format = replace(written, places=max(0, places[place] - 2) if written.percent else places[place])
        named[place] = at.put(".".join(filter(None, keys)), value, words_for(manual, place), format)
    return named
