"""Each amount of a wide or long table at its origin and age, with the rows of several companies or lines added."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from filing_gen.figures import Finding
from filing_gen.inputs.errors import Problems, quoted
from filing_gen.inputs.files.headings import age_in, valuation_in
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.tables.account.profile import profile_of
from filing_gen.inputs.tables.rows.segments import judge_mixtures
from filing_gen.inputs.tables.rows.totals import A_TOTAL, adds_up, may_mean_total
from filing_gen.inputs.tables.table import DataRow, DataTable, repeated
from filing_gen.inputs.values.periods import Period, month_number

from .calendar import age_unit, origin_ends, usual_step, valuation_months
from .cells import Amount, Cells
from .columns import TriangleColumns, dated_columns, holds_amount
from .selection import judge_segments

_Placed = dict[tuple[date, int], list["_Entry"]]
"""The entries for each origin and age."""
_Reached = dict[tuple[date, tuple[str, ...]], set[int]]
"""The ages at which each origin and segment has an amount."""


@dataclass(frozen=True)
class _Entry:
    """One amount with its labels. `development` is an age as the file counts it, or a valuation."""

    row: DataRow
    origin: Period
    development: int | Period
    amount: Amount


def place_amounts(table: DataTable, rows: Sequence[DataRow], columns: TriangleColumns) -> Cells:
    """The cells that these rows give. Nothing is yet known of their shape."""
    entries = _entries(rows, columns)
    if not any(entry.amount.value is not None for entry in entries):
        raise table.error("expected amounts at two ages or more", code="empty-triangle")
    months, ends = origin_ends({entry.origin for entry in entries}, columns.origin, part_year=table.request.part_year)
    cells, problems = Cells(table.file, months), Problems()
    placed: _Placed = {}
    for entry, age in zip(entries, _ages(table, entries, cells, ends, columns), strict=True):
        if age > 0:
            placed.setdefault((ends[entry.origin], age), []).append(entry)
        elif entry.amount.value:
            problems.add(
                Finding.problem(
                    f"found an amount valued before its period, {ends[entry.origin]}, began",
                    code="valued-before-period",
                    source=entry.amount.source,
                )
            )
    problems.raise_any()
    is_summed = any(len(alike) > 1 for alike in placed.values())
    if is_summed:
        for column in columns.segments:
            placed = _without_total(table, placed, column)
        _judge_sums(table, placed, columns)
    _judge_other_columns(table, rows, columns, is_summed=is_summed)
    for (origin, age), alike in sorted(placed.items()):
        values = [entry.amount.value for entry in alike if entry.amount.value is not None]
        amount = alike[0].amount
        if len(alike) > 1 and values:
            amount = cells.summed(sum(values, Decimal(0)), origin, age, f"sum of {len(values):,} rows")
        cells.rows.setdefault(origin, {})[age] = amount
    return cells


def place_labels(
    table: DataTable, rows: Sequence[DataRow], columns: TriangleColumns
) -> tuple[Cells, list[tuple[date, int]]]:
    """Empty cells with the periods of a long table, and the origin and age of each of some rows of it."""
    entries = _entries(rows, columns)
    months, ends = origin_ends({entry.origin for entry in entries}, columns.origin)
    cells = Cells(table.file, months)
    ages = _ages(table, entries, cells, ends, columns)
    return cells, [(ends[entry.origin], age) for entry, age in zip(entries, ages, strict=True)]


def _entries(rows: Sequence[DataRow], columns: TriangleColumns) -> list[_Entry]:
    entries, problems = [], Problems()
    across = {c: valuation_in(c, rows[0].header.year_end) or age_in(c) or 0 for c in columns.amounts}
    are_ages = bool(columns.development) and 2 * sum(
        age_in(row.text(columns.development)) is not None for row in rows
    ) >= len(rows)
    for row in rows:
        with problems.gathered():
            origin = row.period(columns.origin)
            for column in columns.amounts:
                development = (
                    _development(row, columns.development, are_ages) if columns.development else across[column]
                )
                with problems.gathered():
                    value = row.number(column).value if holds_amount(row, column) else None
                    entries.append(_Entry(row, origin, development, Amount(value, row.source(column))))
    problems.raise_any()
    return entries


def _development(row: DataRow, column: str, are_ages: bool) -> int | Period:
    if not are_ages:
        return row.period(column)
    if (age := age_in(row.text(column))) is None:
        raise row.error(
            column, f"found {quoted(row.text(column))}, expected an age such as 15 or 15 Months", code="unclear-ages"
        )
    return age


def _ages(
    table: DataTable, entries: list[_Entry], cells: Cells, ends: dict[Period, date], columns: TriangleColumns
) -> list[int]:
    """Each entry's age in months."""
    given = [entry.development for entry in entries if isinstance(entry.development, int)]
    if not given:
        pairs = [(e, e.development) for e in entries if isinstance(e.development, Period)]
        valued = valuation_months({(month_number(ends[e.origin]) - cells.months + 1, label) for e, label in pairs})
        return [cells.age_at(ends[entry.origin], valued[label]) for entry, label in pairs]
    held = [(age, entry) for age, entry in zip(given, entries, strict=True) if entry.amount.value is not None]
    step, unit = usual_step(given), 1
    if step == 1:
        last_ages = {ends[entry.origin]: age for age, entry in sorted(held, key=lambda pair: pair[0])}
        unit = age_unit(last_ages, cells.months, columns.development or columns.amounts[0])
    at_zero = [(ends[entry.origin], entry.amount.value) for age, entry in held if age == 0 and entry.amount.value]
    # Amounts at age 0 show that ages are counted from the end of the first period.
    shift = step if at_zero else 0
    if shift > 1:
        text = (
            f"there are amounts at age 0, so the ages 0 and {step} are read as {step} and {2 * step} "
            "months from the start of each period, and so on. Write the ages that you mean to confirm them."
        )
        table.doubts.append(
            Finding.warning(text, code="amounts-at-age-zero", source=table.source, values=[step, sorted(at_zero)])
        )
    return [(age + shift) * unit for age in given]


