"""The credibility of an insurer's experience, and what takes the rest of the weight."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from filing_gen.checks.results import query_unusual
from filing_gen.document.worksheet import Worksheet
from filing_gen.figures import CHANGE, COUNT, FACTOR, PERCENT, Figure, Scope, years_between
from filing_gen.inputs import (
    Amount,
    AnyState,
    ChangeRate,
    Constant,
    Count,
    InputError,
    Measured,
    Share,
    Yearly,
)
from filing_gen.inputs.settings.inheritance import Inherited
from filing_gen.inputs.values.measures import CLAIM_STANDARD, Measure
from filing_gen.methods.credibility import bayesian_credibility, full_credibility_claims, square_root_credibility
from filing_gen.methods.trend import net_trend, trend_factor

from ..development.ultimates import EXPECTED_RATIO
from ..settings import ReviewSettings

Volume = Literal["claims", "exposure", "premium"]
_PROBABILITY = Measure("share", "a probability", "90%", (0.5, 0.9999), (0.8, 0.99))
_TOLERANCE = Measure("share", "a tolerance", "5%", (0, 0.5), (0.02, 0.1), above_zero=True)


class CredibilitySettings(Inherited):
    """With no standard, constant or value, the experience is fully credible.

    The complement is the present rates, trended, unless a change, a loss ratio or a pure premium is given.
    """

    alternatives: ClassVar = (
        (("standard",), ("probability", "tolerance"), ("constant",), ("value",)),
        (("change",), ("loss_ratio",), ("pure_premium",), ("last_indicated", "last_taken")),
    )

    standard: AnyState[Amount | None] = Field(None, description="Volume for full credibility, by the square root rule")
    probability: AnyState[Annotated[Figure, Measured(_PROBABILITY)] | None] = Field(
        None, description="Chance that the claims of a derived standard come within the tolerance"
    )
    tolerance: AnyState[Annotated[Figure, Measured(_TOLERANCE)] | None] = Field(None, description="That tolerance")
    constant: AnyState[Constant | None] = Field(None, description="K, where credibility is volume ÷ (volume + K)")
    value: Yearly[Share | None] = Field(None, description="The credibility, if it is given outright")
    volume: AnyState[Volume] = Field("claims", description="What earns credibility")
    claims: Yearly[Count | None] = Field(None, description="Claims in the years that count, if no table has them")
    change: Yearly[ChangeRate | None] = Field(None, description="Complement: a rate change, such as a wider indication")
    loss_ratio: Yearly[Annotated[Figure, Measured(EXPECTED_RATIO)] | None] = Field(
        None, description="Complement: a projected loss ratio, on the same basis as that of the experience"
    )
    pure_premium: Yearly[Amount | None] = Field(None, description="Complement: a projected pure premium, likewise")
    source: str = Field("", description="What a given complement is, such as: the countrywide indication")
    last_indicated: ChangeRate | None = Field(None, description="For present rates: the last review's indication")
    last_taken: ChangeRate | None = Field(None, description="For present rates: the change that was then made")
    reason: str = Field("", description="Why the standard and the complement are selected so")


@dataclass(frozen=True)
class Credibility:
    """The `weight` that a `volume` earns against a `standard`, or a constant. A given weight has neither."""

    settings: CredibilitySettings
    volume: Figure | None
    standard: Figure | None
    weight: Figure


@dataclass(frozen=True)
class PresentRates:
    """The `change` that the present rates would need: what the last review left, and the net trend since.

    `last` are that review's indicated change and the change made, if they are known.
    """

    last: tuple[Figure, Figure] | tuple[None, None]
    residual: Figure | None
    loss_trend: Figure
    premium_trend: Figure | None
    net_trend: Figure
    years: Figure
    change: Figure


def credibility_of(
    scope: Scope, settings: CredibilitySettings, count: Callable[[Volume], Figure]
) -> Credibility | None:
    """None for full credibility by default. `count` gives a volume. Ids are volume, standard and weight."""
    if settings.value:
        return Credibility(settings, None, None, scope.put("weight", settings.value, "weight", PERCENT))
    standard = settings.standard
    if settings.probability or settings.tolerance:
        if not (settings.probability and settings.tolerance and settings.volume == "claims"):
            raise InputError("filing.yaml: credibility.probability and credibility.tolerance go together, for claims")
        standard = full_credibility_claims(settings.probability, settings.tolerance).round(0)
    if not (standard or settings.constant):
        return None
    volume = scope.put("volume", count(settings.volume), f"{settings.volume} that count", COUNT)
    if standard:
        standard = scope.put("standard", standard, "standard", COUNT)
        if settings.volume == "claims":
            query_unusual(scope, standard, CLAIM_STANDARD)
        weight = square_root_credibility(volume, standard)
    else:
        weight = bayesian_credibility(volume, settings.constant or volume)
    return Credibility(settings, volume, standard, scope.rounded("weight", weight, "weight", PERCENT))


def present_rates(
    scope: Scope,
    review: ReviewSettings,
    settings: CredibilitySettings,
    *,
    coverage: str,
    loss_trend: Figure | None,
    premium_trend: Figure | None,
) -> PresentRates:
    """Ids are residual, net_trend, years and complement."""
    others = "or give another complement: credibility.change, credibility.loss_ratio or credibility.pure_premium"
    if (since := review.last_review_date) is None:
        raise InputError(
            f"filing.yaml: last_review_date is missing. The present rates are trended from it: give it, {others}"
        )
    if since.value > review.trend_date.value:
        raise InputError(f"{since.source}: last_review_date, {since}, is after trend_date, {review.trend_date}")
    if loss_trend is None:
        raise InputError(
            f"filing.yaml: trend.loss is missing. The present rates are trended with it: give it, {others}"
        )
    residual = review.shortfall_of(coverage)
    last: tuple[Figure, Figure] | tuple[None, None] = (None, None)
    if settings.last_indicated or settings.last_taken:
        if not (settings.last_indicated and settings.last_taken):
            raise InputError("filing.yaml: credibility.last_indicated and credibility.last_taken go together")
        last = (
            scope.put("last_indicated", settings.last_indicated, "change indicated at the last review", CHANGE),
            scope.put("last_taken", settings.last_taken, "change made at the last review", CHANGE),
        )
        residual = (1 + last[0]) / (1 + last[1]) - 1
    residual = residual and scope.rounded("residual", residual, "indicated at the last review, not taken", CHANGE)
    net = net_trend(loss_trend, premium_trend) if premium_trend else loss_trend
    net = scope.rounded("net_trend", net, "annual net trend", CHANGE)
    years = scope.rounded("years", years_between(since, review.trend_date), "years since the last review", FACTOR)
    factor = trend_factor(net, years) * (1 + residual) if residual else trend_factor(net, years)
    change = scope.rounded("complement", factor - 1, "change for trended present rates", CHANGE)
    return PresentRates(last, residual, loss_trend, premium_trend, net, years, change)


def credibility_worksheet(found: Credibility, present: PresentRates | None) -> Worksheet:
    """The credibility and, if it is the complement, the change for the present rates."""
    sheet, settings = Worksheet(), found.settings
    sheet.add("volume", f"{settings.volume.capitalize()} in the years that count", [found.volume])
    sheet.add("standard", "Standard for full credibility", [found.standard])
    sheet.add("k", "Credibility constant", [settings.constant])
    formula = "√[{volume} ÷ {standard}], at most 100%" if found.standard else "{volume} ÷ [{volume} + {k}]"
    sheet.add("weight", "Credibility", [found.weight], formula * bool(found.volume), total=True)
    if present:
        sheet.add("indicated", "Change indicated at the last review", [present.last[0]])
        sheet.add("taken", "Change made", [present.last[1]])
        formula = "[1 + {indicated}] ÷ [1 + {taken}] − 1" * bool(settings.last_taken)
        sheet.add("residual", "Indicated, but not taken", [present.residual], formula)
        if present.premium_trend:
            sheet.add("loss", "Annual loss trend", [present.loss_trend])
            sheet.add("premium", "Annual premium trend", [present.premium_trend])
        formula = "[1 + {loss}] ÷ [1 + {premium}] − 1" * bool(present.premium_trend)
        sheet.add("net", "Annual net trend", [present.net_trend], formula)
        sheet.add("years", "Years since the last review's rates began", [present.years])
        formula = "[1 + {residual}] × " * bool(present.residual) + "[1 + {net}]^{years} − 1"
        sheet.add("change", "Change for trended present rates", [present.change], formula, total=True)
    return sheet
