"""Reading a cell or a row that a calculation cannot do without."""

from collections.abc import Container, Mapping, Sequence
from typing import TypeVar

from filing_gen.figures import Figure, slug
from filing_gen.inputs import DataRow, DataTable

K = TypeVar("K")
V = TypeVar("V")


def positive(row: DataRow, column: str) -> Figure:
    figure = row.number(column)
    if figure.value <= 0:
        raise row.error(column, f"found '{row.text(column)}', expected more than zero", code="impossible-value")
    return figure


def not_negative(row: DataRow, column: str) -> Figure:
    figure = row.number(column)
    if figure.value < 0:
        raise row.error(column, f"found '{row.text(column)}', expected zero or more", code="impossible-value")
    return figure


def known_code(row: DataRow, column: str, known: Container[str], listed_in: str, width: int = 2) -> str:
    """A code that the table `listed_in` must have."""
    code = row.code(column, width)
    if code not in known:
        raise row.error(column, f"found '{code}', expected one that is in the table {listed_in}", code="unknown-code")
    return code


def label_of(row: DataRow, column: str, allowed: Sequence[str]) -> str:
    """A label as a key. One that is misspelled would drop its row from the totals, so it is refused."""
    key = slug(row.text(column))
    if key not in allowed:
        expected = ", ".join(name.replace("_", " ") for name in allowed)
        raise row.error(column, f"found '{row.text(column)}', expected one of: {expected}", code="unknown-label")
    return key


def row_for(table: DataTable, rows: Mapping[K, V], key: K, what: str = "") -> V:
    """The row that a table must have for a key. `what` names the row, where its key alone would not."""
    if key not in rows:
        raise table.error(f"expected a row for {what or key}", code="missing-row")
    return rows[key]
