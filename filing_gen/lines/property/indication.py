"""A coverage's statewide indication, for monoline and package business together."""

from dataclasses import dataclass

from filing_gen.figures import (
    CHANGE,
    COUNT,
    FACTOR,
    PERCENT,
    Figure,
    Scope,
    maximum,
    sum_product,
    total,
    years_between,
)
from filing_gen.methods.credibility import credibility_weighted, full_credibility_claims, square_root_credibility
from filing_gen.methods.trend import trend_factor

from .experience import Experience
from .settings import PropertyFiling
from .supplied import following_estimate
from .terms import FINE_FACTOR, PARTS
from .trend.combined import Trends


@dataclass(frozen=True)
class Indication:
    """`factor` is 1 + `change` as printed. `unrounded` is the same, free of the rounding of the ratios it weights."""

    weighted_ratio: Figure
    credibility: Figure
    expected_ratio: Figure
    factor: Figure
    change: Figure
    unrounded: Figure
    latest_loss_costs: Figure


def indicate(filing: PropertyFiling, coverage: Scope, key: str, experience: Experience, trends: Trends) -> Indication:
    scope, weights = coverage("indication"), filing.settings.coverage(key).year_weights
    ratios = [
        year.rounded("ratio", year["losses"] / year["loss_costs"], "experience ratio", FACTOR)
        for year in experience.years.values()
    ]
    mean = sum_product(ratios, weights)
    weighted = scope.rounded("weighted_ratio", mean, "weighted experience ratio", FACTOR)
    trended = sum_product(experience.column("average_trend"), weights)
    scope.put("average_trend", trended, "weighted average trend factor", FINE_FACTOR)
    credibility = _credibility(filing, coverage("credibility", "credibility"), key, experience)
    credibility = scope.put("credibility", credibility, "credibility", FACTOR)
    expected = _expected_ratio(filing, scope, key, experience, trends)
    blended = credibility_weighted(weighted, expected, credibility)
    factor = scope.rounded("credibility_weighted", blended, "credibility-weighted experience ratio", FACTOR)
    change = scope.put("change", factor - 1, "indicated coverage change", CHANGE)
    # A selection at any step must reach every figure below it, so only an untouched chain is carried unrounded.
    selected = any(figure.calculated for figure in (weighted, factor, change))
    unrounded = 1 + change if selected else credibility_weighted(mean, expected, credibility)
    return Indication(
        weighted,
        credibility,
        expected,
        scope.put("factor", 1 + change, "indicated coverage change, as a factor", FACTOR),
        change,
        scope.put("unrounded", unrounded, "indicated coverage change, unrounded", FINE_FACTOR),
        experience.column("loss_costs")[-1],
    )


def _credibility(filing: PropertyFiling, scope: Scope, key: str, experience: Experience) -> Figure:
    """The claims standard is turned into earned risks, and those into the state's loss costs."""
    standard = filing.settings.coverage(key).credibility
    claims = standard.claims
    if claims is None:
        assert standard.probability and standard.tolerance and standard.severity_factor
        needed = full_credibility_claims(standard.probability, standard.tolerance)
        frequency = scope.rounded("frequency_claims", needed, "claims standard for frequency", COUNT)
        claims = (frequency * standard.severity_factor).round(0)
    claims = scope.put("claims", claims, "claims for full credibility", COUNT)
    risks = scope.rounded("risks", claims * standard.risks_per_claim, "earned risks for full credibility", COUNT)
    volume = scope.put("loss_costs", total(experience.column("loss_costs")), "aggregate loss costs", COUNT)
    per_risk = scope.rounded("per_risk", volume / standard.earned_risks, "loss costs per earned risk", FACTOR)
    full = scope.rounded("standard", risks * per_risk, "loss costs for full credibility", COUNT)
    formula = scope.rounded("formula", square_root_credibility(volume, full), "by the square root rule", PERCENT)
    return scope.put("used", maximum(formula, filing.settings.minimum_credibility), "after the minimum", PERCENT)


def _expected_ratio(filing: PropertyFiling, scope: Scope, key: str, experience: Experience, trends: Trends) -> Figure:
    """The net trend, mixed as the latest year's losses are."""
    settings, given = filing.settings, filing.settings.coverage(key).expected_ratio
    shares = [experience.column(f"share.{part}")[-1] for part in PARTS]
    mixed = sum_product(shares, (trends.coverages[key][part].net for part in PARTS))
    net = scope.put("net_trend", mixed, "annual net trend", CHANGE)
    span = years_between(settings.trend.net_trend_from, settings.trend_date)
    years = scope.put("net_trend_years", span, "years of net trend", FACTOR)
    estimate = scope.rounded("net_trend_factor", trend_factor(net, years), "net trend factor", FINE_FACTOR)
    label = "expected experience ratio"
    if given is None:
        return scope.rounded("expected_ratio", estimate, label, FACTOR)
    if given.basis is None:
        scope.warn(
            f"{key}.expected_ratio: without a basis, the supplied ratio goes stale when a trend changes. "
            f"If it fits the present trends, enter {estimate}."
        )
    source = "The net trend, for the mix of buildings, contents and time element in the policy records."
    ratio = following_estimate(scope, "expected_ratio", label, FACTOR, given.value, given.basis, estimate, source)
    if ratio.value != given.value.value and not ratio.calculated:
        scope.warn(f"{ratio.id} was supplied as {given.value} under other trends, and has been rescaled to {ratio}.")
    return ratio
