"""The long-term excess multipliers of Basic Group II (wind) and Special Causes of Loss (water and ice)."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import DOLLARS, FACTOR, Figure, Scope, maximum, slug, sum_product, total
from filing_gen.inputs import DataRow
from filing_gen.inputs.stand_ins import name_stale
from filing_gen.inputs.tables.required import known_code, not_negative, positive
from filing_gen.methods.excess import normal_losses, state_excess_losses
from filing_gen.steps.settings import missing_setting
from filing_gen.steps.yearly import calendar_years

from .settings import PropertyFiling
from .terms import GROUP_2, SPECIAL

FROM_MONTHS = "Found by testing each month's losses against its premium. Only yearly totals are held here."

TOTALS = {
    "premium": "earned premium",
    "losses": "incurred losses",
    "normal": "normal losses",
    "normal_ratio": "normal loss ratios",
    "state_ratio": "state excess loss ratios",
}
_AMOUNTS = ("premium", "losses", "normal")
WIND_TOTALS = {**TOTALS, "regional_ratio": "regional excess loss ratios"}

Months = list[tuple[Figure, Figure]]


@dataclass(frozen=True)
class ExcessHistory:
    """A coverage's long record, and the multiplier that it gives. Each year's figures are in its scope."""

    file: str
    years: Mapping[int, Scope]
    totals: Scope
    state_component: Figure
    regional_component: Figure | None
    multiplier: Figure


def wind_excess(filing: PropertyFiling, coverage: Scope) -> ExcessHistory:
    """Basic Group II's multiplier, which has a state and a regional component."""
    scope, settings = coverage("excess", "excess"), filing.settings.group_2
    rule, table, months = settings.excess, filing.table(f"{GROUP_2}_excess"), _months(filing, coverage, GROUP_2)
    years, supplied = {}, False
    for year, row in calendar_years(table, gaps=True).items():
        at = years[year] = scope(year, str(year))
        premium, losses = _amounts(at, row, months.get(year))
        periods, cutoff, limit = months.get(year), rule.cutoff, rule.limit
        if year < rule.monthly_from:
            periods, cutoff, limit = [(premium, losses)], rule.yearly_cutoff, rule.yearly_limit
        normal_ratio = _normal_ratio(at, row, periods, cutoff)
        if periods:
            kept = total(state_excess_losses(amount, earned, cutoff, limit) for earned, amount in periods)
            state = at.rounded("state_ratio", kept / premium, "state excess loss ratio", FACTOR)
        else:
            given = not_negative(row, "State excess ratio")
            state = at.supplied("state_ratio", given, "state excess loss ratio", FACTOR, basis=FROM_MONTHS)
            supplied = True
        rest = maximum((losses / premium).round(3) - normal_ratio - state, 0)
        at.rounded("regional_ratio", rest, "regional excess loss ratio", FACTOR)
    if supplied:
        name_stale(scope, "*.normal and *.state_ratio", "monthly cutoff", settings.supplied_for.cutoff, rule.cutoff)
        name_stale(scope, "*.state_ratio", "monthly limit", settings.supplied_for.limit, rule.limit)
    totals, state = _totals(scope, years, WIND_TOTALS)
    regional = _regional_component(filing, scope)
    multiplier = scope.rounded("multiplier", (1 + state) * (1 + regional), "multiplier", FACTOR)
    return ExcessHistory(table.file, years, totals, state, regional, multiplier)


def water_excess(filing: PropertyFiling, coverage: Scope) -> ExcessHistory:
    """The multiplier for Special Causes of Loss, where the state keeps all of the excess."""
    scope, settings = coverage("excess", "excess"), filing.settings.special
    table, months = filing.table(f"{SPECIAL}_excess"), _months(filing, coverage, SPECIAL)
    years = {}
    for year, row in calendar_years(table, gaps=True).items():
        at = years[year] = scope(year, str(year))
        premium, losses = _amounts(at, row, months.get(year))
        normal_ratio = _normal_ratio(at, row, months.get(year), settings.excess_cutoff)
        at.rounded("state_ratio", (losses / premium).round(3) - normal_ratio, "excess loss ratio", FACTOR)
    if set(years) - set(months):
        name_stale(scope, "*.normal", "monthly cutoff", settings.supplied_for.cutoff, settings.excess_cutoff)
    totals, state = _totals(scope, years, TOTALS)
    multiplier = scope.put("multiplier", 1 + state, "multiplier", FACTOR)
    return ExcessHistory(table.file, years, totals, state, None, multiplier)


