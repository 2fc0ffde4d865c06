"""One coverage, from its tables to its indicated change."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import CHANGE, COUNT, DOLLARS, FACTOR, PERCENT, Figure, Scope, product, total
from filing_gen.inputs import InputError, measures
from filing_gen.inputs.plausibility import query_unusual
from filing_gen.steps.adjusting import Adjusted, Adjustment, ByYear, adjust, name_years
from filing_gen.steps.expense.selected import Provisions, select_provisions
from filing_gen.steps.indication import Experience, average_experience, given_weights
from filing_gen.steps.loads.catastrophes import Catastrophes, catastrophe_provision
from filing_gen.steps.loads.large_losses import LargeLosses, large_loss_load
from filing_gen.steps.relativities import Variable, review_relativities
from filing_gen.steps.rounding import MONEY
from filing_gen.steps.trend import prospective_date

from .indication import Indication, indicate
from .losses import Counts, Losses, Part, develop_counts, develop_losses
from .premium import Premium, project_premium
from .reading import Tables, Years
from .settings import CompanySettings, CoverageSettings, name_of
from .table_specs import ALLOCATED

_ANY = measures.Measure("amount", "an amount")
_LOSS_RATIO = measures.Measure("rate", "a year's projected loss ratio", usual=(0.1, 2.5))
_AVERAGE = measures.Measure("rate", "an average projected loss ratio", usual=(0.2, 1.6))
_ALLOCATED = measures.EXPENSE_RATIO.usually(0, 0.8)


@dataclass(frozen=True)
class Projected:
    """One kind of loss at the level of the new rates, and its ratios to premium or exposure."""

    losses: Losses
    adjusted: Adjusted
    total: Figure
    experience: Experience


@dataclass(frozen=True)
class Allocated:
    """Allocated expense that is developed on its own, as `ratios` to the `base` of projected losses."""

    losses: Losses
    adjusted: Adjusted
    total: Figure
    base: ByYear
    ratios: ByYear
    average: Figure


@dataclass(frozen=True)
class Review:
    """`prefix` starts the coverage's ids and its pages' keys.

    One part has the `loads` among its own factors. Several are added up as ratios, and their sum is loaded. Either way
    `ratios` and their `average` are the loss ratios or pure premiums of the whole.
    """

    key: str
    prefix: str
    settings: CoverageSettings
    years: Years
    premium: Premium
    base: ByYear
    base_total: Figure
    parts: Mapping[str, Projected]
    allocated: Allocated | None
    counts: Counts | None
    provisions: Provisions
    large_losses: LargeLosses | None
    catastrophes: Catastrophes
    loads: Mapping[str, tuple[str, Figure]]
    ratios: ByYear
    average: Figure
    indication: Indication
    variables: Mapping[str, Variable]
    filed: Figure

    @property
    def name(self) -> str:
        """The coverage's name."""
        return self.settings.name

    @property
    def is_per_exposure(self) -> bool:
        """Whether the method is the pure premium's."""
        return self.settings.method == "pure-premium"

    @property
    def experience(self) -> Experience:
        """The first part's, which has the weights and the years left out of them all."""
        return next(iter(self.parts.values())).experience

    @property
    def all_losses(self) -> list[Losses]:
        """Everything that is developed, allocated expense last."""
        return [each.losses for each in (*self.parts.values(), self.allocated) if each]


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
    scope: Scope, tables: Tables, key: str, settings: CoverageSettings, provisions: Provisions
) -> Review:
    """Everything up to the change that is filed, which is filed_change."""
    filing, years = tables.filing, Years(scope("experience"), tables.needed("experience"))
    if unknown := sorted(
        settings.leave_out.keys() - {year.year for year in years.days} - filing.settings.leave_out.keys()
    ):
        raise InputError(
            f"filing.yaml: coverages.{key}.leave_out: found {unknown[0]}, expected a year of the experience"
        )
    premium = project_premium(scope, tables, settings, years)
    kinds = {part.key: part for part in _parts(scope, tables, settings, years)}
    places = {key: scope(key, part.name.lower()) if key else scope for key, part in kinds.items()}
    developed = {key: develop_losses(places[key], part, settings, years, premium) for key, part in kinds.items()}
    expense = developed.pop(ALLOCATED, None)
    whole = developed.get("")

    removed = whole.removed if whole else {}
    gross = (
        {y: amount - removed["Catastrophe losses"][y] for y, amount in whole.given.items()}
        if whole and "Catastrophe losses" in removed and "Excess losses" in removed
        else None
    )
    before_capping = (
        name_years(scope("large_losses", "large losses"), "losses", gross, "losses", DOLLARS)
        if gross
        else whole.given
        if whole
        else {}
    )
    large = large_loss_load(
        scope("large_losses", "large losses"),
        settings.large_losses,
        history=tables.own("excess_history"),
        losses=before_capping,
        excess=removed.get("Excess losses", {}),
    )

    # The allocated ratio is measured on the losses without their loads, which then apply to the parts' sum.
    is_summed = whole is None or expense is not None
    adjusted = {}
    if is_summed:
        adjusted = {key: _project(places[key], losses, {}) for key, losses in developed.items()}
    allocated = expense and _allocated(places[ALLOCATED], expense, list(adjusted.values()), settings)
    ratio = settings.expense.allocated or (allocated and allocated.average)
    adjustment = [each for each in (ratio, provisions.unallocated) if each]
    factor = (
        scope.put("adjustment_factor", 1 + total(adjustment), "adjustment expense factor", FACTOR)
        if adjustment
        else None
    )
    storms = catastrophe_provision(
        scope("catastrophes", "catastrophes"),
        settings.catastrophes,
        table=tables.own("catastrophes"),
        exposures=premium.exposures.amounts if premium.exposures else {},
        accident_date=prospective_date(filing.settings),
        expense_factor=factor,
    )
    is_provided = (
        storms.history or storms.load or storms.settings.modeled_loss_ratio or storms.settings.modeled_pure_premium
    )
    if "Catastrophe losses" in removed and not is_provided:
        raise years.table.error("catastrophe losses are taken out, but nothing under catastrophes provides for them")
    offered = {
        "large_losses": ("Large loss factor", large and large.factor),
        "catastrophes": ("Catastrophe factor", storms.factor),
        "expense": ("Adjustment expense factor", factor),
    }
    loads = {name: (label, load) for name, (label, load) in offered.items() if load}
    if not is_summed:
        on_years = {name: Adjustment(label, dict.fromkeys(years.days, load)) for name, (label, load) in loads.items()}
        adjusted = {"": _project(scope, developed[""], on_years)}

    at, per_exposure = scope("indication"), settings.method == "pure-premium"
    volume = premium.exposures if per_exposure else premium.projected
    assert volume
    weights = (
        given_weights(at, years.days, settings.year_weights, leave_out=settings.leave_out)
        if settings.year_weights
        else None
    )
    counted = [year for year in years.days if year.year not in settings.leave_out]
    noun, format = ("pure premium", MONEY) if per_exposure else ("loss ratio", PERCENT)
    parts = {}
    for name, each in adjusted.items():
        is_checked = not (per_exposure or is_summed)
        experience = average_experience(
            places[name]("losses") if is_summed else at,
            losses=each.results,
            base=volume.results,
            weights=weights,
            leave_out=settings.leave_out,
            usual=_LOSS_RATIO if is_checked else _ANY,
            usual_average=_AVERAGE if is_checked else _ANY,
            noun=noun,
            format=format,
        )
        added = places[name].put("losses.total", total(each.results[y] for y in counted), "projected losses", DOLLARS)
        parts[name] = Projected(developed[name], each, added, experience)
    first = next(iter(parts.values())).experience
    ratios, mean = first.ratios, first.average
    if is_summed:
        load = product(load for _, load in loads.values())
        sums = {year: total(part.experience.ratios[year] for part in parts.values()) * load for year in years.days}
        ratios = name_years(at, "ratio", sums, noun, format)
        mean = at.rounded(
            "average", total(p.experience.average for p in parts.values()) * load, f"average {noun}", format
        )
        query_unusual(at, mean, _ANY if per_exposure else _AVERAGE)

    counts = develop_counts(
        scope,
        tables,
        settings.development,
        years,
        losses=list(developed.values()),
        exposures=premium.exposures.amounts if premium.exposures else {},
    )
    indication = indicate(
        scope,
        filing.settings,
        key,
        settings,
        years=years,
        premium=premium,
        losses=list(developed.values()),
        counts=counts,
        weights=weights,
        average=mean,
        provisions=provisions,
        catastrophes=storms,
    )
    for table in {id(part.columns): part.columns for part in kinds.values() if part.columns}.values():
        if table is not years:
            table.query_unread()
    years.query_unread()
    relativities = tables.own("relativities")
    if settings.relativities and not relativities:
        tables.needed("relativities")
    return Review(
        key=key,
        prefix=scope.prefix,
        settings=settings,
        years=years,
        premium=premium,
        base=volume.results,
        base_total=at.put(
            "base", total(volume.results[y] for y in counted), "projected volume", COUNT if per_exposure else DOLLARS
        ),
        parts=parts,
        allocated=allocated,
        counts=counts,
        provisions=provisions,
        large_losses=large,
        catastrophes=storms,
        loads=loads,
        ratios=ratios,
        average=mean,
        indication=indication,
        variables=review_relativities(scope("relativity"), relativities, settings.relativities) if relativities else {},
        filed=scope.put(
            "filed_change",
            indication.change.round((indication.change.format or CHANGE).decimals),
            "proposed change",
            CHANGE,
        ),
    )


