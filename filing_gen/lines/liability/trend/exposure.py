"""Exposure trend, from the price indices that sales, payroll and other inflation-sensitive bases follow."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import (
    ANNUAL_TREND,
    DATE,
    FACTOR,
    PERCENT,
    CalculationError,
    Figure,
    Scope,
    Source,
    add_months,
    date_figure,
    look_up,
    slug,
    sum_product,
    total,
    weighted_average,
    years_between,
)
from filing_gen.figures.names import in_sentence
from filing_gen.inputs import DataRow
from filing_gen.inputs.stand_ins import if_reconstructed, name_input
from filing_gen.inputs.tables.required import label_of
from filing_gen.steps.trend import Periods

from ..sublines import Subline
from ..tables import LiabilityFiling

CONSUMER = "consumer"
INDEX_NAMES = {"sales": "Sales", "payroll": "Payroll", CONSUMER: "Consumer prices", "government": "Government"}
_RECONSTRUCTED = (
    "The split of loss costs by exposure base is not published. Each share is worked back from the published exposure "
    "trend factor or combined trend that it enters."
)


@dataclass(frozen=True)
class PriceIndices:
    """The price indices, for the year ending with each quarter.

    `components` are those of consumer prices, with their volumes.
    """

    quarters: Mapping[date, Figure]
    projected: frozenset[date]
    series: Mapping[str, Mapping[date, Figure]]
    components: Mapping[str, Figure]
    total_volume: Figure
    source: Source


@dataclass(frozen=True)
class IndexChange:
    """An index's whole change, and that as a yearly factor and rate."""

    change: Figure
    annual_factor: Figure
    annual: Figure


@dataclass(frozen=True)
class ExposureTrend:
    """A subline's exposure trend, from the price indices that it follows.

    `changes` are by series and year, and `annual` by index and year. `measured` is the years from each year to the
    `index_date`.
    """

    index_date: Figure
    measured: Mapping[date, Figure]
    changes: Mapping[str, Mapping[date, IndexChange]]
    annual: Mapping[str, Mapping[date, Figure]]

    def factor(self, shares: Mapping[str, Figure], year: date, years: Figure) -> Figure:
        """The trend factor of loss costs with these shares. The part that follows no index is not trended."""
        return 1 + sum_product(shares.values(), [(1 + self.annual[index][year]) ** years - 1 for index in shares])

    def mixed(self, shares: Mapping[str, Figure], year: date) -> Figure:
        """The annual trend of loss costs with these shares."""
        # Rounded beyond its last real digit, so that a spreadsheet sees an exact half as one.
        return sum_product(shares.values(), [self.annual[index][year] for index in shares]).round(10)


def read_indices(filing: LiabilityFiling, scope: Scope) -> PriceIndices:
    """Every index, by quarter."""
    scope = scope("price_index", "Price index")
    table = filing.table("price_indices")
    rows = table.by_date("Quarter ending")
    components = {
        name: scope.put(f"{slug(name)}.volume", row.rate("Volume"), f"{in_sentence(name)}, volume", PERCENT)
        for name, row in filing.table("consumer_components").by_code("Component").items()
    }
    quarters = {
        day: scope.put(f"quarter.{day:%Y_%m}", row.day("Quarter ending"), f"quarter ending {day:%m/%Y}", DATE)
        for day, row in rows.items()
    }
    series = {
        name: {
            day: scope.put(f"{slug(name)}.{day:%Y_%m}", row.number(name), f"{in_sentence(name)}, {day:%m/%Y}", FACTOR)
            for day, row in rows.items()
        }
        for name in (*(name for index, name in INDEX_NAMES.items() if index != CONSUMER), *components)
    }
    marks = {day: label_of(row, "Projected", ("yes", "no")) for day, row in rows.items() if row.has("Projected")}
    projected = frozenset(day for day, mark in marks.items() if mark == "yes")
    volume = scope.put("volume", total(components.values()), "total volume", PERCENT)
    if volume.value != 1:
        scope.warn(
            f"the volumes add to {volume}, so they are scaled to 100%.",
            code="shares-not-whole",
            key="consumer_components",
            values=[volume],
        )
    return PriceIndices(quarters, projected, series, components, volume, table.source)


def exposure_trend(scope: Scope, subline: Subline, indices: PriceIndices, periods: Periods) -> ExposureTrend:
    """A subline's exposure trend.

    Each index is read for the year centered on the future date, or the latest before it that the table has.
    """
    scope = scope("exposure_trend", "exposure trend")
    years, quarters = list(periods.years), list(indices.quarters.values())
    if missing := [year for year in years if year not in indices.quarters]:
        raise CalculationError(
            f"The table price_indices has no row for {missing[0]}, an experience year's end.",
            code="missing-year",
            about=indices.source,
        )
    wanted = add_months(periods.end, 6) - 1
    end = scope.put("index_date", look_up(wanted, quarters, quarters), "end of the index year used", DATE)
    if add_months(end + 1, 3).value <= wanted.value + 1:
        scope.warn(
            f"The price indices end at {end}, so their annual rates to that date are carried on beyond it.",
            code="indices-end-early",
            values=[end, wanted.value],
        )
    measured = {
        year: scope.rounded(f"years.{year.year}", years_between(date_figure(year), end), f"years, {year.year}", FACTOR)
        for year in years
    }

    def change(name: str, year: date) -> IndexChange:
        at, values = scope(f"{slug(name)}.{year.year}", f"{in_sentence(name)}, {year.year}"), indices.series[name]
        ratio = at.rounded("change", look_up(end, quarters, list(values.values())) / values[year], "change", FACTOR)
        factor = at.rounded("annual_factor", ratio ** (1 / measured[year]), "average annual factor", FACTOR)
        return IndexChange(ratio, factor, at.put("annual", factor - 1, "average annual change", ANNUAL_TREND))

    changes: dict[str, dict[date, IndexChange]] = {}
    annual: dict[str, dict[date, Figure]] = {}
    for index in subline.indices:
        if index == CONSUMER:
            # One rate, measured from the earliest year, serves all the years.
            changes |= {name: {years[0]: change(name, years[0])} for name in indices.components}
            rates = [changes[name][years[0]].annual for name in indices.components]
            mean = weighted_average(rates, indices.components.values())
            annual[index] = dict.fromkeys(
                years, scope.rounded("consumer.annual", mean, "consumer prices", ANNUAL_TREND)
            )
        else:
            changes[INDEX_NAMES[index]] = by_year = {year: change(INDEX_NAMES[index], year) for year in years}
            annual[index] = {year: found.annual for year, found in by_year.items()}
    return ExposureTrend(end, measured, changes, annual)


def read_shares(scope: Scope, subline: Subline, row: DataRow) -> dict[str, Figure]:
    """The share of a row's loss costs whose exposures follow each index."""
    shares, basis = {}, if_reconstructed(row, _RECONSTRUCTED)
    for index in subline.indices:
        column = f"{INDEX_NAMES[index]} share"
        shares[index] = name_input(scope, f"{index}_share", row.rate(column), column.lower(), PERCENT, basis)
    values = [share.value for share in shares.values()]
    if min(values) < 0 or sum(values) > 1:
        raise row.error("", "expected shares from 0% that add to at most 100%", code="impossible-value")
    return shares
