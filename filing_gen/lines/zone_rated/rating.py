"""From the multistate changes to the state's loss costs and its overall change."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from filing_gen.figures import CHANGE, DOLLARS, FACTOR, Figure, Scope, total, weighted_average
from filing_gen.filing.revision import Coverage, Outcome, Revision, Terms, revise, to_be_averaged
from filing_gen.inputs import Filing
from filing_gen.steps.vehicles.coverage import CoverageReview
from filing_gen.steps.vehicles.settings import NAMES, given

from .class_plan import ZonePlan, read_class_plan
from .limits import ClassFactors, Rated, finer_changes, rate_within_limits
from .loss_costs import (
    BaseLossCost,
    OffBalanceFactor,
    ZoneLossCosts,
    manual_loss_costs,
    off_balance,
    revise_base,
    route_loss_costs,
)
from .queries import doubtful_settings
from .settings import COVERAGES, ZoneRatedSettings
from .state_changes import StateMix, read_state_mix


@dataclass(frozen=True)
class RevisedZones:
    """`class_factors` is empty unless an amendment limits each class's change."""

    bases: Mapping[str, BaseLossCost]
    full_glass_base: Figure | None
    manual: ZoneLossCosts
    multistate_change: Figure
    class_factors: ClassFactors


@dataclass(frozen=True)
class ZoneRating:
    """The manual as filed and as amended, with what both are derived from."""

    plan: ZonePlan
    off_balances: Mapping[str, OffBalanceFactor]
    mix: StateMix
    medical_factor: Figure
    current_manual: ZoneLossCosts
    state_aggregate: Figure
    multistate_aggregate: Figure
    multistate_indicated: Figure
    revision: Revision[RevisedZones]


def rate(filing: Filing[ZoneRatedSettings], scope: Scope, reviews: Mapping[str, CoverageReview]) -> ZoneRating:
    """Revise the base loss costs, price each route, and measure the state's changes."""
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
    for doubt in doubtful_settings(settings, dict(zip(COVERAGES, aggregates, strict=True)), mix):
        scope.warn(doubt)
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
    current_manual = manual_loss_costs(
        scope("current_manual", "Current manual"), route_loss_costs(plan, in_force, "current"), medical
    )

    def apply(scope: Scope, changes: Mapping[str, Figure], terms: Terms) -> Outcome[RevisedZones]:
        at = {key: scope(key, NAMES[key]) for key in COVERAGES}
        bases = {key: revise_base(at[key], current[key], changes[key], balances.get(key)) for key in COVERAGES}
        state_bases = {key: base.revised for key, base in bases.items()}
        with_glass = None
        if glass:
            loaded = state_bases["other_than_collision"] * glass.factor
            with_glass = scope.rounded("full_glass.base_loss_cost", loaded, "base loss cost with full glass", DOLLARS)
            state_bases["other_than_collision"] = with_glass
        unlimited = route_loss_costs(plan, state_bases, "revised")
        measured = mix.measured_ratios(bases)
        rated = Rated(plan, mix.routes, measured, current=current_manual, unlimited=unlimited, manual=unlimited)
        rated = rate_within_limits(scope, rated, medical, terms)
        achieved, stated = {}, {}
        for key in COVERAGES:
            achieved[key], stated[key] = mix.change(at[key], key, bases[key], rated, terms)
        weights = [mix.aggregates[key] for key in COVERAGES]
        statewide = weighted_average(to_be_averaged(terms, stated, achieved).values(), weights)
        overall = weighted_average([changes[key] for key in COVERAGES], aggregates)
        multistate = scope.rounded("multistate.change", overall, "multistate change", CHANGE)
        return Outcome(
            statewide_change=scope.rounded("statewide.change", statewide, "statewide change", CHANGE),
            achieved_change=weighted_average(achieved.values(), weights),
            coverage_changes=stated,
            detail=RevisedZones(bases, with_glass, rated.manual, multistate, rated.class_factors),
            achieved_by_coverage=achieved,
            finer_changes=partial(finer_changes, rated),
        )

    indications = {key: reviews[key].indication for key in COVERAGES}
    coverages = [
        Coverage(key, NAMES[key], mix.aggregates[key], i.indicated_change, i.filed_change)
        for key, i in indications.items()
    ]
    indicated = weighted_average([i.indicated_change for i in indications.values()], aggregates)
    return ZoneRating(
        plan=plan,
        off_balances=balances,
        mix=mix,
        medical_factor=medical,
        current_manual=current_manual,
        state_aggregate=scope.put(
            "statewide.aggregate", total(mix.aggregates.values()), "state aggregate loss cost", DOLLARS
        ),
        multistate_aggregate=scope.put(
            "multistate.aggregate", total(aggregates), "multistate aggregate loss cost", DOLLARS
        ),
        multistate_indicated=scope.rounded(
            "multistate.indicated_change", indicated, "multistate indicated change", CHANGE
        ),
        revision=revise(filing, scope, coverages, apply),
    )
