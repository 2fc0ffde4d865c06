"""From a table to cumulative amounts, one step after another."""

from collections.abc import Iterable
from datetime import date

from filing_gen.figures import Figure, Finding, Origin
from filing_gen.inputs import size_limits
from filing_gen.inputs.errors import Problems
from filing_gen.inputs.files.database import among
from filing_gen.inputs.settings.triangle_source import PERIOD_MONTHS
from filing_gen.inputs.tables.account.profile import MISSING
from filing_gen.inputs.tables.large_table import LargeTable, open_large_table
from filing_gen.inputs.tables.table import DataTable
from filing_gen.inputs.tables.triangles import shape
from filing_gen.inputs.values.numbers import plain
from filing_gen.inputs.values.periods import month_number

from .cells import Cells
from .claims import sum_claims
from .columns import TriangleColumns, find_columns
from .increments import accumulate, fill_quiet_periods, judge_increments, may_fall
from .part_year import holes_beside_part, on_cycle, revalue_last_diagonal
from .placing import place_amounts
from .regrouping import regrouped
from .selection import chosen_rows, not_chosen, query_blanks, rows_of_amounts, wanted_texts
from .slips import slipped_ends, slipped_starts
from .valuation import judge_valuation, refuse_other_year_end


def read_triangle(table: DataTable) -> dict[date, dict[int, Figure]]:
    """Cumulative amounts by the end of each origin period and by age in months, both rising. The figures are unnamed.

    In a filing the origin periods are always years. Under `part_year`, the latest diagonal may be at other ages than
    the rest.
    """
    if not table.amounts:
        table.doubts.clear()
        cells = _read(table)
        for origin, age, value in cells.held():
            amount = Figure(plain(value), origin=Origin.INPUT, source=cells.rows[origin][age].source)
            table.amounts.setdefault(origin, {})[age] = amount
    return {year: dict(amounts) for year, amounts in table.amounts.items()}


def _read(table: DataTable) -> Cells:
    request, columns = table.request, find_columns(table)
    if request.source.limit and not columns.has_claim_rows:
        raise table.error(
            f"{request.option('limit')} is for the rows of single claims, and these are totals",
            code="conflicting-settings",
        )
    table.account.use(columns.origin, *columns.amounts, *filter(None, [columns.development, columns.claim]))
    table.account.use(*request.source.where, *request.source.sum_over)
    cells = _cells(table, columns)
    if request.cut_off:
        _keep(cells, through=month_number(request.cut_off))
    if not any(cells.held()):
        raise table.error("expected amounts at two ages or more", code="empty-triangle")
    _refuse(shape.origin_gaps(cells))
    if request.part_year:
        revalue_last_diagonal(cells, request.evaluation_date)
    else:
        _refuse(shape.off_cycle(cells, request.option("valued", "DATE"), in_filing=bool(request.evaluation_date)))
    refuse_other_year_end(table, cells)
    if not columns.has_claim_rows:
        _refuse(shape.zeros_for_the_future(cells))
    judge_valuation(table, cells)
    is_incremental = request.source.incremental and not columns.has_claim_rows
    if is_incremental and columns.development:
        fill_quiet_periods(table, cells)
    holes = holes_beside_part if request.part_year else shape.holes
    _refuse(holes(cells))
    if not columns.has_claim_rows:
        judge_increments(table, cells, columns)
        table.doubts.extend(shape.carried_right(cells))
    if is_incremental:
        accumulate(table, cells)
    is_summed = columns.has_claim_rows
    if request.period and PERIOD_MONTHS[request.period] != cells.months:
        cells, is_summed = regrouped(table, cells, PERIOD_MONTHS[request.period]), True
    if is_summed:
        if request.setting and not request.part_year:
            _keep(cells, from_age=cells.months)  # The filing's experience is of whole years.
        _refuse(holes(cells))
    regular = on_cycle(cells)
    table.doubts.extend([*slipped_starts(regular), *(() if may_fall(table) else slipped_ends(regular))])
    return cells


def _cells(table: DataTable, columns: TriangleColumns) -> Cells:
    if table.rest is None and not columns.has_claim_rows:
        return place_amounts(table, chosen_rows(table, columns), columns)
    with open_large_table(table) as large:
        choose_rows(large, columns)
        cells = sum_claims(table, large, columns) if columns.has_claim_rows else _from_totals(large, columns)
        large.pass_on_warnings()
        return cells


def choose_rows(large: LargeTable, columns: TriangleColumns) -> None:
    """Leave out the rows that `where` does not ask for."""
    table, tests, with_blanks = large.head, dict[str, str](), []
    for heading in table.request.source.where:
        found = large.distinct(heading, " AND ".join(["true", *tests.values()]))
        wanted = wanted_texts(table, heading, found)
        tests[heading] = among(large.text(heading), wanted)
        if any((text := row.written(heading)).lower() in MISSING and text not in wanted for row in found):
            with_blanks.append(heading)
    is_possible = " AND ".join(
        f"({test} OR {among(f'lower({large.text(heading)})', sorted(MISSING))})" for heading, test in tests.items()
    )
    for heading, test in tests.items() if with_blanks else ():
        query_blanks(table, heading, large.distinct(columns.origin, f"{is_possible} AND NOT {test}"), columns)
    if tests:
        large.leave_out(f"NOT ({' AND '.join(tests.values())})", not_chosen(table))


def _from_totals(large: LargeTable, columns: TriangleColumns) -> Cells:
    """The cells of a long extract. Once its rows are chosen, they are read as those of a short one are."""
    table = large.head
    if (count := large.load()) > size_limits.ROWS:
        option = table.request.option("where")
        raise table.error(
            f"found {count:,} rows of totals, expected at most {size_limits.ROWS:,}: choose with {option}",
            code="too-large",
        )
    whole = table.with_rows(large.header, large.rows())
    cells = place_amounts(whole, rows_of_amounts(whole, whole.rows, columns), columns)
    table.doubts[:] = whole.doubts
    return cells


def _keep(cells: Cells, *, through: int | None = None, from_age: int = 0) -> None:
    """Leave out what is valued after a month, or younger than an age, and any origin that then has nothing."""
    rows = {
        origin: {
            age: amount
            for age, amount in row.items()
            if age >= from_age and (through is None or cells.valued(origin, age) <= through)
        }
        for origin, row in cells.rows.items()
    }
    cells.rows = {origin: row for origin, row in rows.items() if row}


def _refuse(found: Iterable[Finding]) -> None:
    problems = Problems()
    problems.add(*found)
    problems.raise_any()
