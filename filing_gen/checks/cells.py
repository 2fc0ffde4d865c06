"""Cells that are well formed, yet unlikely: beside their kind's range, their column, or the rest of their row."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import islice, pairwise

from filing_gen.figures import Finding, Source
from filing_gen.inputs.errors import InputError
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

    @property
    def behind(self) -> list[object]:
        """The cell as a confirmation knows it: by its row's key, which stays the same when the row is moved."""
        return [*_key_of(self.row), self.column, self.value]


def _key_of(row: DataRow) -> Iterator[object]:
    spec = row.header.notation.spec
    for column, kind in islice(spec.columns.items(), spec.key) if spec else ():
        with suppress(InputError):  # An optional part of the key, or one that holds a word such as Total.
            yield read_cell(row, column, kind)


def cell_warnings(
    table: DataTable, spec: TableSpec, *, in_thousands: bool = False, part_year_line: int | None = None
) -> Iterator[Finding]:
    """A table's unlikely cells. A column gets one warning of each sort, so one in the wrong unit buries no others."""
    if spec.is_triangle:
        return
    kinds = {column: kind for column in table.columns if column and (kind := spec.kind(column)) and kind.is_numeric}
    if in_thousands:
        kinds = {column: _in_thousands(kind) for column, kind in kinds.items()}
    series = _series(table, spec) if any(kind.steady for kind in kinds.values()) else []
    series = [[line for line in lines if line != part_year_line] for lines in series]
    for column, kind in kinds.items():
        if _has_checks(kind):
            yield from _column_warnings(table, spec, _numbers(table, column, kind), kind, series)
    yield from _not_whole(table, spec)
    yield from _first(_unsettled([_numbers(table, column, kind) for column, kind in kinds.items() if kind.settles]))
    if not in_thousands:
        yield from _too_little_a_claim(table, kinds)


def _column_warnings(
    table: DataTable, spec: TableSpec, cells: dict[int, _Cell], kind: ColumnKind, series: Sequence[Sequence[int]]
) -> Iterator[Finding]:
    yield from _first(_unusual(cells.values(), kind)) or _first(_bare_rates(list(cells.values()), kind))
    yield from _first(_slipped(series, cells, kind))
    if (other := kind.part_of or kind.near) and table.has(other):
        yield from _first(_beside(cells, _numbers(table, other, spec.columns[other]), kind))
    if kind.weighted_by and table.has(kind.weighted_by):
        yield from _heavy(cells, _numbers(table, kind.weighted_by, spec.columns[kind.weighted_by]))


def _in_thousands(kind: ColumnKind) -> ColumnKind:
    if kind.steady is None or kind.measure is measures.CLAIMS:
        return kind
    return replace(kind, steady=replace(kind.steady, floor=kind.steady.floor / 1000))


def _has_checks(kind: ColumnKind) -> bool:
    has_range = kind.measure is not None and kind.measure.has_usual_range
    return bool(has_range or kind.form == "rate" or kind.steady or kind.part_of or kind.near or kind.weighted_by)


def _numbers(table: DataTable, column: str, kind: ColumnKind) -> dict[int, _Cell]:
    """The cells of a column that hold numbers, by line."""
    words = {heading_key(word) for word in kind.words}
    rows = (row for row in table.rows if row.has(column) and not (words and heading_key(row.text(column)) in words))
    return {row.line: _Cell(row, column, row.header.notation.number(row.text(column))) for row in rows}


def _first(warnings: Iterable[Finding]) -> list[Finding]:
    """The first of a column's warnings, which stands for them all: it comes back if any of their values changes."""
    found = list(warnings)
    if len(found) < 2:
        return found
    text = f"{found[0].text} This column has {len(found) - 1} more like it."
    marks = sorted(warning.mark for warning in found)
    return [Finding.warning(text, code=found[0].code, source=found[0].source, values=marks)]


def _unusual(cells: Iterable[_Cell], kind: ColumnKind) -> Iterator[Finding]:
    for cell in cells:
        if kind.measure and not kind.measure.expects(cell.value):
            yield Finding.warning(
                f"found {kind.measure.doubt(cell.text, cell.value)}",
                code="unusual-value",
                source=cell.source,
                values=[cell.behind],
            )


