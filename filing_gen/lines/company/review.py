"""One coverage, from its tables to its indicated change."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from filing_gen.figures import CHANGE, PERCENT, Figure, Scope, last_day, total
from filing_gen.figures.names import in_sentence
from filing_gen.inputs import InputError
from filing_gen.steps.book import BOOK
from filing_gen.steps.development.last_review import LastReview
from filing_gen.steps.expense.selected import Provisions, select_provisions
from filing_gen.steps.indication import given_weights
from filing_gen.steps.relativities import Variable, review_relativities
from filing_gen.steps.settings import IN_SETTINGS, refusals_for
from filing_gen.steps.trend import prospective_date

from .claims import Counts, develop_claims, measure_claims, read_claim_triangles
from .experience import CoverageResults, project_experience
from .indication import RateIndication, indicate
from .loss_part import LossPart
from .losses import develop_losses
from .multiplier import IndicatedMultiplier, indicate_multiplier
from .premium import ProjectedPremium, project_premium
from .queries import amount_warnings, basis_warnings, setting_warnings, variable_warnings
from .reading import Tables, Years
from .settings import CompanySettings, CoverageSettings, name_of
from .table_specs import ALLOCATED

_NO_RATE_PAGES = (
    "multiplier sets the rates from loss costs, so they cannot also come from rates.base, relativities or rating. "
    "For rate pages, give the multiplier to an adoption"
)


@dataclass(frozen=True)
class CoverageIndication(CoverageResults):
    """A coverage's whole review, up to its `filed` change. `prefix` starts its ids and its pages' keys."""

    key: str
    prefix: str
    settings: CoverageSettings
    years: Years
    premium: ProjectedPremium
    counts: Counts | None
    provisions: Provisions
    indication: RateIndication
    variables: Mapping[str, Variable]
    filed: Figure
    multiplier: IndicatedMultiplier | None = None
    last_reviews: Mapping[str, LastReview] = field(default_factory=dict)
    """The comparison of each kind of loss with the last review, by the part's key."""

    @property
    def indicated(self) -> Figure:
        """The indicated change in rates."""
        return self.multiplier.rate_change if self.multiplier else self.indication.change

    @property
    def reviewed_variables(self) -> list[Variable]:
        """The variables, apart from a manual's tables that only a limit may move."""
        return [variable for variable in self.variables.values() if variable.is_reviewed]

    @property
    def has_rates(self) -> bool:
        """Whether it has a base rate or relativities to revise."""
        return bool(self.settings.rates.base or self.variables)

    @property
    def is_of_loss_costs(self) -> bool:
        """Whether the indication's own change is in loss costs, to which a multiplier is yet to be applied."""
        return self.settings.multiplier.is_of_loss_costs

    @property
    def name(self) -> str:
        """The coverage's name."""
        return self.settings.name

    @property
    def is_per_exposure(self) -> bool:
        """Whether the method is the pure premium's."""
        return self.settings.method == "pure-premium"


def provisions_of(scope: Scope, tables: Tables, settings: CoverageSettings | CompanySettings) -> Provisions:
    """The provisions for expense and profit, with ids below expense."""
    return select_provisions(
        scope("expense", "expense"),
        settings.expense,
        expenses=tables.optional("expenses"),
        unallocated=tables.optional("unallocated_expense"),
        writing_date=prospective_date(tables.filing.settings, "writing"),
    )


