"""The long-term excess multipliers of Basic Group II (wind) and Special Causes of Loss (water and ice)."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from filing_gen.figures import DOLLARS, FACTOR, Figure, Scope, maximum, slug, sum_product, total
from filing_gen.inputs import DataRow, InputError
from filing_gen.inputs.reading import known_code, not_negative, positive
from filing_gen.inputs.stand_ins import name_stale
from filing_gen.methods.excess import normal_losses, state_excess_losses

from .settings import PropertyFiling
from .terms import GROUP_2, SPECIAL, by_year

FROM_MONTHS = "Found by testing each month's losses against its premium. Only yearly totals are held here."

Months = list[tuple[Figure, Figure]]


@dataclass(frozen=True)
class ExcessYear:
    """A year's losses divided into their normal and excess parts."""

    premium: Figure
    losses: Figure
    normal: Figure
    normal_ratio: Figure
    state_ratio: Figure
    regional_ratio: Figure | None = None


@dataclass(frozen=True)
class ExcessHistory:
    """A coverage's long record, and the multiplier that it gives."""

    file: str
    years: Mapping[int, ExcessYear]
    totals: ExcessYear
    state_component: Figure
    regional_component: Figure | None
    multiplier: Figure


def wind_excess(filing: PropertyFiling, coverage: Scope) -> ExcessHistory:
    """Basic Group II's multiplier, which has a state and a regional component."""
    scope, settings = coverage("excess", "excess"), filing.settings.group_2
    rule, table, months = settings.excess, filing.table(f"{GROUP_2}_excess"), _months(filing, coverage, GROUP_2)
    years, supplied = {}, False
    for year, row in by_year(table, gaps=True).items():
        at = scope(year, str(year))
        premium, losses = _amounts(at, row, months.get(year))
        periods, cutoff, limit = months.get(year), rule.cutoff, rule.limit
        if year < rule.monthly_from:
            periods, cutoff, limit = [(premium, losses)], rule.yearly_cutoff, rule.yearly_limit
        normal = _normal(at, row, periods, cutoff, losses)
        if periods:
            kept = total(state_excess_losses(amount, earned, cutoff, limit) for earned, amount in periods)
            state = at.rounded("state_ratio", kept / premium, "state excess loss ratio", FACTOR)
        else:
            given = not_negative(row, "State excess ratio")
            state, supplied = (
                at.supplied("state_ratio", given, "state excess loss ratio", FACTOR, basis=FROM_MONTHS),
                True,
            )
        normal_ratio = at.rounded("normal_ratio", normal / premium, "normal loss ratio", FACTOR)
        rest = maximum((losses / premium).round(3) - normal_ratio - state, 0)
        regional = at.rounded("regional_ratio", rest, "regional excess loss ratio", FACTOR)
        years[year] = ExcessYear(premium, losses, normal, normal_ratio, state, regional)
    if supplied:
        name_stale(scope, "*.normal and *.state_ratio", "monthly cutoff", settings.supplied_for.cutoff, rule.cutoff)
        name_stale(scope, "*.state_ratio", "monthly limit", settings.supplied_for.limit, rule.limit)
    totals, state = _totals(scope, years)
    regional = _regional_component(filing, scope)
    multiplier = scope.rounded("multiplier", (1 + state) * (1 + regional), "multiplier", FACTOR)
    return ExcessHistory(table.file, years, totals, state, regional, multiplier)


