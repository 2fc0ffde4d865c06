"""A coverage's experience by territory: supplied as averages, or worked out from each territory's years."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import CENTS, COUNT, Figure, Finding, Format, Scope, Source, constant, maximum, total
from filing_gen.inputs import DataRow, DataTable, Filing
from filing_gen.inputs.stand_ins import rescaled
from filing_gen.inputs.tables.required import positive
from filing_gen.inputs.values.codes import Codes, code_ids
from filing_gen.lines.vehicles.coverage import CoverageReview, loss_columns
from filing_gen.lines.vehicles.settings import NAMES, short_name
from filing_gen.methods.wind_water import WindHistory
from filing_gen.steps.figure_sets import Each
from filing_gen.steps.yearly import YEAR_ENDING

from ..review import WIND_LOSSES, ClassReview
from ..settings import AutoSettings
from .wind import Allocation, allocate_wind

TERRITORY = "Territory"
_CAR_YEARS = "Earned car years"
_BENCHMARK = Format(4)
_BENCHMARK_COLUMNS = {"underlying": "Underlying benchmark", "experience": "Experience benchmark"}
_BASIS = "Worked out from each territory's losses and exposures by year, which this filing does not hold."
_RESCALED = f"{_BASIS} They move in proportion to the factors that adjust the state's own losses and loss costs."


@dataclass(frozen=True)
class TerritoryData:
    """A territory's car years, claims and loss costs per car year.

    The `underlying` loss cost is at current level, and the `experience` one is from its own losses.
    """

    car_years: Figure
    underlying: Figure
    experience: Figure
    claims: Figure


@dataclass(frozen=True)
class DetailYear:
    """One year of a territory's experience. `reported` is by kind of loss."""

    car_years: Figure
    reported: Mapping[str, Figure]
    trended: Figure
    claims: Figure


@dataclass(frozen=True)
class TerritoryExperience:
    """A coverage's experience in every territory. `detail` is empty where the averages were supplied."""

    territories: Mapping[str, TerritoryData]
    years: int
    detail: Mapping[str, Mapping[date, DetailYear]]
    wind: Allocation | None = None
    is_rescaled: bool = False


def territory_scopes(scope: Scope, codes: Iterable[str]) -> Each[str]:
    """Where each territory's figures are named."""
    ids = code_ids(codes)
    return Each(scope, lambda above, code: above(f"territory_{ids[code]}", f"territory {code}"))


def territory_rows(table: DataTable, codes: Sequence[str]) -> dict[str, DataRow]:
    """The table's rows for exactly these territories, in their order."""
    known = Codes(codes)
    rows = table.keyed(lambda row: _code(row, known))
    if missing := [code for code in codes if code not in rows]:
        raise table.error(f"there is no row for territory {', '.join(missing)}", code="missing-row")
    return {code: rows[code] for code in codes}


def _code(row: DataRow, codes: Codes) -> str:
    written = row.code(TERRITORY)
    code = codes.find(written)
    if code is None:
        raise row.error(
            TERRITORY, f"found {written}, which is not in the current_loss_costs table", code="unknown-code"
        )
    return code


def read_experience(
    filing: Filing[AutoSettings], scope: Scope, vehicles: ClassReview, coverage: str, codes: Sequence[str]
) -> TerritoryExperience:
    """A coverage's experience by territory, from its detail by year if given, or else from the averages."""
    name = f"{vehicles.key}_{short_name(coverage)}"
    if table := filing.optional_table(f"{name}_detail"):
        return _from_detail(filing.settings, scope, vehicles, coverage, table, codes)
    rows = territory_rows(filing.table(f"{name}_territories"), codes)
    wind = vehicles.support.wind if coverage == "other_than_collision" else None
    years = filing.settings.territories.years
    benchmarks, territories = _benchmarks(scope, vehicles.reviews[coverage], wind, years), {}
    scopes = territory_scopes(scope, codes)
    for code, row in rows.items():
        at = scopes[code]
        territories[code] = TerritoryData(
            at.put("car_years", row.number(_CAR_YEARS), "earned car years", COUNT),
            _loss_cost(at, row, "underlying", benchmarks.get("underlying")),
            _loss_cost(at, row, "experience", benchmarks.get("experience")),
            at.put("claims", row.number("Claims"), "claims", COUNT),
        )
    _compare_claims(scope, territories, filing.table(f"{name}_experience"), years)
    is_rescaled = any(_has_moved(row, key, now) for key, now in benchmarks.items() for row in rows.values())
    return TerritoryExperience(territories, years, {}, is_rescaled=is_rescaled)


def _compare_claims(scope: Scope, territories: Mapping[str, TerritoryData], state: DataTable, years: int) -> None:
    """Warn if the territories' claims are not the state's, where its experience has all of their years."""
    rows = sorted(state.rows, key=lambda row: row.date(YEAR_ENDING))[-years:]
    if len(rows) < years or not all(row.has("Claims") for row in rows):
        return
    together = total(own.claims for own in territories.values()).value
    whole = total(row.number("Claims") for row in rows).value
    # Each territory's count may have been rounded.
    if abs(together - whole) > len(territories) and abs(together - whole) * 100 > whole:
        scope.warn(
            f"{scope.title}: the territories' claims come to {together:,f}, but {state.file} has {whole:,f} in the "
            f"latest {years} years.",
            code="territories-do-not-add",
            values=["claims", together, whole],
        )


