"""The account of each of a filing's tables, drawn up once the line has read what it needs."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from filing_gen.figures import slug
from filing_gen.inputs.files.grid import column_letters
from filing_gen.inputs.schema import TableSpec, heading_key

from .account.profile import ColumnProfile, profile_of
from .account.record import LeftOut
from .table import DataTable

NOT_CALLED_FOR = "not called for by the calculation"
_MOST_PLACES = 6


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

    @property
    def title(self) -> str:
        """The file, with the table's name if the file does not have it, as an extract does not."""
        return self.file if self.name in slug(self.file) else f"{self.file}, as {self.name}"

    @property
    def rows_left_out(self) -> list[str]:
        """Each reason for leaving rows out, with how many it is true of and where they are."""
        return [f"{each.why}: {each.count:,}{self._where(each)}" for each in self.left_out]

    @property
    def columns_unused(self) -> list[str]:
        """The headings of the columns that were not read."""
        return [column.heading or "one without a heading" for column in self.unused]

    def _where(self, rows: LeftOut) -> str:
        if not rows.lines:
            return ""
        spans = _runs(rows.lines)
        places = [f"{span[0]} to {span[-1]}" if len(span) > 1 else str(span[0]) for span in spans[:_MOST_PLACES]]
        more = " and more" if len(spans) > _MOST_PLACES or len(rows.lines) < rows.count else ""
        return f" ({self.unit}{'s' if rows.count > 1 else ''} {', '.join(places)}{more})"


def _runs(lines: Iterable[int]) -> list[list[int]]:
    """The numbers in runs that have no gap."""
    runs: list[list[int]] = []
    for line in sorted(lines):
        if runs and line == runs[-1][-1] + 1:
            runs[-1].append(line)
        else:
            runs.append([line])
    return runs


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
    unused += _without_headings(table)
    left_out = list(account.left_out.values())
    if not is_summed and (lines := tuple(_skipped_lines(table, spec, read))):
        left_out.append(LeftOut(NOT_CALLED_FOR, len(lines), lines))
    rows = account.rows - sum(each.count for each in left_out)
    unit = "line" if header.grid.delimiter else "row"
    return TableAccount(name, table.file, rows, tuple(left_out), tuple(used), tuple(unused), unit)


def _without_headings(table: DataTable) -> Iterator[ColumnProfile]:
    """The columns that have no heading. One that has a cell in only some rows holds workings, and is not judged."""
    headings = table.header.notation.layout.headings
    for at in range(max((len(row.cells) for row in table.rows), default=0)):
        if at not in headings and (cells := [row.cells[at] for row in table.rows if any(row.cells[at : at + 1])]):
            yield profile_of(f"{column_letters(at)} (no heading)", cells if len(cells) == len(table.rows) else ())


def _skipped_lines(table: DataTable, spec: TableSpec | None, read: set[int]) -> Iterator[int]:
    """The rows of which nothing was read but the key, though they have something in the columns that are used."""
    keys = {table.header.positions.get(heading_key(key)) for key in list(spec.columns)[: spec.key]} if spec else set()
    values = read - keys or read
    for row in table.rows:
        filled = [at for at in values if at < len(row.cells) and row.cells[at]]
        if (filled or not read) and not any((row.line, at) in table.header.cells_read for at in values):
            yield row.line
