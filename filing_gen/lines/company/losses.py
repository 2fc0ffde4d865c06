"""One kind of loss, from what has emerged to its ultimate amount at the level of the new rates."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

from filing_gen.figures import DOLLARS, FACTOR, Figure, Scope, constant, total
from filing_gen.inputs import DataRow
from filing_gen.inputs.tables.required import not_negative
from filing_gen.methods.by_year import ByYear, name_years
from filing_gen.steps.adjusted_amounts import Adjustment
from filing_gen.steps.development import Developed
from filing_gen.steps.development.diagnostics import ClaimTriangles
from filing_gen.steps.development.ultimates import Ultimates, select_ultimates, warn_of_low_ultimates
from filing_gen.steps.loads.large_losses import excess_of_claims
from filing_gen.steps.on_level.benefits import BenefitLevels, benefit_levels
from filing_gen.steps.trend.selected import Trend, shown_beside

from .claim_methods import ByClaims, add_to_experience, relate_to_claims
from .claims import Claims
from .emergence import ToDate, develop_paid, emerged_to_date, find_pattern
from .expected import experience_of, year_levels
from .loss_part import LossPart
from .loss_queries import warn_of_growth, warn_of_high_paid, warn_of_lost_tail, warn_of_old_reserves
from .loss_trend import fit_own_ultimates, needs_trend_first, with_trend
from .premium import ProjectedPremium
from .reading import Tables, Years
from .settings import CoverageSettings


@dataclass(frozen=True)
class Losses:
    """One kind of loss, with its development and the factors that take it to the level of the new rates.

    - `given` are the losses to date. `is_diagonal` says that they come from the triangle.
    - `removed` holds the excess and catastrophe losses by heading, and `emerged` holds what is left.
    - `pattern` and `paid` are the development of these losses and of paid ones, unless the factors are given.
    - `ultimates` is None where the chain ladder is the only method. Other methods expect losses on `expected_on`.
    - `levels` are the factors for trend, benefits and any other adjustment.
    - `by_claims` has the diagnostics, and the triangles of severity and of restated losses.
    """

    part: LossPart
    given: ByYear
    is_diagonal: bool
    removed: Mapping[str, ByYear]
    emerged: ToDate
    pattern: Developed | None
    paid: Developed | None
    paid_to_date: ToDate | None
    ultimates: Ultimates | None
    expected_on: str
    trend: Trend | None
    benefits: BenefitLevels | None
    levels: Mapping[str, Adjustment]
    by_claims: ByClaims | None = None

    @property
    def start(self) -> ByYear:
        """The amounts that the `adjustments` multiply."""
        return self.ultimates.selected if self.ultimates else self.emerged.amounts

    def ultimate(self, year: date) -> Figure:
        """A year's ultimate losses, which may be unnamed."""
        return self.start[year] if self.ultimates else self.start[year] * self.emerged.factors[year]

    @property
    def adjustments(self) -> dict[str, Adjustment]:
        """The factors from `start` to projected losses, before any load."""
        factors = {} if self.ultimates else self.emerged.factors
        return {"development": Adjustment("Development factor", factors), **self.levels}


def develop_losses(
    scope: Scope,
    part: LossPart,
    settings: CoverageSettings,
    years: Years,
    premium: ProjectedPremium,
    *,
    weights: ByYear,
    claims: Claims | None,
    counts: ClaimTriangles,
) -> Losses:
    """One kind of loss, developed, with its trend and other factors.

    Ids are below development, paid_development, loss_trend, benefits, losses and ultimate.
    """
    development = part.development
    weights, left_out = _with_earlier_years(settings, years, weights)
    benefits, others = _levels(scope, part, years)
    trend, levels = None, others
    if is_trended_first := needs_trend_first(part, years):
        trend, levels = with_trend(scope, part, years, others)
    rate = trend.annual.rate if trend else None
    pattern, found = _to_date(scope, part, years, trend=rate)
    given, is_diagonal = found.amounts, not part.column("Losses", DOLLARS, DataRow.number)
    removed = {} if part.key else _removed(scope, part.tables, settings, years)
    emerged = replace(found, amounts=_counted(scope("losses", "losses"), given, removed, years))

    paid_pattern = paid = ultimates = None
    share = emerged.mid_year.share
    if development.needs_paid:
        paid_pattern, paid = develop_paid(
            scope, part, years, is_whole_diagonal=is_diagonal and not removed, trend=rate, share=share
        )
        warn_of_high_paid(scope, part, paid.amounts, emerged.amounts, removed)
    by_claims, expected_on = (
        relate_to_claims(scope, part, counts, claims=claims, pattern=pattern, paid=paid_pattern),
        "",
    )
    if not development.is_chain_ladder_alone:
        at = scope("ultimate")
        experience = experience_of(at, part, emerged, levels, years=years, premium=premium, leave_out=left_out)
        experience = replace(experience, weights=weights)
        if by_claims:
            by_claims, experience = add_to_experience(
                scope, part, by_claims, experience, claims=claims, trend=rate, share=share
            )
            warn_of_old_reserves(scope, part, by_claims)
            warn_of_lost_tail(scope, part)
        ultimates = select_ultimates(at, development, experience, paid=paid, levels=year_levels(part, levels, premium))
        expected_on = experience.base_heading
    amounts = ultimates.selected if ultimates else {y: emerged.amounts[y] * emerged.factors[y] for y in years.days}
    data = fit_own_ultimates(scope, part, years, premium, amounts, claims=claims, levels=others)
    if not is_trended_first:
        trend, levels = with_trend(scope, part, years, others, data)
    elif trend and data:
        trend = shown_beside(scope("loss_trend", "loss trend"), trend, part.trend, data)
    losses = Losses(
        part=part,
        given=given,
        is_diagonal=is_diagonal,
        removed=removed,
        emerged=emerged,
        pattern=pattern,
        paid=paid_pattern,
        paid_to_date=paid,
        ultimates=ultimates,
        expected_on=expected_on,
        trend=trend,
        benefits=benefits,
        levels=levels,
        by_claims=by_claims,
    )
    counted = [year for year in years.days if (weights[year].value if weights else year.year not in left_out)]
    warn_of_low_ultimates(scope, emerged, {year: losses.ultimate(year) for year in counted})
    warn_of_growth(scope, part, emerged.mid_year, premium, counted)
    return losses


