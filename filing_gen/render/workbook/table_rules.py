"""What a line's schema asks of its tables' cells, as a few formulas over ranges. Each counts the cells at fault."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from math import inf, isfinite
from typing import NamedTuple

from filing_gen.figures import Figure
from filing_gen.inputs import DataTable
from filing_gen.inputs.schema import ColumnKind, heading_key
from filing_gen.inputs.values import measures
from filing_gen.inputs.values.codes import spelt_out
from filing_gen.inputs.values.measures import Measure

from .check_row import CheckRow
from .placement import Address, column_name
from .sheets import BookSheet

_NOISE = 1e-9


class _Column(NamedTuple):
    """The cells of a table's column that the workbook holds, by their line in the file."""

    heading: str
    kind: ColumnKind
    cells: dict[int, Figure]


class _Rule(NamedTuple):
    """A rule between cells. `fault` is a test that is true where it is broken, with {0}, {1}, ... for its cells."""

    words: str
    fault: str


class TableRules:
    """The checks on the cells of a filing's tables.

    `inputs` are the cells of the figures that were read from files. `numbers` has every number of their sheets.
    """

    def __init__(
        self,
        tables: Iterable[DataTable],
        inputs: Mapping[Figure, Address],
        numbers: Mapping[str, Mapping[tuple[int, int], float]],
    ) -> None:
        self._homes, self._numbers = inputs, numbers
        by_file = {t.file: t for t in tables if (spec := t.header.notation.spec) and not spec.is_large}
        found: dict[tuple[str, str], dict[int, Figure]] = defaultdict(dict)
        for figure in inputs:
            if (source := figure.source) and source.file in by_file and source.is_cell:
                found[source.file, source.heading].setdefault(source.row, figure)
        columns: dict[str, dict[str, _Column]] = defaultdict(dict)
        for (file, heading), cells in found.items():
            if (spec := by_file[file].header.notation.spec) and (kind := spec.kind(heading)) and kind.is_numeric:
                columns[file].setdefault(heading_key(heading), _Column(heading, kind, {})).cells.update(cells)
        self._tables = [(by_file[file], held) for file, held in columns.items()]

    def ranges(self, sheets: Mapping[str, BookSheet]) -> Iterator[CheckRow]:
        """A check for each block of cells that share a range. Among other numbers, a hidden column marks them."""
        blocks: dict[tuple[str, int, int, Measure], list[int]] = defaultdict(list)
        for (name, column), rows_by_range in sorted(self._rows_by_range().items()):
            mark_column = None
            for mark, (measure, rows) in enumerate(rows_by_range.items(), 1):
                top, bottom = min(rows), max(rows)
                if all(row in rows or (row, column) not in self._numbers[name] for row in range(top, bottom)):
                    blocks[name, top, bottom, measure].append(column)
                    continue
                if mark_column is None:
                    mark_column = sheets[name].add_columns([9], hidden=True)
                for row in rows:
                    sheets[name].cells.write_number(row, mark_column, mark)
                cells = Address(name, top, column).range_to(Address(name, bottom, column), "")
                marks = Address(name, top, mark_column).range_to(Address(name, bottom, mark_column), "")
                yield _out_of_range(f"{name}, column {column_name(column)}", f"{marks},{mark},{cells}", measure)
        for (name, top, bottom, measure), columns in blocks.items():
            for first, last in _adjoining(columns):
                start, end = Address(name, top, first), Address(name, bottom, last)
                yield _out_of_range(f"{name}, {start.range_to(end, name)}", start.range_to(end, ""), measure)

    def _rows_by_range(self) -> dict[tuple[str, int], dict[Measure, set[int]]]:
        """For each sheet and column, the rows that each range applies to. A cell that is outside it is left out."""
        rows: dict[tuple[str, int], dict[Measure, set[int]]] = defaultdict(lambda: defaultdict(set))
        for _, columns in self._tables:
            for column in columns.values():
                if measure := _range_of(column):
                    homes = [self._homes[figure] for figure in column.cells.values() if measure.allows(figure.value)]
                    for home in homes:
                        rows[home.sheet, home.column][measure].add(home.row)
        return rows

    def agreements(self) -> Iterator[CheckRow]:
        """A check for each run of rows in which cells are bound to one another."""
        bound: dict[_Rule, list[tuple[Address, ...]]] = defaultdict(list)
        for table, columns in self._tables:
            for rule, figures in (*_parts(columns), *_row_totals(columns), *_repeats(table, columns)):
                bound[rule].append(tuple(self._homes[figure] for figure in figures))
        for rule, cases in bound.items():
            for first, last in _runs(cases):
                fault = rule.fault.format(*(start.range_to(end, "") for start, end in zip(first, last, strict=True)))
                cells = f"{first[0].sheet}, {first[0].range_to(last[0], first[0].sheet)}: {rule.words}"
                yield CheckRow(cells, f"SUMPRODUCT(--({fault}))", 0.0)