def _months(filing: PropertyFiling, coverage: Scope, key: str) -> dict[int, Months]:
    """Each month's premium and losses, by the year that it belongs to."""
    table = filing.optional_table(f"{key}_months")
    months: dict[int, Months] = defaultdict(list)
    if table:
        years = [str(year) for year in calendar_years(filing.table(f"{key}_excess"), gaps=True)]
        for day, row in table.by_date("Month").items():
            known_code(row, "Year", years, f"{key}_excess")
            months[row.year("Year")].append(_amounts(coverage(f"excess.{day:%Y_%m}", f"{day:%B %Y}"), row, None))
    return months


def _amounts(scope: Scope, row: DataRow, months: Months | None) -> tuple[Figure, Figure]:
    premium = total(premium for premium, _ in months) if months else positive(row, "Earned premium")
    losses = total(losses for _, losses in months) if months else not_negative(row, "Incurred losses")
    premium = scope.put("premium", premium, TOTALS["premium"], DOLLARS)
    return premium, scope.put("losses", losses, TOTALS["losses"], DOLLARS)


def _normal_ratio(scope: Scope, row: DataRow, periods: Months | None, cutoff: Figure) -> Figure:
    if periods:
        normal = total(normal_losses(amount, premium, cutoff) for premium, amount in periods)
        normal = scope.rounded("normal", normal, "normal losses", DOLLARS)
    else:
        normal, losses = not_negative(row, "Normal losses"), scope["losses"]
        if normal.value > losses.value:
            raise row.error(
                "Normal losses",
                f"found {normal}, expected no more than the incurred losses of {losses}",
                code="part-above-whole",
            )
        normal = scope.supplied("normal", normal, "normal losses", DOLLARS, basis=FROM_MONTHS)
    return scope.rounded("normal_ratio", normal / scope["premium"], "normal loss ratio", FACTOR)


def _totals(scope: Scope, years: Mapping[int, Scope], labels: Mapping[str, str]) -> tuple[Scope, Figure]:
    at = scope("total", "all years")
    for key, label in labels.items():
        at.put(key, total(year[key] for year in years.values()), label, DOLLARS if key in _AMOUNTS else FACTOR)
    return at, scope.rounded("state_component", at["state_ratio"] / at["normal_ratio"], "state component", FACTOR)


def _regional_component(filing: PropertyFiling, scope: Scope) -> Figure:
    """The region's shared loss ratios over those that its states keep, both weighted by premium."""
    table, given = filing.optional_table("regional_excess"), filing.settings.group_2.excess.regional_component
    if table is None:
        if given is None:
            raise missing_setting("group_2.excess.regional_component is missing: give it, or the table regional_excess")
        basis = "Calculated from the long-term wind experience of every state in the region."
        return scope.supplied("regional_component", given, "regional component", FACTOR, basis=basis)
    premiums, kept, shared = [], [], []
    for state, row in table.by_code("State").items():
        at = scope(f"region.{slug(state)}", state)
        premiums.append(at.put("premium", positive(row, "Latest premium"), "latest year's premium", DOLLARS))
        normal = at.put("normal_ratio", row.number("Normal ratios"), "sum of normal loss ratios", FACTOR)
        excess = at.put("state_ratio", row.number("State excess ratios"), "sum of state excess ratios", FACTOR)
        kept.append(at.put("kept", normal + excess, "loss ratios kept", FACTOR))
        shared.append(at.put("shared", row.number("Regional excess ratios"), "sum of regional excess ratios", FACTOR))
    component = sum_product(premiums, shared) / sum_product(premiums, kept)
    return scope.rounded("regional_component", component, "regional component", FACTOR)
