"""Amounts that have no usual range of their own, held to the coverage's experience and premium."""

from collections.abc import Iterator
from decimal import Decimal

from filing_gen.figures import Figure
from filing_gen.inputs.outliers import are_far_apart
from filing_gen.inputs.plausibility import what_to_check

from .experience import CoverageResults
from .indication import RateIndication
from .premium import ProjectedPremium
from .settings import CoverageSettings

_MOST_FOR_CATASTROPHES, _MOST_FOR_FIXED = Decimal("0.7"), Decimal("0.45")


def doubtful_amounts(
    settings: CoverageSettings, premium: ProjectedPremium, results: CoverageResults, indication: RateIndication
) -> Iterator[str]:
    """A warning for each that is far from the experience, and for each provision that takes most of the premium."""
    exposures = premium.exposures.amounts if premium.exposures else {}
    for given, years in ((settings.in_force.premium, premium.current), (settings.in_force.exposures, exposures)):
        if given and years:
            yield from _apart(given, years[max(years)], "the latest year's")
    if indication.complement and (given := settings.credibility.pure_premium or settings.credibility.loss_ratio):
        yield from _apart(given, results.average, "the experience's")
    average = indication.average_rate.projected.value if indication.rate and indication.average_rate else 1
    for costs, most in ((indication.catastrophes, _MOST_FOR_CATASTROPHES), (indication.fixed, _MOST_FOR_FIXED)):
        for cost in costs.values():
            if (share := cost.amount.value / average) > most:
                yield f"{cost.label} comes to {share:.0%} of premium at current rates.{what_to_check(cost.amount)}"


def _apart(given: Figure, other: Figure, whose: str) -> Iterator[str]:
    if are_far_apart(given.value, other.value):
        yield f"{given.source}: {given.id.removeprefix('settings.')} is {given}, far from {whose} {other}."
