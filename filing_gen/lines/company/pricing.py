"""From each coverage's change to its base rate, and to the change for the whole program."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import (
    CHANGE,
    DOLLARS,
    FACTOR,
    CalculationError,
    Figure,
    Format,
    Scope,
    choose,
    equal,
    product,
    total,
    weighted_average,
)
from filing_gen.filing.revision import Outcome, Terms
from filing_gen.steps.rounding import MONEY, carried

from .review import Review
from .settings import CompanySettings


@dataclass(frozen=True)
class BaseRate:
    """The base rate moves by `factor`: the `needed` one for the `target` change, over the relativities' `off_balance`.

    `needed` allows for a fee, which does not move with the base rate. Without a `current` rate, none is `proposed`.
    """

    target: Figure
    fees: tuple[Figure, Figure] | None
    needed: Figure
    off_balance: Figure | None
    factor: Figure
    current: Figure | None
    proposed: Figure | None
    achieved: Figure


@dataclass(frozen=True)
class Priced:
    """`rates` are of the coverages that have rate pages. `dollars` are each coverage's change in premium."""

    rates: Mapping[str, BaseRate]
    dollars: Mapping[str, Figure]
    total_dollars: Figure


def has_rate_pages(review: Review) -> bool:
    """Whether the coverage gives a base rate or relativities."""
    return bool(review.settings.rates.base or review.variables)


def price(
    settings: CompanySettings, reviews: Mapping[str, Review], scope: Scope, changes: Mapping[str, Figure], terms: Terms
) -> Outcome[Priced]:
    """Run as filed, as amended, and in each trial of a cap."""
    scope = carried(scope, settings.rounding)
    rates, achieved, printed, dollars = {}, {}, {}, {}
    for key, review in reviews.items():
        at = scope(key, review.name) if review.prefix else scope
        achieved[key] = _as_carried(review, changes[key])
        if has_rate_pages(review):
            rates[key] = _base_rate(at("base_rate", "base rate"), review, changes[key])
            achieved[key] = rates[key].achieved
        printed[key] = at.rounded("rate_change", achieved[key], "rate change", CHANGE)
        dollars[key] = at.rounded(
            "premium_change", review.indication.volume * printed[key], "change in premium", DOLLARS
        )
    volumes = [review.indication.volume for review in reviews.values()]

    def combined(each: Mapping[str, Figure]) -> Figure:
        return weighted_average(each.values(), volumes) if volumes[1:] else next(iter(each.values()))

    overall = combined({key: printed[key] if printed[key].calculated else achieved[key] for key in reviews})
    added = scope.put("statewide.premium_change", total(dollars.values()), "overall change in premium", DOLLARS)
    return Outcome(
        statewide_change=scope.rounded("statewide.change", overall, "overall rate change", CHANGE),
        achieved_change=overall,
        coverage_changes=printed,
        achieved_by_coverage=achieved,
        detail=Priced(rates, dollars, added),
    )


def _as_carried(review: Review, change: Figure) -> Figure:
    """An amendment works from the change as it is printed. While that stands, the indication is carried in full."""
    if review.filed.calculated or change.calculated:
        return change
    indicated = review.indication.change
    return indicated if change is review.filed else choose(equal(change, review.filed), indicated, change)


def _base_rate(at: Scope, review: Review, change: Figure) -> BaseRate:
    rates, average = review.settings.rates, review.indication.average_rate
    target = at.put("target", change, "change to be made", CHANGE)
    needed, fees = 1 + target, None
    if average and (rates.fee or rates.proposed_fee):
        fee = at.put("current_fee", rates.fee or 0, "current fee", MONEY)
        fees = fee, at.put("proposed_fee", rates.proposed_fee or fee, "proposed fee", MONEY)
        if min(average.projected.value - fee.value, (average.projected * needed - fees[1]).value) <= 0:
            raise CalculationError(
                f"filing.yaml: rates.fee leaves nothing of the average premium, {average.projected}."
            )
        needed = (average.projected * needed - fees[1]) / (average.projected - fee)
    needed = at.put("needed", needed, "factor before off-balance", FACTOR)
    off_balance, factor = None, needed
    if review.variables:
        moved = product(1 + variable.total_change for variable in review.variables.values())
        off_balance = at.put("off_balance", moved, "effect of the relativities", FACTOR)
        factor = at.put("factor", needed / off_balance, "factor", FACTOR)
    current = proposed = None
    reached = factor
    if rates.base:
        format = Format(rates.places, currency=True)
        current = at.put("current", rates.base, "current", format)
        proposed = at.put("proposed", (current * factor).round(rates.places), "proposed", format)
        reached = proposed / current
    reached = reached * off_balance if off_balance else reached
    if average and fees:
        reached = ((average.projected - fees[0]) * reached + fees[1]) / average.projected
    return BaseRate(target, fees, needed, off_balance, factor, current, proposed, reached - 1)
