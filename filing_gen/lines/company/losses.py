"""One kind of loss, from what has emerged to its ultimate amount at the level of the new rates."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from filing_gen.checks.results import query_unusual
from filing_gen.figures import COUNT, DOLLARS, FACTOR, PERCENT, Figure, Format, Scope, constant, total
from filing_gen.inputs import DataRow, InputError
from filing_gen.inputs.tables.required import not_negative, positive
from filing_gen.inputs.values import measures
from filing_gen.inputs.values.periods import month_number
from filing_gen.methods.development import age_of
from filing_gen.steps.adjusted_amounts import Adjustment, ByYear, compounded, name_years
from filing_gen.steps.development.pattern import SelectedPattern, select_pattern
from filing_gen.steps.development.ultimates import CHAIN_LADDER, Emerged, Ultimates, UltimateSettings, select_ultimates
from filing_gen.steps.loads.large_losses import excess_of_claims
from filing_gen.steps.on_level.benefits import BenefitLevels, benefit_levels
from filing_gen.steps.rounding import MONEY
from filing_gen.steps.trend.selected import Trend, TrendSettings

from .premium import ProjectedPremium, trend_of
from .reading import Tables, Years
from .settings import CoverageSettings
from .table_specs import ALLOCATED


@dataclass(frozen=True)
class LossPart:
    """What one kind of loss is read and projected with. The coverage's only kind has no `key`.

    `columns` is the table that may give its amounts and factors.
    """

    key: str
    name: str
    tables: Tables
    columns: Years | None
    development: UltimateSettings
    trend: TrendSettings

    def within(self, coverage: Scope) -> Scope:
        """Where its figures are named."""
        return coverage(self.key, self.name.lower()) if self.key else coverage

    def column(self, heading: str, format: Format, cell: Callable[[DataRow, str], Figure] = positive) -> ByYear:
        """Nothing if it is not given."""
        return self.columns.column(heading, format, cell) if self.columns else {}


@dataclass(frozen=True)
class Losses:
    """`given` less what is `removed`, by kind, has `emerged`.

    The chain ladder alone has no `ultimates`. `levels` take ultimate losses to the period of the new rates, and
    `expected_on` says what the other methods expect losses on.
    """

    part: LossPart
    given: ByYear
    is_diagonal: bool
    removed: Mapping[str, ByYear]
    emerged: Emerged
    pattern: SelectedPattern | None
    paid: SelectedPattern | None
    ultimates: Ultimates | None
    expected_on: str
    trend: Trend | None
    benefits: BenefitLevels | None
    levels: Mapping[str, Adjustment]

    @property
    def start(self) -> ByYear:
        """The amounts that the `adjustments` multiply."""
        return self.ultimates.selected if self.ultimates else self.emerged.amounts

    def ultimate(self, year: date) -> Figure:
        """A year's ultimate losses, which may be unnamed."""
        return self.start[year] if self.ultimates else self.start[year] * self.emerged.factors[year]

    @property
    def adjustments(self) -> dict[str, Adjustment]:
        """From `start` to projected losses, before any load."""
        factors = {} if self.ultimates else self.emerged.factors
        return {"development": Adjustment("Development factor", factors), **self.levels}


@dataclass(frozen=True)
class Counts:
    """Claims developed to ultimate, with their `frequencies` and `severities` before trend."""

    pattern: SelectedPattern
    emerged: Emerged
    ultimates: ByYear
    frequencies: ByYear
    severities: ByYear


