"""An extract added up by state, coverage and period. It is read once, however many filings draw on it."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property

from filing_gen.figures import Finding
from filing_gen.inputs.errors import InputError, Problems, quoted
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.settings.extracts import ExtractSource, LossSource, PremiumSource
from filing_gen.inputs.settings.triangle_source import TriangleRequest, TriangleSource
from filing_gen.inputs.tables.account.profile import CATEGORIES, NUMBERS, some_of
from filing_gen.inputs.tables.account.record import Account, LeftOut
from filing_gen.inputs.tables.large_table import LargeTable, open_large_table
from filing_gen.inputs.tables.rows.states import refuse_errors
from filing_gen.inputs.tables.rows.summed import SummedColumns, load_rows_that_count
from filing_gen.inputs.tables.rows.totals import is_total_label
from filing_gen.inputs.tables.table import DataRow, DataTable
from filing_gen.inputs.tables.triangles.calendar import origin_ends
from filing_gen.inputs.tables.triangles.cells import Cells, period_end
from filing_gen.inputs.tables.triangles.columns import TriangleColumns
from filing_gen.inputs.tables.triangles.increments import judge_increments
from filing_gen.inputs.tables.triangles.placing import place_labels
from filing_gen.inputs.tables.triangles.reading import choose_rows
from filing_gen.inputs.values.periods import month_end, month_number

from . import headings

Segment = tuple[str, str]
"""A state and a coverage as the extract writes them. Either is empty if it has no such column."""
Sums = dict[int, dict[int, Sequence[Decimal]]]
"""Amounts by the `month_number` at which their period ends, and then by that of their valuation. Premium's is 0."""
_QUARTER = 3


@dataclass(frozen=True)
class Extract:
    """An extract's `sums`, which are in the order of its `amounts`, for periods that are `months` long.

    `rows` counts each segment's rows, and `left_out` are those of no segment. `state` and `coverage` are headings.
    """

    file: str
    state: str
    coverage: str
    amounts: Sequence[str]
    months: int
    sums: Mapping[Segment, Sums]
    rows: Mapping[Segment, int]
    left_out: Mapping[str, LeftOut]
    is_incremental: bool = False
    has_claim_rows: bool = False
    warnings: list[Finding] = field(default_factory=list)

    @cached_property
    def dated(self) -> set[tuple[int, int]]:
        """Each period and valuation that some row has."""
        return {(period, valued) for sums in self.sums.values() for period, row in sums.items() for valued in row}

    @cached_property
    def periods(self) -> list[int]:
        """The periods that some row has."""
        return sorted({period for period, _ in self.dated})

    @cached_property
    def valuations(self) -> list[int]:
        """The valuations that some row has."""
        return sorted({valued for _, valued in self.dated})

    @cached_property
    def oldest(self) -> int:
        """The most months by which a valuation follows the end of its period."""
        return max(valued - period for period, valued in self.dated)


def sum_premium(table: DataTable, source: PremiumSource) -> Extract:
    """A premium extract's sums."""
    table = _with_request(table, source, "extracts.premium")
    problems = Problems()
    with problems.gathered():
        amounts = headings.amount_columns(table, source, headings.PREMIUM_AMOUNTS, "extracts.premium")
    with problems.gathered():
        period = headings.period_column(table, source)
    problems.raise_any()
    with open_large_table(table) as large:
        segments = _load(large, source, TriangleColumns(period, period, (), ()), amounts)
        rows = large.distinct(period)
        months, ends = origin_ends({row.period(period) for row in rows}, period)
        _refuse_days(large, period, len(ends), len({month_number(end) for end in ends.values()}))
        ended = large.mapped(rows, period, lambda row: month_number(ends[row.period(period)]))
        numbers = {name: large.number(heading, empty="0") for name, heading in amounts.items()}
        return _add_up(large, segments, f"SELECT *, {ended}::INTEGER AS period, 0 AS valued FROM rows", numbers, months)