def _has_moved(row: DataRow, key: str, now: Figure) -> bool:
    """Whether a benchmark is no longer the one that the row's loss cost was supplied under."""
    then = row.optional_number(_BENCHMARK_COLUMNS[key])
    return then is not None and then.value != now.value


def _benchmarks(scope: Scope, review: CoverageReview, wind: WindHistory | None, count: int) -> dict[str, Figure]:
    """The factors that bring the state's own losses and loss costs to the level that the territories' are at."""
    years = list(review.indication.ratios)[-count:]
    parts = review.losses.values()
    reported = total(wind.years[year].losses if wind else part.reported[year] for part in parts for year in years)
    trended = total(review.indication.experience.losses[year] for year in years)
    factors = {"experience": trended / maximum(reported, 1)}
    if review.loss_costs:
        factors["underlying"] = review.loss_costs.factors[years[-1]]
    return {
        key: scope.rounded(f"{key}_benchmark", factor, f"benchmark for {key} loss costs", _BENCHMARK)
        for key, factor in factors.items()
    }


def _loss_cost(scope: Scope, row: DataRow, key: str, now: Figure | None) -> Figure:
    label, column = f"{key} loss cost", _BENCHMARK_COLUMNS[key]
    given = row.number(label.capitalize())
    if now is None:
        return scope.put(key, given, label, CENTS)
    if not row.has(column):
        scope.warn(
            Finding.warning(
                f"without an {column}, the {label}s go stale when a trend or triangle changes. "
                f"If they fit the present assumptions, enter {now} in that column.",
                code="no-benchmark",
                source=Source(row.file),
                values=[column, now.value],
            )
        )
        return scope.supplied(key, given, label, CENTS, basis=_BASIS)
    given = scope.supplied(f"{key}_as_given", given, f"{label} as given", CENTS, basis=_RESCALED, listed_as=label)
    then = scope.put(f"{key}_benchmark_then", positive(row, column), f"{key} benchmark when given", _BENCHMARK)
    if _has_moved(row, key, now):
        scope.warn(
            Finding.warning(
                f"the {label}s were supplied under other assumptions, and are rescaled to the present ones. "
                f"If they are new amounts, enter {now} under {column}.",
                code="rescaled-figure",
                source=Source(row.file),
                values=[column, then.value, now.value],
            )
        )
    return rescaled(scope, key, label, CENTS, given=given, then=then, now=now, basis=_RESCALED)


def _from_detail(
    settings: AutoSettings, scope: Scope, vehicles: ClassReview, coverage: str, table: DataTable, codes: Sequence[str]
) -> TerritoryExperience:
    review = vehicles.reviews[coverage]
    years = list(review.indication.ratios)[-settings.territories.years :]
    known = Codes(codes)
    keyed = table.keyed(lambda row: (_code(row, known), row.date(YEAR_ENDING)))
    for code in codes:
        if missing := [f"{year:%m/%d/%Y}" for year in years if (code, year) not in keyed]:
            raise table.error(
                f"territory {code} has no row for the year ending {', '.join(missing)}", code="missing-year"
            )
    rows = {code: {year: keyed[c, year] for c, year in sorted(keyed) if c == code} for code in codes}
    each = territory_scopes(scope, codes)
    scopes = {code: each[code] for code in codes}
    wind = None
    if coverage == "other_than_collision" and vehicles.support.wind:
        if not table.has(WIND_LOSSES):
            raise table.error(
                f"the column '{WIND_LOSSES}' is needed, since the state's losses are adjusted for them",
                code="missing-column",
            )
        wind = allocate_wind(scope, scopes, rows, years, vehicles.support.wind, settings.territories)
    territories, detail = {}, {}
    for code, at in scopes.items():
        detail[code] = {year: _year(at, review, coverage, rows[code][year], wind, code) for year in years}
        territories[code] = _averages(at, review, detail[code], rows[code][years[-1]])
    return TerritoryExperience(territories, len(years), detail, wind)


def _year(
    scope: Scope, review: CoverageReview, coverage: str, row: DataRow, wind: Allocation | None, code: str
) -> DetailYear:
    """One year of a territory, with its losses developed, loaded and trended by the state's factors."""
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
        reported[key] * losses.development[year] * (losses.expense_factor or 1) * losses.projection.factors[year]
        for key, losses in review.losses.items()
    )
    car_years = at.put("car_years", row.number(_CAR_YEARS), "earned car years", COUNT)
    return DetailYear(car_years, reported, at.rounded("trended", trended, "trended losses", COUNT), claims)


def _per_car_year(amount: Figure, car_years: Figure) -> Figure:
    return amount / car_years if car_years.value else constant(0)


def _averages(scope: Scope, review: CoverageReview, years: Mapping[date, DetailYear], row: DataRow) -> TerritoryData:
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
