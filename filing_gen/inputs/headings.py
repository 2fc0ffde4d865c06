"""Which cells look like a table's headings, so that they can be told from a title above them."""

import re
from collections.abc import Sequence

from .schema import TableSpec, heading_key

_AGE = re.compile(
    r"(?:(?:age|at|dev|development|months?|m)[ _:]*)?([0-9]{1,3})(?:[.,]0+)?"
    r"[ _-]*(?:(months?|mos?|mths?|m)|(years?|yrs?))?\.?",
    re.IGNORECASE,
)
_YEAR_OR_DATE = re.compile(r".*\d{4}.*|\d+([-/.])\w+\1\d+")
AGE_HEADING = re.compile(
    r"(dev(elopment)?|evaluation)?(age|lag|maturity|months?|period)(in|of)?(months|dev\w*)?|dev(elopment)?"
)
VALUATION_HEADING = re.compile(r"(e?valuation|evaluated|valued)(date|asof|at)?|asof(date)?")
YEAR_HEADING = re.compile(
    r"(accident|policy|loss|report|calendar|fiscal|origin|underwriting)*(year|yr)(end(ing|ed)?)?(date)?"
    r"|origin(period|date)?|(accident)?periodend(ing)?|ay|py|aye"
)


def age_in(text: str) -> int | None:
    """The months in 15, "15 Months" or "2 years"."""
    match = _AGE.fullmatch(text)
    return int(match[1]) * (12 if match[3] else 1) if match else None


def count_headings(cells: Sequence[str], spec: TableSpec | None) -> int:
    """How many of a row's cells are headings that the table should have."""
    if spec is None:
        return 0
    if not spec.is_triangle:
        return sum(heading_key(cell) in spec.headings for cell in cells)
    # Small amounts look like ages, but their row has a year in it.
    if any(_YEAR_OR_DATE.fullmatch(cell) for cell in cells):
        return 0
    words = sum(bool(YEAR_HEADING.fullmatch(key) or AGE_HEADING.fullmatch(key)) for key in map(heading_key, cells))
    return words + 2 * sum(bool(age_in(cell)) for cell in cells)