def _parts(scope: Scope, tables: Tables, settings: CoverageSettings, years: Years) -> list[Part]:
    parts = []
    if not settings.parts.keys() - {ALLOCATED}:
        parts.append(Part("", settings.name, tables, years, settings.development, settings.trend))
    for key, own in settings.parts.items():
        its, name = tables.of_part(key), own.name or name_of(key)
        table = its.own("experience")
        columns = table and Years(scope(key, name.lower())("experience"), table)
        if columns and columns.days != years.days:
            raise columns.table.error(f"expected the same years as {years.table.file}")
        development, trend = settings.development.under(own.development), settings.trend.under(own.trend)
        parts.append(Part(key, name, its, columns, development, trend))
    return parts


def _project(scope: Scope, losses: Losses, loads: Mapping[str, Adjustment]) -> Adjusted:
    return adjust(scope("losses", "losses"), losses.start, {**losses.adjustments, **loads}, label="projected")


def _allocated(scope: Scope, expense: Losses, parts: list[Adjusted], settings: CoverageSettings) -> Allocated:
    adjusted = _project(scope, expense, {})
    sums = {year: total(part.results[year] for part in parts) for year in adjusted.results}
    base = name_years(scope, "base", sums, "projected losses", DOLLARS)
    at = scope("losses")
    found = average_experience(
        at,
        losses=adjusted.results,
        base=base,
        leave_out=settings.leave_out,
        usual=_ANY,
        usual_average=_ALLOCATED,
        noun="ratio to losses",
        format=PERCENT,
    )
    added = total(amount for year, amount in adjusted.results.items() if year not in found.left_out)
    return Allocated(expense, adjusted, at.put("total", added, "projected", DOLLARS), base, found.ratios, found.average)
