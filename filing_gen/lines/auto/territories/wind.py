"""The state's wind and water provision, shared among territories: for real data, or for a worked example."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from filing_gen.document import day_label
from filing_gen.figures import COUNT, FACTOR, Figure, Scope, constant, total
from filing_gen.inputs import DataRow, DataTable
from filing_gen.inputs.values.codes import code_ids
from filing_gen.methods.wind_water import Share, TerritoryYear, WindHistory, capped_ratio, ratio_cap, restate, shares

from ..review import WIND_LOSSES
from ..settings import Territories


@dataclass(frozen=True)
class AllocatedYear:
    """A year's statewide provision for wind and water, and each territory's part of it."""

    provision: Figure
    territories: Mapping[str, TerritoryYear]


@dataclass(frozen=True)
class Allocation:
    """The wind and water provision, shared among the territories.

    `years` are keyed by their labels. An example has no `cap`.
    """

    shares: Mapping[str, Share]
    years: Mapping[str, AllocatedYear]
    cap: Figure | None = None


@dataclass(frozen=True)
class _Record:
    """One territory's history. The claims are only those of the years reviewed."""

    wind: Mapping[date, Figure]
    other: Mapping[date, Figure]
    wind_claims: Mapping[date, Figure]
    other_claims: Mapping[date, Figure]


def allocate_wind(
    scope: Scope,
    territories: Mapping[str, Scope],
    rows: Mapping[str, Mapping[date, DataRow]],
    years: Sequence[date],
    history: WindHistory,
    options: Territories,
) -> Allocation:
    """Share each year's provision among the territories, by their long-term capped ratios."""
    scope = scope("wind", "wind and water")
    limit = ratio_cap(history, options.wind_cap, options.least_wind_median)
    cap = scope.put("cap", limit, "cap on a territory's ratio", FACTOR)
    scopes = {code: at("wind", "wind and water") for code, at in territories.items()}
    records = {code: _read_record(at, rows[code], years) for code, at in scopes.items()}
    ratios, others, costs = {}, {}, {}
    for code, at in scopes.items():
        record = records[code]
        ratio = capped_ratio(zip(record.wind.values(), record.other.values(), strict=True), cap)
        ratios[code] = at.rounded("ratio", ratio, "long-term capped ratio", FACTOR)
        others[code] = at.put("other", total(record.other[year] for year in years), "recent other losses", COUNT)
        # A territory that had no such claims takes the state's average cost.
        own = any(claims.value for claims in record.wind_claims.values()) and any(record.wind[y].value for y in years)
        cost = _claim_cost([record] if own else list(records.values()), years)
        costs[code] = at.rounded("claim_cost", cost, "average claim cost", COUNT)
    found = shares(scopes, ratios, others)
    allocated = {}
    for year in years:
        statewide = history.years[year]
        label = f"provision, {year.year}"
        provision = scope.put(f"provision.{year.year}", statewide.adjusted - statewide.other, label, COUNT)
        restated = {}
        for code, record in records.items():
            at, own_part = scopes[code](year.year, str(year.year)), found[code].share * provision
            restated[code] = restate(at, own_part, record.other[year], record.other_claims[year], costs[code])
        allocated[day_label(year)] = AllocatedYear(provision, restated)
    return Allocation(found, allocated, cap)


def _claim_cost(records: Sequence[_Record], years: Sequence[date]) -> Figure:
    claims = total(record.wind_claims[year] for record in records for year in years)
    return total(record.wind[year] for record in records for year in years) / claims if claims.value else constant(0)


def _read_record(scope: Scope, rows: Mapping[date, DataRow], years: Sequence[date]) -> _Record:
    wind, other, wind_claims, other_claims = {}, {}, {}, {}
    for year, row in rows.items():
        at = scope(year.year, str(year.year))
        wind[year] = at.put("losses", row.number(WIND_LOSSES), "losses", COUNT)
        losses = at.put("all_losses", row.number("Paid losses"), "losses from all causes", COUNT)
        if wind[year].value > losses.value:
            raise row.error(
                WIND_LOSSES,
                f"found {wind[year]}, expected no more than all paid losses, {losses}",
                code="part-above-whole",
            )
        other[year] = at.put("other", losses - wind[year], "other losses", COUNT)
        if year in years:
            wind_claims[year] = at.put("reported_claims", row.number("Wind and water claims"), "claims", COUNT)
            claims = at.put("all_claims", row.number("Claims"), "claims from all causes", COUNT)
            other_claims[year] = at.put("other_claims", claims - wind_claims[year], "other claims", COUNT)
    return _Record(wind, other, wind_claims, other_claims)


def work_example(root: Scope, table: DataTable) -> Allocation:
    """The allocation of one year in made-up territories. The state's provision stands in the table's first row."""
    scope, rows = root("wind_example", "Wind and water example"), table.by_code("Territory")
    scopes = {code: scope(name, f"territory {code}") for code, name in code_ids(rows).items()}

    def column(key: str, heading: str) -> dict[str, Figure]:
        format = FACTOR if key == "ratio" else COUNT
        return {code: at.put(key, rows[code].number(heading), heading.lower(), format) for code, at in scopes.items()}

    found = shares(scopes, column("ratio", "Long-term ratio"), column("recent_other", "Recent other losses"))
    provision = scope.put("provision", table.rows[0].number("Statewide provision"), "statewide provision", COUNT)
    other, claims = column("other", "Other losses"), column("other_claims", "Other claims")
    costs = column("claim_cost", "Wind and water claim cost")
    restated = {
        code: restate(at, found[code].share * provision, other[code], claims[code], costs[code])
        for code, at in scopes.items()
    }
    return Allocation(found, {"": AllocatedYear(provision, restated)})
