"""A coverage's yearly loss costs and losses, from as reported to the prospective level.

Each adjusted amount is estimated from the yearly totals. Where the filing supplies one from policy and claim records,
that is used, and moves with the estimate.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from filing_gen.checks.results import warn_if_unusual
from filing_gen.figures import (
    DOLLARS,
    FACTOR,
    PERCENT,
    Figure,
    Format,
    Scope,
    Source,
    choose,
    greater,
    maximum,
    sum_product,
    total,
)
from filing_gen.inputs import DataRow, InputError
from filing_gen.inputs.stand_ins import name_stale
from filing_gen.inputs.tables.required import not_negative, positive
from filing_gen.inputs.values import measures
from filing_gen.steps.conventions import adapt
from filing_gen.steps.development import Developed, develop
from filing_gen.steps.expense import expense_factor
from filing_gen.steps.on_level import Earning, factor_by_change
from filing_gen.steps.trend import trend_periods
from filing_gen.steps.yearly import YearTable

from .excess_history import ExcessHistory
from .history import LossCostHistory
from .large_losses import ClaimTotals, ExcessFactors, smooth_claims
from .settings import PropertyFiling
from .supplied import Records
from .terms import FINE_FACTOR, PARTS, TIME_ELEMENT, ByPart
from .trend.combined import Trends

SHARE_TOLERANCE = Decimal("0.005")


@dataclass(frozen=True)
class AdjustedExperience:
    """A coverage's years at the prospective level. `years` holds each one's scope, where its figures are.

    `rescaled` says that some supplied amount has moved, and `estimated` that some amount was not supplied at all.
    """

    years: Mapping[date, Scope]
    development: Developed
    expense_factor: Figure
    rescaled: bool
    estimated: bool

    def column(self, key: str) -> list[Figure]:
        """One figure of every year, oldest first."""
        return [year[key] for year in self.years.values()]


def adjust_experience(
    filing: PropertyFiling,
    coverage: Scope,
    key: str,
    *,
    days: Sequence[date],
    history: LossCostHistory,
    trends: Trends,
    excess: ExcessFactors | ExcessHistory,
) -> AdjustedExperience:
    """On-level and trend the loss costs; trend, smooth, develop and load the losses."""
    settings, rows = filing.settings.coverage(key), YearTable(filing.table(f"{key}_experience")).rows
    development = develop(
        coverage("development", "development"), filing.table(f"{key}_triangle"), filing.settings.development
    )
    expense = expense_factor(coverage, settings.adjustment_expense, "expense_factor")
    years = {day: coverage(f"experience.{day.year}", f"year ending {day:%m/%d/%Y}") for day in days}
    records = Records(filing.optional_table(f"{key}_records"), years, key)
    within = adapt(coverage("trend"), ids={"years.#": "../experience.#.trend_years"}, unrounded=True)
    periods = trend_periods(within, filing.settings, years, end=trends.indices.accident_date)
    for day, at in years.items():
        shares = _reported(at, rows[day])
        _mix_trends(at, {part: trends.factors(key, part, day, periods.years[day]) for part in PARTS}, shares)
        on_level = _on_level(filing, at, day, history, shares)
        estimate = at["unadjusted_loss_costs"] * on_level * at["premium_trend"]
        records.amount(at, day, "loss_costs", "Aggregate loss costs", estimate)
    claims = smooth_claims(filing, coverage, excess, years) if isinstance(excess, ExcessFactors) else {}
    for day, at in years.items():
        if claims:
            trended = at.rounded("trended", claims[day]["trended"], "trended losses", DOLLARS)
        else:
            estimate = at["unadjusted_losses"] * at["severity_trend"]
            trended = records.amount(at, day, "trended", "Trended losses", estimate)
        _share(at, "average_trend", trended, at["unadjusted_losses"], "average trend factor", FACTOR)
        if isinstance(excess, ExcessFactors):
            smoothed = _smooth_large_losses(at, day, rows[day], records, claims.get(day))
        else:
            smoothed = _smooth_periods(at, day, excess)
        developed = at.rounded("development", development.factors([day])[day], "development factor", FACTOR)
        warn_if_unusual(at, developed, measures.TO_ULTIMATE)
        records.amount(at, day, "losses", "Adjusted losses", smoothed * at["frequency_trend"] * developed * expense)
    records.report(coverage)
    if isinstance(excess, ExcessFactors) and not claims:
        then, rule, names = settings.supplied_for, filing.settings.group_1.large_losses, "experience.*.smoothed"
        name_stale(coverage, names, "mean excess factor", then.excess_factor, excess.average)
        name_stale(coverage, names, "normal loss cutoff", then.cutoff, rule.cutoff)
        name_stale(coverage, names, "largest normal loss", then.limit, rule.most)
    return AdjustedExperience(years, development, expense, bool(records.moved), bool(records.estimated))


def _reported(scope: Scope, row: DataRow) -> ByPart:
    costs = scope.put("unadjusted_loss_costs", positive(row, "Unadjusted loss costs"), "unadjusted loss costs", DOLLARS)
    losses = scope.put("unadjusted_losses", not_negative(row, "Unadjusted losses"), "unadjusted losses", DOLLARS)
    scope.rounded("unadjusted_ratio", losses / costs, "unadjusted experience ratio", FACTOR)
    shares = {p: scope.put(f"share.{p}", row.rate(name), f"{name.lower()} share", PERCENT) for p, name in PARTS.items()}
    whole = total(shares.values()).value
    if abs(whole - 1) > SHARE_TOLERANCE:
        raise row.error(
            "",
            f"the shares of buildings, contents and time element add up to {whole:.1%}, expected 100%",
            code="shares-not-whole",
        )
    return shares


def _mix_trends(scope: Scope, factors: Mapping[str, dict[str, Figure]], shares: ByPart) -> None:
    """Name a year's trend factors, averaged over the parts by their shares.

    Each part's severity is named too, for the occurrences that are trended one by one.
    """
    for part, own in factors.items():
        own["severity"] = scope.put(
            f"severity.{part}", own["severity"], f"{PARTS[part].lower()} severity factor", FINE_FACTOR
        )
    for name in ("severity", "frequency", "premium"):
        mixed = sum_product(shares.values(), (own[name] for own in factors.values()))
        scope.rounded(f"{name}_trend", mixed, f"{name} trend factor", FINE_FACTOR)


def _on_level(filing: PropertyFiling, scope: Scope, day: date, history: LossCostHistory, shares: ByPart) -> Figure:
    """A year's earned on-level factor.

    The time element changes were made on top of the coverage's, to its share alone.
    """
    earning = Earning(filing.settings.on_level_term or filing.settings.policy_term)
    factor = factor_by_change(scope("level"), history.statewide, day, earning)
    if history.time_element:
        further = factor_by_change(scope("time_element_level", "time element"), history.time_element, day, earning)
        factor = factor * (1 + shares[TIME_ELEMENT] * (further - 1))
    return scope.rounded("on_level", factor, "earned on-level factor", FINE_FACTOR)


def _share(scope: Scope, key: str, part: Figure, whole: Figure, label: str, format: Format) -> Figure:
    """Name the ratio of `part` to `whole`, which is 1 in a year without losses."""
    return scope.put(key, choose(greater(whole, 0), part / maximum(whole, 1), 1), label, format)


def _smooth_periods(scope: Scope, day: date, excess: ExcessHistory) -> Figure:
    if day.year not in excess.years:
        raise InputError(
            f"expected a row for {day.year}, a year of the experience", code="missing-year", source=Source(excess.file)
        )
    year = excess.years[day.year]
    share = _share(scope, "normal_share", year["normal"], year["losses"], "normal share of losses", PERCENT)
    return scope.rounded("smoothed", scope["trended"] * share * excess.multiplier, "smoothed losses", DOLLARS)


def _smooth_large_losses(scope: Scope, day: date, row: DataRow, records: Records, claims: ClaimTotals | None) -> Figure:
    if claims:
        normal = scope.rounded("normal", claims["normal"], "normal losses", DOLLARS)
        smoothed = scope.rounded("smoothed", claims["smoothed"], "smoothed losses", DOLLARS)
    else:
        normal = records.following_trend(scope, day, "normal", "Normal losses")
        smoothed = records.following_trend(scope, day, "smoothed", "Smoothed losses")
    _share(scope, "normal_share", normal, scope["trended"], "normal share of losses", PERCENT)
    _share(scope, "excess_factor", smoothed, normal, "average excess factor", FACTOR)
    scope.put("multistate_share", row.rate("Multistate normal share"), "multistate normal share", PERCENT)
    return smoothed
