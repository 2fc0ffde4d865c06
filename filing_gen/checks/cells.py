"""Cells that are well formed, yet unlikely: beside their kind's range, their column, or the rest of their row."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import islice, pairwise

from filing_gen.figures import Source
from filing_gen.inputs.schema import ColumnKind, TableSpec, heading_key
from filing_gen.inputs.tables.outliers import are_far_apart, outweighing, standing_out
from filing_gen.inputs.tables.problems import read_cell
from filing_gen.inputs.tables.table import DataRow, DataTable
from filing_gen.inputs.values import measures

# Returned premium or a recovery can leave a whole a little under its part.
_PART_SLACK = Decimal("1.1")
# Shares are often published to the nearest percent.
_WHOLE_WITHIN = Decimal("0.03")
_LEAST_PER_CLAIM = 25
_ENOUGH_ROWS = 3


@dataclass(frozen=True, slots=True)
class _Cell:
    row: DataRow
    column: str
    value: Decimal

    @property
    def text(self) -> str:
        return self.row.text(self.column)

    @property
    def source(self) -> Source:
        return self.row.source(self.column)


def cell_warnings(table: DataTable, spec: TableSpec, *, in_thousands: bool = False) -> Iterator[str]:
    """At most one warning of each sort for a column, so that a column in the wrong unit does not bury the rest."""
    if spec.is_triangle:
        return
    kinds = {column: kind for column in table.columns if column and (kind := spec.kind(column)) and kind.is_numeric}
    if in_thousands:
        kinds = {column: _in_thousands(kind) for column, kind in kinds.items()}
    series = _series(table, spec) if any(kind.steady for kind in kinds.values()) else []
    for column, kind in kinds.items():
        if not _has_checks(kind):
            continue
        cells = _numbers(table, column, kind)
        yield from _first(_unusual(cells.values(), kind)) or _first(_bare_rates(list(cells.values()), kind))
        yield from _first(_slipped(series, cells, kind))
        if (other := kind.part_of or kind.near) and table.has(other):
            yield from _first(_beside(cells, _numbers(table, other, spec.columns[other]), kind))
        if kind.weighted_by and table.has(kind.weighted_by):
            yield from _heavy(cells, _numbers(table, kind.weighted_by, spec.columns[kind.weighted_by]))
    yield from _not_whole(table, spec)
    yield from _first(_unsettled([_numbers(table, column, kind) for column, kind in kinds.items() if kind.settles]))
    if not in_thousands:
        yield from _too_little_a_claim(table, kinds)


def _in_thousands(kind: ColumnKind) -> ColumnKind:
    if kind.steady is None or kind.measure is measures.CLAIMS:
        return kind
    return replace(kind, steady=replace(kind.steady, floor=kind.steady.floor / 1000))


def _has_checks(kind: ColumnKind) -> bool:
    has_range = kind.measure is not None and kind.measure.has_usual_range
    return bool(has_range or kind.form == "rate" or kind.steady or kind.part_of or kind.near or kind.weighted_by)


def _numbers(table: DataTable, column: str, kind: ColumnKind) -> dict[int, _Cell]:
    """By line."""
    words = {heading_key(word) for word in kind.words}
    rows = (row for row in table.rows if row.has(column) and not (words and heading_key(row.text(column)) in words))
    return {row.line: _Cell(row, column, row.header.notation.number(row.text(column))) for row in rows}


def _first(warnings: Iterable[str]) -> list[str]:
    found = list(islice(warnings, 1000))
    return [f"{found[0]} This column has {len(found) - 1} more like it."] if len(found) > 1 else found


def _unusual(cells: Iterable[_Cell], kind: ColumnKind) -> Iterator[str]:
    for cell in cells:
        if kind.measure and not kind.measure.expects(cell.value):
            yield f"{cell.source}: found {kind.measure.doubt(cell.text, cell.value)}"


def _bare_rates(cells: Sequence[_Cell], kind: ColumnKind) -> Iterator[str]:
    if kind.form == "rate" and any("%" in cell.text for cell in cells):
        for cell in cells:
            if cell.value and "%" not in cell.text:
                yield (
                    f"{cell.source}: {cell.text} has no % sign, unlike others in its column, so it is read as "
                    f"{cell.value.scaleb(2):f}%. Write the sign, to say what you mean."
                )


def _series(table: DataTable, spec: TableSpec) -> list[list[int]]:
    """The lines of each run of periods, in time order: one run, or one for each value of the rest of the key."""
    keys = {column: kind for column, kind in islice(spec.columns.items(), spec.key) if table.has(column)}
    period = next((column for column, kind in keys.items() if kind.form in ("date", "year")), None)
    runs: dict[tuple[str, ...], list[int]] = {}
    if period:
        for row in sorted(table.rows, key=lambda row: str(read_cell(row, period, keys[period]))):
            runs.setdefault(tuple(row.text(key).lower() for key in keys if key != period), []).append(row.line)
    return list(runs.values())


def _slipped(series: Sequence[Sequence[int]], cells: dict[int, _Cell], kind: ColumnKind) -> Iterator[str]:
    for lines in series:
        run = [cells[line] for line in lines if line in cells]
        if kind.steady and (found := standing_out([float(cell.value) for cell in run], kind.steady)):
            cell, around = run[found[0]], found[1]
            size = f"{around:,.0f}" if around >= 1000 else f"{around:.4g}"
            yield f"{cell.source}: {cell.text} stands out from the periods around it, which are near {size}."


def _beside(cells: dict[int, _Cell], others: dict[int, _Cell], kind: ColumnKind) -> Iterator[str]:
    for line, cell in cells.items():
        if (other := others.get(line)) is None or min(cell.value, other.value) <= 0:
            continue
        if kind.part_of and cell.value > other.value * _PART_SLACK:
            yield f"{cell.source}: {cell.text} is more than {other.column}, {other.text}, of which it is a part."
        if kind.near and are_far_apart(cell.value, other.value):
            yield f"{cell.source}: {cell.text} is far from {other.column}, {other.text}."


def _unsettled(columns: Sequence[dict[int, _Cell]]) -> Iterator[str]:
    """The last columns of link ratios have too few rows to be compared among themselves."""
    for before, cells in pairwise(columns):
        for line, cell in cells.items() if len(cells) < _ENOUGH_ROWS else ():
            if (left := before.get(line)) and cell.value > left.value and are_far_apart(cell.value, left.value):
                yield f"{cell.source}: {cell.text} is far above the ratio before it, {left.text}."


def _heavy(cells: dict[int, _Cell], weights: dict[int, _Cell]) -> Iterator[str]:
    lines = [line for line in cells if line in weights]
    if found := outweighing(*([float(column[line].value) for line in lines] for column in (cells, weights))):
        cell = cells[lines[found[0]]]
        yield f"{cell.source}: {cell.text} is on a large part of the volume, and the other rows average {found[1]:.3f}."


def _not_whole(table: DataTable, spec: TableSpec) -> Iterator[str]:
    for column in filter(table.has, spec.whole):
        added = sum((row.rate(column).value for row in table.rows if row.has(column)), Decimal(0))
        if abs(added - 1) > _WHOLE_WITHIN:
            yield f"{table.file}: the shares under {column} add to {added:.1%}, not 100%."


def _too_little_a_claim(table: DataTable, kinds: dict[str, ColumnKind]) -> Iterator[str]:
    """Losses in thousands, with nothing to say so but the claims beside them."""
    losses, claims = (
        {
            c: sum(cell.value for cell in _numbers(table, c, kind).values())
            for c, kind in kinds.items()
            if kind.measure is m
        }
        for m in (measures.LOSSES, measures.CLAIMS)
    )
    fewest = min(claims.values(), default=0)
    if small := [column for column, total in losses.items() if 0 < total < _LEAST_PER_CLAIM * fewest]:
        yield (
            f"{table.file}: the amounts under {' and '.join(small)} come to under ${_LEAST_PER_CLAIM} a claim. "
            "If they are in thousands, multiply them out."
        )
