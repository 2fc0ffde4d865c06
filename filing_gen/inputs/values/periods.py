"""Years, half-years, quarters and months as people label them: 2015, 2017H1, 2017Q1, Mar-17."""

import calendar
import re
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from filing_gen.figures import part_of

from .dates import MONTH_NUMBERS, YEARS, full_year

# Schedule P has the number of its line before each year.
_YEAR = re.compile(r"(?:[a-z]{2} ?|[0-9]{1,2}\. +)?([0-9]{4})(?:[.,]0+)?\**")
_PARTS = (
    re.compile(r"(?P<year>[0-9]{4})[ ._/:-]*(?P<kind>q|qtr|h|s) ?(?P<part>[1-4])"),
    re.compile(r"(?P<kind>q|qtr|h|s) ?(?P<part>[1-4])[ ._/'-]*(?P<year>[0-9]{4}|[0-9]{2})"),
    re.compile(r"(?P<part>[1-4]) ?(?P<kind>q|h)[ ._/'-]*(?P<year>[0-9]{4}|[0-9]{2})"),
)
_MONTHS = (
    re.compile(r"(?P<year>[0-9]{4})(?:[-/m](?=[0-9])|(?=[0-9]{2}))(?P<month>[0-9]{1,2})"),
    re.compile(r"(?P<month>[0-9]{1,2})[-/](?P<year>[0-9]{4})"),
    re.compile(r"(?P<month>[a-z]{3,9})[ .,/'-]*(?P<year>[0-9]{4}|[0-9]{2})"),
    re.compile(r"(?P<year>[0-9]{4})[ -]?(?P<month>[a-z]{3,9})"),
)


@dataclass(frozen=True)
class Period:
    """What a label names: its last day and its length in months. A plain date has no length."""

    end: date
    months: int = 0


def month_number(day: date) -> int:
    """Months counted from a fixed start, so that they can be subtracted."""
    return day.year * 12 + day.month - 1


def closing_month(day: date) -> int:
    """The `month_number` at whose end a valuation is made. The first of a month is the close of the month before."""
    return month_number(day) - 1 if day.day == 1 else month_number(day)


def month_end(number: int) -> date:
    """The last day of the month that has this `month_number`."""
    year, month = divmod(number, 12)
    return date(year, month + 1, calendar.monthrange(year, month + 1)[1])


def whole_year_end(days: Collection[date]) -> date:
    """A day on which whole years end, where the last of `days` may end a part. A lone part is of a calendar year."""
    return sorted(days)[-2] if len(days) > 1 else date(max(days).year, 12, 31)


def year_through(day: date, year_end: date) -> date:
    """The year, or the part of one, that stops in the month of `day`, where whole years end as `year_end` does."""
    if not (months := (day.month - year_end.month) % 12):
        return day
    year = day.year if day.month < year_end.month else day.year + 1
    return part_of(date(year, year_end.month, min(year_end.day, 28) if year_end.month == 2 else year_end.day), months)


@lru_cache(maxsize=4096)
def period_in(text: str, year_end: tuple[int, int] = (12, 31)) -> Period | None:
    """The period that text names, or None. A bare year ends on the month and day `year_end`."""
    text = text[:30].lower().removeprefix("'")
    if (match := _YEAR.fullmatch(text)) and int(match[1]) in YEARS:
        month, day = year_end
        return Period(date(int(match[1]), month, min(day, 28) if month == 2 else day), 12)
    for pattern in (*_PARTS, *_MONTHS):
        if match := pattern.fullmatch(text):
            if pattern in _PARTS:
                months = 3 if match["kind"].startswith("q") else 6
                month = months * int(match["part"])
            else:
                months = 1
                month = int(match["month"]) if match["month"].isdigit() else MONTH_NUMBERS.get(match["month"], 0)
            if 1 <= month <= 12 and (year := full_year(match["year"])) in YEARS:
                return Period(month_end(year * 12 + month - 1), months)
    return None
