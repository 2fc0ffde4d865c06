"""An auto coverage's indication: claims choose the years and earn the credibility."""

from dataclasses import dataclass

from filing_gen.figures import CHANGE, Figure, Scope
from filing_gen.methods.credibility import CredibilityTable
from filing_gen.steps.conventions import adapt
from filing_gen.steps.indication import (
    Expectation,
    Indication,
    Schedule,
    YearWeights,
    average_experience,
    earn_credibility,
    expect,
    indicate,
    scheduled_weights,
)
from filing_gen.steps.trend import Periods, TimeSeries

from .settings import Standard, VehicleSettings, Weights


@dataclass(frozen=True)
class CredibilityRules:
    """A coverage's standard and its table, with the filing's least credibility and schedules of weights."""

    standard: Standard
    table: CredibilityTable
    minimum: Figure
    weights: Weights


@dataclass(frozen=True)
class VehicleIndication(Indication):
    """An indication, with how its years were chosen and the change that is filed. Templates read the properties."""

    credibility: Figure
    expectation: Expectation
    rules: CredibilityRules
    weights: YearWeights
    filed_change: Figure

    ratios = property(lambda self: self.experience.ratios)
    weighted_ratios = property(lambda self: self.experience.products)
    average_ratio = property(lambda self: self.experience.average)
    weighted_ratio = property(lambda self: self.factor)
    indicated_change = property(lambda self: self.change)

    @property
    def years_short(self) -> int:
        """How many of the years used have an experience ratio above 1."""
        return sum(ratio.value > 1 for y, ratio in self.experience.ratios.items() if self.weights.weights[y].value)


def schedules_of(settings: VehicleSettings, rules: CredibilityRules) -> list[Schedule]:
    """The schedules of year weights that a coverage's claims choose from, or only the weights that are given."""
    if settings.year_weights:
        return [Schedule(settings.year_weights)]
    return [
        Schedule(rules.weights.most_claims, rules.standard.full),
        Schedule(rules.weights.middle, rules.standard.intermediate),
        Schedule(rules.weights.fewest_claims),
    ]


def indicate_coverage(
    scope: Scope,
    settings: VehicleSettings,
    *,
    coverage: str,
    loss_costs: TimeSeries,
    losses: TimeSeries,
    claims: TimeSeries,
    net_trend: Figure,
    periods: Periods,
    rules: CredibilityRules,
) -> VehicleIndication:
    """A coverage's indication, whose net trend runs for no longer than the latest year's losses are projected.

    `coverage` is the key of its shortfall.
    """
    at = adapt(scope("indication"), ids={"change": "../indicated_change"}, unrounded={"average", "expected_years"})
    expectation = expect(at, settings, coverage=coverage, net_trend=net_trend, most_years=periods.latest)
    left_out = settings.years_left_out(coverage)
    weights = scheduled_weights(at, claims, schedules_of(settings, rules), leave_out=left_out)
    experience = average_experience(
        at,
        losses=losses,
        base=loss_costs,
        weights=weights.weights,
        claims=claims,
        leave_out=left_out,
        round_products=True,
    )
    credibility = earn_credibility(at, weights.claims_used, table=rules.table, minimum=rules.minimum).weight
    found = indicate(at, experience, credibility=credibility, expectation=expectation)
    filed = scope.put("filed_change", found.change, "filed change", CHANGE)
    return VehicleIndication(**vars(found), rules=rules, weights=weights, filed_change=filed)
