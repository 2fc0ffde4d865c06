"""From the multistate changes to the state's loss costs and its overall change."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import CHANGE, DOLLARS, FACTOR, Figure, Scope, total, weighted_average
from filing_gen.filing.revision import Coverage, Outcome, Revision, revise
from filing_gen.inputs import Filing, Limits
from filing_gen.steps.vehicles.coverage import CoverageReview
from filing_gen.steps.vehicles.settings import NAMES, given

from .class_plan import ClassPlan, read_class_plan
from .loss_costs import (
    BaseLossCost,
    OffBalanceFactor,
    ZoneLossCosts,
    manual_loss_costs,
    off_balance,
    revise_base,
)
from .settings import COVERAGES, ZoneRatedSettings
from .state_changes import StateMix, read_state_mix


@dataclass(frozen=True)
class Revised:
    bases: Mapping[str, BaseLossCost]
    full_glass_base: Figure | None
    manual: ZoneLossCosts
    multistate_change: Figure


@dataclass(frozen=True)
class Rating:
    plan: ClassPlan
    off_balances: Mapping[str, OffBalanceFactor]
    mix: StateMix
    medical_factor: Figure
    current_manual: ZoneLossCosts
    state_aggregate: Figure
    multistate_aggregate: Figure
    multistate_indicated: Figure
    revision: Revision[Revised]


def rate(filing: Filing[ZoneRatedSettings], scope: Scope, reviews: Mapping[str, CoverageReview]) -> Rating:
    settings, glass = filing.settings, filing.settings.full_glass
    plan = read_class_plan(filing, scope)
    mix = read_state_mix(filing, scope, plan)
    at = {key: scope(key, NAMES[key]) for key in COVERAGES}
    aggregates = [reviews[key].latest_loss_cost for key in COVERAGES]
    balances = {
        key: balance
        for key in COVERAGES
        if (balance := off_balance(at[key], settings.base[key], reviews[key].latest_loss_cost))
    }
    current = {
        key: at[key].put("current_base", settings.base[key].current, "current base loss cost", DOLLARS)
        for key in COVERAGES
    }
    medical = given(
        scope,
        settings,
        "medical_payments.factor",
        settings.manual.medical_payments_factor,
        "medical payments factor",
        FACTOR,
    )
    in_force = dict(current)
    if glass:
        label = "current base loss cost with full glass"
        in_force["other_than_collision"] = given(
            scope, settings, "full_glass.current_base", glass.current_base, label, DOLLARS
        )

    def apply(scope: Scope, changes: Mapping[str, Figure], limits: Limits) -> Outcome[Revised]:
        at = {key: scope(key, NAMES[key]) for key in COVERAGES}
        bases = {key: revise_base(at[key], current[key], changes[key], balances.get(key)) for key in COVERAGES}
        state_bases = {key: base.revised for key, base in bases.items()}
        with_glass = None
        if glass:
            loaded = state_bases["other_than_collision"] * glass.factor
            with_glass = scope.rounded("full_glass.base_loss_cost", loaded, "base loss cost with full glass", DOLLARS)
            state_bases["other_than_collision"] = with_glass
        manual = manual_loss_costs(scope("manual", "Manual"), plan, state_bases, medical, "revised")
        exact, printed = zip(*(mix.change(at[key], key, bases[key]) for key in COVERAGES), strict=True)
        weights = [mix.aggregates[key] for key in COVERAGES]
        statewide = scope.rounded("statewide.change", weighted_average(printed, weights), "statewide change", CHANGE)
        overall = weighted_average([changes[key] for key in COVERAGES], aggregates)
        revised = Revised(
            bases, with_glass, manual, scope.rounded("multistate.change", overall, "multistate change", CHANGE)
        )
        stated, achieved = (dict(zip(COVERAGES, each, strict=True)) for each in (printed, exact))
        return Outcome(statewide, weighted_average(exact, weights), stated, revised, achieved)

    indications = {key: reviews[key].indication for key in COVERAGES}
    coverages = [
        Coverage(key, NAMES[key], mix.aggregates[key], i.indicated_change, i.filed_change)
        for key, i in indications.items()
    ]
    indicated = weighted_average([i.indicated_change for i in indications.values()], aggregates)
    return Rating(
        plan,
        balances,
        mix,
        medical,
        manual_loss_costs(scope("current_manual", "Current manual"), plan, in_force, medical, "current"),
        scope.put("statewide.aggregate", total(mix.aggregates.values()), "state aggregate loss cost", DOLLARS),
        scope.put("multistate.aggregate", total(aggregates), "multistate aggregate loss cost", DOLLARS),
        scope.rounded("multistate.indicated_change", indicated, "multistate indicated change", CHANGE),
        revise(filing, scope, coverages, apply),
    )
