"""One kind of loss, from what has emerged to its ultimate amount at the level of the new rates."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

from filing_gen.checks.results import warn_if_unusual
from filing_gen.figures import COUNT, DOLLARS, FACTOR, PERCENT, Figure, Format, Scope, Source, constant, total
from filing_gen.figures.names import in_sentence
from filing_gen.inputs import DataRow, InputError
from filing_gen.inputs.tables.required import not_negative, positive
from filing_gen.inputs.values import measures
from filing_gen.inputs.values.periods import month_number
from filing_gen.methods.by_year import ByYear, name_years
from filing_gen.methods.development import age_of
from filing_gen.methods.ultimates import Emerged, Experience
from filing_gen.steps.adjusted_amounts import Adjustment, compounded
from filing_gen.steps.development import Developed, develop, select_links
from filing_gen.steps.development.given_ratios import no_link_ratios, read_link_ratios
from filing_gen.steps.development.ultimates import Ultimates, UltimateSettings, select_ultimates, warn_of_low_ultimates
from filing_gen.steps.loads.large_losses import excess_of_claims
from filing_gen.steps.on_level.benefits import BenefitLevels, benefit_levels
from filing_gen.steps.rounding import MONEY
from filing_gen.steps.settings import IN_SETTINGS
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
        """The scope in which its figures are named."""
        return coverage(self.key, in_sentence(self.name)) if self.key else coverage

    def column(self, heading: str, format: Format, cell: Callable[[DataRow, str], Figure] = positive) -> ByYear:
        """One of its columns by year; empty if it is not given."""
        return self.columns.column(heading, format, cell) if self.columns else {}


@dataclass(frozen=True)
class Losses:
    """One kind of loss, with its development and the factors that take it to the level of the new rates.

    - `given` are the losses to date. `is_diagonal` says that they come from the triangle.
    - `removed` holds the excess and catastrophe losses by heading, and `emerged` holds what is left.
    - `pattern` and `paid` are the development of the two triangles.
    - `ultimates` is None where the chain ladder is the only method. Other methods expect losses on `expected_on`.
    - `levels` are the factors for trend, benefits and any other adjustment.
    """

    part: LossPart
    given: ByYear
    is_diagonal: bool
    removed: Mapping[str, ByYear]
    emerged: Emerged
    pattern: Developed | None
    paid: Developed | None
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
        """The factors from `start` to projected losses, before any load."""
        factors = {} if self.ultimates else self.emerged.factors
        return {"development": Adjustment("Development factor", factors), **self.levels}


@dataclass(frozen=True)
class Counts:
    """Claims developed to ultimate, with their `frequencies` and `severities` before trend."""

    pattern: Developed
    emerged: Emerged
    ultimates: ByYear
    frequencies: ByYear
    severities: ByYear


def develop_losses(
    scope: Scope,
    part: LossPart,
    settings: CoverageSettings,
    years: Years,
    premium: ProjectedPremium,
    *,
    weights: ByYear,
) -> Losses:
    """One kind of loss, developed, with its trend and other factors.

    Ids are below development, paid_development, loss_trend, benefits, losses and ultimate.
    """
    at, development = scope("losses", "losses"), part.development
    given, factors = part.column("Losses", DOLLARS, DataRow.number), part.column("Development factor", FACTOR)
    is_diagonal = not given
    pattern = None if given and factors else _pattern(scope, part, has_losses=bool(given), has_factors=bool(factors))
    if pattern:
        valued = part.tables.filing.settings.evaluation_date.day
        found = _emerged(at, pattern, development.losses, years.days, given=given, valued=valued, factors=factors)
        given, factors = found.amounts, found.factors
        if is_diagonal:
            _warn_of_uncounted_year(scope, pattern, years)
    removed = {} if part.key else _removed(scope, part.tables, settings, years)
    emerged = Emerged(development.losses, _counted(at, given, removed, years), factors)
    trend, benefits, levels = _levels(scope, part, years)

    paid_pattern = paid = ultimates = None
    if development.needs_paid:
        paid_pattern, paid = _paid(scope, part, years, is_whole_diagonal=is_diagonal and not removed)
    expected_on = ""
    if not development.is_chain_ladder_alone:
        at = scope("ultimate")
        experience = _experience(at, part, emerged, levels, years=years, premium=premium, leave_out=settings.leave_out)
        experience = replace(experience, weights=weights)
        ultimates, expected_on = select_ultimates(at, development, experience, paid=paid), experience.base_heading
    losses = Losses(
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
    counted = [year for year in years.days if (weights[year].value if weights else year.year not in settings.leave_out)]
    warn_of_low_ultimates(scope, emerged, {year: losses.ultimate(year) for year in counted})
    return losses


def _pattern(scope: Scope, part: LossPart, *, has_losses: bool, has_factors: bool) -> Developed:
    """The development from a triangle, or else from a table of link ratios, or else from selected links alone."""
    at, tables, settings = scope("development", "development"), part.tables, part.development
    if triangle := tables.own("loss_triangle"):
        return develop(at, triangle, settings)
    ratios = tables.own("link_ratios")
    if not (ratios or settings.links or has_factors):
        tables.needed("loss_triangle")
    if not has_losses:
        raise InputError(
            "the column 'Losses' is missing, and there is no triangle to give them",
            code="missing-column",
            source=Source(f"{tables.prefix}experience"),
        )
    return select_links(at, read_link_ratios(at, ratios, settings) if ratios else no_link_ratios(settings), settings)


def _warn_of_uncounted_year(scope: Scope, pattern: Developed, years: Years) -> None:
    if (latest := max(pattern.triangle)) > years.days[-1]:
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


def _levels(
    scope: Scope, part: LossPart, years: Years
) -> tuple[Trend | None, BenefitLevels | None, dict[str, Adjustment]]:
    """The trend, the benefit levels, and every factor that takes ultimate losses to the level of the new rates."""
    table, trend_factors = part.tables.own("benefit_levels"), part.column("Loss trend factor", FACTOR)
    benefits = benefit_levels(scope("benefits", "benefits"), table, years.days) if table else None
    trend = None if trend_factors else trend_of(scope, part.tables, part.trend, years, "loss")
    if not (trend or trend_factors or benefits or part.key == ALLOCATED):
        raise InputError(
            f"trend.loss is missing for {in_sentence(part.name)}: give it, even if 0%",
            code="missing-setting",
            source=IN_SETTINGS,
        )
    levels = {
        "trend": Adjustment("Trend factor", trend.factors if trend else trend_factors),
        "benefits": Adjustment("Benefit level factor", benefits.factors if benefits else {}),
        "other": Adjustment("Other adjustment", part.column("Loss adjustment", FACTOR)),
    }
    return trend, benefits, {key: each for key, each in levels.items() if each.factors}


def _paid(scope: Scope, part: LossPart, years: Years, *, is_whole_diagonal: bool) -> tuple[Developed, Emerged]:
    """The paid triangle's development, and the paid losses. `is_whole_diagonal` is said of the losses counted."""
    tables, settings = part.tables, part.development
    if settings.losses == "paid":
        raise InputError(
            "development.losses is paid, so name the methods without paid- before them",
            code="conflicting-settings",
            source=IN_SETTINGS,
        )
    given = part.column("Paid losses", DOLLARS, DataRow.number)
    if not (given or is_whole_diagonal):
        raise years.table.error(
            "a paid method needs the column 'Paid losses', on the same basis as the losses counted",
            code="missing-column",
        )
    at, valued = scope("paid_development", "paid development"), tables.filing.settings.evaluation_date.day
    pattern = develop(at, tables.needed("paid_triangle"), settings.for_other(settings.paid))
    return pattern, _emerged(scope("paid", "paid losses"), pattern, "paid", years.days, given=given, valued=valued)