def review_coverage(
    scope: Scope, tables: Tables, key: str, settings: CoverageSettings, provisions: Provisions, *, is_filed: bool = True
) -> CoverageIndication:
    """Everything up to the change that is filed, which is filed_change. The countrywide one is not filed."""
    whole, years = tables.filing.settings, tables.years(scope("experience"), tables.needed("experience"))
    if unknown := sorted(settings.leave_out.keys() - {year.year for year in years.days} - whole.leave_out.keys()):
        text = f"found {unknown[0]}, expected one of its years"
        raise InputError(text, code="unknown-year", source=IN_SETTINGS, key=f"coverages.{key}.leave_out")
    premium = project_premium(scope, tables, settings, years)
    days, weights = settings.years_indicated(years.days), dict[date, Figure]()
    if settings.year_weights:
        weights = given_weights(scope("indication"), days, settings.year_weights, leave_out=settings.leave_out)
    claims = develop_claims(scope, tables, settings.development, years)
    triangles, developed = read_claim_triangles(scope, tables, claims), {}
    for part in _parts(scope, tables, settings, years):
        with refusals_for(whole.path_of(key, part.key)):
            developed[part.key] = develop_losses(
                part.within(scope), part, settings, years, premium, weights=weights, claims=claims, counts=triangles
            )
    results = project_experience(
        scope,
        tables,
        settings,
        developed,
        years=years,
        days=days,
        premium=premium,
        provisions=provisions,
        weights=weights,
    )
    exposures = premium.exposures.amounts if premium.exposures else {}
    counts = None
    if claims:
        ultimates = {year: total(each.ultimate(year) for each in results.losses) for year in years.days}
        counts = measure_claims(
            scope, claims, losses=ultimates, exposures=exposures, in_thousands=whole.amounts == "thousands"
        )
    indication = indicate(
        scope,
        whole,
        key,
        settings,
        years=years,
        premium=premium,
        results=results,
        counts=counts,
        provisions=provisions,
        has_book=bool(tables.filing.optional_table(BOOK.names)),
        countrywide=tables.wider.change if tables.wider else None,
    )
    doubts = amount_warnings(settings, premium, results, indication)
    for warning in (
        *setting_warnings(whole, key, settings),
        *doubts,
        *basis_warnings(whole, settings, premium, results),
    ):
        scope.warn(warning)
    relativities = tables.needed("relativities") if settings.relativities else tables.own("relativities")
    variables = {}
    if relativities:
        variables = review_relativities(scope("relativity"), relativities, settings.relativities, tables.own)
    for warning in variable_warnings(settings.name, variables.values()):
        scope.warn(warning)
    multiplier = None
    if is_filed:
        with refusals_for(whole.path_of(key)):
            multiplier = _multiplier(scope("multiplier", "multiplier"), whole, settings, indication, provisions)
    if multiplier and variables:
        raise InputError(_NO_RATE_PAGES, code="conflicting-settings", source=IN_SETTINGS)
    indicated = multiplier.rate_change if multiplier else indication.change
    as_printed = indicated.round((indicated.format or CHANGE).decimals)
    return CoverageIndication(
        **vars(results),
        key=key,
        prefix=scope.prefix,
        settings=settings,
        years=years,
        premium=premium,
        counts=counts,
        provisions=provisions,
        indication=indication,
        variables=variables,
        filed=scope.put("filed_change", as_printed, "proposed change", CHANGE) if is_filed else as_printed,
        multiplier=multiplier,
    )


def _multiplier(
    scope: Scope, whole: CompanySettings, settings: CoverageSettings, indication: RateIndication, provisions: Provisions
) -> IndicatedMultiplier | None:
    if settings.multiplier.current and (settings.rates.base or whole.rating):
        raise InputError(_NO_RATE_PAGES, code="conflicting-settings", source=IN_SETTINGS)
    fixed = provisions.fixed
    if settings.multiplier.current and provisions.per_exposure and indication.average_rate:
        ratio = provisions.per_exposure / indication.average_rate.projected
        fixed = scope.rounded("fixed", ratio, "fixed expense, as a ratio to premium", PERCENT)
    return indicate_multiplier(scope, settings.multiplier, indication.change, provisions, fixed)


def _parts(scope: Scope, tables: Tables, settings: CoverageSettings, years: Years) -> list[LossPart]:
    parts = []
    if not settings.parts.keys() - {ALLOCATED}:
        parts.append(LossPart("", settings.name, tables, years, settings.development, settings.trend))
    for key, own in settings.parts.items():
        its, name = tables.of_part(key), own.name or name_of(key)
        table = its.own("experience")
        columns = tables.years(scope(key, in_sentence(name))("experience"), table) if table else None
        if columns and list(map(last_day, columns.days)) != list(map(last_day, years.days)):
            raise columns.table.error(f"expected the same years as {years.table.file}", code="years-differ")
        development, trend = settings.development.under(own.development), settings.trend.under(own.trend)
        shared = development.expected_loss_ratio and not own.development.expected_loss_ratio
        is_whole = settings.parts.keys() - {ALLOCATED} == {key}
        if shared and development.needs_ratio and not (is_whole or (columns and columns.has("Expected loss ratio"))):
            raise InputError(
                f"development.expected_loss_ratio would count in full for {in_sentence(name)}, which is only "
                f"a part: give parts.{key}.development a ratio or a method of its own",
                code="counted-in-full",
                source=IN_SETTINGS,
            )
        parts.append(LossPart(key, name, its, columns, development, trend))
    return parts
