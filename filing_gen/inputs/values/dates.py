"""Dates as people and spreadsheets write them."""

import re
from datetime import date
from decimal import Decimal

from filing_gen.figures.formats import serial_to_date
from filing_gen.inputs.errors import quoted

# Not strptime's, which follow the machine's locale.
_MONTHS = "january february march april may june july august september october november december"
MONTH_NAMES = _MONTHS.split()
MONTH_NUMBERS = {name[:n]: at for at, name in enumerate(MONTH_NAMES, 1) for n in (3, len(name))} | {"sept": 9}
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ")
_TIME = re.compile(r"([ t]|(?<=[a-z]\d{4}):)\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]m)? ?(z|utc|[+-]\d\d(:?\d\d)?)?$")
_YEAR_FIRST = re.compile(r"(\d{4})([-/.]?)(\d\d|(?<=\D)\d(?=\D))\2(\d\d|(?<=\D)\d)")
_YEAR_LAST = re.compile(r"(\d{1,2})([-/.])(\d{1,2})\2(\d{4}|\d\d)")
_MONTH_THEN_DAY = re.compile(r"(?P<month>[a-z]+)\.?[ /-](?P<day>\d{1,2})(st|nd|rd|th)?(, ?|[ /-])(?P<year>\d{4}|\d\d)")
_DAY_THEN_MONTH = re.compile(r"(?P<day>\d{1,2})(st|nd|rd|th)?[ /-]?(?P<month>[a-z]+)\.?,?[ /-]?(?P<year>\d{4}|\d\d)")
# Five digits, so that a year is never taken for one.
_EXCEL_SERIAL = re.compile(r"([1-7]\d{4})([.,]0+)?")
YEARS = range(1900, 2200)
_CENTURY_TURNS = 50


def parse_date(text: str, day_first: bool = False) -> date:
    """The date that text gives. A ValueError says what was found and expected."""
    try:
        day = _read(_bare(text), day_first)
    except (ValueError, KeyError):
        raise ValueError(f"found {quoted(text)}, expected a date that exists, such as 2022-04-01") from None
    if day is None or day.year not in YEARS:
        raise ValueError(f"found {quoted(text)}, expected a date such as 2022-04-01")
    return day


def _bare(text: str) -> str:
    return _TIME.sub("", _WEEKDAY.sub("", text[:60].strip().removeprefix("'").lower()))


def _read(text: str, day_first: bool) -> date | None:
    if match := _YEAR_FIRST.fullmatch(text):
        return date(int(match[1]), int(match[3]), int(match[4]))
    if match := _YEAR_LAST.fullmatch(text):
        month, day = (match[3], match[1]) if day_first else (match[1], match[3])
        return date(full_year(match[4]), int(month), int(day))
    if match := _MONTH_THEN_DAY.fullmatch(text) or _DAY_THEN_MONTH.fullmatch(text):
        return date(full_year(match["year"]), MONTH_NUMBERS[match["month"]], int(match["day"]))
    if match := _EXCEL_SERIAL.fullmatch(text):
        return serial_to_date(Decimal(match[1]))
    return None


def is_serial(text: str) -> bool:
    """Whether a date is written as Excel's count of days."""
    return bool(_EXCEL_SERIAL.fullmatch(text))


def full_year(digits: str) -> int:
    """A year in four digits. Two digits are a year from 1950 to 2049."""
    year = int(digits)
    return year if len(digits) == 4 else year + (2000 if year < _CENTURY_TURNS else 1900)


def day_and_month(text: str) -> tuple[int, str, int] | None:
    """The first two numbers of a date such as 4/1/2022, whose order is a matter of custom, and what parts them."""
    match = _YEAR_LAST.fullmatch(_bare(text))
    return (int(match[1]), match[2], int(match[3])) if match else None
