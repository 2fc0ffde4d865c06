"""A year of experience that stops early, and the span of any year."""

from datetime import date, timedelta
from typing import Any

from .figure import Figure


class PartYear(date):
    """The day on which a year will end, of which only the first `months` are in the experience.

    It equals the plain date, so the part has its whole year's ids, and finds its row in a triangle.

    >>> year = part_of(date(2018, 12, 31), 6)
    >>> year == date(2018, 12, 31), months_in(year), last_day(year)
    (True, 6, datetime.date(2018, 6, 30))
    """

    months = 12

    def __reduce__(self) -> tuple[Any, ...]:
        return part_of, (date(self.year, self.month, self.day), self.months)


def part_of(year: date, months: int) -> date:
    """The first so many months of the year that ends on a day. All twelve are the plain date."""
    if months == 12:
        return date(year.year, year.month, year.day)
    part = PartYear(year.year, year.month, year.day)
    part.months = months
    return part


def months_in(year: date) -> int:
    """How many months of a year are in the experience."""
    return year.months if isinstance(year, PartYear) else 12


def is_part(year: date) -> bool:
    """Whether a year's experience stops early."""
    return months_in(year) < 12


def last_day(year: date) -> date:
    """The day on which a year's experience stops."""
    if not is_part(year):
        return year
    years, month = divmod(year.month + months_in(year), 12)
    return date(year.year - 1 + years, month + 1, 1) - timedelta(days=1)


def annualized(amount: Figure, year: date) -> Figure:
    """A year's premium or exposure at the rate of twelve months, unnamed if the year is a part."""
    return amount * 12 / months_in(year) if is_part(year) else amount
