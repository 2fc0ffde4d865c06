"""Which points of a series a trend is fitted to: the latest so many, or a range, less any that are left out."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Annotated

from pydantic import BeforeValidator, Field

from filing_gen.document import day_label
from filing_gen.inputs import InputError
from filing_gen.inputs.values.dates import parse_date
from filing_gen.inputs.values.periods import month_number, period_in

from ..settings import IN_SETTINGS

_TO = re.compile(r"\s+(?:to|through|-)\s+|\s*–\s*|(?<=^[0-9]{4})-(?=[0-9]{4}$)|(?<=[QqHh][1-4])-(?=[0-9]{4})")
_EXAMPLE = "2012 to 2018, or 2016-03-31 to 2019-12-31"


def months_of(text: str) -> range:
    """The `month_number` of each month that a year, a quarter, a date, or a range of them, takes in.

    >>> len(months_of("2019")), len(months_of("2018Q3 to 2019")), len(months_of("2005-2006"))
    (12, 18, 24)
    """
    ends = [_months_of_label(label) for label in _TO.split(text.strip(), maxsplit=1)]
    if ends[0].start >= ends[-1].stop:
        raise ValueError(f"found '{text}', expected the earlier end first, as in {_EXAMPLE}")
    return range(ends[0].start, ends[-1].stop)


def _months_of_label(label: str) -> range:
    if period := period_in(label):
        return range(month_number(period.end) - period.months + 1, month_number(period.end) + 1)
    try:
        month = month_number(parse_date(label))
    except ValueError:
        raise ValueError(
            f"found '{label}', expected a year, a quarter or a date, or a range such as {_EXAMPLE}"
        ) from None
    return range(month, month + 1)


def _as_dates(given: object) -> object:
    months_of(str(given))
    return given if isinstance(given, str) else str(given)


def _as_window(given: object) -> object:
    if re.fullmatch(r"\s*-?[0-9]+\s*", str(given)) and int(str(given)) >= 2:
        return int(str(given))
    if not (isinstance(given, str) and _TO.search(given.strip())):
        raise ValueError(f"found '{given}', expected a number of points from 2 up, or a range such as {_EXAMPLE}")
    return _as_dates(given)


WindowSetting = Annotated[int | str, BeforeValidator(_as_window)]
"""A number of latest points, or a range of dates."""
PointsLeftOut = dict[Annotated[str, BeforeValidator(_as_dates)], Annotated[str, Field(min_length=1)]]
"""The reason for each date, or range of dates, that no fit takes."""


@dataclass(frozen=True)
class Window:
    """The `days` that a fit runs over. They are the latest, unless it `is_dated`."""

    days: tuple[date, ...]
    is_dated: bool = False

    @property
    def key(self) -> int | str:
        """Its part of an id: 12, or 2005_12_to_2011_12."""
        return f"{self.days[0]:%Y_%m}_to_{self.days[-1]:%Y_%m}" if self.is_dated else len(self.days)

    @property
    def label(self) -> str:
        """Its row in a table."""
        if self.is_dated:
            return f"{day_label(self.days[0])} to {day_label(self.days[-1])}"
        return f"Latest {len(self.days)} points"

    @property
    def fit_name(self) -> str:
        """The fit to it, as in a chart's legend."""
        return f"fit to {self.label}" if self.is_dated else f"{len(self.days)}-point fit"


@dataclass(frozen=True)
class Choice:
    """What the settings say of one series: the window that gives its trend, and the points left out, by their keys.

    Where its trend `is_selected`, the fit is only shown, and so is not needed of a series that is too short for it.
    """

    fit: int | str | None = None
    left_out: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    is_selected: bool = False

    def needs_fit(self, days: Sequence[date]) -> bool:
        """Whether its window is to be fitted to these points."""
        return bool(self.fit and (not self.is_selected or find_window(self.fit, days)))


def find_window(setting: int | str, days: Sequence[date]) -> Window | None:
    """The points that a setting asks for, or None if the series does not reach that far."""
    if isinstance(setting, int):
        return Window(tuple(days[-setting:])) if setting <= len(days) else None
    months = months_of(setting)
    within = tuple(day for day in days if month_number(day) in months)
    # Quarterly data may start or stop within the year that a range names, but may not lack a whole year of it.
    lacks_year = month_number(days[0]) - 12 in months or month_number(days[-1]) + 12 in months
    return Window(within, is_dated=True) if len(within) > 1 and not lacks_year else None


def points_left_out(choice: Choice, days: Sequence[date], what: str) -> dict[date, str]:
    """The reason for each point that is left out. An entry that names no point is refused."""
    found: dict[date, str] = {}
    for key, entries in choice.left_out.items():
        for text, reason in entries.items():
            months = months_of(text)
            if not (named := [day for day in days if month_number(day) in months]):
                expected = f"one of the points of {what}, which end from {days[0]} to {days[-1]}"
                problem = f"found {text}, expected {expected}"
                raise InputError(problem, code="unknown-year", source=IN_SETTINGS, key=f"trend.{key}")
            found |= dict.fromkeys(named, reason)
    return dict(sorted(found.items()))