def _experience(
    at: Scope,
    part: LossPart,
    emerged: Emerged,
    levels: Mapping[str, Adjustment],
    *,
    years: Years,
    premium: ProjectedPremium,
    leave_out: Collection[int],
) -> Experience:
    """What the methods of estimating ultimate losses draw on."""
    settings, to_future, note = part.development, dict[date, Figure](), ""
    if settings.expected_at == "projected":
        products = {year: compounded(constant(1), list(levels.values()), year) for year in years.days}
        to_future = name_years(at, "level", products, "loss level factor", FACTOR)
        note = "The projected amount, over the year's factors for trend and benefits."
    heading, base = _expected_base(at, premium, to_future)
    has_premium = premium.projected is not None
    if settings.expected_loss_ratio and not has_premium:
        raise years.table.header.missing("Earned premium")
    return Experience(
        emerged=emerged,
        base=base,
        base_heading=heading,
        base_note=note,
        ratios=_expected_ratios(at, part, years) if has_premium and settings.needs_ratio else {},
        format=PERCENT if has_premium else MONEY,
        levels=to_future,
        leave_out=leave_out,
        decay=settings.decay,
    )


def _expected_ratios(at: Scope, part: LossPart, years: Years) -> ByYear:
    """The expected loss ratios from their column, or else from the setting; empty if there is neither."""
    given = part.column("Expected loss ratio", PERCENT, DataRow.rate)
    if not given and (ratio := part.development.expected_loss_ratio):
        return dict.fromkeys(years.days, at.put("expected_loss_ratio", ratio, "expected loss ratio", PERCENT))
    return given


