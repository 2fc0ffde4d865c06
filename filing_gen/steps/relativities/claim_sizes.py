"""Single claims, summed into bands of size. Only the sums are filed."""

from collections.abc import Sequence
from decimal import Decimal

from filing_gen.figures import COUNT, DOLLARS, Figure, Finding, Origin, Scope
from filing_gen.inputs import DataTable, InputError
from filing_gen.inputs.tables.large_table import LargeTable, open_large_table
from filing_gen.inputs.tables.rows.summed import SummedColumns, load_rows_that_count, sum_of_the_rest_warnings
from filing_gen.methods.layers import SizeBand

from .grouped_sizes import amount_column
from .size_tables import DEDUCTIBLE, FACTOR, LIMIT, UNLIMITED

# Above any limit, since SQL's decimals have no infinity.
_NO_LIMIT = 10**14
_PLACES = 6
_CLUSTER = 3


def claim_bands(scope: Scope, table: DataTable, amounts: Sequence[Decimal], *, of_limits: bool) -> list[SizeBand]:
    """The claims in bands that are divided at the rising `amounts`. Ids are <band>.claims and <band>.losses.

    A policy's limit is taken down to one of the amounts, and its deductible up to one. A Factor moves those with the
    claim: a claim that was cut at 100,000 and is raised by a tenth is known up to 110,000.
    """
    column, edges = amount_column(table, "Amount", "Ground-up amount"), [Decimal(0), *filter(None, amounts), UNLIMITED]
    with open_large_table(table) as large:
        _stage(large, column, of_limits=of_limits)
        if of_limits:
            large.head.doubts.extend(_cluster_warnings(large, amounts))
        sizes = _count_of("size >", edges[1:-1])
        policies = _count_of("policy >=" if of_limits else "policy >", amounts)
        sums = large.query(f"SELECT {policies}, {sizes}, count(*), sum(size) FROM claims GROUP BY 1, 2 ORDER BY 1, 2")
        large.pass_on_warnings()
    for warning in table.warnings:
        scope.warn(warning)
    classes = [Decimal(0), *amounts] if of_limits else [*amounts, UNLIMITED]
    bands = []
    for number, (policy, size, claims, losses) in enumerate(sums, 1):
        at = scope(number, f"band {number}")
        counted = at.put("claims", _summed(table, claims), "claims", COUNT)
        added = at.put("losses", _summed(table, losses), "losses", DOLLARS)
        bands.append(SizeBand(classes[policy], edges[size], edges[size + 1], counted, added))
    return bands


def _summed(table: DataTable, value: Decimal | int) -> Figure:
    return Figure(Decimal(value), origin=Origin.INPUT, source=table.source)


def _count_of(test: str, amounts: Sequence[Decimal]) -> str:
    """SQL for the number of the amounts that pass a test."""
    return " + ".join(["0::INTEGER", *(f"({test} {amount:f})::INTEGER" for amount in amounts)])


def _stage(large: LargeTable, column: str, *, of_limits: bool) -> None:
    """Make the table `claims`, with each one's `size` and the limit or deductible of its `policy`."""
    table = large.head
    terms = [heading for heading in (LIMIT, DEDUCTIBLE, FACTOR) if table.has(heading)]
    if not load_rows_that_count(large, SummedColumns("Claim", [], lambda *_: False, [column], terms), may_be_bare=True):
        raise table.error("expected at least one claim", code="no-experience")

    def read(heading: str, absent: int, empty: str | None = None) -> str:
        found = large.number(heading, empty=empty, most_places=_PLACES) if table.has(heading) else str(absent)
        return f"({found})::DECIMAL(24, {_PLACES})"

    large.query(
        f"CREATE TABLE given AS SELECT line, {large.text('Claim')} AS claim, "
        f"{read(column, 0)} AS amount, {read(LIMIT, _NO_LIMIT, str(_NO_LIMIT))} AS most, "
        f"{read(DEDUCTIBLE, 0, '0')} AS deductible, {read(FACTOR, 1)} AS factor FROM rows"
    )
    _refuse_bad_rows(large, column)
    table.doubts.extend(sum_of_the_rest_warnings(large, "SELECT line, amount FROM given"))
    paid = "amount" if column == "Amount" else "amount - deductible"
    ((unpaid, lines),) = large.query(f"SELECT count(*), min(line, 20) FROM given WHERE {paid} <= 0")
    if unpaid:
        table.account.leave_out("claims with nothing to pay", unpaid, lines)
    size, policy = f"{paid} + deductible", "deductible"
    if of_limits:
        size, policy = paid, "most" if column == "Amount" else str(_NO_LIMIT)
    large.query(
        f"CREATE TABLE claims AS SELECT line, amount, ({size}) * factor AS size, {policy} * factor AS policy "
        f"FROM given WHERE {paid} > 0"
    )


def _refuse_bad_rows(large: LargeTable, column: str) -> None:
    again = "line NOT IN (SELECT min(line) FROM given GROUP BY claim)"
    faults = [
        ("Claim", "claim = ''", "found an empty cell, expected a claim number"),
        ("Claim", again, "this claim is given again, expected one row with its whole amount"),
        (column, "amount < 0", "found an amount below zero"),
        (LIMIT, "most <= 0", "expected a limit above zero, or an empty cell for none"),
        (DEDUCTIBLE, "deductible < 0 OR deductible BETWEEN 0.000001 AND 0.999999", "expected a deductible in dollars"),
        (FACTOR, "factor <= 0", "expected a factor above zero"),
    ]
    if column == "Amount":
        advice = "Leave out expense that is paid beyond the limit, or head the column Ground-up amount"
        faults.append((column, "amount > most", f"found more than the policy limit. {advice}"))
    for heading, test, problem in faults:
        ((count, line),) = large.query(f"SELECT count(*), min(line) FROM given WHERE {test}")
        if count:
            more = f" ({count - 1:,} more rows are like it)" if count > 1 else ""
            raise InputError(problem + more, code="impossible-value", source=large.source(line, heading))


def _cluster_warnings(large: LargeTable, amounts: Sequence[Decimal]) -> list[Finding]:
    """Claims that stop just at a limit, where their policies are said to go beyond it."""
    found = []
    for amount in amounts[:-1]:
        ((at_it, beyond),) = large.query(
            f"SELECT count(*) FILTER (amount = {amount:f}), count(*) FROM claims "
            f"WHERE amount >= {amount:f} AND policy >= {_NO_LIMIT // 1000}"
        )
        if at_it >= _CLUSTER and at_it * 10 >= beyond:
            text = (
                f"{at_it:,} claims are exactly {amount:,}, as if a policy limit had cut them, but they have no "
                f"{LIMIT}. Without it, the higher limits are priced too low."
            )
            found.append(
                Finding.warning(text, code="censored-claims", source=large.head.source, values=[amount, at_it])
            )
    return found
