"""A coverage's losses, loaded and projected, and their ratios to its premium or exposure."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from filing_gen.checks.results import warn_if_unusual
from filing_gen.figures import COUNT, DOLLARS, FACTOR, PERCENT, Figure, Scope, product, total
from filing_gen.inputs import InputError
from filing_gen.inputs.values import measures
from filing_gen.methods.by_year import ByYear, name_years
from filing_gen.steps.adjusted_amounts import Adjusted, Adjustment, adjust
from filing_gen.steps.expense.selected import Provisions
from filing_gen.steps.indication import Experience, average_experience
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
_UNITS = {"loss-ratio": ("loss ratio", PERCENT), "pure-premium": ("pure premium", MONEY)}
Loads = Mapping[str, tuple[str, Figure]]
"""Factors on losses, each with its label."""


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
    """A coverage's loss ratios or pure premiums: the `ratios` to the projected `base`, and their `average`.

    A lone part has the `loads` among its own factors. Several parts are added as ratios, and then loaded.
    """

    base: ByYear
    base_total: Figure
    parts: Mapping[str, Projected]
    allocated: Allocated | None
    large_losses: LargeLosses | None
    catastrophes: Catastrophes
    loads: Loads
    ratios: ByYear
    average: Figure

    @property
    def experience(self) -> Experience:
        """The first part's, which has the weights and the years left out of them all."""
        return next(iter(self.parts.values())).experience

    @property
    def years_counted(self) -> list[date]:
        """The years that are neither left out nor without weight."""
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
    days: Sequence[date],
    premium: ProjectedPremium,
    provisions: Provisions,
    weights: ByYear,
) -> CoverageResults:
    """A coverage's projected loss ratios or pure premiums, from the losses that are `developed`, by each part's key.

    They are for the years that end on the `days`, which are pooled unless they have `weights`. The results are
    indication.ratio.<year> and indication.average.
    """
    kinds = {key: losses for key, losses in developed.items() if key != ALLOCATED}
    adjusted, allocated = {}, None
    # Allocated expense is measured on losses without their loads, which then apply to the sum of the parts.
    if is_summed := list(developed) != [""]:
        adjusted = {key: _project(scope, losses, {}, days) for key, losses in kinds.items()}
        if ALLOCATED in developed:
            allocated = _allocated(scope, developed[ALLOCATED], list(adjusted.values()), settings, weights)
    expense = _expense_factor(scope, settings, allocated, provisions)
    large = _large_losses(scope("large_losses", "large losses"), tables, settings, kinds.get(""))
    storms = _catastrophes(scope, tables, settings, kinds.get(""), years=years, premium=premium, expense=expense)
    loads = _loads(large, storms, expense)
    if not is_summed:
        on_years = {name: Adjustment(label, dict.fromkeys(years.days, load)) for name, (label, load) in loads.items()}
        adjusted = {"": _project(scope, kinds[""], on_years, days)}

    at, per_exposure = scope("indication"), settings.method == "pure-premium"
    volume = premium.exposures if per_exposure else premium.projected
    assert volume
    base = {year: volume.results[year] for year in days}
    parts = _ratios_of_parts(scope, settings, kinds, adjusted, base=base, weights=weights, is_summed=is_summed)
    first = next(iter(parts.values())).experience
    ratios, mean = _summed(at, settings, parts, loads) if is_summed else (first.ratios, first.average)
    base_total = at.put("base", _counted(base, first), "projected volume", COUNT if per_exposure else DOLLARS)
    return CoverageResults(
        base=base,
        base_total=base_total,
        parts=parts,
        allocated=allocated,
        large_losses=large,
        catastrophes=storms,
        loads=loads,
        ratios=ratios,
        average=mean,
    )


def _expense_factor(
    scope: Scope, settings: CoverageSettings, allocated: Allocated | None, provisions: Provisions
) -> Figure | None:
    if allocated and (share := settings.expense.allocated_to_premium):
        raise InputError(
            f"the part {ALLOCATED} provides for that expense already, so it would count twice. Keep one",
            code="conflicting-settings",
            source=share.source,
            key="expense.allocated_to_premium",
        )
    loads = [settings.expense.allocated or (allocated.average if allocated else None), provisions.unallocated]
    if not any(loads):
        return None
    return scope.put("adjustment_factor", 1 + total(filter(None, loads)), "adjustment expense factor", FACTOR)


