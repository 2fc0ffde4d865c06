"""The base rate that gives a coverage its change, once the new relativities and any fee are allowed for."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.amendment.revision import Terms
from filing_gen.figures import (
    CHANGE,
    DOLLARS,
    FACTOR,
    CalculationError,
    Figure,
    Format,
    Scope,
    product,
    unchanged,
    weighted_average,
)
from filing_gen.inputs.values.codes import level_ids
from filing_gen.steps.relativities import Variable
from filing_gen.steps.relativities.total_cap import CappedLevels, Level, cap_levels
from filing_gen.steps.rounding import MONEY
from filing_gen.steps.settings import IN_SETTINGS

from .limits import Limited, hold_relativities
from .policies import CoverageRates, RatedBook, Relativities, current_manual
from .review import CoverageIndication


@dataclass(frozen=True)
class HeldVariable:
    """A variable whose levels are `capped` in their whole change. The `final` relativities are the rounded ones.

    They have the `average` change, and give each level the `changes`.
    """

    capped: CappedLevels
    final: Mapping[str, Figure]
    average: Figure
    changes: Mapping[str, Figure]


@dataclass(frozen=True)
class BaseRate:
    """A coverage's proposed base rate, and how it was derived.

    It moves by `factor`: the `needed` one for the `target` change, over the relativities' `off_balance`.
    `needed` allows for `fees`, which are a part of the `average` premium that does not move with the base rate. The
    off-balance is measured on the book, or else from each variable's average change, in `moves`. Without a `current`
    rate, none is `proposed`. `relativities` are those of the rate pages, `limited` or not by an amendment.
    """

    target: Figure
    average: Figure | None
    fees: tuple[Figure, Figure] | None
    needed: Figure
    held: Mapping[str, HeldVariable]
    relativities: Relativities
    moves: Mapping[str, Figure]
    off_balance: Figure | None
    factor: Figure
    current: Figure | None
    proposed: Figure | None
    limited: Limited | None
    achieved: Figure

    @property
    def manual(self) -> CoverageRates:
        """The proposed rates, of a coverage that has a base rate."""
        assert self.proposed
        return CoverageRates(self.proposed, self.relativities, self.fees[1] if self.fees else None)


def derive_base_rate(
    at: Scope, review: CoverageIndication, change: Figure, policies: RatedBook | None, terms: Terms
) -> BaseRate:
    """The base rate that gives a change. Ids are needed, off_balance, factor, proposed and those below held."""
    rates = review.settings.rates
    target = at.put("target", change, "change to be made", CHANGE)
    needed, fees, average = _needed_factor(at, review, target, policies)
    held = {
        name: _held(at(f"held.{name}", variable.name), variable, target, cap)
        for name, variable in review.variables.items()
        if (cap := variable.settings.total_cap)
    }
    relativities: Relativities = {
        name: held[name].final if name in held else v.selected for name, v in review.variables.items()
    }
    off_balance, moves = _off_balance(at, review, held, relativities, policies)
    factor = at.put("factor", needed / off_balance, "factor", FACTOR) if off_balance else needed
    current = proposed = None
    reached = factor
    if rates.base:
        format = Format(rates.places, currency=True)
        current = at.put("current", rates.base, "current", format)
        proposed = at.put("proposed", (current * factor).round(rates.places), "proposed", format)
        reached = proposed / current
    limited = None
    if review.variables and terms.has_limits:
        limited = hold_relativities(at("limited", "within the limits"), review, relativities, reached, terms)
        reached, relativities = reached * limited.effect, limited.relativities
    reached = reached * off_balance if off_balance else reached
    if average and fees:
        reached = ((average - fees[0]) * reached + fees[1]) / average
    return BaseRate(
        target=target,
        average=average,
        fees=fees,
        needed=needed,
        held=held,
        relativities=relativities,
        moves=moves,
        off_balance=off_balance,
        factor=factor,
        current=current,
        proposed=proposed,
        limited=limited,
        achieved=reached - 1,
    )


def _needed_factor(
    at: Scope, review: CoverageIndication, target: Figure, policies: RatedBook | None
) -> tuple[Figure, tuple[Figure, Figure] | None, Figure | None]:
    """The factor before off-balance. With a fee, also the current and proposed fees and the average premium."""
    rates, needed, fees, average = review.settings.rates, 1 + target, None, None
    if rates.fee or rates.proposed_fee:
        fee = at.put("current_fee", rates.fee or 0, "current fee", MONEY)
        fees = fee, at.put("proposed_fee", rates.proposed_fee or fee, "proposed fee", MONEY)
        average = at.put("average", _average_premium(review, fee, policies), "average premium", MONEY)
        if min(average.value - fee.value, (average * needed - fees[1]).value) <= 0:
            text = f"rates.fee leaves nothing of the average premium, {average}."
            raise CalculationError(text, code="fee-above-premium", source=IN_SETTINGS)
        needed = (average * needed - fees[1]) / (average - fee)
    return at.put("needed", needed, "factor before off-balance", FACTOR), fees, average


def _off_balance(
    at: Scope,
    review: CoverageIndication,
    held: Mapping[str, HeldVariable],
    relativities: Relativities,
    policies: RatedBook | None,
) -> tuple[Figure | None, Mapping[str, Figure]]:
    """The effect of the proposed relativities, and each variable's average change if no book measures it."""
    if not (review.variables or (policies and policies.book.has_proposed_factors)):
        return None, {}
    moves = {}
    if policies:
        now = policies.extended(review.key, current_manual(review).relativities)
        moved = policies.extended(review.key, relativities, is_proposed=True) / now
    else:
        moves = {name: held[name].average if name in held else v.total_change for name, v in review.variables.items()}
        moved = product(1 + move for move in moves.values())
    return at.put("off_balance", moved, "effect of the relativities", FACTOR), moves


