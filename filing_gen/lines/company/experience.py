"""A coverage's losses, loaded and projected, and their ratios to its premium or exposure."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

from filing_gen.checks.results import query_unusual
from filing_gen.figures import COUNT, DOLLARS, FACTOR, PERCENT, Figure, Scope, product, total
from filing_gen.inputs.values import measures
from filing_gen.steps.adjusted_amounts import Adjusted, Adjustment, ByYear, adjust, name_years
from filing_gen.steps.expense.selected import Provisions
from filing_gen.steps.indication import Experience, average_experience, given_weights
from filing_gen.steps.loads.catastrophes import Catastrophes, catastrophe_provision
from filing_gen.steps.loads.large_losses import LargeLosses, large_loss_load
from filing_gen.steps.rounding import MONEY
from filing_gen.steps.trend import prospective_date

from .losses import Losses
from .premium import ProjectedPremium
from .reading import Tables, Years
from .settings import CoverageSettings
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
class CoverageResults:
    """One part has the `loads`, each with its label, among its own factors. Several are added as ratios, then loaded.

    Either way `ratios` and their `average` are the loss ratios or pure premiums of the whole, to the projected `base`.
    """

    base: ByYear
    base_total: Figure
    parts: Mapping[str, Projected]
    allocated: Allocated | None
    large_losses: LargeLosses | None
    catastrophes: Catastrophes
    loads: Mapping[str, tuple[str, Figure]]
    ratios: ByYear
    average: Figure

    @property
    def experience(self) -> Experience:
        """The first part's, which has the weights and the years left out of them all."""
        return next(iter(self.parts.values())).experience

    @property
    def years_counted(self) -> list[date]:
        """Those that are neither left out nor without weight."""
        weights, left_out = self.experience.weights, self.experience.left_out
        return [year for year in self.ratios if year not in left_out and (not weights or weights[year].value)]

    @property
    def is_summed(self) -> bool:
        """Whether the ratios are added up from the parts', and are not those of the only one."""
        return self.experience.ratios is not self.ratios

    @property
    def losses(self) -> list[Losses]:
        """The kinds of loss, without allocated expense."""
        return [part.losses for part in self.parts.values()]

    @property
    def all_losses(self) -> list[Losses]:
        """Everything that is developed, allocated expense last."""
        return [*self.losses, *([self.allocated.losses] if self.allocated else [])]


