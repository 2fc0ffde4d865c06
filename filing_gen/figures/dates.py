"""Dates as figures, so that a new trend date moves every period in the workbook too."""

import calendar
from datetime import date
from decimal import Decimal

from .figure import Figure, Operand, apply
from .formats import DATE, date_to_serial, serial_to_date
from .operations import ARITHMETIC, PRODUCT, Operation


def _add_months(serial: Decimal, months: Decimal) -> Decimal:
    day = serial_to_date(serial)
    year, month = divmod(day.year * 12 + day.month - 1 + int(months), 12)
    return date_to_serial(date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1])))


def _years_between(start: Decimal, end: Decimal) -> Decimal:
    first, last = serial_to_date(start), serial_to_date(end)
    days = (last.year - first.year) * 360 + (last.month - first.month) * 30 + min(last.day, 30) - min(first.day, 30)
    return ARITHMETIC.divide(days, 360)


_ADD_MONTHS = Operation("add months", _add_months, "EDATE({0},{1})")
_YEARS_BETWEEN = Operation("years between", _years_between, "DAYS360({0},{1},TRUE)/360", PRODUCT)


def date_figure(day: date) -> Figure:
    """A date that labels the data, such as a year's end, as a constant."""
    return Figure(date_to_serial(day), format=DATE)


def add_months(day: Figure, months: Operand) -> Figure:
    """EDATE: the same day of a later month, or that month's last day."""
    later = apply(_ADD_MONTHS, day, months)
    later.format = DATE
    return later


def years_between(start: Figure, end: Figure) -> Figure:
    """The years from one date to another, in months of 30 days, so that a quarter is always 0.25."""
    return apply(_YEARS_BETWEEN, start, end)
