"""The usual complement of credibility: what the present level would need if there were no new experience.

That is the net trend since the last review, with any change that the review indicated but that was not taken. A bureau
states it as an expected experience ratio, and an insurer as a change in its present rates.
"""

from collections.abc import Callable
from dataclasses import dataclass

from filing_gen.figures import CHANGE, FACTOR, CalculationError, Figure, Scope, minimum, years_between
from filing_gen.inputs import InputError
from filing_gen.methods.trend import net_trend

from ..settings import IN_SETTINGS, ReviewSettings, missing_setting
from .settings import CredibilitySettings

_OTHER_COMPLEMENTS = (
    "or give another complement: credibility.change, credibility.loss_ratio or credibility.pure_premium"
)


@dataclass(frozen=True)
class Expectation:
    """The expected `ratio`: the annual `net_trend` factor, `trended` over the `years`, with any `shortfall`."""

    net_trend: Figure
    years: Figure
    trended: Figure
    shortfall: Figure | None
    ratio: Figure


@dataclass(frozen=True)
class PresentRates:
    """An expectation as the `change` that the present rates would need, with the trends and `residual` behind it.

    `last` are the last review's indicated change and the change made, if they are known.
    """

    last: tuple[Figure, Figure] | tuple[None, None]
    residual: Figure | None
    loss_trend: Figure
    premium_trend: Figure | None
    net_trend: Figure
    years: Figure
    change: Figure


def years_since_review(
    scope: Scope, settings: ReviewSettings, *, most_years: Figure | None = None, may_run_backward: bool = False
) -> Figure:
    """The years from the last review's date to this one's, unnamed. Without that date, they are `most_years`."""
    since, now = settings.last_review_date, settings.trend_date
    if since is None:
        if most_years is None:
            text = "last_review_date is needed, since the net trend runs from it."
            raise CalculationError(text, code="no-last-review-date", source=IN_SETTINGS)
        return most_years
    if since.value > now.value:
        text, code = f"last_review_date, {since}, is after trend_date, {now}", "review-after-trend-date"
        if not may_run_backward:
            raise CalculationError(f"{text}.", code=code, source=since.source)
        scope.warn(f"{text}, so the net trend runs backward.", code=code, source=since.source, values=[since, now])
    return minimum(years_between(since, now), most_years) if most_years else years_between(since, now)


def with_shortfall(trended: Figure, shortfall: Figure | None) -> Figure:
    """The compounded net trend, with what the last review left untaken."""
    return trended * (1 + shortfall) if shortfall else trended


def expected_label(settings: ReviewSettings, coverage: str) -> str:
    """The label of the compounded net trend, which is the expected ratio itself only if there is no shortfall."""
    label = "expected experience ratio"
    return f"{label}, before the shortfall" if settings.shortfall_of(coverage) else label


def expect(
    scope: Scope,
    settings: ReviewSettings,
    *,
    coverage: str,
    net_trend: Figure,
    most_years: Figure | None = None,
    may_run_backward: bool = False,
    name_trended: Callable[[Figure], Figure] | None = None,
) -> Expectation:
    """The expected experience ratio. `net_trend`, a factor a year, runs for no more than `most_years`.

    `coverage` is the key of its shortfall. `name_trended` is for a line that may put its own figure in place of the
    compounded trend. Ids are net_trend, expected_years, expected, shortfall and expected_with_shortfall.
    """
    span = years_since_review(scope, settings, most_years=most_years, may_run_backward=may_run_backward)
    years = scope.rounded("expected_years", span, "years of net trend", FACTOR)
    annual = scope.rounded("net_trend", net_trend, "annual net trend factor", FACTOR)
    if name_trended:
        ratio = trended = name_trended(annual**years)
    else:
        ratio = trended = scope.rounded("expected", annual**years, expected_label(settings, coverage), FACTOR)
    if shortfall := settings.shortfall_of(coverage):
        shortfall = scope.put("shortfall", shortfall, "shortfall of the last review", CHANGE)
        label = "expected experience ratio, with the shortfall"
        ratio = scope.rounded("expected_with_shortfall", with_shortfall(trended, shortfall), label, FACTOR)
    return Expectation(annual, years, trended, shortfall, ratio)


def present_rates(
    scope: Scope,
    review: ReviewSettings,
    settings: CredibilitySettings,
    *,
    coverage: str,
    loss_trend: Figure | None,
    premium_trend: Figure | None,
) -> PresentRates:
    """The change for trended present rates. Ids are residual, net_trend, years and complement."""
    if review.last_review_date is None:
        text = f"last_review_date is missing. The present rates are trended from it: give it, {_OTHER_COMPLEMENTS}"
        raise InputError(text, code="no-last-review-date", source=IN_SETTINGS)
    span = years_since_review(scope, review)
    if loss_trend is None:
        text = (
            "the present rates need an annual trend for all the losses, and some have only a Loss trend factor or "
            f"benefit levels. Give those a trend.loss and no such column, {_OTHER_COMPLEMENTS}"
        )
        raise missing_setting(text)
    last = _last_changes(scope, settings)
    residual = (1 + last[0]) / (1 + last[1]) - 1 if last else review.shortfall_of(coverage)
    residual = residual and scope.rounded("residual", residual, "indicated at the last review, not taken", CHANGE)
    net = net_trend(loss_trend, premium_trend) if premium_trend else loss_trend
    net = scope.rounded("net_trend", net, "annual net trend", CHANGE)
    years = scope.rounded("years", span, "years since the last review", FACTOR)
    change = with_shortfall((1 + net) ** years, residual) - 1
    change = scope.rounded("complement", change, "change for trended present rates", CHANGE)
    return PresentRates(last or (None, None), residual, loss_trend, premium_trend, net, years, change)


def _last_changes(scope: Scope, settings: CredibilitySettings) -> tuple[Figure, Figure] | None:
    if not (settings.last_indicated or settings.last_taken):
        return None
    if not (settings.last_indicated and settings.last_taken):
        text = "credibility.last_indicated and credibility.last_taken go together"
        raise missing_setting(text)
    return (
        scope.put("last_indicated", settings.last_indicated, "change indicated at the last review", CHANGE),
        scope.put("last_taken", settings.last_taken, "change made at the last review", CHANGE),
    )