def sum_losses(table: DataTable, source: LossSource) -> Extract:
    """A loss extract's sums. Rows of single claims are added up by calendar quarter."""
    table = _with_request(table, source, "extracts.losses")
    problems = Problems()
    with problems.gathered():
        amounts = headings.amount_columns(table, source, headings.LOSS_AMOUNTS, "extracts.losses")
    with problems.gathered():
        dates = headings.loss_columns(table, source)
    problems.raise_any()
    steady = [name for name in (headings.PAID, headings.REPORTED, headings.LOSSES) if name in amounts]
    columns = replace(dates, amounts=(amounts[next(iter([*steady, *amounts]))],))
    is_incremental = columns.has_transactions or headings.is_of_payments(columns.development)
    is_incremental = is_incremental if source.incremental is None else source.incremental
    if columns.has_transactions and headings.RESERVES in amounts:
        raise table.error(
            f"{quoted(amounts[headings.RESERVES])} could be each transaction's change or the balance after it. If it "
            f"is the change, name it as '{headings.RESERVE_CHANGES}' under extracts.losses.columns",
            code="unclear-extract",
        )
    with open_large_table(table) as large:
        segments = _load(large, source, columns, amounts)
        months, dated = _dated_claims(large, columns) if columns.has_claim_rows else _dated_totals(large, columns)
        numbers = {name: large.number(heading, empty="0") for name, heading in amounts.items()}
        if columns.claim:
            claim = ", ".join([*(large.text(own) for own in segments if own), large.text(columns.claim)])
            dated, numbers = _with_counts(dated, numbers, claim, is_incremental=is_incremental)
        if not is_incremental:
            _refuse_repeats(large, amounts)
        extract = _add_up(large, segments, dated, numbers, months)
    extract = replace(extract, is_incremental=is_incremental, has_claim_rows=columns.has_claim_rows)
    if not columns.has_claim_rows and (source.incremental is not None or not is_incremental):
        table.doubts.clear()
        judge_increments(table, _all_together(extract, list(amounts.values()).index(columns.amounts[0])), columns)
        # Over all states and coverages, cumulative amounts do not fall by chance as one small triangle's may.
        if table.doubts and not is_incremental:
            raise table.error(table.doubts[0].text.removesuffix("."), code=table.doubts[0].code)
        extract.warnings.extend(table.doubts)
    return extract


def _with_counts(
    dated: str, amounts: Mapping[str, str], claim: str, *, is_incremental: bool
) -> tuple[str, dict[str, str]]:
    """The SQL for the rows and for their amounts, with any numbers of claims that only the claim numbers give."""
    numbers = dict(amounts)
    if headings.CLAIMS not in numbers:
        is_first = f"row_number() OVER (PARTITION BY {claim} ORDER BY valued, line) = 1"
        dated = f"SELECT *, ({is_first if is_incremental else 'true'})::INTEGER AS claims FROM ({dated})"
        numbers[headings.CLAIMS] = "claims::DECIMAL(18, 0)"
    storms = [
        numbers[name] for name in (headings.CATASTROPHES, headings.TAKEN_OUT[headings.CATASTROPHES]) if name in numbers
    ]
    if storms and headings.CATASTROPHE_CLAIMS not in numbers:
        dated = f"SELECT *, bool_or({storms[0]} <> 0) OVER (PARTITION BY {claim}) AS is_catastrophe FROM ({dated})"
        numbers[headings.CATASTROPHE_CLAIMS] = f"CASE WHEN is_catastrophe THEN {numbers[headings.CLAIMS]} ELSE 0 END"
    return dated, numbers


def _with_request(table: DataTable, source: ExtractSource, setting: str) -> DataTable:
    """The table as a triangle's reader takes it, with an account that is no one state's."""
    incremental = source.incremental if isinstance(source, LossSource) else None
    # The states and coverages are all read, and are kept apart.
    summed = [*source.sum_over, *filter(None, _segment_columns(table, source))]
    chosen = TriangleSource(where=source.where, sum_over=summed, incremental=incremental)
    return replace(table, request=TriangleRequest(chosen, setting), account=Account())