def develop_losses(
    scope: Scope, part: LossPart, settings: CoverageSettings, years: Years, premium: ProjectedPremium
) -> Losses:
    """Ids are below development, paid_development, loss_trend, benefits, losses and ultimate."""
    at, tables, development = scope("losses", "losses"), part.tables, part.development
    valued = tables.filing.settings.evaluation_date.day
    given, factors = part.column("Losses", DOLLARS, DataRow.number), part.column("Development factor", FACTOR)
    pattern = None
    if not (given and factors):
        triangle = tables.own("loss_triangle")
        ratios = None if triangle else tables.own("link_ratios")
        if not (triangle or (given and (ratios or development.links))):
            if not (ratios or development.links or factors):
                tables.needed("loss_triangle")
            raise InputError(
                f"{tables.prefix}experience: the column 'Losses' is missing, and there is no triangle to give them"
            )
        pattern = select_pattern(scope("development", "development"), development, triangle=triangle, ratios=ratios)
    is_diagonal = not given
    if pattern:
        found = _emerged(at, pattern, development.losses, years.days, given=given, valued=valued, factors=factors)
        given, factors = found.amounts, found.factors
        if is_diagonal and (latest := max(pattern.triangle)) > years.days[-1]:
            scope.warn(f"{years.table.file} ends before the triangle's year ending {latest}, which is not counted.")

    removed = {} if part.key else _removed(scope, tables, settings, years)
    amounts = given
    if removed:
        left = {year: amount - total(each[year] for each in removed.values()) for year, amount in given.items()}
        amounts = name_years(at, "counted", left, "counted", DOLLARS)
        for year, amount in amounts.items():
            if amount.value < 0:
                raise years.table.error(
                    f"the {' and '.join(removed).lower()} of {year.year} are more than its losses, {given[year]}"
                )
    emerged = Emerged(development.losses, amounts, factors)

    table, trend_factors = tables.own("benefit_levels"), part.column("Loss trend factor", FACTOR)
    benefits = benefit_levels(scope("benefits", "benefits"), table, years.days) if table else None
    trend = None if trend_factors else trend_of(scope, tables, part.trend, years, "loss")
    if not (trend or trend_factors or benefits or part.key == ALLOCATED):
        raise InputError(f"filing.yaml: trend.loss is missing for {part.name.lower()}: give it, even if 0%")
    levels = {
        "trend": Adjustment("Trend factor", trend.factors if trend else trend_factors),
        "benefits": Adjustment("Benefit level factor", benefits.factors if benefits else {}),
        "other": Adjustment("Other adjustment", part.column("Loss adjustment", FACTOR)),
    }
    levels = {key: each for key, each in levels.items() if each.factors}

    paid = paid_pattern = ultimates = None
    if any(method.startswith("paid-") for method in development.methods):
        if development.losses == "paid":
            raise InputError("filing.yaml: development.losses is paid, so name the methods without paid- before them")
        own = part.column("Paid losses", DOLLARS, DataRow.number)
        if not own and (removed or not is_diagonal):
            raise years.table.error(
                "a paid method needs the column 'Paid losses', on the same basis as the losses counted"
            )
        at_paid = scope("paid_development", "paid development")
        paid_pattern = select_pattern(
            at_paid, development.for_other(development.paid), triangle=tables.needed("paid_triangle")
        )
        paid = _emerged(scope("paid", "paid losses"), paid_pattern, "paid", years.days, given=own, valued=valued)
    expected_on = ""
    if development.methods != [CHAIN_LADDER]:
        at = scope("ultimate")
        to_future = None
        if development.expected_at == "projected":
            products = {year: compounded(constant(1), list(levels.values()), year) for year in years.days}
            to_future = name_years(at, "level", products, "loss level factor", FACTOR)
        expected_on, base = _expected_base(at, premium, to_future)
        is_premium = premium.projected is not None
        ratios_given: ByYear = {}
        if is_premium and development.needs_ratio:
            ratios_given = part.column("Expected loss ratio", PERCENT, DataRow.rate)
            if not ratios_given and (ratio := development.expected_loss_ratio):
                ratios_given = dict.fromkeys(
                    years.days, at.put("expected_loss_ratio", ratio, "expected loss ratio", PERCENT)
                )
        elif development.expected_loss_ratio and not is_premium:
            raise years.table.header.missing("Earned premium")
        ultimates = select_ultimates(
            at,
            development,
            losses=emerged,
            paid=paid,
            base=base,
            ratios=ratios_given,
            levels=to_future,
            leave_out=settings.leave_out,
            format=PERCENT if is_premium else MONEY,
        )
    return Losses(
        part=part,
        given=given,
        is_diagonal=is_diagonal,
        removed=removed,
        emerged=emerged,
        pattern=pattern,
        paid=paid_pattern,
        ultimates=ultimates,
        expected_on=expected_on,
        trend=trend,
        benefits=benefits,
        levels=levels,
    )