def _without_total(table: DataTable, placed: _Placed, column: str) -> _Placed:
    """The entries without a segment that is called a total and is one. One that is not so called is queried."""
    amounts: dict[str, dict[tuple[date, int], Decimal]] = defaultdict(lambda: dict.fromkeys(placed, Decimal(0)))
    for cell, alike in placed.items():
        for entry in alike:
            amounts[entry.row.written(column)][cell] += entry.amount.value or 0
    label = max(amounts, key=lambda label: abs(sum(amounts[label].values(), Decimal(0))))
    parts = [own for other, own in amounts.items() if other != label]
    sums = [sum((part[cell] for part in parts), Decimal(0)) for cell in placed]
    if not adds_up(list(amounts[label].values()), sums, len(parts)):
        return placed
    if may_mean_total(label):
        lines = (entry.row.line for alike in placed.values() for entry in alike if entry.row.written(column) == label)
        table.account.leave_out_lines(A_TOTAL, lines)
        kept = {cell: [e for e in alike if e.row.written(column) != label] for cell, alike in placed.items()}
        return {cell: alike for cell, alike in kept.items() if alike}
    if len(parts) > 1:
        text = (
            f"the amounts of {quoted(label)} under {quoted(column)} are the sum of the others, and are added to them. "
            f"If they are the total, choose them alone with {table.request.option('where')}."
        )
        table.doubts.append(Finding.warning(text, code="doubtful-total", source=table.source, values=[column, label]))
    return placed


def _judge_other_columns(
    table: DataTable, rows: Sequence[DataRow], columns: TriangleColumns, *, is_summed: bool
) -> None:
    """Judge the columns of text by the rows that were chosen, unless the choice or the sum has answered for them."""
    account = table.account
    profiles = [profile_of(column, (row.written(column) for row in rows)) for column in columns.segments]
    account.profiles.update((profile.heading, profile) for profile in profiles)
    judge_mixtures(table, (profile for profile in profiles if profile.distinct == 1 or not is_summed))
    for profile in profiles:
        follows_choice = profile.distinct == 1 and bool(table.request.source.where)
        if follows_choice or (is_summed and profile.distinct > 1):
            account.judged.add(heading_key(profile.heading))
    # An age beside a valuation says the same again.
    account.judged.update(map(heading_key, dated_columns(table)))


def _judge_sums(table: DataTable, placed: _Placed, columns: TriangleColumns) -> None:
    """Refuse rows that share a cell unless they are of different segments, and warn of a segment that lacks an age."""
    reached = _ages_reached(table, placed, columns)
    judge_segments(table, _varying_columns(table, {segment for _, segment in reached}, columns))
    if not table.request.source.incremental:
        _warn_of_partial_segments(table, reached)


def _ages_reached(table: DataTable, placed: _Placed, columns: TriangleColumns) -> _Reached:
    problems = Problems()
    reached: _Reached = {}
    for (origin, age), alike in placed.items():
        seen: dict[tuple[str, ...], DataRow] = {}
        for entry in alike:
            segment = tuple(entry.row.text(column) for column in columns.segments)
            if (first := seen.setdefault(segment, entry.row)) is not entry.row:
                problems.add(_repeat(table, entry.row, first, columns, f"{origin} at {age} months"))
            elif entry.amount.value is not None:
                reached.setdefault((origin, segment), set()).add(age)
    problems.raise_any()
    return reached


def _varying_columns(
    table: DataTable, segments: set[tuple[str, ...]], columns: TriangleColumns
) -> dict[str, list[str]]:
    """The columns in which the segments differ, each with its values."""
    source = table.request.source
    meant = {heading_key(heading) for heading in (*source.where, *source.sum_over)}
    chosen = [at for at, column in enumerate(columns.segments) if heading_key(column) in meant]

    def groups(positions: list[int]) -> int:
        return len({tuple(segment[at] for at in positions) for segment in segments})

    varying = {}
    for at, column in enumerate(columns.segments):
        # A company's name varies with its code, and needs no word of its own.
        follows_chosen = at not in chosen and groups([*chosen, at]) == groups(chosen)
        if groups([at]) > 1 and not follows_chosen:
            varying[column] = sorted({segment[at] for segment in segments})
    return varying


def _repeat(table: DataTable, row: DataRow, first: DataRow, columns: TriangleColumns, cell: str) -> Finding:
    if not columns.development:
        return repeated(row, first, row.text(columns.origin))
    may_differ = table.other_columns(columns.origin, columns.development, *columns.amounts)
    advice = f". If they are of different lines, choose one with {table.request.option('where')}"
    return repeated(row, first, cell, advice if may_differ else "")


def _warn_of_partial_segments(table: DataTable, reached: _Reached) -> None:
    ages: dict[date, set[int]] = {}
    for (origin, _), own in reached.items():
        ages.setdefault(origin, set()).update(own)
    lacking = {
        (origin, segment): ages[origin] - own for (origin, segment), own in reached.items() if ages[origin] - own
    }
    if lacking:
        (origin, segment), missing = next(iter(lacking.items()))
        text = (
            f"{', '.join(segment)} has no amount for {origin} at {min(missing)} months, though it "
            "has at other ages, so the factors of the sum compare unlike totals."
        )
        table.doubts.append(Finding.warning(text, code="partial-segment", source=table.source, values=[lacking]))
