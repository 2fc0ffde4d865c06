"""A development triangle from a table of any layout, or from claim transactions.

`columns` finds what each column is for, `selection` the rows, `calendar` their origins and ages, and `claims` sums
claim rows. `shape` and `valuation` check the result, and `reading` runs them in order. `premium` draws a second
column from the same rows.
"""

from .premium import draw_premium
from .reading import read_triangle
from .valuation import valuation_warnings

__all__ = ["draw_premium", "read_triangle", "valuation_warnings"]