def develop_counts(
    scope: Scope,
    tables: Tables,
    settings: UltimateSettings,
    years: Years,
    *,
    losses: Sequence[Losses],
    exposures: ByYear,
) -> Counts | None:
    """The claims developed to ultimate, or None without a triangle. Ids are below count_development and claims."""
    if (triangle := tables.own("count_triangle")) is None:
        return None
    at, valued = scope("claims", "claims"), tables.filing.settings.evaluation_date.day
    pattern = develop(scope("count_development", "claim development"), triangle, settings.for_other(settings.counts))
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
    pattern: Developed,
    basis: str,
    years: list[date],
    *,
    given: ByYear,
    valued: date,
    factors: ByYear | None = None,
    format: Format = DOLLARS,
) -> Emerged:
    """Each year's amount to date and its factor to ultimate, where they are not `given` or among the `factors`.

    The age of a given amount follows from the date at which it is `valued`.
    """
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
                    f"at evaluation_date the year ending {year} is {age} months old, but development is "
                    f"known only from {', '.join(map(str, pattern.to_ultimate))} months",
                    code="unknown-age",
                    source=IN_SETTINGS,
                )
            found[year] = at.rounded(f"development.{year.year}", factor, f"development factor, {year.year}", FACTOR)
            warn_if_unusual(at, found[year], measures.TO_ULTIMATE)
    return Emerged(basis, amounts, found)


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


def _expected_base(at: Scope, premium: ProjectedPremium, levels: ByYear) -> tuple[str, ByYear]:
    """The premium or exposure on which losses are expected, after its heading.

    With `levels`, the projected base is taken back to each year's loss level, so that one ratio fits all years.
    """
    volume = premium.projected or premium.exposures
    assert volume
    noun = "Premium" if premium.projected else "Exposure"
    if not levels:
        if not premium.projected:
            return noun, volume.amounts
        return ("Earned premium", premium.earned) if premium.earned else ("Premium at current rates", premium.current)
    taken_back = {year: amount / levels[year] for year, amount in volume.results.items()}
    label = f"{noun} at the year's loss level"
    return label, name_years(at, "base", taken_back, label.lower(), DOLLARS if premium.projected else COUNT)
