"""Figures by year."""

from collections.abc import Collection, Iterable, Mapping
from datetime import date

from filing_gen.figures import Figure, Format, Scope, last_day, total

ByYear = Mapping[date, Figure]
"""Figures by the day on which each year ends."""


def origin_key(ends: Collection[date], end: date) -> str:
    """A row in an id: its year, with the month where the rows are quarters or half-years."""
    is_yearly = len({other.year for other in ends}) == len(ends)
    return str(end.year) if is_yearly else f"{end:%Y_%m}"


def name_years(
    scope: Scope, key: str, figures: ByYear, label: str, format: Format, *, kind: str = "", is_rounded: bool = True
) -> dict[date, Figure]:
    """A result for each year, carried as the scope rounds, or else in full. Ids are <key>.<year>."""
    named = {}
    for year, figure in figures.items():
        row = origin_key(figures, year)
        id = f"{key}.{row}"
        words = f"{label}, {row}" if row.isdigit() else f"{label}, period ending {year:%m/%d/%Y}"
        named[year] = (
            scope.rounded(id, figure, words, format, kind=kind) if is_rounded else scope.put(id, figure, words, format)
        )
    return named


def periods_in(year: date, ends: Iterable[date]) -> list[date]:
    """Those of the half-years or quarters that belong to a year's experience."""
    return [end for end in ends if (end.year + 1, end.month) > (year.year, year.month) and end <= last_day(year)]


def added_into_years(amounts: ByYear, years: Iterable[date]) -> dict[date, Figure]:
    """The amounts of half-years or quarters, added into years and unnamed."""
    return {year: total(amounts[end] for end in periods_in(year, amounts)) for year in years}