def _bare_rates(cells: Sequence[_Cell], kind: ColumnKind) -> Iterator[Finding]:
    if kind.form == "rate" and any("%" in cell.text for cell in cells):
        for cell in cells:
            if cell.value and "%" not in cell.text:
                yield (
                    Finding.warning(
                        f"{cell.text} has no % sign, unlike others in its column, so it is read as "
                        f"{cell.value.scaleb(2):f}%. Write the sign, to say what you mean.",
                        code="percent-sign",
                        source=cell.source,
                        values=[cell.behind],
                    )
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


def _slipped(series: Sequence[Sequence[int]], cells: dict[int, _Cell], kind: ColumnKind) -> Iterator[Finding]:
    for lines in series:
        run = [cells[line] for line in lines if line in cells]
        if kind.steady and (found := standing_out([float(cell.value) for cell in run], kind.steady)):
            cell, around = run[found[0]], found[1]
            size = f"{around:,.0f}" if around >= 1000 else f"{around:.4g}"
            yield Finding.warning(
                f"{cell.text} stands out from the periods around it, which are near {size}.",
                code="outlying-amount",
                source=cell.source,
                values=[cell.behind, around],
            )


def _beside(cells: dict[int, _Cell], others: dict[int, _Cell], kind: ColumnKind) -> Iterator[Finding]:
    for line, cell in cells.items():
        if (other := others.get(line)) is None or min(cell.value, other.value) <= 0:
            continue
        if kind.part_of and cell.value > other.value * _PART_SLACK:
            yield Finding.warning(
                f"{cell.text} is more than {other.column}, {other.text}, of which it is a part.",
                code="part-above-whole",
                source=cell.source,
                values=[cell.behind, other.value],
            )
        if kind.near and are_far_apart(cell.value, other.value):
            yield Finding.warning(
                f"{cell.text} is far from {other.column}, {other.text}.",
                code="far-from-twin",
                source=cell.source,
                values=[cell.behind, other.value],
            )


def _unsettled(columns: Sequence[dict[int, _Cell]]) -> Iterator[Finding]:
    """A leap in the last columns of link ratios, which have too few rows to be compared among themselves."""
    for before, cells in pairwise(columns):
        for line, cell in cells.items() if len(cells) < _ENOUGH_ROWS else ():
            if (left := before.get(line)) and cell.value > left.value and are_far_apart(cell.value, left.value):
                yield Finding.warning(
                    f"{cell.text} is far above the ratio before it, {left.text}.",
                    code="late-leap",
                    source=cell.source,
                    values=[cell.behind, left.value],
                )


def _heavy(cells: dict[int, _Cell], weights: dict[int, _Cell]) -> Iterator[Finding]:
    lines = [line for line in cells if line in weights]
    if found := outweighing(*([float(column[line].value) for line in lines] for column in (cells, weights))):
        cell = cells[lines[found[0]]]
        yield Finding.warning(
            f"{cell.text} is on a large part of the volume, and the other rows average {found[1]:.3f}.",
            code="dominant-cell",
            source=cell.source,
            values=[cell.behind, round(found[1], 9)],
        )


def _not_whole(table: DataTable, spec: TableSpec) -> Iterator[Finding]:
    for column in filter(table.has, spec.whole):
        added = sum((row.rate(column).value for row in table.rows if row.has(column)), Decimal(0))
        if abs(added - 1) > _WHOLE_WITHIN:
            yield Finding.warning(
                f"the shares under {column} add to {added:.1%}, not 100%.",
                code="shares-not-whole",
                source=table.source,
                values=[column, added],
            )


def _too_little_a_claim(table: DataTable, kinds: dict[str, ColumnKind]) -> Iterator[Finding]:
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
            Finding.warning(
                f"the amounts under {' and '.join(small)} come to under ${_LEAST_PER_CLAIM} a claim. "
                "If they are in thousands, multiply them out.",
                code="small-average-claim",
                source=table.source,
                values=[{column: losses[column] for column in small}, fewest],
            )
        )
