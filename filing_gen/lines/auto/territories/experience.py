"""A coverage's experience by territory: supplied as averages, or worked out from each territory's years."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import CENTS, COUNT, FACTOR, Figure, Scope, constant, slug, total, years_between
from filing_gen.inputs import DataRow, DataTable, Filing
from filing_gen.lines.vehicles.coverage import CoverageReview, loss_columns
from filing_gen.lines.vehicles.series import YEAR_ENDING
from filing_gen.lines.vehicles.settings import NAMES, short_name
from filing_gen.methods.trend import trend_factor

from ..review import WIND_LOSSES, ClassReview
from ..settings import AutoSettings
from .wind import Allocation, allocate_wind

TERRITORY = "Territory"
_CAR_YEARS = "Earned car years"
_BASIS = (
    "Worked out from each territory's losses and exposures by year, which are not among the inputs. "
    "They move with the trend date, at the coverage's loss trend or OCN trend."
)


@dataclass(frozen=True)
class TerritoryData:
    """Loss costs are per car year: `underlying` at current level, `experience` as the claims ran."""

    car_years: Figure
    underlying: Figure
    experience: Figure
    claims: Figure


@dataclass(frozen=True)
class TerritoryYear:
    car_years: Figure
    reported: Mapping[str, Figure]
    trended: Figure
    claims: Figure


@dataclass(frozen=True)
class TerritoryExperience:
    """`detail` is empty where the averages were supplied."""

    territories: Mapping[str, TerritoryData]
    years: int
    detail: Mapping[str, Mapping[date, TerritoryYear]]
    wind: Allocation | None = None


def territory_scope(scope: Scope, code: str) -> Scope:
    return scope(f"territory_{slug(code)}", f"territory {code}")


def territory_rows(table: DataTable, codes: Sequence[str]) -> dict[str, DataRow]:
    """The table's rows for exactly these territories, in their order."""
    rows = table.keyed(lambda row: _code(row, codes))
    if missing := [code for code in codes if code not in rows]:
        raise table.error(f"there is no row for territory {', '.join(missing)}")
    return {code: rows[code] for code in codes}


def _code(row: DataRow, codes: Sequence[str]) -> str:
    written = row.code(TERRITORY)
    code = next((code for code in codes if code.lstrip("0") == written.lstrip("0")), None)
    if code is None:
        raise row.error(TERRITORY, f"found {written}, which is not in the current_loss_costs table")
    return code


def read_experience(
    filing: Filing[AutoSettings], scope: Scope, vehicles: ClassReview, coverage: str, codes: Sequence[str]
) -> TerritoryExperience:
    name = f"{vehicles.key}_{short_name(coverage)}"
    if table := filing.optional_table(f"{name}_detail"):
        return _from_detail(filing.settings, scope, vehicles, coverage, table, codes)
    rows = territory_rows(filing.table(f"{name}_territories"), codes)
    return _supplied(filing.settings, scope, vehicles.reviews[coverage], rows)


def _supplied(
    settings: AutoSettings, scope: Scope, review: CoverageReview, rows: Mapping[str, DataRow]
) -> TerritoryExperience:
    moved = years_between(settings.territories.trend_date or settings.trend_date, settings.trend_date)
    trends = {"underlying": review.ocn_trend, "experience": review.loss_trend}
    factors = {
        key: scope.put(f"{key}_rescaling", trend_factor(trend, moved), f"rescaling of {key} loss costs", FACTOR)
        for key, trend in trends.items()
        if trend
    }

    def loss_cost(at: Scope, row: DataRow, key: str) -> Figure:
        label = f"{key} loss cost"
        amount = row.number(label.capitalize())
        if key not in factors:
            return at.put(key, amount, label, CENTS)
        amount = at.supplied(f"{key}_as_given", amount, f"{label} as given", CENTS, basis=_BASIS)
        return at.supplied(key, (amount * factors[key]).round(2), label, CENTS, basis=_BASIS)

    territories = {}
    for code, row in rows.items():
        at = territory_scope(scope, code)
        territories[code] = TerritoryData(
            at.put("car_years", row.number(_CAR_YEARS), "earned car years", COUNT),
            loss_cost(at, row, "underlying"),
            loss_cost(at, row, "experience"),
            at.put("claims", row.number("Claims"), "claims", COUNT),
        )
    return TerritoryExperience(territories, settings.territories.years, {})


