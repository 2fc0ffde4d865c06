"""A new filing while it is being made from an old one: settings and tables as text that can be edited."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

from filing_gen.figures import Figure, last_day

from .errors import InputError
from .filing import Filing
from .schema import AMOUNT, ColumnKind, heading_key
from .settings.common import FilingSettings
from .settings.layers import apply_overrides
from .tables.problems import read_cell
from .tables.rows.segments import segment_of
from .tables.table import DataRow, DataTable
from .tables.triangles import read_triangle

Value = Figure | date | int | str | None


@dataclass
class DraftTable:
    """A table of a draft. Its cells are spelt as the samples spell them, however the original was saved.

    Of a large table these are the first rows, and `whole` is the file to copy.
    """

    columns: list[str]
    rows: list[list[str]]
    kinds: list[ColumnKind | None]
    is_shared: bool = False
    whole: Path | None = None

    def position(self, column: str) -> int:
        return [heading_key(heading) for heading in self.columns].index(heading_key(column))


@dataclass
class Draft:
    """A filing that is being copied and changed. `tasks` are what the actuary must still do, a sentence each.

    `first_filed` has the figures of the filing as it was first made, where an amendment of it is rolled forward.
    """

    filing: Filing[FilingSettings]
    settings: dict[str, Any] = field(init=False)
    tables: dict[str, DraftTable] = field(init=False)
    tasks: list[str] = field(default_factory=list)
    dropped_selections: dict[str, Any] = field(default_factory=dict)
    first_filed: Mapping[str, Figure] = field(default_factory=dict)
    new_files: dict[str, bytes] = field(default_factory=dict)
    """Files that the old filing lacks, by their path within the new one."""
    _rows: dict[tuple[str, int], tuple[str, list[str]]] = field(init=False)
    _summed: dict[str, DraftTable] = field(init=False, default_factory=dict)
    """The tables that are summed from details, and will be again unless one of their cells is changed."""

    def __post_init__(self) -> None:
        files = self.filing.files
        shared = {layer.folder for layer in self.filing.layers if layer.is_shared}
        self.settings = copy.deepcopy(self.filing.written)
        self.settings.pop("triangles", None)  # Each is copied as the cumulative triangle that it gave.
        self.settings.pop("extracts", None)  # And so are the tables that are drawn from these.
        for sent in filter(None, (spec.as_sent for spec in files.specs.values())):
            self.set(sent.setting, None)  # It is copied with the columns that are used, under our headings.
        self.tables, self._rows = {}, {}
        for name, table in sorted(files.read.items()):
            if files.is_drawn(name) and name not in files.asked:
                continue
            copied = copy_table(table)
            copied.is_shared = files.places[name][0].path.parent in shared
            is_summed = files.is_drawn(name) and files.specs[name].summed_from
            (self._summed if is_summed else self.tables)[name] = copied
            for row, cells in zip(table.rows, copied.rows, strict=False):
                self._rows[row.file, row.line] = name, cells

    def set(self, key: str, value: Value | Sequence[Value] | Mapping[str, Any]) -> None:
        """Change a setting by its dotted key, as --set does. None removes it."""
        self.settings = apply_overrides(self.settings, {key: _nested_text(value)})

    def carry(self, given: Figure, value: Value) -> None:
        """Write `value` where the input `given` was read from, be that a setting or a table's cell."""
        while given.operands and not given.id.startswith("settings."):
            given = given.operands[0]
        if given.id.startswith("settings."):
            self.set(given.id.removeprefix("settings."), value)
        elif given.source:
            self._write(given.source.file, given.source.row, given.source.heading, value)
        else:
            raise ValueError(f"{given!r} is not an input")

    def set_cell(self, row: DataRow, column: str, value: Value) -> None:
        """Change one cell. `row` is from one of the old filing's tables."""
        self._write(row.file, row.line, column, value)

    def copy_cell(self, row: DataRow, column: str, *, to: str) -> None:
        name, cells = self._rows[row.file, row.line]
        self.set_cell(row, to, cells[self.tables[name].position(column)])

    def bring_to_level(self, table: str, columns: Sequence[str], factor: Figure) -> None:
        """Multiply aggregate loss costs by the revision, so that next year's indication does not ask for it again.

        A table or a column that the filing lacks is passed over.
        """
        source = None if table in self._summed else self.filing.files.read.get(table)
        for row in source.rows if source else ():
            for column in filter(row.has, columns):
                self.set_cell(row, column, (row.number(column) * factor).round(0))

    def add_row(self, table: str, cells: Mapping[str, Value]) -> None:
        """A last row, by heading. Columns that are not named stay empty, but for the state, as in the row above."""
        target = self.tables[table]
        row = [""] * len(target.columns)
        for at, column in enumerate(target.columns):
            if segment_of(column) == "states" and target.rows:
                row[at] = target.rows[-1][at]
        for column, value in cells.items():
            row[target.position(column)] = _text(value)
        target.rows.append(row)

    def put_table(self, name: str, columns: Sequence[str], rows: Sequence[Sequence[Value]]) -> None:
        """A whole table, new or in place of the old one."""
        spec, old = self.filing.files.specs.get(name), self.tables.get(name)
        kinds = [spec.kind(column) if spec else None for column in columns]
        cells = [[_text(value) for value in row] for row in rows]
        self.tables[name] = DraftTable(list(columns), cells, kinds, bool(old and old.is_shared))

    def remove_table(self, name: str) -> None:
        self.tables.pop(name, None)

    def to_do(self, task: str) -> None:
        self.tasks.append(task)

    def _write(self, file: str, line: int, column: str, value: Value) -> None:
        name, cells = self._rows[file, line]
        if name in self._summed:
            self.tables[name] = self._summed.pop(name)
        cells[self.tables[name].position(column)] = _text(value)


