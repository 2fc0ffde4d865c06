"""Triangles by half-year or quarter, whose periods are developed one by one and then added into years."""

from collections.abc import Sequence
from datetime import date

from filing_gen.document import Table
from filing_gen.document.columns import Columns
from filing_gen.figures import FACTOR, Figure, Format, Scope, last_day, months_in
from filing_gen.inputs import InputError
from filing_gen.methods.by_year import ByYear, added_into_years, name_years, periods_in
from filing_gen.methods.development import PERIOD_NAMES, period_months
from filing_gen.methods.ultimates import Emerged, Periods

from ..settings import IN_SETTINGS
from .chain_ladder import Developed


def has_periods(pattern: Developed | None) -> bool:
    """Whether a triangle's rows are shorter than years."""
    return pattern is not None and period_months(pattern.triangle) < 12


def periods_of(pattern: Developed, years: Sequence[date]) -> list[date]:
    """The triangle's periods that make up the years. A year that they do not fill is refused."""
    months, found = period_months(pattern.triangle), []
    for year in years:
        own = periods_in(year, pattern.triangle)
        if len(own) * months != months_in(year) or own[-1].month != last_day(year).month:
            raise InputError(
                f"the triangle's {PERIOD_NAMES[months]}s do not make up the {months_in(year)} months of experience "
                f"that end on {last_day(year)}",
                code="year-not-in-triangle",
                source=IN_SETTINGS,
                key="triangle_period",
            )
        found += own
    return found


def emerged_by_period(
    scope: Scope, pattern: Developed, basis: str, years: Sequence[date], *, given: ByYear, format: Format
) -> Emerged:
    """Each year's amount to date, unless it is `given`, and the factor that its periods come to together.

    Ids are latest.<year> and development.<year>, and the same and ultimate.<period> below period.
    """
    at, ends = scope("period"), periods_of(pattern, years)
    latest = name_years(at, "latest", pattern.latest(ends), "to date", format, is_rounded=False)
    factors = name_years(at, "development", pattern.factors(ends), "development factor", FACTOR)
    developed = {end: latest[end] * factors[end] for end in ends}
    developed = name_years(at, "ultimate", developed, "developed", format, is_rounded=False)
    to_date, ultimates = added_into_years(latest, years), added_into_years(developed, years)
    together = {year: _ratio(ultimates[year], to_date[year], factors[periods_in(year, ends)[-1]]) for year in years}
    return Emerged(
        basis,
        given or name_years(scope, "latest", to_date, "to date", format, is_rounded=False),
        name_years(scope, "development", together, "development factor", FACTOR, is_rounded=False),
        Periods(latest, factors, developed),
    )


def _ratio(ultimate: Figure, to_date: Figure, otherwise: Figure) -> Figure:
    return ultimate / to_date if to_date.value else otherwise


def period_tables(emerged: Emerged, label: str) -> list[Table]:
    """The table that takes periods to ultimate and adds them into years; nothing for a triangle of years."""
    if not (periods := emerged.periods):
        return []
    table = Columns(periods.amounts, "Period ending")
    table.add("latest", label, periods.amounts)
    table.add("factor", "Factor to ultimate", periods.factors)
    table.add("ultimate", "Developed", periods.ultimates, formula=True)
    note = f"The sum of {table.numbers['ultimate']} over the sum of {table.numbers['latest']}, for the year's periods."
    table.add("year", "Factor of the year", {last_day(year): each for year, each in emerged.factors.items()}, note=note)
    return [table.table("From periods to years")]
