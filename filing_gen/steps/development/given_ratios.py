"""Link ratios that come without a triangle: from a table of them, or from the settings alone."""

import re
from dataclasses import replace
from itertools import pairwise

from filing_gen.figures import FACTOR, Scope, Source
from filing_gen.figures.source import keyed
from filing_gen.inputs import DataTable, InputError
from filing_gen.inputs.schema import Steady, measured, or_empty
from filing_gen.inputs.tables.required import positive
from filing_gen.methods.development import LinkRatios
from filing_gen.steps.yearly import YearTable

from ..settings import IN_SETTINGS
from .chain_ladder import name_averages, with_precision
from .settings import LINK, DevelopmentSettings

LINK_RATIO = replace(or_empty(measured(LINK)), steady=Steady(swing=2), settles=True)
"""The kind of a column of given link ratios."""


def read_link_ratios(scope: Scope, table: DataTable, settings: DevelopmentSettings) -> LinkRatios:
    """A table of link ratios by year and age, averaged. Ids are ratio.<year>.<age> and average.<age>."""
    average = settings.averaging
    if average.by_volume:
        raise table.error(
            "link ratios have no volume to weight them: set development.average, as to simple", code="no-volume"
        )
    headings = _headings_by_age(table)
    ages = _with_last_age(sorted(headings), Source(table.file))
    ratios = {
        year: {
            age: scope.put(
                f"ratio.{year.year}.{age}",
                positive(row, headings[age]),
                f"link ratio {later}:{age}, year ending {year:%m/%d/%Y}",
                FACTOR,
            )
            for age, later in pairwise(ages)
            if row.has(headings[age])
        }
        for year, row in YearTable(table).rows.items()
    }
    links = LinkRatios({}, ages, ratios, {}, average)
    return replace(links, averages=name_averages(with_precision(scope, settings), "average", links, average, ages[:-1]))


def no_link_ratios(settings: DevelopmentSettings) -> LinkRatios:
    """Link ratios with only their ages, for a filing that selects every one in `settings.links`."""
    ages = _with_last_age(sorted(settings.links), keyed(IN_SETTINGS, "development.links"))
    return LinkRatios({}, ages, {}, {}, settings.averaging)


def _headings_by_age(table: DataTable) -> dict[int, str]:
    headings: dict[int, str] = {}
    for heading in table.other_columns("Year ending"):
        numbers = [int(number) for number in re.findall(r"\d+", heading)]
        if not 0 < len(numbers) < 3 or "ult" in heading.lower() or min(numbers) in headings:
            raise table.error(
                f"found the heading '{heading}', expected ages such as 12-24. A tail is a setting", code="not-an-age"
            )
        if not any(row.has(heading) for row in table.rows):
            raise table.error(f"the column '{heading}' has no link ratio", code="no-link-ratio")
        headings[min(numbers)] = heading
    if not headings:
        raise table.error("expected a column for each pair of ages, such as 12-24", code="no-link-ratio")
    return headings


def _with_last_age(earlier: list[int], source: Source) -> list[int]:
    steps = {later - age for age, later in pairwise(earlier)} or {12}
    if len(steps) > 1 or min(steps) > 12:
        raise InputError(
            f"found the ages {', '.join(map(str, earlier))}, expected even steps of at most 12 months",
            code="uneven-ages",
            source=source,
        )
    return [*earlier, earlier[-1] + min(steps)]