def _segment_columns(table: DataTable, source: ExtractSource) -> Segment:
    state = headings.segment_column(table, source, "State", "states")
    return state, headings.segment_column(table, source, "Coverage", "coverages")


def _load(large: LargeTable, source: ExtractSource, columns: TriangleColumns, amounts: Mapping[str, str]) -> Segment:
    """Load the rows that count, and give the headings of the state and the coverage."""
    table = large.head
    for heading in (*source.where, *source.sum_over):
        headings.named(table, heading)
    state, coverage = _segment_columns(table, source)
    choose_rows(large, columns)
    dates = list(dict.fromkeys([columns.origin, columns.development]))
    labels, others = [*dates, *filter(None, [state, coverage])], [*source.where, *headings.other_dates(table)]
    summed = SummedColumns(columns.claim, labels, lambda *_: False, list(amounts.values()), others)
    table.account.judged.update(map(heading_key, source.sum_over))
    if not load_rows_that_count(large, summed, may_be_bare=True):
        raise table.error("expected at least one row besides the totals", code="empty-table")
    for heading in filter(None, [state, coverage]):
        refuse_errors(large.distinct(heading), heading)
    kinds = [heading for heading, profile in table.account.profiles.items() if profile.holds == CATEGORIES]
    for heading in (*source.sum_over, *kinds):
        _refuse_total_among_parts(large, heading)
    for heading in dates:
        _join_year_and_quarter(large, heading)
    return state, coverage


def _refuse_total_among_parts(large: LargeTable, heading: str) -> None:
    rows = large.distinct(heading)
    for row in rows if len(rows) > 1 else ():
        if is_total_label(text := row.written(heading)) or text.lower() == "all":
            advice = f"choose it or the parts with {large.head.request.option('where')}"
            problem = f"found a total among its parts, which would count twice: {advice}"
            raise row.error(heading, problem, code="total-among-parts")


def _join_year_and_quarter(large: LargeTable, heading: str) -> None:
    """Where quarters are only numbered 1 to 4, write each with the year that stands beside it."""
    year, quarter = headings.year_beside(large.head, heading), large.text(heading)
    if year and all(re.fullmatch("[Qq]?[1-4]", row.text(heading)) for row in large.distinct(heading)):
        years = large.mapped(large.distinct(year), year, lambda row: row.year(year))
        large.query(f"UPDATE rows SET {quarter} = {years} || 'Q' || right({quarter}, 1)")


def _refuse_days(large: LargeTable, heading: str, labels: int, months: int) -> None:
    if labels > 2 * months:
        text = f"found single days under {quoted(heading)}, expected the quarters or months in which premium is earned"
        raise large.head.error(text, code="unclear-extract")


def _dated_totals(large: LargeTable, columns: TriangleColumns) -> tuple[int, str]:
    """The months in a period, and SQL for the rows with their `period` and `valued`. The labels are a triangle's."""
    origin, development = large.text(columns.origin), large.text(columns.development)
    rows = large.rows(f"line IN (SELECT min(line) FROM rows GROUP BY {origin}, {development})")
    cells, places = place_labels(large.head, rows, columns)
    labels = [
        [row.text(columns.origin), row.text(columns.development), str(month_number(end)), str(cells.valued(end, age))]
        for row, (end, age) in zip(rows, places, strict=True)
    ]
    large.put("labels", labels)
    joined = f"rows JOIN labels ON k0 = {origin} AND k1 = {development}"
    return cells.months, f"SELECT rows.*, k2::INTEGER AS period, k3::INTEGER AS valued FROM {joined}"