def project_experience(
    scope: Scope,
    tables: Tables,
    settings: CoverageSettings,
    developed: Mapping[str, Losses],
    *,
    years: Years,
    premium: ProjectedPremium,
    provisions: Provisions,
) -> CoverageResults:
    """`developed` are by each part's key. The results are indication.ratio.<year> and indication.average."""
    kinds = {key: losses for key, losses in developed.items() if key != ALLOCATED}
    whole, adjusted, allocated = kinds.get(""), {}, None
    # Allocated expense is measured on losses without their loads, which then apply to the sum of the parts.
    if is_summed := list(developed) != [""]:
        adjusted = {key: _project(scope, losses, {}) for key, losses in kinds.items()}
        if ALLOCATED in developed:
            allocated = _allocated(scope, developed[ALLOCATED], list(adjusted.values()), settings)
    expense = [settings.expense.allocated or (allocated.average if allocated else None), provisions.unallocated]
    factor = None
    if any(expense):
        factor = scope.put("adjustment_factor", 1 + total(filter(None, expense)), "adjustment expense factor", FACTOR)
    large = _large_losses(scope("large_losses", "large losses"), tables, settings, whole)
    storms = catastrophe_provision(
        scope("catastrophes", "catastrophes"),
        settings.catastrophes,
        table=tables.own("catastrophes"),
        exposures=premium.exposures.amounts if premium.exposures else {},
        accident_date=prospective_date(tables.filing.settings),
        expense_factor=factor,
    )
    if whole and "Catastrophe losses" in whole.removed and not storms.is_provided:
        raise years.table.error("catastrophe losses are taken out, but nothing under catastrophes provides for them")
    offered = {
        "large_losses": ("Large loss factor", large.factor if large else None),
        "catastrophes": ("Catastrophe factor", storms.factor),
        "expense": ("Adjustment expense factor", factor),
    }
    loads = {name: (label, load) for name, (label, load) in offered.items() if load}
    if not is_summed:
        on_years = {name: Adjustment(label, dict.fromkeys(years.days, load)) for name, (label, load) in loads.items()}
        adjusted = {"": _project(scope, kinds[""], on_years)}

    at, per_exposure = scope("indication"), settings.method == "pure-premium"
    volume = premium.exposures if per_exposure else premium.projected
    assert volume
    noun, format = ("pure premium", MONEY) if per_exposure else ("loss ratio", PERCENT)
    weights = None
    if settings.year_weights:
        weights = given_weights(at, years.days, settings.year_weights, leave_out=settings.leave_out)
    parts, is_checked = {}, not (per_exposure or is_summed)
    for key, each in adjusted.items():
        own = kinds[key].part.within(scope)("losses")
        experience = average_experience(
            own if is_summed else at,
            losses=each.results,
            base=volume.results,
            weights=weights,
            leave_out=settings.leave_out,
            usual=_LOSS_RATIO if is_checked else _ANY,
            usual_average=_AVERAGE if is_checked else _ANY,
            noun=noun,
            format=format,
        )
        added = own.put("total", _counted(each.results, experience), "projected losses", DOLLARS)
        parts[key] = Projected(kinds[key], each, added, experience)
    first = next(iter(parts.values())).experience
    ratios, mean = first.ratios, first.average
    if is_summed:
        load, experiences = product(load for _, load in loads.values()), [part.experience for part in parts.values()]
        sums = {year: total(each.ratios[year] for each in experiences) * load for year in years.days}
        ratios = name_years(at, "ratio", sums, noun, format)
        mean = at.rounded("average", total(each.average for each in experiences) * load, f"average {noun}", format)
        query_unusual(at, mean, _ANY if per_exposure else _AVERAGE)
    base_total = at.put("base", _counted(volume.results, first), "projected volume", COUNT if per_exposure else DOLLARS)
    return CoverageResults(
        base=volume.results,
        base_total=base_total,
        parts=parts,
        allocated=allocated,
        large_losses=large,
        catastrophes=storms,
        loads=loads,
        ratios=ratios,
        average=mean,
    )


def _counted(amounts: ByYear, experience: Experience) -> Figure:
    return total(amount for year, amount in amounts.items() if year not in experience.left_out)


def _project(scope: Scope, losses: Losses, loads: Mapping[str, Adjustment]) -> Adjusted:
    at = losses.part.within(scope)("losses", "losses")
    return adjust(at, losses.start, {**losses.adjustments, **loads}, label="projected")


def _large_losses(at: Scope, tables: Tables, settings: CoverageSettings, whole: Losses | None) -> LargeLosses | None:
    removed, losses = (whole.removed, whole.given) if whole else ({}, {})
    if len(removed) > 1:
        others = {year: amount - removed["Catastrophe losses"][year] for year, amount in losses.items()}
        losses = name_years(at, "losses", others, "losses without catastrophes", DOLLARS)
    history, excess = tables.own("excess_history"), removed.get("Excess losses", {})
    found = large_loss_load(at, settings.large_losses, history=history, losses=losses, excess=excess)
    return (
        replace(found, heading="Losses without catastrophes") if found and len(removed) > 1 and not history else found
    )


def _allocated(scope: Scope, expense: Losses, parts: list[Adjusted], settings: CoverageSettings) -> Allocated:
    adjusted, at = _project(scope, expense, {}), expense.part.within(scope)
    sums = {year: total(part.results[year] for part in parts) for year in adjusted.results}
    base = name_years(at, "base", sums, "projected losses", DOLLARS)
    found = average_experience(
        at("losses"),
        losses=adjusted.results,
        base=base,
        leave_out=settings.leave_out,
        usual=_ANY,
        usual_average=_ALLOCATED,
        noun="ratio to losses",
        format=PERCENT,
    )
    added = at.put("losses.total", _counted(adjusted.results, found), "projected", DOLLARS)
    return Allocated(expense, adjusted, added, base, found.ratios, found.average)
