"""What marks a row as a total, in a table of any size: its label, and its arithmetic."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from filing_gen.figures import Finding, Source
from filing_gen.inputs.errors import quoted
from filing_gen.inputs.tables.account.record import A_TOTAL

__all__ = [
    "ADDS_UP",
    "A_TOTAL",
    "KEPT",
    "LEFT_OUT",
    "NEARLY_ADDS_UP",
    "NUMBER_SAYS_TOTAL",
    "SAYS_TOTAL",
    "TOTAL_LABEL",
    "adds_up",
    "doubtful_total",
    "is_sum",
    "is_total_label",
    "may_mean_total",
    "says_total",
]

TOTAL_LABEL = r"(?i)((grand|statewide|overall|state|sub)[ -]?)?(totals?|sum)( all( years)?)?:?|all years:?"
_SURELY = re.compile(TOTAL_LABEL)
SAYS_TOTAL = rf"(?i)\b(sub-?)?totals?\b|^sum of\b|^({TOTAL_LABEL.removeprefix('(?i)')})$"
"""A label with the word in it, as a pattern that SQL can use too."""
NUMBER_SAYS_TOTAL = rf"{SAYS_TOTAL}|[ _](sum|tot|ttl|combined|aggregate)[.:]?$|^(sum|all) [a-z]+\b"
"""The same in place of a policy or claim number. "Lump sum" may be a category, but "Class 5 sum" is no policy."""
_PROBABLY = re.compile(SAYS_TOTAL)
_POSSIBLY = re.compile(
    r"all(?! others?\b)\b.*|.*\b(combined|overall|statewide|countrywide|nationwide|multi-?state|aggregate|tot|ttl)\b.*"
    r"|_all_|\(all\)",
    re.IGNORECASE,
)
# What is said of a row whose label and amounts disagree.
LEFT_OUT = "is left out as a total, but is not the sum of the other rows. Is one missing?"
KEPT = "is read like any other, since it is not the sum of other rows. Is it a total?"
ADDS_UP = "is the sum of other rows, and counts beside them. If it is their total, call it Total."
NEARLY_ADDS_UP = "is nearly the sum of the other rows, and counts beside them. If it is their total, call it Total."


def doubtful_total(label: str, text: str, source: Source, numbers: Iterable[Decimal]) -> Finding:
    """The warning about such a row."""
    row = f"the row {quoted(label)}" if label else "this row"
    return Finding.warning(f"{row} {text}", code="doubtful-total", source=source, values=[label, list(numbers)])


def is_total_label(text: str) -> bool:
    """Whether a cell can only be the label of a total."""
    return bool(_SURELY.fullmatch(text))


def says_total(text: str) -> bool:
    """Whether a label has the word in it, as "2019 Total" and "Total expenses" do."""
    return bool(_PROBABLY.search(text))


def may_mean_total(text: str) -> bool:
    """Whether a label would suit a total, as "All classes" and "Countrywide" do too."""
    return says_total(text) or bool(_POSSIBLY.fullmatch(text))


def adds_up(amounts: Sequence[Decimal], sums: Sequence[Decimal], rows: int) -> bool:
    """Whether each of a row's amounts is the sum of so many rows, as nearly as their rounding allows."""
    return any(amounts) and all(is_sum(amount, total, rows) for amount, total in zip(amounts, sums, strict=True))


def is_sum(amount: Decimal, total: Decimal, rows: int) -> bool:
    """The same for one amount."""
    unit = Decimal(1).scaleb(min(int(amount.as_tuple().exponent), 0))
    return abs(amount - total) <= min(unit * (rows + 1) / 2, abs(amount) / 2000)