def copy_table(table: DataTable) -> DraftTable:
    spec = table.header.notation.spec
    if spec and spec.is_triangle:
        triangle = read_triangle(table)
        ages = sorted({age for amounts in triangle.values() for age in amounts})
        rows = [
            [_text(last_day(year)), *(_text(amounts.get(age)) for age in ages)] for year, amounts in triangle.items()
        ]
        return DraftTable(["Year ending", *map(str, ages)], rows, [ColumnKind("date"), *[AMOUNT] * len(ages)])
    columns = [column for column in table.columns if not (spec and spec.as_sent) or column in spec.columns]
    kinds = [spec.kind(column) if spec else None for column in columns]
    cells = [[_cell(row, column, kind) for column, kind in zip(columns, kinds, strict=True)] for row in table.rows]
    return DraftTable(columns, cells, kinds, whole=table.rest.path if table.rest else None)


def _cell(row: DataRow, column: str, kind: ColumnKind | None) -> str:
    try:
        text = row.text(column)
    except InputError:
        return ""  # A cell that has no value, in a column that is not used.
    try:
        value = read_cell(row, column, kind) if kind else text
    except InputError:
        return text  # A word in place of a number, or nothing.
    if kind and kind.is_numeric:
        return row.header.notation.respelt(text)
    return str(value)


def _nested_text(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _nested_text(item) for key, item in value.items()}
    return [_nested_text(item) for item in value] if isinstance(value, list | tuple) else _text(value)


def _text(value: Value) -> str:
    """A value as text. A figure is written in full, to at least the places that it is printed with."""
    if not isinstance(value, Figure):
        return "" if value is None else str(value)
    format = value.format
    if format and format.is_date:
        return value.day.isoformat()
    percent = bool(format and format.percent)
    number = round(value.value, 12).scaleb(2 if percent else 0).normalize()
    places = max(format.places if format else 0, -int(number.as_tuple().exponent))
    return f"{number:.{places}f}{'%' if percent else ''}"