def _dated_claims(large: LargeTable, columns: TriangleColumns) -> tuple[int, str]:
    """The same for rows that have a claim's own dates."""
    origins = large.distinct(columns.origin)
    months = max(_QUARTER, *(row.period(columns.origin).months for row in origins))

    def end_of(heading: str, length: int) -> Callable[[DataRow], int]:
        return lambda row: month_number(period_end(month_number(row.period(heading).end), length, (12, 31)))

    period = large.mapped(origins, columns.origin, end_of(columns.origin, months))
    valued_by = end_of(columns.development, _QUARTER if columns.has_transactions else 1)
    valued = large.mapped(large.distinct(columns.development), columns.development, valued_by)
    dated = f"SELECT *, {period}::INTEGER AS period, {valued}::INTEGER AS valued FROM rows"
    if line := large.query(f"SELECT min(line) FROM ({dated}) WHERE valued <= period - {months}")[0][0]:
        source = large.source(line, columns.development)
        raise InputError("found a date before the accident's", code="paid-before-accident", source=source)
    return months, dated


def _refuse_repeats(large: LargeTable, amounts: Mapping[str, str]) -> None:
    """Refuse two cumulative amounts that nothing tells apart."""
    keys = ", ".join(cell for cell in large.cells if cell not in map(large.text, amounts.values()))
    twice = f"SELECT min(line, 2) AS lines FROM rows GROUP BY {keys} HAVING count(*) > 1 ORDER BY lines[2] LIMIT 1"
    for ((first, line),) in large.query(twice):
        raise InputError(
            f"this row has the same state, coverage and dates as that at {first}. If the amounts are to be added, "
            "keep the column that tells them apart",
            code="repeated-row",
            source=large.source(line),
        )


def _add_up(large: LargeTable, segments: Segment, dated: str, numbers: Mapping[str, str], months: int) -> Extract:
    state, coverage = (large.text(heading) if heading else "''" for heading in segments)
    totals = ", ".join(f"sum({number})" for number in numbers.values())
    sums: dict[Segment, Sums] = {}
    rows: dict[Segment, int] = {}
    found = large.query(f"SELECT {state}, {coverage}, period, valued, count(*), {totals} FROM ({dated}) GROUP BY ALL")
    for own_state, own_coverage, period, valued, count, *amounts in found:
        segment = own_state, own_coverage
        sums.setdefault(segment, {}).setdefault(period, {})[valued] = amounts
        rows[segment] = rows.get(segment, 0) + count
    large.pass_on_warnings()
    table = large.head
    warnings = [*table.warnings, *_unused_column_warnings(table)]
    return Extract(table.file, *segments, list(numbers), months, sums, rows, table.account.left_out, warnings=warnings)


def _unused_column_warnings(table: DataTable) -> Iterator[Finding]:
    """A warning for each further column that holds amounts, or tells kinds of row apart."""
    request = table.request
    for heading, profile in table.account.profiles.items():
        if heading_key(heading) in table.account.judged or profile.distinct < 2:
            continue
        if profile.holds == CATEGORIES:
            text = (
                f"rows that differ in {quoted(heading)} ({some_of(profile.values)}) are added together: choose with "
                f"{request.option('where')}, or confirm their sum with {request.option('sum_over', heading)}."
            )
            yield Finding.warning(text, code="added-segments", source=table.source, values=[request.setting, heading])
        elif profile.holds == NUMBERS:
            text = (
                f"the column {quoted(heading)} is not used. Name an amount under {request.option('columns')}, or a "
                f"code whose rows are added together under {request.option('sum_over')}."
            )
            yield Finding.warning(text, code="unused-column", source=table.source, values=[request.setting, heading])


def _all_together(extract: Extract, position: int) -> Cells:
    """One amount's cells over all states and coverages, which show best whether it is cumulative."""
    totals = dict.fromkeys(sorted(extract.dated), Decimal(0))
    for sums in extract.sums.values():
        for period, row in sums.items():
            for valued, amounts in row.items():
                totals[period, valued] += amounts[position]
    cells = Cells(extract.file, extract.months)
    for (period, valued), total in totals.items():
        end = month_end(period)
        if (age := cells.age_at(end, valued)) > 0:
            cells.rows.setdefault(end, {})[age] = cells.summed(total, end, age, "sum")
    return cells
