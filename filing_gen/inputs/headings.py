"""Which cells look like a table's headings, so that they can be told from a title above them."""

import re
from collections.abc import Callable

from .schema import TableSpec, heading_key

_AGE = re.compile(
    r"(?:(?:age|at|dev|development|months?|m)[ _:]*)?([0-9]{1,3})(?:[.,]0+)?"
    r"[ _-]*(?:(months?|mos?|mths?|m)|(years?|yrs?))?\.?",
    re.IGNORECASE,
)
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


def _is_triangle_heading(text: str) -> bool:
    key = heading_key(text)
    return bool(age_in(text) or YEAR_HEADING.fullmatch(key) or AGE_HEADING.fullmatch(key))


def heading_test(spec: TableSpec | None) -> Callable[[str], bool]:
    if spec and spec.is_triangle:
        return _is_triangle_heading
    known = spec.headings if spec else {}
    return lambda text: bool(known) and heading_key(text) in known
