"""The factor on a coverage's base rate that gives its change, once the new relativities and any fee are allowed for."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from filing_gen.figures import CHANGE, DOLLARS, FACTOR, CalculationError, Figure, Scope, constant, product
from filing_gen.steps.relativities.total_cap import FINE
from filing_gen.steps.rounding import MONEY
from filing_gen.steps.settings import IN_SETTINGS

from ..review import CoverageIndication
from .manual import CoverageRates, Relativities, average_move, current_manual
from .policies import RatedBook


@dataclass(frozen=True)
class Need:
    """The factor that is `needed` for the `target` change, before the relativities are allowed for.

    `fees` are a part of the `average` premium that does not move with the base rate. Policies' own factors multiply
    the fee too, and move it by `fee_factor`.
    """

    target: Figure
    average: Figure | None
    fees: tuple[Figure, Figure] | None
    fee_factor: Figure | None
    needed: Figure


@dataclass(frozen=True)
class Balance:
    """Some `relativities`, and the `off_balance` that the base rate takes back.

    That is measured on the book, or else from each variable's average change, in `moves`. Where the policies' own
    factors change too, it is the product of `effects`: that of the relativities, and that of the factors. Under an
    insurer's own manuals it is the ratio of the book's `premiums`, and counts every change but that of the base rates.
    """

    review: CoverageIndication
    need: Need
    relativities: Relativities
    moves: Mapping[str, Figure]
    effects: tuple[Figure, Figure] | None
    off_balance: Figure | None
    premiums: tuple[Figure, Figure] | None = None

    @property
    def factor(self) -> Figure:
        """The factor on the base rate, unnamed, before minimum premiums and an amendment's limits."""
        return self.need.needed / self.off_balance if self.off_balance else self.need.needed

    @property
    def step(self) -> Decimal:
        """The least move of the base rate."""
        rates = self.review.settings.rates
        return Decimal(1).scaleb(-rates.places if rates.base else current_manual(self.review).base.value.adjusted() - 5)

    def manual(self, factor: Figure) -> CoverageRates:
        """The rates with this factor on the base rate."""
        rates, base = self.review.settings.rates, current_manual(self.review).base * factor
        fee = self.need.fees[1] if self.need.fees else None
        return CoverageRates(base.round(rates.places) if rates.base else base, self.relativities, fee)

    def effect(self, relativities: Relativities) -> Figure:
        """What other relativities in place of these do to the average rate, where no book measures it."""
        return product(
            average_move(variable, relativities[key]) / average_move(variable, self.relativities[key])
            for key, variable in self.review.variables.items()
        )

    def gives(self, move: Figure) -> Figure:
        """The premium over the current one, where no book measures it, if the rates apart from the fee so move."""
        average, fees = self.need.average, self.need.fees
        move = move * self.off_balance if self.off_balance else move
        return ((average - fees[0]) * move + fees[1]) / average if average and fees else move


def find_need(at: Scope, review: CoverageIndication, change: Figure, policies: RatedBook | None) -> Need:
    """The factor that a change needs. Ids are target, needed and those of the fee."""
    target = at.put("target", change, "change applied", CHANGE)
    rates, needed, fees, average, fee_factor = review.settings.rates, 1 + target, None, None, None
    if rates.fee or rates.proposed_fee:
        fee = at.put("current_fee", rates.fee or 0, "current fee", MONEY)
        fees = fee, at.put("proposed_fee", rates.proposed_fee or fee, "proposed fee", MONEY)
        average = at.put("average", _average_premium(review, fee, policies), "average premium", MONEY)
        if policies and policies.book.has_proposed_factors:
            moved = policies.exposure(review.key, is_proposed=True) / policies.exposure(review.key)
            fee_factor = at.put("fee_factor", moved, "effect of the policies' own factors on the fee", FACTOR)
        left = average * needed - (fees[1] * fee_factor if fee_factor else fees[1])
        if min(average.value - fee.value, left.value) <= 0:
            text = f"rates.fee leaves nothing of the average premium, {average}."
            raise CalculationError(text, code="fee-above-premium", source=IN_SETTINGS)
        needed = left / (average - fee)
    return Need(target, average, fees, fee_factor, at.put("needed", needed, "factor before off-balance", FACTOR))


def _average_premium(review: CoverageIndication, fee: Figure, policies: RatedBook | None) -> Figure:
    if policies:
        manual = current_manual(review)
        return manual.base * policies.extended(review.key, manual.relativities) / policies.exposure(review.key) + fee
    assert review.indication.average_rate
    return review.indication.average_rate.projected


def find_balance(
    at: Scope,
    review: CoverageIndication,
    need: Need,
    *,
    relativities: Relativities,
    moves: Mapping[str, Figure],
    policies: RatedBook | None,
) -> Balance:
    """The effect of the relativities, whose average changes are `moves`. The id is off_balance."""
    label, effects = "effect of the relativities", None
    if policies and policies.manuals.is_given:
        was, now = policies.rated_premiums(review.key, CoverageRates(constant(1), relativities, None))
        was = at.put("current_premium", was, "premium under the current manual", DOLLARS)
        now = at.put("unscaled_premium", now, "premium under the proposed manual, before it is scaled", DOLLARS)
        moved = at.put("off_balance", now / was, "effect of the proposed manual's changes", FINE)
        return Balance(review, need, relativities, {}, None, moved, (was, now))
    if not (review.variables or (policies and policies.book.has_proposed_factors)):
        return Balance(review, need, relativities, {}, None, None)
    if policies:
        moves, after = {}, policies.extended(review.key, relativities)
        moved = after / policies.extended(review.key, current_manual(review).relativities)
        if policies.book.has_proposed_factors:
            own = policies.extended(review.key, relativities, is_proposed=True) / after
            if review.variables:
                effects = (
                    at.put("relativity_effect", moved, label, FACTOR),
                    at.put("factor_effect", own, "effect of the policies' own factors", FACTOR),
                )
                moved, label = effects[0] * effects[1], "off-balance"
            else:
                moved, label = own, "effect of the policies' own factors"
    else:
        moved = product(1 + move for move in moves.values())
    return Balance(review, need, relativities, moves, effects, at.put("off_balance", moved, label, FACTOR))
