"""From the multistate changes to the state's loss costs and its overall change."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from filing_gen.figures import CHANGE, DOLLARS, FACTOR, Figure, Scope, total, weighted_average
from filing_gen.filing.revision import Coverage, Outcome, Revision, Terms, revise
from filing_gen.filing.statewide import statewide_outcome
from filing_gen.inputs import Filing
from filing_gen.steps.each import Each
from filing_gen.steps.vehicles.coverage import CoverageReview
from filing_gen.steps.vehicles.settings import NAMES, coverage_scope, given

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
    each = Each(scope, coverage_scope)
    multistate = {key: reviews[key].latest_loss_cost for key in COVERAGES}
    balances = {
        key: found for key in COVERAGES if (found := off_balance(each[key], settings.base[key], multistate[key]))
    }
    for doubt in doubtful_settings(settings, multistate, mix):
        scope.warn(doubt)
    bases = {key: settings.base[key].current for key in COVERAGES}
    current = each.put("current_base", bases, "current base loss cost", DOLLARS)
    factor = settings.manual.medical_payments_factor
    medical = given(scope, settings, "medical_payments.factor", factor, "medical payments factor", FACTOR)
    in_force = dict(current)
    if glass:
        label = "current base loss cost with full glass"
        in_force["other_than_collision"] = given(
            scope, settings, "full_glass.current_base", glass.current_base, label, DOLLARS
        )
    current_manual = manual_loss_costs(
        scope("current_manual", "Current manual"), route_loss_costs(plan, in_force, "current"), medical
    )

    indications = {key: reviews[key].indication for key in COVERAGES}
    coverages = [
        Coverage(key, NAMES[key], mix.aggregates[key], found.indicated_change, found.filed_change)
        for key, found in indications.items()
    ]

    def apply(scope: Scope, changes: Mapping[str, Figure], terms: Terms) -> Outcome[RevisedZones]:
        at = Each(scope, coverage_scope)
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
        overall = weighted_average([changes[key] for key in COVERAGES], multistate.values())
        overall = scope.rounded("multistate.change", overall, "multistate change", CHANGE)
        revised = RevisedZones(bases, with_glass, rated.manual, overall, rated.class_factors)
        finer = partial(finer_changes, rated)
        return statewide_outcome(
            scope, coverages, terms, printed=stated, achieved=achieved, detail=revised, finer=finer
        )

    in_state, in_all = total(mix.aggregates.values()), total(multistate.values())
    indicated = weighted_average([found.indicated_change for found in indications.values()], multistate.values())
    return ZoneRating(
        plan=plan,
        off_balances=balances,
        mix=mix,
        medical_factor=medical,
        current_manual=current_manual,
        state_aggregate=scope.put("statewide.aggregate", in_state, "state aggregate loss cost", DOLLARS),
        multistate_aggregate=scope.put("multistate.aggregate", in_all, "multistate aggregate loss cost", DOLLARS),
        multistate_indicated=scope.rounded(
            "multistate.indicated_change", indicated, "multistate indicated change", CHANGE
        ),
        revision=revise(filing, scope, coverages, apply),
    )
