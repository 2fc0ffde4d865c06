"""Any table of policies under one manual, added up by some of its columns, as past years' are for their premium."""

from collections.abc import Sequence
from decimal import Decimal

from filing_gen.filing.loss_costs import COVERAGE, Key
from filing_gen.inputs import DataTable
from filing_gen.inputs.remembered import remembered
from filing_gen.rating.book.cents import cents_of
from filing_gen.rating.book.grouping import carried_by_any, group_rows
from filing_gen.rating.book.loading import open_book
from filing_gen.rating.manual import Manual

from .keys import COMPANY


def premium_by(table: DataTable, manual: Manual, columns: Sequence[str], weight: str = "") -> dict[Key, Decimal]:
    """The premium of each coverage and each value of the `columns`, which are its key in that order, to the cent.

    Rows are of one policy only if they agree in those columns, as in their year. They share what the policy's steps
    add. `weight` is a column by which each row's premium is multiplied, such as the share of it that was earned.
    """
    needed = [*manual.columns, *columns, *filter(None, [weight])]
    rows = remembered(table, needed, lambda: open_book(table, needed, [COVERAGE, COMPANY], manual.amount_columns))
    table.account.use(*needed, COVERAGE, COMPANY, "Policy")
    rows = rows.apart_by(*(rows.column(heading).positions for heading in (*columns, COMPANY) if rows.has(heading)))
    cents, weights = cents_of(manual, rows), rows.numbers_under(weight).floats if weight else None
    grouping = group_rows(rows, manual, carried_by_any([manual], rows), [COVERAGE, *columns])
    totals = grouping.totals(cents, weights) + grouping.shares(cents, rows, weights) / 10_000
    return {key: Decimal(f"{total:.0f}e-2") for key, total in zip(grouping.keys, totals, strict=True)}
