"""Aggregate loss costs at current level: developed, trended and, for package policies, modified."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import DOLLARS, FACTOR, Figure, Scope, product, total
from filing_gen.inputs import DataRow
from filing_gen.steps.trend import Periods

from .development import ExposureDevelopment
from .sublines import Subline
from .tables import LiabilityFiling, StandIn, YearRows, detail_average
from .trend.exposure import ExposureTrend, read_shares

MULTILINE = "multiline"
POLICIES = ("monoline", MULTILINE)
_PACKAGE_FACTOR = StandIn(
    "Package factor",
    FACTOR,
    "An average package factor needs that year's loss costs by type of policy or by state, which this "
    "filing does not hold. Where the latest year's average is calculated, the earlier ones are rescaled with it.",
)
_EXPOSURE_DEVELOPMENT = StandIn(
    "Exposure development",
    FACTOR,
    "The average of every state's exposure development needs each state's loss costs and factor, which this "
    "filing does not hold. Rescaled with the multistate factor.",
)


@dataclass(frozen=True)
class PolicyType:
    """A type of policy and its implicit package `factor`, which is None where it does not apply to the subline."""

    code: str
    name: str
    factor: Figure | None


@dataclass(frozen=True)
class LossCostRow:
    """One year of one kind of policy. `trended` is `reported` times the factors."""

    reported: Figure
    development: Figure
    shares: Mapping[str, Figure]
    trend: Figure
    package_factor: Figure | None
    trended: Figure


@dataclass(frozen=True)
class LossCosts:
    """A subline's aggregate loss costs at the prospective level. `rows` are by kind of policy, then year."""

    policy_types: list[PolicyType]
    rows: Mapping[str, Mapping[date, LossCostRow]]
    totals: Mapping[date, Figure]


def loss_cost_rows(filing: LiabilityFiling, subline: Subline) -> YearRows:
    """The subline's table of loss costs, by kind of policy and year."""
    return YearRows(filing.table(f"{subline.key}_loss_costs"), {"Policy": POLICIES})


def current_loss_costs(
    filing: LiabilityFiling,
    scope: Scope,
    subline: Subline,
    *,
    development: ExposureDevelopment,
    trend: ExposureTrend,
    periods: Periods,
    by_policy_type: Mapping[str, Figure],
) -> LossCosts:
    """A subline's aggregate loss costs, developed, trended and modified for packages.

    `by_policy_type` holds the latest year's loss costs from the relativity analysis, package factors included.
    """
    policy_types = _policy_types(filing, scope, subline)
    latest = None if subline.averages_states else _average_package_factor(policy_types, by_policy_type)
    table, detail = loss_cost_rows(filing, subline), filing.optional_table(f"{subline.key}_loss_cost_detail")
    scope, years = scope("loss_costs", "loss costs"), list(periods.years)

    def averaged(at: Scope, policy: str, year: date, row: DataRow, of: StandIn, benchmark: Figure | None) -> Figure:
        key, label = of.column.lower().replace(" ", "_"), of.column.lower()
        mean = detail_average(at, detail, {"Policy": policy}, year, "Loss costs", of.column)
        if mean is None and of is _PACKAGE_FACTOR and year == years[-1] and not row.has(of.column):
            mean = benchmark
        return at.rounded(key, mean, label, FACTOR) if mean else of.read(at, key, row, label, benchmark)

    def loss_cost_row(policy: str, year: date) -> LossCostRow:
        at, row = scope(f"{policy}.{year.year}", f"{policy}, {year.year}"), table.need(policy, year)
        reported = at.put("reported", row.number("Loss costs"), "at current level", DOLLARS)
        developed = development.factors.by_year[year]
        if subline.averages_states:
            multistate = development.multistate_factors.by_year[year]
            developed = averaged(at, policy, year, row, _EXPOSURE_DEVELOPMENT, multistate)
        shares = read_shares(at, subline, row)
        factor = at.rounded("exposure_trend", trend.factor(shares, year, periods.years[year]), "exposure trend", FACTOR)
        package = averaged(at, policy, year, row, _PACKAGE_FACTOR, latest) if policy == MULTILINE else None
        trended = product(term for term in (reported, developed, factor, package) if term)
        return LossCostRow(
            reported=reported,
            development=developed,
            shares=shares,
            trend=factor,
            package_factor=package,
            trended=at.rounded("trended", trended, "trended", DOLLARS),
        )

    rows = {policy: {year: loss_cost_row(policy, year) for year in years} for policy in POLICIES}
    totals = {
        year: scope.put(f"total.{year.year}", total(rows[p][year].trended for p in POLICIES), f"{year.year}", DOLLARS)
        for year in years
    }
    return LossCosts(policy_types, rows, totals)


def _policy_types(filing: LiabilityFiling, scope: Scope, subline: Subline) -> list[PolicyType]:
    table = filing.table("package_factors" if subline.has_state_data else f"{subline.key}_package_factors")
    types = []
    for code, row in table.by_code("Type of policy").items():
        label = f"implicit package factor, type of policy {code}"
        written = row.text(subline.short)
        factor = scope.put(f"package_factor.{code}", row.number(subline.short), label, FACTOR) if written else None
        types.append(PolicyType(code, row.text("Description"), factor))
    return types


def _average_package_factor(policy_types: list[PolicyType], loss_costs: Mapping[str, Figure]) -> Figure | None:
    """The average package factor: package loss costs with their factors, over the same without."""
    pairs = [(loss_costs[kind.code], kind.factor) for kind in policy_types if kind.factor and kind.code in loss_costs]
    return total(cost for cost, _ in pairs) / total(cost / factor for cost, factor in pairs) if pairs else None