def water_excess(filing: PropertyFiling, coverage: Scope) -> ExcessHistory:
    """The multiplier for Special Causes of Loss, where the state keeps all of the excess."""
    scope, settings = coverage("excess", "excess"), filing.settings.special
    table, months = filing.table(f"{SPECIAL}_excess"), _months(filing, coverage, SPECIAL)
    years = {}
    for year, row in by_year(table, gaps=True).items():
        at = scope(year, str(year))
        premium, losses = _amounts(at, row, months.get(year))
        normal = _normal(at, row, months.get(year), settings.excess_cutoff, losses)
        normal_ratio = at.rounded("normal_ratio", normal / premium, "normal loss ratio", FACTOR)
        excess = at.rounded("state_ratio", (losses / premium).round(3) - normal_ratio, "excess loss ratio", FACTOR)
        years[year] = ExcessYear(premium, losses, normal, normal_ratio, excess)
    if set(years) - set(months):
        name_stale(scope, "*.normal", "monthly cutoff", settings.supplied_for.cutoff, settings.excess_cutoff)
    totals, state = _totals(scope, years)
    return ExcessHistory(
        table.file, years, totals, state, None, scope.put("multiplier", 1 + state, "multiplier", FACTOR)
    )


def _months(filing: PropertyFiling, coverage: Scope, key: str) -> dict[int, Months]:
    """Each month's premium and losses, by the year that it belongs to."""
    table = filing.optional_table(f"{key}_months")
    months: dict[int, Months] = defaultdict(list)
    if table:
        years = [str(year) for year in by_year(filing.table(f"{key}_excess"), gaps=True)]
        for day, row in table.by_date("Month").items():
            known_code(row, "Year", years, f"{key}_excess")
            months[row.year("Year")].append(_amounts(coverage(f"excess.{day:%Y_%m}", f"{day:%B %Y}"), row, None))
    return months


def _amounts(scope: Scope, row: DataRow, months: Months | None) -> tuple[Figure, Figure]:
    premium = total(premium for premium, _ in months) if months else positive(row, "Earned premium")
    losses = total(losses for _, losses in months) if months else not_negative(row, "Incurred losses")
    return scope.put("premium", premium, "earned premium", DOLLARS), scope.put(
        "losses", losses, "incurred losses", DOLLARS
    )


def _normal(scope: Scope, row: DataRow, periods: Months | None, cutoff: Figure, losses: Figure) -> Figure:
    if periods:
        normal = total(normal_losses(amount, premium, cutoff) for premium, amount in periods)
        return scope.rounded("normal", normal, "normal losses", DOLLARS)
    normal = not_negative(row, "Normal losses")
    if normal.value > losses.value:
        raise row.error("Normal losses", f"found {normal}, expected no more than the incurred losses of {losses}")
    return scope.supplied("normal", normal, "normal losses", DOLLARS, basis=FROM_MONTHS)


def _totals(scope: Scope, years: Mapping[int, ExcessYear]) -> tuple[ExcessYear, Figure]:
    at = scope("total", "all years")

    def summed(key: str, label: str, read: Callable[[ExcessYear], Figure]) -> Figure:
        figures = [read(year) for year in years.values()]
        return at.put(key, total(figures), label, FACTOR if key.endswith("ratio") else DOLLARS)

    regional = [year.regional_ratio for year in years.values() if year.regional_ratio]
    totals = ExcessYear(
        summed("premium", "earned premium", lambda year: year.premium),
        summed("losses", "incurred losses", lambda year: year.losses),
        summed("normal", "normal losses", lambda year: year.normal),
        summed("normal_ratio", "normal loss ratios", lambda year: year.normal_ratio),
        summed("state_ratio", "state excess loss ratios", lambda year: year.state_ratio),
        at.put("regional_ratio", total(regional), "regional excess loss ratios", FACTOR) if regional else None,
    )
    return totals, scope.rounded("state_component", totals.state_ratio / totals.normal_ratio, "state component", FACTOR)


def _regional_component(filing: PropertyFiling, scope: Scope) -> Figure:
    """The region's shared loss ratios over those that its states keep, both weighted by premium."""
    table, given = filing.optional_table("regional_excess"), filing.settings.group_2.excess.regional_component
    if table is None:
        if given is None:
            raise InputError("group_2.excess.regional_component is missing: give it, or the table regional_excess")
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
