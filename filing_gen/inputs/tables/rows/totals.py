"""What marks a row as a total, in a table of any size: its label, and its arithmetic."""

import re
from collections.abc import Sequence
from decimal import Decimal

from filing_gen.inputs.tables.account.record import A_TOTAL

__all__ = ["A_TOTAL", "TOTAL_LABEL", "adds_up", "is_sum", "is_total_label", "may_mean_total", "says_total"]

TOTAL_LABEL = r"(?i)((grand|statewide|overall|state|sub)[ -]?)?(totals?|sum)( all( years)?)?:?|all years:?"
_SURELY = re.compile(TOTAL_LABEL)
_PROBABLY = re.compile(r"\b(sub-?)?totals?\b|^sum of\b", re.IGNORECASE)
_POSSIBLY = re.compile(
    r"all(?! others?\b)\b.*|.*\b(combined|overall|statewide|countrywide|aggregate|tot|ttl)\b.*"
    r"|_all_|\(all\)",
    re.IGNORECASE,
)


def is_total_label(text: str) -> bool:
    """Whether a cell can only be the label of a total."""
    return bool(_SURELY.fullmatch(text))


def says_total(text: str) -> bool:
    """Whether a label has the word in it, as "2019 Total" and "Total expenses" do."""
    return is_total_label(text) or bool(_PROBABLY.search(text))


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
