"""Dates in an order that is impossible, or unlikely."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date

from filing_gen.figures import Figure

from .errors import InputError
from .filing import Filing
from .settings import FilingSettings
from .triangles import read_triangle

YEAR_ENDING = "Year ending"
LONGEST_TREND_YEARS = 5


def date_problems(filing: Filing[FilingSettings]) -> Iterator[str]:
    settings = filing.settings
    ends = _latest_years(filing)
    if ends:
        file = max(ends, key=ends.__getitem__)
        for key, day in (("trend_date", settings.trend_date), ("date", settings.date)):
            if day.day < ends[file]:
                yield _problem(key, day, f"after the data: {file} has a year ending {ends[file]}")
    valued: Figure | None = getattr(settings, "evaluation_date", None)
    if valued and valued.day > settings.date.day:
        yield _problem("evaluation_date", valued, f"no later than the filing's date, {settings.date.day}")


def date_warnings(filing: Filing[FilingSettings]) -> Iterator[str]:
    settings = filing.settings
    effective, trend = settings.effective_date, settings.trend_date
    if effective and effective.day < settings.date.day and not filing.is_amended:
        yield f"{effective.source}: effective_date, {effective}, is before the filing's date, {settings.date}."
    if trend.day < settings.date.day and not filing.is_amended:
        yield f"{trend.source}: trend_date, {trend}, is before the filing's date, {settings.date}."
    latest = max(_latest_years(filing).values(), default=trend.day)
    if (trend.day - latest).days > LONGEST_TREND_YEARS * 366:
        yield f"{trend.source}: trend_date, {trend}, is over {LONGEST_TREND_YEARS} years after the latest data."


def _problem(key: str, day: Figure, expected: str) -> str:
    return f"{day.source}: {key}: found {day.day}, expected a date {expected}"


def _latest_years(filing: Filing[FilingSettings]) -> dict[str, date]:
    """The last year ending in each table of data that is renewed yearly."""
    ends = {}
    for name, table in filing.files.read.items():
        spec = filing.files.specs.get(name)
        with suppress(InputError):  # Reported with the table's other problems.
            if spec and spec.is_triangle:
                ends[table.file] = max(read_triangle(table))
            elif spec and spec.yearly and YEAR_ENDING in spec.columns:
                ends[table.file] = max(row.date(YEAR_ENDING) for row in table.rows)
    return ends
