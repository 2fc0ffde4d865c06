"""Dates in an order that is impossible, or unlikely."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date

from filing_gen.figures import Figure, Finding
from filing_gen.inputs.errors import InputError
from filing_gen.inputs.filing import Filing
from filing_gen.inputs.schema import TableSpec
from filing_gen.inputs.settings.common import FilingSettings
from filing_gen.inputs.settings.triangle_source import triangle_request
from filing_gen.inputs.tables.triangles import read_triangle
from filing_gen.inputs.values.periods import month_number

YEAR_ENDING = "Year ending"
LONGEST_TREND_YEARS = 5
OLDEST_DATA_YEARS = 2
LONGEST_LEAD_MONTHS = 18
_A_YEAR_OUT = 11


def date_problems(filing: Filing[FilingSettings]) -> Iterator[Finding]:
    """Dates that cannot be right beside each other or the data."""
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
    if valued and (losses := _latest_years(filing, holds_amounts)):
        file = max(losses, key=losses.__getitem__)
        if valued.day < losses[file]:
            yield _problem("evaluation_date", valued, f"after the data: {file} has a year ending {losses[file]}")


def date_warnings(filing: Filing[FilingSettings]) -> Iterator[Finding]:
    """Dates that a reviewer would query."""
    settings = filing.settings
    effective, trend = settings.effective_date, settings.trend_date
    if effective and effective.day < settings.date.day and not filing.is_amended:
        yield Finding.warning(
            f"effective_date, {effective}, is before the filing's date, {settings.date}.",
            code="date-before-filing",
            source=effective.source,
            values=[effective, settings.date],
        )
    if (renewal := settings.renewal_date) and not 0 <= (renewal.day - (effective or trend).day).days <= 366:
        yield Finding.warning(
            f"renewal_date, {renewal}, is not in the year from the date for new business, {effective or trend}.",
            code="unusual-renewal-date",
            source=renewal.source,
            values=[renewal, effective or trend],
        )
    if trend is not effective and trend.day < settings.date.day and not filing.is_amended:
        yield Finding.warning(
            f"trend_date, {trend}, is before the filing's date, {settings.date}.",
            code="date-before-filing",
            source=trend.source,
            values=[trend, settings.date],
        )
    if not filing.is_amended:
        yield from _far_trend_date(settings)
    yield from _not_yet_past(filing)
    latest = max(_latest_years(filing).values(), default=trend.day)
    if (trend.day - latest).days > LONGEST_TREND_YEARS * 366:
        yield Finding.warning(
            f"trend_date, {trend}, is over {LONGEST_TREND_YEARS} years after the latest data.",
            code="long-trend-period",
            source=trend.source,
            values=[trend, latest],
        )
    developed = max(_latest_years(filing, lambda spec: spec.is_triangle).values(), default=settings.date.day)
    # A filing that records its roll-forward has each old table named instead.
    is_named = bool(settings.started_from and settings.started_from.last_years)
    if (settings.date.day - developed).days > OLDEST_DATA_YEARS * 366 and not (filing.is_amended or is_named):
        yield (
            Finding.warning(
                f"date, {settings.date}, is over {OLDEST_DATA_YEARS} years after the latest "
                f"accident year, which ends {developed:%m/%d/%Y}. Has the data been renewed?",
                code="old-data",
                source=settings.date.source,
                values=[settings.date, developed],
            )
        )


def _far_trend_date(settings: FilingSettings) -> Iterator[Finding]:
    """A trend date that may have a mistyped year, which would move every trend factor."""
    effective, trend = settings.effective_date, settings.trend_date
    months = month_number(trend.day) - month_number((effective or settings.date).day)
    if effective and abs(months) >= _A_YEAR_OUT and min(effective.day, trend.day) >= settings.date.day:
        side = "after" if months > 0 else "before"
        yield Finding.warning(
            f"trend_date, {trend}, is {abs(months)} months {side} effective_date, {effective}.",
            code="far-trend-date",
            source=trend.source,
            values=[trend, effective],
        )
    elif not effective and months > LONGEST_LEAD_MONTHS:
        yield Finding.warning(
            f"trend_date, {trend}, is {months} months after the filing's date, {settings.date}.",
            code="far-trend-date",
            source=trend.source,
            values=[trend, settings.date],
        )


def _not_yet_past(filing: Filing[FilingSettings]) -> Iterator[Finding]:
    start = (filing.settings.effective_date or filing.settings.trend_date).day
    for name, table in filing.tables_read.items():
        spec = filing.files.specs.get(name)
        for column in (column for column, kind in spec.columns.items() if kind.is_past) if spec else ():
            for row in table.rows:
                if row.has(column) and (day := row.date(column)) >= start:
                    yield (
                        Finding.warning(
                            f"the change of {day:%m/%d/%Y} is taken as made already, but this "
                            f"revision starts on {start:%m/%d/%Y}.",
                            code="future-rate-change",
                            source=row.source(column),
                            values=[name, column, day, start],
                        )
                    )


def holds_amounts(spec: TableSpec) -> bool:
    """Whether a table is of losses or loss costs. A price index is not, and may run past the valuation."""
    return spec.is_triangle or any(kind.form == "amount" for kind in spec.columns.values())


def _problem(key: str, day: Figure, expected: str) -> Finding:
    return Finding.problem(
        f"found {day.day}, expected a date {expected}", code="impossible-date", source=day.source, key=key
    )


def _latest_years(
    filing: Filing[FilingSettings], among: Callable[[TableSpec], bool] = lambda _: True
) -> dict[str, date]:
    """The last year ending in each table of data that is renewed yearly."""
    ends, request = {}, triangle_request(filing.files.written, "")
    valued = request.evaluation_date if request.part_year else None
    for name, table in filing.files.read.items():
        spec = filing.files.specs.get(name)
        if spec is None or not among(spec):
            continue
        with suppress(InputError):  # Reported with the table's other problems.
            if spec.is_triangle:
                ends[table.file] = max(read_triangle(table))
            elif spec.yearly and YEAR_ENDING in spec.columns:
                ends[table.file] = max(row.date(YEAR_ENDING) for row in table.rows)
        # A year that is still running has amounts only as far as it is valued.
        if valued and holds_amounts(spec) and 0 < (ends.get(table.file, valued) - valued).days < 365:
            ends[table.file] = valued
    return ends
