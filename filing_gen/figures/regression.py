"""Least-squares lines, through the spreadsheet's own SLOPE, INTERCEPT and RSQ."""

from collections.abc import Sequence
from decimal import Decimal, localcontext

from .figure import Figure, Operand, apply
from .operations import ARITHMETIC, Operation


def _line(values: Sequence[Decimal]) -> tuple[Decimal, Decimal, Decimal]:
    count = len(values) // 2
    ys, xs = values[:count], values[count:]
    with localcontext(ARITHMETIC):
        mean_y, mean_x = sum(ys, Decimal(0)) / count, sum(xs, Decimal(0)) / count
        xy = sum(((x - mean_x) * (y - mean_y) for x, y in zip(xs, ys, strict=True)), Decimal(0))
        xx = sum(((x - mean_x) ** 2 for x in xs), Decimal(0))
        yy = sum(((y - mean_y) ** 2 for y in ys), Decimal(0))
        return xy / xx, mean_y - xy / xx * mean_x, xy * xy / (xx * yy) if yy else Decimal(1)


_SLOPE = Operation("slope", lambda *values: _line(values)[0], "SLOPE({0},{1})", series=2)
_INTERCEPT = Operation("intercept", lambda *values: _line(values)[1], "INTERCEPT({0},{1})", series=2)
# A flat series is fitted perfectly, but RSQ calls it a division by zero.
_R_SQUARED = Operation("R squared", lambda *values: _line(values)[2], "IFERROR(RSQ({0},{1}),1)", series=2)


def slope(ys: Sequence[Operand], xs: Sequence[Operand]) -> Figure:
    """The slope of the least-squares line."""
    return apply(_SLOPE, *ys, *xs)


def intercept(ys: Sequence[Operand], xs: Sequence[Operand]) -> Figure:
    """The least-squares line's value at 0."""
    return apply(_INTERCEPT, *ys, *xs)


def r_squared(ys: Sequence[Operand], xs: Sequence[Operand]) -> Figure:
    """The share of the variance that the least-squares line explains."""
    return apply(_R_SQUARED, *ys, *xs)
