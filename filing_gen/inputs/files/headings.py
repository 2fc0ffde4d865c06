"""Which cells look like a table's headings, so that they can be told from a title above them."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise

from filing_gen.inputs.schema import TableSpec, heading_key
from filing_gen.inputs.values.dates import parse_date
from filing_gen.inputs.values.periods import Period, period_in

# R puts X before a heading that starts with a digit, and SAS an underscore.
EXPORT_PREFIX = re.compile(r"^[X_](?=[0-9])")
_AGE = re.compile(
    r"(?:(?:age|at|@|col|d|dev|development|dev(?:elopment)?[ _.]?(?:lag|year)|lag|dy|"
    r"months?|m|x|values?|amount|paid|incurred|loss(?:es)?|year|yr|)[ _:.]*)"
    r"([0-9]{1,3})(?:[.,]0+)?[ _.-]*(?:(months?|mos?|mths?|m)|(years?|yrs?))?\.?",
    re.IGNORECASE,
)
_YEAR_OR_DATE = re.compile(r".*\d{4}.*|\d+([-/.])\w+\1\d+")
_LENGTH = "(year|yr|halfyear|half|quarter|qtr|month|period)"
AGE_HEADING = re.compile(
    r"(dev(elopment)?|evaluation)?(age|lag|maturity|months?|period)(in|of)?(months|years|quarters|dev\w*)?"
    rf"|dev(elopment)?{_LENGTH}?|dy"
)
VALUATION_HEADING = re.compile(
    rf"(e?valuation|evaluated|valued|eval|val|development)(date|dt|asof|at|{_LENGTH})?(end(ing)?)?|as(of|at)(date)?"
    rf"|(calendar|cal|statement|asof){_LENGTH}|cy"
)
TRANSACTION_HEADING = re.compile(
    r"(transaction|trans|txn|payment|paid|booking|booked|accounting|posting)(date|dt)|dateof(transaction|payment)"
    r"|datepaid"
)
ORIGIN_HEADING = re.compile(
    r"(accident|acc|policy|loss|report|calendar|fiscal|origin|underwriting|uw)*(year|yr|halfyear|half|quarter|qtr)"
    r"(end(ing|ed)?|start(ing)?|beginning)?(date)?|origin(period|date|month)?|(accident)?periodend(ing)?"
    r"|(accident|acc|loss|occurrence)(date|dt|period|month)|dateof(accident|loss|occurrence)|dol|ay|py|aye|aq|uwy"
    r"|years?inwhich\w+"
)
CLAIM_HEADING = re.compile(r"(claim|clm|occurrence)(id|no|num|nbr|number|ref|reference|key)?")
_AS_OF = re.compile(r"^(valued )?(as of|as at|at|@) ?", re.IGNORECASE)
_ROW_OF_AMOUNTS = re.compile(r"\b(prior|totals?)\b", re.IGNORECASE)
_ENDING = re.compile(r".*end(ing|ed)?(date)?")


def says_ending(heading: str) -> bool:
    """Whether a column's dates are the ends of periods, as those of Year ending are."""
    return bool(_ENDING.fullmatch(heading_key(heading)))


@lru_cache(maxsize=4096)
def age_in(text: str) -> int | None:
    """The number in 15, "15 Months" or X15, and the months in "2 years"."""
    match = _AGE.fullmatch(text)
    return int(match[1]) * (12 if match[3] else 1) if match else None


def valuation_in(heading: str, year_end: tuple[int, int] = (12, 31)) -> Period | None:
    """The period or date that heads a column, where valuations run across the top."""
    text = _AS_OF.sub("", EXPORT_PREFIX.sub("", heading))
    if period := period_in(text, year_end):
        return period
    for day_first in (False, True):
        with suppress(ValueError):
            # Five digits alone are likelier an amount than one of Excel's dates.
            return Period(parse_date(text, day_first)) if len(text) > 5 else None
    return None


def count_headings(cells: Sequence[str], spec: TableSpec | None) -> int:
    """How many of a row's cells are headings that the table should have."""
    if spec is None:
        return 0
    if not spec.is_triangle:
        return sum(heading_key(cell) in spec.headings for cell in cells)
    return _triangle_headings(cells)


def _triangle_headings(cells: Sequence[str]) -> int:
    """A score for how like a triangle's headings a row is. The row with the highest is taken for them."""
    # Most rows hold an amount, which settles it without trying to read each cell as a date.
    if any(len(cell) > 3 and cell.isdecimal() and not valuation_in(cell) for cell in cells):
        return 0
    origins, others = (
        _matches(cells, ORIGIN_HEADING),
        _matches(cells, AGE_HEADING, VALUATION_HEADING, TRANSACTION_HEADING),
    )
    valuations = [period.end for cell in cells if (period := valuation_in(cell))]
    if len(valuations) > 1 and all(0 < abs((b - a).days) <= 366 for a, b in pairwise(valuations)):
        return _valuation_headings(cells, origins, len(valuations))
    if origins and others and not any(cell[:1].isdigit() for cell in cells):
        return 2 * len(cells)
    if valuations or _is_row_of_amounts(cells, has_origin_heading=origins > 0):
        return 0
    return origins + others + 2 * len({age_in(cell) for cell in cells} - {None})


def _matches(cells: Sequence[str], *headings: re.Pattern[str]) -> int:
    """How many of the cells are one of these headings."""
    return sum(any(heading.fullmatch(heading_key(cell)) for heading in headings) for cell in cells)


def _valuation_headings(cells: Sequence[str], origins: int, valuations: int) -> int:
    """The score of a row that has valuations running across it."""
    if any(re.search(r"\d", cell) and not valuation_in(cell) for cell in cells):
        return 0
    # Schedule P numbers its columns, two more than its valuations, in the row above, which must score less.
    lead = 5 if valuations > 3 else 0
    return origins + 2 * valuations + lead


def _is_row_of_amounts(cells: Sequence[str], *, has_origin_heading: bool) -> bool:
    """Whether a row's small numbers are amounts and not ages: it has a year in it, or is of prior years or totals."""
    if any(_YEAR_OR_DATE.fullmatch(cell) for cell in cells):
        return True
    is_labelled = any(map(_ROW_OF_AMOUNTS.search, cells[:2]))
    return is_labelled and not has_origin_heading and all(map(str.isdigit, cells[2:]))
