"""A coverage's statewide indication, for monoline and package business together."""

from dataclasses import dataclass, replace
from functools import partial

from filing_gen.figures import (
    ANNUAL_TREND,
    COUNT,
    DOLLARS,
    FACTOR,
    Figure,
    Format,
    Scope,
    sum_product,
    total,
)
from filing_gen.inputs.values import measures
from filing_gen.methods.credibility import credibility_weighted
from filing_gen.steps.conventions import adapt
from filing_gen.steps.indication import (
    Expectation,
    Experience,
    Indication,
    average_experience,
    claims_standard,
    earn_credibility,
    expect,
    given_weights,
    indicate,
)
from filing_gen.steps.indication.complement import expected_label

from .experience import AdjustedExperience
from .settings import PropertyFiling
from .supplied import ESTIMATE
from .terms import FINE_FACTOR, PARTS
from .trend.combined import Trends

_IDS = {
    "ratio.#": "../experience.#.ratio",
    "average": "weighted_ratio",
    "net_trend": "annual_net_trend_factor",
    "expected_years": "net_trend_years",
}
# A state's storms make its yearly ratios swing further than other lines' do.
_YEARLY_RATIO = measures.EXPERIENCE_RATIO.usually(0.1, 5)


@dataclass(frozen=True)
class PropertyIndication(Indication):
    """A coverage's indication, with the unrounded factor that the relativities use.

    `factor` is 1 + `change` as printed. `unrounded` is the same, free of the rounding of the ratios that it weights.
    `blended` is the indication as its exhibit gives it, whose factor is the credibility-weighted ratio.
    """

    credibility: Figure
    expectation: Expectation
    blended: Indication
    unrounded: Figure

    weighted_ratio = property(lambda self: self.experience.average)
    expected_ratio = property(lambda self: self.expectation.ratio)

    @property
    def latest_loss_costs(self) -> Figure:
        """The latest year's aggregate loss costs, which weight the coverage."""
        return self.experience.base[max(self.experience.base)]


def indicate_coverage(
    filing: PropertyFiling, coverage: Scope, key: str, *, adjusted: AdjustedExperience, trends: Trends
) -> PropertyIndication:
    """A coverage's indication: its experience weighed against the net trend, by the square root of its loss costs."""
    settings, years = filing.settings, adjusted.years
    at = adapt(
        coverage("indication"), ids=_IDS, formats={"net_trend": FINE_FACTOR}, unrounded={"net_trend", "expected_years"}
    )
    weights = given_weights(
        at, list(years), settings.coverage(key).year_weights, leave_out=settings.years_left_out(key)
    )
    experience = average_experience(
        at,
        losses={day: year["losses"] for day, year in years.items()},
        base={day: year["loss_costs"] for day, year in years.items()},
        weights=weights,
        leave_out=settings.years_left_out(key),
        usual=_YEARLY_RATIO,
    )
    trended = sum_product(adjusted.column("average_trend"), weights.values())
    at.put("average_trend", trended, "weighted average trend factor", FINE_FACTOR)
    credibility = _credibility(filing, coverage("credibility", "credibility"), key, experience)
    credibility = at.put("credibility", credibility, "credibility", FACTOR)
    shares = [adjusted.column(f"share.{part}")[-1] for part in PARTS]
    mixed = sum_product(shares, (trends.annual[key, part]["net"] for part in PARTS))
    expectation = expect(
        at,
        settings,
        coverage=key,
        net_trend=1 + coverage.put("indication.net_trend", mixed, "annual net trend", ANNUAL_TREND),
        may_run_backward=True,
        name_trended=partial(_expected_ratio, filing, at, key),
    )
    found = indicate(at, experience, credibility=credibility, expectation=expectation)
    # A selection at any step must reach every figure below it, so only an untouched chain is carried unrounded.
    selected = any(figure.calculated for figure in (experience.average, found.factor, found.change))
    exact = 1 + found.change if selected else credibility_weighted(experience.unrounded, expectation.ratio, credibility)
    return PropertyIndication(
        **vars(replace(found, factor=at.put("factor", 1 + found.change, "indicated change, as a factor", FACTOR))),
        blended=found,
        unrounded=at.put("unrounded", exact, "indicated coverage change, unrounded", FINE_FACTOR),
    )


def _credibility(filing: PropertyFiling, scope: Scope, key: str, experience: Experience) -> Figure:
    """A coverage's credibility. The claims standard is turned into earned risks, and those into loss costs."""
    standard = filing.settings.coverage(key).credibility
    claims = standard.claims
    if claims is None:
        assert standard.probability and standard.tolerance
        claims, _ = claims_standard(scope, standard.probability, standard.tolerance, standard.severity_factor)
    claims = scope.put("claims", claims, "claims for full credibility", COUNT)
    risks = scope.rounded("risks", claims * standard.risks_per_claim, "earned risks for full credibility", COUNT)
    volume = scope.put("loss_costs", total(experience.base.values()), "aggregate loss costs", DOLLARS)
    per_risk = scope.rounded(
        "per_risk", volume / standard.earned_risks, "loss costs per earned risk", Format(3, currency=True)
    )
    full = scope.rounded("standard", risks * per_risk, "loss costs for full credibility", DOLLARS)
    label = "aggregate loss costs of the years used"
    counted = scope.put("loss_costs_used", experience.counted(experience.base), label, DOLLARS)
    least = filing.settings.minimum_credibility
    return earn_credibility(
        scope, counted, standard=full, minimum=least, key="used", label="after the minimum", format=FACTOR
    ).weight


def _expected_ratio(filing: PropertyFiling, scope: Scope, key: str, compounded: Figure) -> Figure:
    """The expected experience ratio: the net trend over its years, or a supplied ratio that moves with it."""
    given = filing.settings.coverage(key).expected_ratio
    estimate = scope.rounded("net_trend_factor", compounded, "net trend factor", FINE_FACTOR)
    label = expected_label(filing.settings, key)
    if given is None:
        return scope.rounded("expected_ratio", estimate, label, FACTOR)
    if given.basis is None:
        scope.warn(
            f"without a basis, the supplied ratio goes stale when a trend changes. "
            f"If it fits the present trends, enter {estimate}.",
            code="no-benchmark",
            key=f"{key}.expected_ratio",
            values=[given.value, estimate],
        )
    source = "The net trend, for the mix of buildings, contents and time element in the policy records."
    ratio = ESTIMATE.follow(
        scope, "expected_ratio", label, FACTOR, given=given.value, then=given.basis, now=estimate, basis=source
    )
    if ratio.value != given.value.value and not ratio.calculated:
        scope.warn(
            f"{ratio.id} was supplied as {given.value} under other trends, and has been rescaled to {ratio}.",
            code="rescaled-figure",
            values=[ratio, given.value],
        )
    return ratio