def _average_premium(review: CoverageIndication, fee: Figure, policies: RatedBook | None) -> Figure:
    if policies:
        manual = current_manual(review)
        return manual.base * policies.extended(review.key, manual.relativities) / policies.exposure(review.key) + fee
    assert review.indication.average_rate
    return review.indication.average_rate.projected


def _held(at: Scope, variable: Variable, overall: Figure, cap: Figure) -> HeldVariable:
    current, places = variable.current, variable.settings.places
    own = {level: at(f"final.{name}", level) for level, name in level_ids(current).items()}
    weights = variable.premium or {
        level: own[level].put("weight", exposure * current[level], "exposure times relativity", DOLLARS)
        for level, exposure in variable.exposures.items()
    }
    if not weights:
        raise CalculationError(
            f"total_cap needs the Premium or Exposure of each level of {variable.name}.",
            code="missing-column",
            source=cap.source,
        )
    levels = {level: Level(weights[level], now, variable.selected[level]) for level, now in current.items()}
    capped = cap_levels(at, levels, base=variable.base, overall=overall, cap=cap)
    at.check("the levels that the cap holds are the same", unchanged([cap, *capped.changes.values()]))
    final = {
        level: own[level].put("relativity", exact.round(places), "proposed relativity", Format(places))
        for level, exact in capped.relativities.items()
    }
    moved = weighted_average([final[level] / now for level, now in current.items()], weights.values())
    average = at.put("final.average", moved - 1, "average change", CHANGE)
    changes = {
        level: own[level].put("change", final[level] / now / (1 + average) * (1 + overall) - 1, "whole change", CHANGE)
        for level, now in current.items()
    }
    for level, change in changes.items():
        if change.round(CHANGE.decimals).value > cap.value:
            at.warn(
                f"rounded to {places} places, the relativities leave {variable.name} {level} at "
                f"{change}, above total_cap. Set more places, or a cap a little lower.",
                code="rounded-above-cap",
                source=cap.source,
                values=[change, cap],
            )
    return HeldVariable(capped, final, average, changes)