def _from_detail(
    settings: AutoSettings, scope: Scope, vehicles: ClassReview, coverage: str, table: DataTable, codes: Sequence[str]
) -> TerritoryExperience:
    review = vehicles.reviews[coverage]
    years = list(review.indication.ratios)[-settings.territories.years :]
    keyed = table.keyed(lambda row: (_code(row, codes), row.date(YEAR_ENDING)))
    for code in codes:
        if missing := [f"{year:%m/%d/%Y}" for year in years if (code, year) not in keyed]:
            raise table.error(f"territory {code} has no row for the year ending {', '.join(missing)}")
    rows = {code: {year: keyed[c, year] for c, year in sorted(keyed) if c == code} for code in codes}
    scopes = {code: territory_scope(scope, code) for code in codes}
    wind = None
    if coverage == "other_than_collision" and vehicles.support.wind:
        if not table.has(WIND_LOSSES):
            raise table.error(f"the column '{WIND_LOSSES}' is needed, since the state's losses are adjusted for them")
        wind = allocate_wind(scope, scopes, rows, years, vehicles.support.wind, settings.territories)
    territories, detail = {}, {}
    for code, at in scopes.items():
        detail[code] = {year: _year(at, review, coverage, rows[code][year], wind, code) for year in years}
        territories[code] = _averages(at, review, detail[code], rows[code][years[-1]])
    return TerritoryExperience(territories, len(years), detail, wind)


def _year(
    scope: Scope, review: CoverageReview, coverage: str, row: DataRow, wind: Allocation | None, code: str
) -> TerritoryYear:
    """A territory's losses are developed, loaded and trended with the state's factors."""
    year = row.date(YEAR_ENDING)
    at = scope(year.year, str(year.year))
    if wind:
        restated = wind.years[f"{year:%m/%d/%Y}"].territories[code]
        reported, claims = {coverage: restated.adjusted}, restated.claims
    else:
        columns = loss_columns(coverage).items()
        reported = {
            key: at.put(key, row.number(column), f"{NAMES[key].lower()} losses", COUNT) for key, column in columns
        }
        claims = at.put("claims", row.number("Claims"), "claims", COUNT)
    trended = total(
        reported[key] * losses.development[year] * losses.expense_factor * losses.projection.factors[year]
        for key, losses in review.losses.items()
    )
    car_years = at.put("car_years", row.number(_CAR_YEARS), "earned car years", COUNT)
    return TerritoryYear(car_years, reported, at.rounded("trended", trended, "trended losses", COUNT), claims)


def _per_car_year(amount: Figure, car_years: Figure) -> Figure:
    return amount / car_years if car_years.value else constant(0)


def _averages(scope: Scope, review: CoverageReview, years: Mapping[date, TerritoryYear], row: DataRow) -> TerritoryData:
    latest = max(years)
    aggregate = scope.put("aggregate", row.number("Aggregate loss cost"), "aggregate loss cost", COUNT)
    if review.loss_costs:
        aggregate = aggregate * review.loss_costs.factors[latest]
    experience = _per_car_year(total(y.trended for y in years.values()), total(y.car_years for y in years.values()))
    return TerritoryData(
        years[latest].car_years,
        scope.rounded("underlying", _per_car_year(aggregate, years[latest].car_years), "underlying loss cost", CENTS),
        scope.rounded("experience", experience, "experience loss cost", CENTS),
        scope.put("claims", total(year.claims for year in years.values()), "claims", COUNT),
    )
