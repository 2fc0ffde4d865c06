"""External cost indices: current cost factors and loss projection factors."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from itertools import groupby

from filing_gen.figures import (
    DATE,
    FACTOR,
    CalculationError,
    Figure,
    Format,
    Scope,
    average,
    date_figure,
)
from filing_gen.inputs.tables.required import positive
from filing_gen.methods.trend import (
    exponential_fit,
    months_between,
    quarter_midpoint,
    trend_factor,
)
from filing_gen.steps.trend import annual_change, prospective_date
from filing_gen.steps.yearly import calendar_years

from ..settings import PropertyFiling
from ..terms import BUILDINGS, CONTENTS, FINE_FACTOR, PARTS, TIME_ELEMENT, part_scope

INDEX_FORMATS = {BUILDINGS: Format(1), CONTENTS: Format(1), TIME_ELEMENT: FACTOR}
FINE_CHANGE = Format(2, percent=True, signed=True)
MONTHS = Format(1)


@dataclass(frozen=True)
class CostFactors:
    """The factors from each year to an index's latest quarter, and at its `annual_change` on from there."""

    current_cost: Mapping[int, Figure]
    annual_change: Figure
    projection: Figure


@dataclass(frozen=True)
class Index(CostFactors):
    """One part's index, by quarter and by year."""

    quarters: Mapping[date, Figure]
    years: Mapping[int, Figure]
    r_squared: Figure

    def current_cost_for(self, year_ending: date) -> Figure:
        """The current cost factor of any twelve months: those of the calendar years spanned, weighted by months."""
        months = {year_ending.year - 1: 12 - year_ending.month, year_ending.year: year_ending.month}
        first_year = year_ending.year if year_ending.month == 12 else year_ending.year - 1
        if first_year < min(self.years):
            raise CalculationError(
                f"The cost indices do not reach back to the year ending {year_ending:%m/%d/%Y}.",
                code="missing-year",
                about=self.years[min(self.years)].source,
            )
        # A year that is not complete yet takes the factor of the last one that is.
        first, *rest = (self.current_cost[min(year, max(self.years))] * n for year, n in months.items() if n)
        return sum(rest, first) / 12


@dataclass(frozen=True)
class Indices:
    """The parts' cost indices.

    `months` run from the `midpoint` of the latest quarter to the prospective `accident_date`.
    """

    parts: Mapping[str, Index]
    sales: Mapping[date, tuple[Figure, Figure]]
    midpoint: Figure
    accident_date: Figure
    months: Figure


def read_indices(filing: PropertyFiling, scope: Scope) -> Indices:
    """The three parts' indices. Time element's is a mix of two of sales."""
    scope, trend = scope("index", "Cost index"), filing.settings.trend
    quarters: dict[str, dict[date, Figure]] = {part: {} for part in PARTS}
    sales = {}
    for day, row in filing.table("quarterly_indices").by_date("Quarter ending").items():
        at = scope(f"{day:%Y_%m}", f"quarter ending {day:%m/%d/%Y}")
        for part in (BUILDINGS, CONTENTS):
            quarters[part][day] = at.put(part, positive(row, PARTS[part]), part, INDEX_FORMATS[part])
        making = at.put("manufacturing", positive(row, "Manufacturers sales"), "manufacturers' sales", FACTOR)
        retail = at.put("retail", positive(row, "Retail sales"), "retail sales", FACTOR)
        combined = trend.manufacturing_weight * making + (1 - trend.manufacturing_weight) * retail
        quarters[TIME_ELEMENT][day] = at.rounded(TIME_ELEMENT, combined, "time element", FACTOR)
        sales[day] = making, retail
    midpoint = scope.put("midpoint", quarter_midpoint(date_figure(max(sales))), "middle of the latest quarter", DATE)
    accident_date = scope.put("accident_date", prospective_date(filing.settings), "average date of loss", DATE)
    months = scope.put("months", months_between(midpoint, accident_date), "months of projection", MONTHS)
    parts = {part: _index(filing, part_scope(scope, part), part, quarters[part], months) for part in PARTS}
    return Indices(parts, sales, midpoint, accident_date, months)


def _index(filing: PropertyFiling, scope: Scope, part: str, quarters: Mapping[date, Figure], months: Figure) -> Index:
    fit = exponential_fit(quarters, filing.settings.trend.points)
    change = annual_change(scope, fit, key="annual_change", label="fitted annual change", format=FINE_CHANGE)
    years = _calendar_years(filing, scope, part, quarters)
    r_squared = scope.put("r_squared", fit.r_squared, "R²", FACTOR)
    projection = scope.rounded("projection", trend_factor(change, months / 12), "loss projection factor", FINE_FACTOR)
    current_cost = current_cost_factors(scope, quarters[max(quarters)], years)
    return Index(current_cost, change, projection, quarters, years, r_squared)


def current_cost_factors(scope: Scope, latest: Figure, years: Mapping[int, Figure]) -> dict[int, Figure]:
    """The `latest` quarter's index over each year's average."""
    return {
        year: scope.rounded(f"current_cost.{year}", latest / level, f"current cost factor, {year}", FACTOR)
        for year, level in years.items()
    }


def _calendar_years(
    filing: PropertyFiling, scope: Scope, part: str, quarters: Mapping[date, Figure]
) -> dict[int, Figure]:
    """Each calendar year's index: the average of its four quarters, or else the yearly table's."""
    table = filing.table("yearly_indices")
    levels = {year: positive(row, PARTS[part]) for year, row in calendar_years(table).items()}
    for year, run in groupby(quarters, key=lambda day: day.year):
        days = list(run)
        if len(days) == 4:
            levels[year] = average(quarters[day] for day in days).round(INDEX_FORMATS[part].decimals)
    years = range(min(levels), max(levels) + 1)
    if missing := [year for year in years if year not in levels]:
        raise table.error(
            f"expected a row for {missing[0]}, since quarterly_indices lacks some of its quarters", code="missing-year"
        )
    return {year: scope.put(f"average.{year}", levels[year], f"{year} average", INDEX_FORMATS[part]) for year in years}
