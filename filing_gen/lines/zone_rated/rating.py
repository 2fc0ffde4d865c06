"""From the multistate changes to the state's loss costs and its overall change."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

from filing_gen.amendment.revision import LOSS_COSTS, Coverage, Outcome, Revision, Terms, revise
from filing_gen.figures import CHANGE, DOLLARS, FACTOR, Figure, Scope, total, weighted_average
from filing_gen.filing.statewide import statewide_outcome
from filing_gen.inputs import Filing
from filing_gen.lines.vehicles.coverage import CoverageReview
from filing_gen.lines.vehicles.settings import COVERAGES, NAMES, coverage_scope, given
from filing_gen.steps.figure_sets import Each

from .class_plan import read_class_plan
from .limits import ClassFactors, Rated, finer_changes, rate_within_limits
from .loss_costs import (
    MANUAL_COLUMNS,
    BaseLossCost,
    ZoneLossCosts,
    any_selected,
    manual_loss_costs,
    off_balance,
    revise_base,
    route_loss_costs,
)
from .queries import setting_warnings
from .settings import ZoneRatedSettings
from .state_changes import SuppliedMix, read_state_mix

# The change that is applied is multistate.
_WORDS = replace(LOSS_COSTS, step="the state's mix, limits and rounding")


@dataclass(frozen=True)
class RevisedZones:
    """The revised base and manual loss costs. `class_factors` is empty unless an amendment limits each class.

    `has_selections` says that a current or revised loss cost is selected, so that the bases do not give the change.
    """

    bases: Mapping[str, BaseLossCost]
    full_glass_base: Figure | None
    manual: ZoneLossCosts
    multistate_change: Figure
    class_factors: ClassFactors
    has_selections: bool


class ZoneRating:
    """The base loss costs revised, each route priced and the state's changes measured, as filed and as amended."""

    def __init__(self, filing: Filing[ZoneRatedSettings], scope: Scope, reviews: Mapping[str, CoverageReview]) -> None:
        self.settings = settings = filing.settings
        self.plan = read_class_plan(filing, scope)
        self.mix = read_state_mix(filing, scope, self.plan)
        each = Each(scope, coverage_scope)
        self.multistate = {key: reviews[key].latest_loss_cost for key in COVERAGES}
        balances = {key: off_balance(each[key], settings.base[key], self.multistate[key]) for key in COVERAGES}
        self.off_balances = {key: balance for key, balance in balances.items() if balance}
        for warning in setting_warnings(settings, self.multistate, self.mix):
            scope.warn(warning)
        bases = {key: settings.base[key].current for key in COVERAGES}
        self.current_bases = each.put("current_base", bases, "current base loss cost", DOLLARS)
        factor, label = settings.manual.medical_payments_factor, "medical payments factor"
        self.medical_factor = given(scope, settings, "medical_payments.factor", factor, label, FACTOR)
        in_force = dict(self.current_bases)
        if glass := settings.full_glass:
            key, label = "full_glass.current_base", "current base loss cost with full glass"
            in_force["other_than_collision"] = given(scope, settings, key, glass.current_base, label, DOLLARS)
        routes = route_loss_costs(self.plan, in_force, "current")
        self.current_manual = manual_loss_costs(scope("current_manual", "Current manual"), routes, self.medical_factor)

        indications = {key: reviews[key].indication for key in COVERAGES}
        self.coverages = [
            Coverage(
                key, NAMES[key], self.mix.aggregates[key], found.indicated_change, found.filed_change, found.credibility
            )
            for key, found in indications.items()
        ]
        in_state, in_all = total(self.mix.aggregates.values()), total(self.multistate.values())
        self.state_aggregate = scope.put("statewide.aggregate", in_state, "state aggregate loss cost", DOLLARS)
        self.multistate_aggregate = scope.put("multistate.aggregate", in_all, "multistate aggregate loss cost", DOLLARS)
        indicated = {key: found.indicated_change for key, found in indications.items()}
        self.multistate_indicated = self._multistate(scope, "indicated_change", indicated)
        self.revision: Revision[RevisedZones] = revise(filing, scope, self.coverages, self._apply, vocabulary=_WORDS)

    @property
    def has_selected_current(self) -> bool:
        """Whether any current loss cost is a selection, as is one that a limit held at the last revision."""
        return any(any_selected(self.current_manual, column) for column in MANUAL_COLUMNS)

    @property
    def estimates_selections(self) -> bool:
        """Whether the state's changes include an estimate of the effect of those selections."""
        mix, current = self.mix, self.current_manual
        return isinstance(mix, SuppliedMix) and any(mix.allows_for_selections(key, current) for key in COVERAGES)

    def _multistate(self, scope: Scope, key: str, changes: Mapping[str, Figure]) -> Figure:
        mean = weighted_average([changes[coverage] for coverage in COVERAGES], self.multistate.values())
        return scope.rounded(f"multistate.{key}", mean, f"multistate {key.replace('_', ' ')}", CHANGE)

    def _apply(self, scope: Scope, changes: Mapping[str, Figure], terms: Terms) -> Outcome[RevisedZones]:
        at, mix, current = Each(scope, coverage_scope), self.mix, self.current_bases
        bases = {key: revise_base(at[key], current[key], changes[key], self.off_balances.get(key)) for key in COVERAGES}
        state_bases = {key: base.revised for key, base in bases.items()}
        with_glass = None
        if glass := self.settings.full_glass:
            loaded = state_bases["other_than_collision"] * glass.factor
            with_glass = scope.rounded("full_glass.base_loss_cost", loaded, "base loss cost with full glass", DOLLARS)
            state_bases["other_than_collision"] = with_glass
        costs = route_loss_costs(self.plan, state_bases, "revised")
        measured = mix.measured_ratios(bases, self.current_manual)
        rated = Rated(self.plan, mix.routes, measured, current=self.current_manual, unlimited=costs, manual=costs)
        rated = rate_within_limits(scope, rated, self.medical_factor, terms)
        achieved, stated = {}, {}
        for key in COVERAGES:
            achieved[key], stated[key] = mix.change(at[key], key, bases[key], rated, terms)
        overall = self._multistate(scope, "change", changes)
        revised = RevisedZones(bases, with_glass, rated.manual, overall, rated.class_factors, rated.has_selections)
        finer = partial(finer_changes, rated)
        return statewide_outcome(
            scope, self.coverages, terms, printed=stated, achieved=achieved, detail=revised, finer=finer
        )
