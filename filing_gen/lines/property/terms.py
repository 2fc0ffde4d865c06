"""The line's coverages and their parts, and the tables that are keyed by them."""

from collections.abc import Mapping

from filing_gen.figures import Figure, Format, Scope, slug
from filing_gen.inputs import DataRow, DataTable
from filing_gen.inputs.tables.required import row_for

GROUP_1, GROUP_2, SPECIAL = "group_1", "group_2", "special"
COVERAGES = {GROUP_1: "Basic Group I", GROUP_2: "Basic Group II", SPECIAL: "Special Causes of Loss"}
BUILDINGS, CONTENTS, TIME_ELEMENT = "buildings", "contents", "time_element"
PARTS = {BUILDINGS: "Buildings", CONTENTS: "Contents", TIME_ELEMENT: "Time element"}

FINE_FACTOR = Format(4)
LOSS_COST = Format(3)

ByPart = Mapping[str, Figure]


def coverage_scope(scope: Scope, key: str) -> Scope:
    """Where a coverage's figures are named."""
    return scope(key, COVERAGES[key])


def part_scope(scope: Scope, part: str) -> Scope:
    """Where the figures of buildings, contents or time element are named."""
    return scope(part, PARTS[part].lower())


def named_key(row: DataRow, column: str, names: Mapping[str, str]) -> str:
    """The key of the coverage or part that a cell names."""
    for key, name in names.items():
        if slug(row.text(column)) == slug(name):
            return key
    raise row.error(
        column, f"found '{row.text(column)}', expected one of {', '.join(names.values())}", code="unknown-label"
    )


def by_coverage_and_part(table: DataTable) -> dict[tuple[str, str], DataRow]:
    """A table's rows, of which there must be one for every coverage and part."""
    rows = table.keyed(lambda row: (named_key(row, "Coverage", COVERAGES), named_key(row, "Part", PARTS)))
    for key, name in COVERAGES.items():
        for part, part_name in PARTS.items():
            row_for(table, rows, (key, part), f"{name}, {part_name}")
    return rows