def _adjoining(columns: Sequence[int]) -> Iterable[tuple[int, int]]:
    """The first and last of each run of neighbors among columns that are in order."""
    firsts = [column for column in columns if column - 1 not in columns]
    lasts = [column for column in columns if column + 1 not in columns]
    return zip(firsts, lasts, strict=True)


def _range_of(column: _Column) -> Measure | None:
    """A column's range, without its names so that like columns share a check. Another check counts zeros."""
    measure = column.kind.measure or measures.NUMBER
    low, high = measure.possible
    # Most steps refuse a negative amount or factor, and the rest warn of it.
    if column.kind.form in ("amount", "factor") and all(figure.value >= 0 for figure in column.cells.values()):
        low = max(low, 0)
    kind = measures.RATE if measure.is_percentage else measures.NUMBER
    return None if (low, high) == (-inf, inf) else kind.between(low, high)


def _out_of_range(cells: str, ranges: str, measure: Measure) -> CheckRow:
    # A number within the quotes would be read by the user's own decimal mark.
    ends = [(sign, end) for sign, end in zip("<>", measure.possible, strict=True) if isfinite(end)]
    formula = "+".join(f'COUNTIFS({ranges},"{sign}"&{end:.15g})' for sign, end in ends)
    scale, unit = (100, "%") if measure.is_percentage else (1, "")
    words = " or ".join(f"{'below' if sign == '<' else 'above'} {end * scale:,.10g}{unit}" for sign, end in ends)
    return CheckRow(f"{cells}: entries {words}", formula, 0.0)


_Cases = Iterator[tuple[_Rule, list[Figure]]]


def _parts(columns: Mapping[str, _Column]) -> _Cases:
    for part in columns.values():
        if part.kind.part_of and (whole := columns.get(heading_key(part.kind.part_of))):
            rule = _Rule(f"{part.heading.lower()} above {whole.heading.lower()}", "{0}>{1}")
            for line, figure in part.cells.items():
                if line in whole.cells and figure.value <= whole.cells[line].value:
                    yield rule, [figure, whole.cells[line]]


def _row_totals(columns: Mapping[str, _Column]) -> _Cases:
    rows: dict[tuple[measures.Span, int], list[Figure]] = defaultdict(list)
    for column in columns.values():
        if span := column.kind.row_total:
            for line, figure in column.cells.items():
                rows[span, line].append(figure)
    for ((low, high), _), shares in rows.items():
        middle, reach = (low + high) / 2, (high - low) / 2 + _NOISE
        if abs(float(sum(share.value for share in shares)) - middle) <= reach:
            added = "+".join(f"{{{at}}}" for at in range(len(shares)))
            words = f"rows whose shares do not total {measures.SHARE.describe((low, high))}"
            yield _Rule(words, f"ABS({added}-{middle:.15g})>{reach:.10g}"), shares


def _repeats(table: DataTable, columns: Mapping[str, _Column]) -> _Cases:
    """Pairs of cells that must be equal within a group. A value read from only one row of its group has none."""
    for column in columns.values():
        if (label := column.kind.same_for) and table.has(label):
            groups: dict[str, list[Figure]] = defaultdict(list)
            for row in table.rows:
                if row.line in column.cells:
                    groups[spelt_out(row.text(label))].append(column.cells[row.line])
            rule = _Rule(f"{column.heading.lower()} that differs within a {label.lower()}", "{0}<>{1}")
            for figures in groups.values():
                yield from ((rule, [a, b]) for a, b in pairwise(figures) if a.value == b.value)


def _runs(cases: Iterable[tuple[Address, ...]]) -> Iterable[tuple[tuple[Address, ...], tuple[Address, ...]]]:
    """The first and last of each run of cases that stand one under another."""
    first_by_last: dict[tuple[Address, ...], tuple[Address, ...]] = {}
    for case in sorted(cases):
        above = tuple(Address(sheet, row - 1, column) for sheet, row, column in case)
        first_by_last[case] = first_by_last.pop(above, case)
    return [(first, last) for last, first in first_by_last.items()]