def _with_earlier_years(settings: CoverageSettings, years: Years, weights: ByYear) -> tuple[ByYear, set[int]]:
    """Any weights, and the years that are left out. Those before the indication's have no weight, and are left out."""
    earlier = {year: constant(0) for year in years.days if year not in settings.years_indicated(years.days)}
    return {**earlier, **weights} if weights else {}, {*settings.leave_out, *(year.year for year in earlier)}


def _to_date(scope: Scope, part: LossPart, years: Years, *, trend: Figure | None) -> tuple[Developed | None, ToDate]:
    """The development, unless the factors are given, and the losses as they stand, before any are removed."""
    given, factors = part.column("Losses", DOLLARS, DataRow.number), part.column("Development factor", FACTOR)
    settings, review = part.development, part.tables.filing.settings
    if given and factors:
        return None, ToDate(settings.losses, given, factors)
    at = scope("development", "development")
    pattern = find_pattern(at, part.tables, settings, is_paid=False, has_losses=bool(given), has_factors=bool(factors))
    at = scope("losses", "losses")
    found = emerged_to_date(
        at, pattern, settings.losses, years.days, given=given, review=review, factors=factors, trend=trend
    )
    if not given:
        _warn_of_uncounted_year(scope, pattern, years)
    return pattern, found


def _warn_of_uncounted_year(scope: Scope, pattern: Developed, years: Years) -> None:
    if (latest := max(pattern.amounts)) > years.days[-1]:
        scope.warn(
            f"{years.table.file} ends before the triangle's year ending {latest}, which is not counted.",
            code="year-not-counted",
            about=years.table.source,
            values=[latest, years.days[-1]],
        )


def _counted(at: Scope, given: ByYear, removed: Mapping[str, ByYear], years: Years) -> ByYear:
    """The losses that are left once the excess and catastrophe losses are removed."""
    if not removed:
        return given
    left = {year: amount - total(each[year] for each in removed.values()) for year, amount in given.items()}
    counted = name_years(at, "counted", left, "counted", DOLLARS)
    for year, amount in counted.items():
        if amount.value < 0:
            raise years.table.error(
                f"the {' and '.join(removed).lower()} of {year.year} are more than its losses, {given[year]}",
                code="part-above-whole",
            )
    return counted


def _levels(scope: Scope, part: LossPart, years: Years) -> tuple[BenefitLevels | None, dict[str, Adjustment]]:
    """The benefit levels, and the factors besides trend that take ultimate losses to the level of the new rates."""
    table = part.tables.own("benefit_levels")
    benefits = benefit_levels(scope("benefits", "benefits"), table, years.days) if table else None
    levels = {
        "benefits": Adjustment("Benefit level factor", benefits.factors if benefits else {}),
        "other": Adjustment("Other adjustment", part.column("Loss adjustment", FACTOR)),
    }
    return benefits, {key: each for key, each in levels.items() if each.factors}


def _removed(scope: Scope, tables: Tables, settings: CoverageSettings, years: Years) -> dict[str, ByYear]:
    """The excess and catastrophe losses that are taken out of each year, by heading."""
    removed = {}
    if claims := tables.own("large_claims"):
        at = scope("large_losses", "large losses")
        removed["Excess losses"] = excess_of_claims(at, claims, years.days, settings.large_losses.limit)
    for heading in ("Excess losses", "Catastrophe losses"):
        if heading not in removed and years.has(heading):
            removed[heading] = years.column(heading, DOLLARS, not_negative, blank_is_nil=True)
    source = tables.filing.settings.triangles.get(f"{tables.prefix}loss_triangle")
    if source and source.limit and not years.has("Losses"):
        if "Excess losses" in removed:
            raise years.table.error(
                "the triangle's claims are capped already, so their excess would be taken out twice",
                code="capped-twice",
            )
        if not (settings.large_losses.load or tables.own("excess_history")):
            scope.warn(
                f"triangles.{tables.prefix}loss_triangle caps each claim, but no large_losses.load makes up for it.",
                code="cap-without-load",
                values=[source.limit],
            )
    elif (limit := settings.large_losses.limit) and "Excess losses" not in removed and not settings.large_losses.reason:
        scope.warn(
            "large_losses.limit caps nothing without large_claims or Excess losses. If the losses are "
            "capped already, say so in large_losses.reason.",
            code="idle-limit",
            source=limit.source,
            values=[limit],
        )
    return removed
