"""A triangle from the rows of single claims: their transactions, or their totals at each valuation."""

from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise

from filing_gen.figures import Finding, Source
from filing_gen.inputs.errors import InputError, quoted
from filing_gen.inputs.files.headings import age_in
from filing_gen.inputs.settings.triangle_source import PERIOD_MONTHS
from filing_gen.inputs.tables.large_table import LargeTable
from filing_gen.inputs.tables.rows.numbers import is_shortened, missing_number_problems
from filing_gen.inputs.tables.rows.summed import SummedColumns, load_rows_that_count, sum_of_the_rest_warnings
from filing_gen.inputs.tables.table import DataRow, DataTable
from filing_gen.inputs.values.periods import month_end, month_number

from .calendar import usual_step
from .cells import Cells, period_end
from .columns import TriangleColumns


def sum_claims(table: DataTable, large: LargeTable, columns: TriangleColumns) -> Cells:
    """Cumulative amounts from the rows that `large` has loaded. A limit applies to each claim's total at each age."""
    request = table.request
    if request.source.limit and not columns.claim:
        raise table.error(
            f"a limit on each claim needs a column of claim numbers: name it with {request.option('claim')}",
            code="missing-column",
        )
    if columns.has_transactions and request.source.incremental is False:
        raise table.error(
            f"found {quoted(columns.development)}, whose amounts are transactions and not cumulative",
            code="incremental-amounts",
        )
    months = PERIOD_MONTHS[request.period or "year"]
    _load(large, columns)
    latest = _stage(table, large, columns, months)
    table.doubts.extend(sum_of_the_rest_warnings(large, "SELECT line, amount FROM claims"))
    if columns.claim:
        _refuse_unclear_claims(large, columns, is_limited=bool(request.source.limit))
    if columns.has_transactions:
        valued, step = month_number(_valuation(table, large, latest, months)), months
        _warn_of_late_start(table, large)
        ((later,),) = large.query(f"SELECT count(*) FROM claims WHERE month > {valued}")
        table.account.leave_out(f"dated after {month_end(valued)}", later)
        totals = _transaction_totals(large, valued, step, request.source.limit)
    else:
        totals = _valuation_totals(table, large, columns)
    cells = Cells(table.file, months)
    what = columns.amounts[0] + (f" limited to {request.source.limit:,} a claim" if request.source.limit else "")
    for (origin, month), total in sorted(totals.items()):
        end = month_end(origin)
        if (age := cells.age_at(end, month)) > 0:
            cells.rows.setdefault(end, {})[age] = cells.summed(total, end, age, what)
    return cells


def _load(large: LargeTable, columns: TriangleColumns) -> None:
    source, dates = large.head.request.source, [columns.origin, columns.development]
    # A date cannot be empty, or have a word for a total in it.
    summed = SummedColumns(columns.claim, dates, lambda *_: False, columns.amounts, [*source.where, *source.sum_over])
    if not load_rows_that_count(large, summed, may_be_bare=True):
        raise large.head.error("expected at least one claim besides the totals", code="empty-triangle")


def _stage(table: DataTable, large: LargeTable, columns: TriangleColumns, months: int) -> date:
    """Make the table `claims`, with dates as numbers, and give the latest date in it."""
    valuations = large.distinct(columns.development)
    if age_in(valuations[0].text(columns.development)) is not None:
        raise table.error(
            f"found ages under {quoted(columns.development)}, expected dates beside claim numbers", code="unclear-ages"
        )

    def began(row: DataRow) -> str:
        period = row.period(columns.origin)
        if period.months > months:
            raise row.error(
                columns.origin,
                f"found {quoted(row.text(columns.origin))}, expected a shorter period",
                code="period-too-long",
            )
        end = period_end(month_number(period.end), months, table.header.year_end)
        start = month_end(month_number(period.end) - period.months) + timedelta(1) if period.months else period.end
        # A date that closes its period may be that period's label, and not an accident's own day.
        is_label = "end" in columns.origin.lower()
        first = month_end(month_number(end) - months) + timedelta(1) if is_label else start
        return f"{month_number(end):06}{first}"

    origins, is_origin = large.meanings(large.distinct(columns.origin), columns.origin, began)
    days, is_day = large.meanings(valuations, columns.development, lambda row: row.period(columns.development).end)
    large.query(
        f"""CREATE TABLE claims AS SELECT line, {large.text(columns.claim) if columns.claim else "''"} AS claim,
            {large.number(columns.amounts[0])} AS amount, day, month, origin, began FROM rows
        JOIN (SELECT *, meant[1:6]::INTEGER AS origin, meant[7:]::DATE AS began FROM {origins}) AS {origins}
            ON {is_origin}
        JOIN (SELECT *, meant::DATE AS day, year(day) * 12 + month(day) - 1 AS month FROM {days}) AS {days}
            ON {is_day}"""
    )
    large.query("DROP TABLE rows")
    count, line = large.query("SELECT count(*), min(line) FROM claims WHERE day < began")[0]
    if count:
        more = f", as in {count - 1:,} more rows" if count > 1 else ""
        raise InputError(
            f"found a date before the accident's{more}",
            code="paid-before-accident",
            source=large.source(line, columns.development),
        )
    latest: date = large.query("SELECT max(day) FROM claims")[0][0]
    return latest


