"""Rows that an export has given twice."""

from collections.abc import Iterable, Sequence

from filing_gen.figures import Finding
from filing_gen.inputs.errors import quoted
from filing_gen.inputs.tables.table import DataRow, DataTable


def repeat_warnings(
    table: DataTable, rows: int, different: int, first: tuple[int, int] | None, ignored: Sequence[str] = ()
) -> list[Finding]:
    """A warning if fewer of a table's rows are different, in every cell, than there are.

    `first` is the line of the first repeat, and the line that it repeats. `ignored` columns were not compared.
    """
    if different >= rows:
        return []
    grid, repeats = table.header.grid, rows - different
    text = f"{repeats:,} of its {rows:,} rows {'repeats' if repeats == 1 else 'repeat'} an earlier row in every cell"
    if ignored:
        text += f" apart from {' and '.join(map(quoted, ignored))}"
    if first:
        unit = "line" if grid.delimiter else "row"
        text += f", as {unit} {first[0]} does {unit} {first[1]}"
    text += ". Each is counted, so remove any that were exported twice."
    return [Finding.warning(text, code="repeated-rows", source=table.source, values=[table.name, rows, repeats])]


def repeated_row_warnings(table: DataTable, rows: Iterable[DataRow]) -> list[Finding]:
    """The same, for rows that are at hand."""
    seen: dict[tuple[str, ...], int] = {}
    pairs = [(row.line, seen.setdefault(tuple(row.cells), row.line)) for row in rows]
    return repeat_warnings(table, len(pairs), len(seen), next((pair for pair in pairs if pair[0] != pair[1]), None))
