"""Credibility: the weight that a volume of experience earns, by a standard, a constant or a table."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from filing_gen.checks.results import warn_if_unusual
from filing_gen.figures import COUNT, PERCENT, Figure, Format, Scope
from filing_gen.inputs import InputError
from filing_gen.inputs.values.measures import CLAIM_STANDARD
from filing_gen.methods.credibility import (
    CREDIBILITY,
    CredibilityTable,
    bayesian_credibility,
    full_credibility_claims,
    square_root_credibility,
    with_minimum,
)

from ..settings import missing_setting
from .settings import CredibilitySettings, Volume


@dataclass(frozen=True)
class Credibility:
    """The `weight` that is given to the experience, with the `volume` that earned it and any `standard`.

    Under a minimum, `by_formula` is the weight before it. An insurer's credibility has the `settings` that chose its
    rule, and the `frequency_standard` of a standard that was raised for severity.
    """

    weight: Figure
    volume: Figure | None = None
    standard: Figure | None = None
    by_formula: Figure | None = None
    settings: CredibilitySettings | None = None
    frequency_standard: Figure | None = None


def claims_standard(
    scope: Scope, probability: Figure, tolerance: Figure, severity_factor: Figure | None = None
) -> tuple[Figure, Figure | None]:
    """The claims for full credibility, unnamed, and those for frequency alone if severity raises them.

    The id of the second is frequency_claims.
    """
    claims = full_credibility_claims(probability, tolerance).round(0)
    if severity_factor is None:
        return claims, None
    frequency = scope.put("frequency_claims", claims, "claims standard for frequency", COUNT)
    return (frequency * severity_factor).round(0), frequency


def earn_credibility(
    scope: Scope,
    volume: Figure,
    *,
    standard: Figure | None = None,
    constant: Figure | None = None,
    table: CredibilityTable | None = None,
    minimum: Figure | None = None,
    key: str = "credibility",
    label: str = "credibility",
    format: Format = CREDIBILITY,
) -> Credibility:
    """The credibility of a volume: by the square root rule against a `standard`, by a `constant`, or from a `table`.

    Any volume at all earns the `minimum`. Ids are `key` and, for a formula's result before a minimum, formula.
    """
    if table:
        earned, standard = table.credibility(volume), table.standard
    else:
        if standard:
            earned, rule = square_root_credibility(volume, standard), "by the square root rule"
        elif constant:
            earned, rule = bayesian_credibility(volume, constant), "by the constant"
        else:
            raise TypeError("give a standard, a constant or a table")
        if not minimum:
            return Credibility(scope.rounded(key, earned, label, format), volume, standard)
        earned = scope.rounded("formula", earned, rule, format)
    if not minimum:
        return Credibility(scope.put(key, earned, label, format), volume, standard)
    weight = scope.put(key, with_minimum(earned, volume, minimum), label, format.showing_all_of(minimum.value))
    return Credibility(weight, volume, standard, by_formula=earned)


def select_credibility(
    scope: Scope, settings: CredibilitySettings, count: Callable[[Volume], Figure]
) -> Credibility | None:
    """The credibility that the settings call for, or None for full credibility by default.

    `count` gives a volume of the years that count. Ids are volume, standard and weight.
    """
    standard, frequency = _standard(scope, settings)
    if not (standard or settings.constant):
        if settings.minimum:
            raise InputError(
                "there is no formula for it to be the minimum of. Give a standard or a constant, or leave it out",
                code="idle-setting",
                source=settings.minimum.source,
                key="credibility.minimum",
            )
        if settings.value:
            return Credibility(scope.put("weight", settings.value, "weight", PERCENT), settings=settings)
        return None
    volume = scope.put("volume", count(settings.volume), f"{settings.volume} that count", COUNT)
    if standard:
        standard = scope.put("standard", standard, "standard", COUNT)
        if settings.volume == "claims":
            warn_if_unusual(scope, standard, CLAIM_STANDARD)
    earned = earn_credibility(
        scope,
        volume,
        standard=standard,
        constant=settings.constant,
        minimum=settings.minimum,
        key="weight",
        label="weight",
        format=PERCENT,
    )
    return replace(earned, settings=settings, frequency_standard=frequency)


def _standard(scope: Scope, settings: CredibilitySettings) -> tuple[Figure | None, Figure | None]:
    if not (settings.probability or settings.tolerance or settings.severity_factor):
        return settings.standard, None
    if not (settings.probability and settings.tolerance and settings.volume == "claims"):
        also = ", and credibility.severity_factor needs them" if settings.severity_factor else ""
        raise missing_setting(f"credibility.probability and credibility.tolerance go together, for claims{also}")
    return claims_standard(scope, settings.probability, settings.tolerance, settings.severity_factor)
