"""Losses that come grouped by size, as bands."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

from filing_gen.figures import COUNT, DOLLARS, Scope
from filing_gen.inputs import DataRow, DataTable
from filing_gen.methods.layers import SizeBand

from .size_tables import DEDUCTIBLE, LIMIT, UNLIMITED


def amount_column(table: DataTable, as_paid: str, ground_up: str) -> str:
    """The one of the two columns that the table has."""
    found = [column for column in (as_paid, ground_up) if any(row.written(column) for row in table.rows)]
    if len(found) != 1:
        raise table.error(
            f"expected one of the columns {as_paid}, for what was paid after any deductible and within any limit, "
            f"and {ground_up}",
            code="missing-column",
        )
    return found[0]


def grouped_bands(scope: Scope, table: DataTable, amounts: Sequence[Decimal], *, of_limits: bool) -> list[SizeBand]:
    """The bands, none of which straddles one of the `amounts`. Ids are <row>.claims and <row>.losses.

    For limits a size is the loss after its deductible, and for deductibles it is the loss from the ground up.
    """
    column = amount_column(table, "Losses", "Ground-up losses")
    groups: dict[tuple[Decimal, Decimal], list[DataRow]] = {}
    for row in table.rows:
        groups.setdefault((_amount(row, LIMIT, UNLIMITED), _amount(row, DEDUCTIBLE, Decimal(0))), []).append(row)
    bands: list[SizeBand] = []
    for (limit, deductible), rows in sorted(groups.items()):
        most = limit if column == "Losses" else UNLIMITED
        shift = Decimal(0)
        if of_limits != (column == "Losses"):
            shift = -deductible if of_limits else deductible
        bounds, known_to = _bounds(rows, most), most
        # Whole losses tell of the layers above their policies' limit too, but only if their bands divide at each level.
        beyond = [amount - shift for amount in amounts if amount > limit]
        if of_limits and any(
            low < at < high and row.number("Claims").value for row, low, high in bounds for at in beyond
        ):
            known_to = limit
        for row, low, high in bounds:
            at = scope(len(bands) + 1, f"band {len(bands) + 1}")
            claims = at.put("claims", row.number("Claims"), "claims", COUNT)
            losses = at.put("losses", row.number(column), "losses", DOLLARS)
            _refuse_impossible_average(row, column, low, high)
            if shift:
                _refuse_below_deductible(row, low + shift)
                label = "losses after the deductible" if of_limits else "losses from the ground up"
                losses = at.put("restated", losses + claims * shift, label, DOLLARS)
            band = SizeBand(known_to if of_limits else deductible, low + shift, high + shift, claims, losses)
            _refuse_straddling(row, band, [each for each in amounts if not of_limits or each <= known_to], shift)
            bands.append(band)
    return bands


def _amount(row: DataRow, column: str, otherwise: Decimal) -> Decimal:
    return row.number(column).value if row.has(column) else otherwise


def _bounds(rows: Sequence[DataRow], most: Decimal) -> list[tuple[DataRow, Decimal, Decimal]]:
    """Each row with its least and greatest size. Without a To, a band runs to the next one, or else to the limit."""
    ordered = sorted(rows, key=lambda row: row.number("From").value)
    lows = [row.number("From").value for row in ordered]
    highs = []
    for row, following in zip(ordered, [*lows[1:], most], strict=True):
        # After a band that ends on 100,000, the next is often written from 100,001.
        is_one_more = following.is_finite() and following % 10 == 1
        highs.append(min(_amount(row, "To", following - 1 if is_one_more else following), most))
    found = list(zip(ordered, lows, highs, strict=True))
    for (before, start, end), (row, low, _) in pairwise(found):
        if low < end or (low == start and end > start):
            raise row.error("From", f"this band overlaps that of {before.source('From')}", code="overlapping-bands")
    return found


def _refuse_impossible_average(row: DataRow, column: str, low: Decimal, high: Decimal) -> None:
    claims, losses = row.number("Claims").value, row.number(column).value
    if not claims and losses:
        raise row.error("Claims", "found losses with no claims", code="impossible-value")
    if claims and not low - 1 <= losses / claims <= high + 1:
        span = f"at least {low:,}" if high == UNLIMITED else f"from {low:,} to {high:,}"
        raise row.error(
            column,
            f"the average claim is {losses / claims:,.0f}, expected {span}. Give each claim's whole loss in dollars, "
            "and not only its part in this band",
            code="impossible-value",
        )


def _refuse_below_deductible(row: DataRow, low: Decimal) -> None:
    if low < 0:
        raise row.error("From", "expected a band that starts at the deductible or above it", code="impossible-value")


def _refuse_straddling(row: DataRow, band: SizeBand, amounts: Sequence[Decimal], shift: Decimal) -> None:
    if inside := [amount for amount in amounts if band.straddles(amount)]:
        raise row.error(
            "From",
            f"this band has claims on both sides of the level {inside[0]:,}. Divide it at {inside[0] - shift:,}",
            code="band-across-level",
        )