def _refuse_unclear_claims(large: LargeTable, columns: TriangleColumns, *, is_limited: bool) -> None:
    if columns.has_transactions and not is_limited:
        return
    if missing := missing_number_problems(large, "claims", "claim", columns.claim, "a claim number"):
        raise InputError(*missing)
    if line := large.query(f"SELECT min(line) FROM claims WHERE {is_shortened('claim')}")[0][0]:
        raise InputError(
            "found a number that a spreadsheet has shortened, so claims would merge: export the column as text",
            code="shortened-number",
            source=large.source(line, columns.claim),
        )
    moved = "SELECT claim, max(line) FROM claims GROUP BY claim HAVING min(origin) < max(origin) ORDER BY 2 LIMIT 1"
    for claim, line in large.query(moved):
        raise InputError(
            f"the claim {quoted(claim)} is in two accident periods",
            code="claim-in-two-periods",
            source=large.source(line, columns.origin),
        )


def _valuation(table: DataTable, large: LargeTable, latest: date, months: int) -> date:
    """The date that is given; or else the end of the period, quarter or month that the transactions plausibly fill."""
    request = table.request
    days = [day for (day,) in large.query("SELECT DISTINCT day FROM claims ORDER BY day DESC LIMIT 50")]
    lull = max([31, *((later - day).days for later, day in pairwise(days))])
    if given := request.cut_off or request.evaluation_date:
        if given != month_end(month_number(given)):
            raise table.error(
                f"transactions are summed to the end of a month, and {given} is not one", code="off-cycle-valuation"
            )
        if (given - latest).days > lull:
            table.doubts.append(
                Finding.warning(
                    f"the transactions stop on {latest}, but are taken as valued on {given}.",
                    code="early-transactions",
                    source=table.source,
                    values=[latest, given],
                )
            )
        return given
    ends = (period_end(month_number(latest), length, table.header.year_end) for length in (months, 3, 1))
    valued = next(end for end in ends if (end - latest).days <= lull)
    if (valued - latest).days > 7 or valued != period_end(month_number(latest), months, table.header.year_end):
        table.doubts.append(
            Finding.warning(
                f"the transactions stop on {latest}, and are taken as valued on {valued}. "
                f"Give the date with {request.option('valued', 'DATE')}.",
                code="assumed-valuation",
                source=table.source,
                values=[latest, valued],
            )
        )
    return valued


def _warn_of_late_start(table: DataTable, large: LargeTable) -> None:
    """Warn of an extract of recent transactions, which holds only the later part of each old accident year."""
    first, oldest = large.query("SELECT min(day), min(origin) FROM claims")[0]
    if month_number(first) > oldest:
        table.doubts.append(
            Finding.warning(
                f"the transactions start on {first}, but the accidents go back to the period ending "
                f"{month_end(oldest)}. If earlier transactions were left out, the factors are too high.",
                code="late-transactions",
                source=table.source,
                values=[first, oldest],
            )
        )


def _transaction_totals(large: LargeTable, valued: int, step: int, limit: int | None) -> dict[tuple[int, int], Decimal]:
    """The totals by origin and valuation, as month numbers. Valuations are counted back from the latest."""
    moves = f"""SELECT origin, {"claim," if limit else ""} {valued} - ({valued} - month) // {step} * {step} AS valued,
        sum(amount) AS moved FROM claims WHERE month <= {valued} GROUP BY ALL"""
    if limit:
        # What a period adds to the limited total is the limited total after it less the limited total before it.
        moves = f"""SELECT origin, valued, sum(least(total, {limit}) - least(total - moved, {limit})) FROM
            (SELECT *, sum(moved) OVER (PARTITION BY claim ORDER BY valued) AS total FROM ({moves})) GROUP BY ALL"""
    moved = {(origin, month): amount for origin, month, amount in large.query(moves)}
    if not moved:
        raise InputError(
            f"no transaction is dated on or before {month_end(valued)}",
            code="empty-triangle",
            source=Source(large.file),
        )
    origins = sorted({origin for origin, _ in moved})
    totals = {}
    for origin in origins:
        total = Decimal(0)
        for month in reversed(range(valued, origin - step, -step)):
            totals[origin, month] = total = total + moved.get((origin, month), 0)
    return totals


def _valuation_totals(table: DataTable, large: LargeTable, columns: TriangleColumns) -> dict[tuple[int, int], Decimal]:
    twice = "SELECT claim, max(line) FROM claims GROUP BY claim, month HAVING count(*) > 1 ORDER BY 2 LIMIT 1"
    for claim, line in large.query(twice):
        raise InputError(
            f"the claim {quoted(claim)} is given twice at one valuation. "
            f"If the rows are transactions, say so with {table.request.option('incremental', 'true')}",
            code="repeated-row",
            source=large.source(line),
        )
    valuations = sorted(month for (month,) in large.query("SELECT DISTINCT month FROM claims"))
    lapsed = large.query(
        f"""SELECT claim FROM claims GROUP BY claim HAVING max(abs(amount)) > 0
        AND count(*) <= ({valuations[-1]} - min(month)) // {usual_step(valuations)} ORDER BY min(line) LIMIT 1"""
    )
    for (claim,) in lapsed:
        raise table.error(
            f"the claim {quoted(claim)} is missing from a later {quoted(columns.development)}, so its amount would "
            f"drop out. If the rows are transactions, say so with {table.request.option('incremental', 'true')}",
            code="dropped-claim",
        )
    limit = table.request.source.limit
    amount = f"least(amount, {limit})" if limit else "amount"
    found = {
        (o, m): total for o, m, total in large.query(f"SELECT origin, month, sum({amount}) FROM claims GROUP BY ALL")
    }
    origins = {origin for origin, _ in found}
    return {(origin, month): found.get((origin, month), Decimal(0)) for origin in origins for month in valuations}
