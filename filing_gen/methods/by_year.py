"""Figures by year."""

from collections.abc import Mapping
from datetime import date

from filing_gen.figures import Figure, Format, Scope

ByYear = Mapping[date, Figure]
"""Figures by the day on which each year ends."""


def name_years(
    scope: Scope, key: str, figures: ByYear, label: str, format: Format, *, kind: str = ""
) -> dict[date, Figure]:
    """A result for each year, carried as the scope rounds. Ids are <key>.<year>."""
    return {
        year: scope.rounded(f"{key}.{year.year}", figure, f"{label}, {year.year}", format, kind=kind)
        for year, figure in figures.items()
    }
