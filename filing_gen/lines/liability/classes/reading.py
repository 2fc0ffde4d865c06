"""What the class tables have in common: codes, sublines, and amounts that must not be negative."""

from collections.abc import Container, Iterator

from filing_gen.figures import Figure, Scope, slug
from filing_gen.inputs import DataRow, DataTable

PREMISES = ("mc", "olt")
PRODUCTS = ("products", "local")
NAMES = {
    "mc": "Manufacturers and Contractors",
    "olt": "Owners, Landlords and Tenants",
    "products": "Products",
    "local": "Local Products/Completed Operations",
}
# Products and completed operations have one loss cost for the whole state, which the manual files under this code.
ENTIRE_STATE = "999"
CODE_WIDTHS = {"Class": 5, "Class group": 2, "Type of policy": 2, "Territory": 3}

_SUBLINES = {slug(spelling): key for key, name in NAMES.items() for spelling in (key, name)}


def class_scope(scope: Scope, class_code: str) -> Scope:
    return scope(f"class_{slug(class_code)}", f"class {class_code}")


def code(row: DataRow, column: str) -> str:
    return row.code(column, CODE_WIDTHS.get(column, 0))


def listed(row: DataRow, column: str, known: Container[str], table: str) -> str:
    """A code that another table must have."""
    found = code(row, column)
    if found not in known:
        raise row.error(column, f"found '{found}', expected one that is in {table}")
    return found


def amount(row: DataRow, column: str) -> Figure:
    figure = row.number(column)
    if figure.value < 0:
        raise row.error(column, f"found {figure}, expected zero or more")
    return figure


def positive(row: DataRow, column: str) -> Figure:
    figure = row.number(column)
    if figure.value <= 0:
        raise row.error(column, f"found {figure}, expected more than zero")
    return figure


def subline_of(row: DataRow) -> str:
    key = _SUBLINES.get(slug(row.text("Subline")))
    if key is None:
        raise row.error("Subline", f"found '{row.text('Subline')}', expected one of: {'; '.join(NAMES.values())}")
    return key


def rows_of(table: DataTable | None, subline: str) -> Iterator[DataRow]:
    return (row for row in table.rows if subline_of(row) == subline) if table else iter(())


def by_group(table: DataTable | None, subline: str) -> dict[str, DataRow]:
    if table is None:
        return {}
    rows = table.keyed(lambda row: (subline_of(row), code(row, "Class group")))
    return {group: row for (key, group), row in rows.items() if key == subline}
