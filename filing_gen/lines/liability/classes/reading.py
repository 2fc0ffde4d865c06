"""What the class tables have in common: codes and sublines."""

from collections.abc import Container

from filing_gen.figures import Scope, slug
from filing_gen.inputs import DataRow, DataTable
from filing_gen.inputs.tables.required import known_code

from ..sublines import SUBLINES

NAMES = {subline.key: subline.name for subline in SUBLINES}
PREMISES = tuple(subline.key for subline in SUBLINES if not subline.is_multistate)
PRODUCTS = tuple(subline.key for subline in SUBLINES if subline.is_multistate)
# Products and completed operations have one loss cost for the whole state, which the manual files under this code.
ENTIRE_STATE = "999"
CODE_WIDTHS = {"Class": 5, "Class group": 2, "Type of policy": 2, "Territory": 3}

_SPELLINGS = {slug(spelling): s.key for s in SUBLINES for spelling in (s.key, s.name, s.short)}


def class_scope(scope: Scope, class_code: str) -> Scope:
    """Where a class's figures are named."""
    return scope(f"class_{slug(class_code)}", f"class {class_code}")


def code(row: DataRow, column: str) -> str:
    """A code, with any leading zeros that a spreadsheet dropped."""
    return row.code(column, CODE_WIDTHS.get(column, 0))


def listed(row: DataRow, column: str, known: Container[str], table: str) -> str:
    """A code that must be among those `known` from `table`."""
    return known_code(row, column, known, table, CODE_WIDTHS.get(column, 0))


def subline_of(row: DataRow) -> str:
    """The key of the subline that a row names, however it is spelled."""
    key = _SPELLINGS.get(slug(row.text("Subline")))
    if key is None:
        raise row.error(
            "Subline",
            f"found '{row.text('Subline')}', expected one of: {'; '.join(NAMES.values())}",
            code="unknown-label",
        )
    return key


def by_group(table: DataTable | None, subline: str) -> dict[str, DataRow]:
    """A subline's rows by class group."""
    if table is None:
        return {}
    rows = table.keyed(lambda row: (subline_of(row), code(row, "Class group")))
    return {group: row for (key, group), row in rows.items() if key == subline}