def _catastrophes(
    scope: Scope,
    tables: Tables,
    settings: CoverageSettings,
    whole: Losses | None,
    *,
    years: Years,
    premium: ProjectedPremium,
    expense: Figure | None,
) -> Catastrophes:
    found = catastrophe_provision(
        scope("catastrophes", "catastrophes"),
        settings.catastrophes,
        table=tables.own("catastrophes"),
        exposures=premium.exposures.amounts if premium.exposures else {},
        accident_date=prospective_date(tables.filing.settings),
        expense_factor=expense,
    )
    if whole and "Catastrophe losses" in whole.removed and not found.is_provided:
        text = "catastrophe losses are taken out, but nothing under catastrophes provides for them"
        raise years.table.error(text, code="no-catastrophe-provision")
    return found


def _loads(large: LargeLosses | None, storms: Catastrophes, expense: Figure | None) -> Loads:
    offered = {
        "large_losses": ("Large loss factor", large.factor if large else None),
        "catastrophes": ("Catastrophe factor", storms.factor),
        "expense": ("Adjustment expense factor", expense),
    }
    return {name: (label, load) for name, (label, load) in offered.items() if load}


def _ratios_of_parts(
    scope: Scope,
    settings: CoverageSettings,
    kinds: Mapping[str, Losses],
    adjusted: Mapping[str, Adjusted],
    *,
    base: ByYear,
    weights: ByYear,
    is_summed: bool,
) -> dict[str, Projected]:
    """Each part's ratios to the `base`. Those of a part that is not summed with others are the coverage's own."""
    at, parts = scope("indication"), {}
    noun, format = _UNITS[settings.method]
    is_checked = settings.method == "loss-ratio" and not is_summed
    for key, each in adjusted.items():
        own = kinds[key].part.within(scope)("losses")
        experience = average_experience(
            own if is_summed else at,
            losses=each.results,
            base=base,
            weights=weights or None,
            leave_out=settings.leave_out,
            usual=_LOSS_RATIO if is_checked else _ANY,
            usual_average=_AVERAGE if is_checked else _ANY,
            noun=noun,
            format=format,
        )
        added = own.put("total", _counted(each.results, experience), "projected losses", DOLLARS)
        parts[key] = Projected(kinds[key], each, added, experience)
    return parts


def _summed(
    at: Scope, settings: CoverageSettings, parts: Mapping[str, Projected], loads: Loads
) -> tuple[ByYear, Figure]:
    """The parts' ratios added and loaded: each year's, and the average."""
    noun, format = _UNITS[settings.method]
    load, experiences = product(load for _, load in loads.values()), [part.experience for part in parts.values()]
    sums = {year: total(each.ratios[year] for each in experiences) * load for year in experiences[0].ratios}
    ratios = name_years(at, "ratio", sums, noun, format, kind="loss_ratios")
    mean = total(each.average for each in experiences) * load
    mean = at.rounded("average", mean, f"average {noun}", format, kind="loss_ratios")
    return ratios, warn_if_unusual(at, mean, _AVERAGE if settings.method == "loss-ratio" else _ANY)


def _counted(amounts: ByYear, experience: Experience) -> Figure:
    return total(amount for year, amount in amounts.items() if year not in experience.left_out)


def _project(scope: Scope, losses: Losses, loads: Mapping[str, Adjustment], days: Sequence[date]) -> Adjusted:
    at = losses.part.within(scope)("losses", "losses")
    return adjust(at, {year: losses.start[year] for year in days}, {**losses.adjustments, **loads}, label="projected")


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


def _allocated(
    scope: Scope, expense: Losses, parts: list[Adjusted], settings: CoverageSettings, weights: ByYear
) -> Allocated:
    """The ratio of allocated expense to losses, pooled over the years that count."""
    unweighted = {year.year: "It has no weight." for year, weight in weights.items() if not weight.value}
    adjusted, at = _project(scope, expense, {}, list(parts[0].results)), expense.part.within(scope)
    sums = {year: total(part.results[year] for part in parts) for year in adjusted.results}
    base = name_years(at, "base", sums, "projected losses", DOLLARS)
    found = average_experience(
        at("losses"),
        losses=adjusted.results,
        base=base,
        leave_out=unweighted | settings.leave_out,
        usual=_ANY,
        usual_average=_ALLOCATED,
        noun="ratio to losses",
        format=PERCENT,
    )
    added = at.put("losses.total", _counted(adjusted.results, found), "projected", DOLLARS)
    return Allocated(expense, adjusted, added, base, found.ratios, found.average)