def develop_counts(
    scope: Scope,
    tables: Tables,
    settings: UltimateSettings,
    years: Years,
    *,
    losses: Sequence[Losses],
    exposures: ByYear,
) -> Counts | None:
    """None without a triangle. Ids are below count_development and claims."""
    if (triangle := tables.own("count_triangle")) is None:
        return None
    at, valued = scope("claims", "claims"), tables.filing.settings.evaluation_date.day
    pattern = select_pattern(
        scope("count_development", "claim development"), settings.for_other(settings.counts), triangle=triangle
    )
    given = years.column("Claims", COUNT, not_negative)
    emerged = _emerged(at, pattern, "reported", years.days, given=given, valued=valued, format=COUNT)
    developed = {year: count * emerged.factors[year] for year, count in emerged.amounts.items()}
    claims = name_years(at, "ultimate", developed, "ultimate", COUNT)
    frequencies = {year: claims[year] / exposure for year, exposure in exposures.items()}
    severities = {y: total(each.ultimate(y) for each in losses) / count for y, count in claims.items() if count.value}
    return Counts(
        pattern,
        emerged,
        claims,
        frequencies=name_years(at, "frequency", frequencies, "per exposure", Format(4)),
        severities=name_years(at, "severity", severities, "ultimate losses per claim", DOLLARS),
    )


def _emerged(
    at: Scope,
    pattern: SelectedPattern,
    basis: str,
    years: list[date],
    *,
    given: ByYear,
    valued: date,
    factors: ByYear | None = None,
    format: Format = DOLLARS,
) -> Emerged:
    """Amounts that are `given` are as old as the date at which they are `valued` makes them."""
    amounts, found = dict(given), dict(factors or {})
    for year in years:
        age = (
            month_number(valued + timedelta(days=1)) - month_number(year) + 11
            if given
            else age_of(pattern.triangle, year)
        )
        if not given:
            amounts[year] = at.put(f"latest.{year.year}", pattern.triangle[year][age], f"to date, {year.year}", format)
        if year not in found:
            if (factor := pattern.factor_from(age)) is None:
                raise InputError(
                    f"filing.yaml: at evaluation_date the year ending {year} is {age} months old, but development is "
                    f"known only from {', '.join(map(str, pattern.to_ultimate))} months"
                )
            found[year] = at.rounded(f"development.{year.year}", factor, f"development factor, {year.year}", FACTOR)
            query_unusual(at, found[year], measures.TO_ULTIMATE)
    return Emerged(basis, amounts, found)


def _removed(scope: Scope, tables: Tables, settings: CoverageSettings, years: Years) -> dict[str, ByYear]:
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
                "the triangle's claims are capped already, so their excess would be taken out twice"
            )
        if not (settings.large_losses.load or tables.own("excess_history")):
            scope.warn(
                f"triangles.{tables.prefix}loss_triangle caps each claim, but no large_losses.load makes up for it."
            )
    elif (limit := settings.large_losses.limit) and "Excess losses" not in removed and not settings.large_losses.reason:
        scope.warn(
            f"{limit.source}: large_losses.limit caps nothing without large_claims or Excess losses. If the losses are "
            "capped already, say so in large_losses.reason."
        )
    return removed


def _expected_base(at: Scope, premium: ProjectedPremium, levels: ByYear | None) -> tuple[str, ByYear]:
    """At the projected level, the base is taken back by each year's loss factors, so that one ratio fits all years."""
    volume = premium.projected or premium.exposures
    assert volume
    noun = "Premium" if premium.projected else "Exposure"
    if levels is None:
        if not premium.projected:
            return noun, volume.amounts
        return ("Earned premium", premium.earned) if premium.earned else ("Premium at current rates", premium.current)
    taken_back = {year: amount / levels[year] for year, amount in volume.results.items()}
    label = f"{noun} at the year's loss level"
    return label, name_years(at, "base", taken_back, label.lower(), DOLLARS if premium.projected else COUNT)
