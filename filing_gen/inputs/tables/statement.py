"""The account of each of a filing's tables, drawn up once the line has read what it needs."""

from collections.abc import Iterator
from dataclasses import dataclass

from filing_gen.inputs.schema import TableSpec, heading_key

from .account.profile import ColumnProfile
from .account.record import LeftOut
from .table import DataTable

NOT_CALLED_FOR = "not called for by the calculation"


@dataclass(frozen=True)
class TableAccount:
    """What became of a table's rows and columns. `rows` counts those that were read."""

    name: str
    file: str
    rows: int
    left_out: tuple[LeftOut, ...]
    used: tuple[str, ...]
    unused: tuple[ColumnProfile, ...]
    unit: str = "line"
    """What the file's rows are called: lines in a CSV file, and rows in a workbook."""


def account_of(name: str, table: DataTable) -> TableAccount:
    """The account of a table, as far as it has been read."""
    header, account = table.header, table.account
    spec = header.notation.spec
    is_summed = bool(spec and (spec.is_triangle or spec.is_large))
    read = set() if is_summed else {position for _, position in header.cells_read}
    used, unused = [], []
    for position, heading in sorted(header.notation.layout.headings.items()):
        heading = heading.replace("_", " ")
        if position in read or heading_key(heading) in account.used:
            used.append(heading)
        else:
            profiles = {heading_key(column): profile for column, profile in account.profiles.items()}
            unused.append(profiles.get(heading_key(heading)) or table.profile(heading))
    left_out = list(account.left_out.values())
    if not is_summed and (lines := tuple(_skipped_lines(table, spec, read))):
        left_out.append(LeftOut(NOT_CALLED_FOR, len(lines), lines))
    rows = account.rows - sum(each.count for each in left_out)
    unit = "line" if header.grid.delimiter else "row"
    return TableAccount(name, table.file, rows, tuple(left_out), tuple(used), tuple(unused), unit)


def _skipped_lines(table: DataTable, spec: TableSpec | None, read: set[int]) -> Iterator[int]:
    """The rows of which nothing was read but the key, though they have something in the columns that are used."""
    keys = {table.header.positions.get(heading_key(key)) for key in list(spec.columns)[: spec.key]} if spec else set()
    values = read - keys or read
    for row in table.rows:
        filled = [at for at in values if at < len(row.cells) and row.cells[at]]
        if (filled or not read) and not any((row.line, at) in table.header.cells_read for at in values):
            yield row.line
