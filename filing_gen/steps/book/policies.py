"""Each policy's premium at current and at proposed rates, counted up in the ways that the exhibits need."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from filing_gen.figures.operations import ARITHMETIC
from filing_gen.rating.book.listing import policies_csv
from filing_gen.rating.book.recipes import Floats, Integers, Mask

from .tallies import MOST_RENEWALS, Corridor, Held, Increase, Tally, dollars

_UNMEASURED = 1000


class PolicyChanges:
    """The policies' premiums in cents, each one's position among the `companies`, and its number.

    `places` is 2 if any premium has cents, and else 0. A limit at renewal is rounded to so many.
    """

    def __init__(
        self, was: Floats, now: Floats, company: Integers, companies: Sequence[str], numbers: NDArray[Any]
    ) -> None:
        self._was, self._now = was.astype(np.int64), now.astype(np.int64)
        self._company, self._companies, self._numbers = company, companies, numbers
        self.places = 2 if (self._was % 100).any() or (self._now % 100).any() else 0

    def tallies(self, limit: Corridor) -> dict[int, Tally]:
        """The policies of each company, at the first renewal under `limit`."""
        return self._tallies(self._limited(self._was, limit), self._company)

    def bands(self, limit: Corridor, sizes: Sequence[Decimal]) -> dict[int | None, Tally]:
        """The policies by band: 0 for no change, 1 for an increase of up to the first size, and -1 for such a decrease.

        A policy that had no premium and now has one is under None.
        """
        was, now = self._was, self._limited(self._was, limit)
        passed = sum(np.abs(now - was) > _times_rounded_down(was, Fraction(size)) for size in sizes)
        bands = np.where((was > 0) | (now == was), np.sign(now - was) * (1 + passed), _UNMEASURED)
        return {None if band == _UNMEASURED else band: tally for band, tally in self._tallies(now, bands).items()}

    def dollar_bands(self, limit: Corridor, sizes: Sequence[Decimal]) -> dict[int | None, Tally]:
        """The same, where the sizes are in dollars. Every policy has a band."""
        now = self._limited(self._was, limit)
        passed = sum(np.abs(now - self._was) > int(size * 100) for size in sizes)
        return dict(self._tallies(now, np.sign(now - self._was) * (1 + passed)).items())

    def renewals(self, limit: Corridor) -> list[Held]:
        """What the limit holds at each renewal, until it holds no policy, but for at most `MOST_RENEWALS`."""
        found: list[Held] = []
        paid: Integers = self._was
        while len(found) < MOST_RENEWALS and (not found or found[-1].capped or found[-1].floored):
            paid = self._limited(paid, limit)
            short = self._now - paid
            given_up, kept = short[short > 0], -short[short < 0]
            found.append(Held(len(given_up), dollars(given_up.sum()), len(kept), dollars(kept.sum())))
        return found

    def increases(self, most: int, *, in_percent: bool) -> list[Increase]:
        """The policies that rise most. Ties go by the other measure, and then by their place in the book."""
        rising = np.flatnonzero((self._now > self._was) & ((self._was > 0) | (not in_percent)))
        was, now = self._was[rising], self._now[rising]
        by_dollars, by_percent = (now - was).astype(float), now / np.where(was > 0, was, 100)
        first, second = (by_percent, by_dollars) if in_percent else (by_dollars, by_percent)
        near_top = np.flatnonzero(first >= np.partition(first, -most)[-most]) if len(first) > most else slice(None)
        top = rising[near_top][np.lexsort((-second[near_top], -first[near_top]))[:most]]
        return [Increase(int(policy), dollars(self._was[policy]), dollars(self._now[policy])) for policy in top]

    def heaviest(self) -> tuple[int, Decimal]:
        """The policy that has the most premium at current rates, and that premium."""
        return int(self._was.argmax()), dollars(self._was.max())

    def listing(self, limit: Corridor) -> bytes:
        """A CSV file with a row for each policy, in the book's order."""
        was, now = self._was, self._now
        # Whole numbers, so that the change is rounded half up as the exhibits round it.
        change = np.sign(now - was) * ((np.abs(now - was) * 20_000 + was) // np.where(was > 0, 2 * was, 1)) / 10_000
        names = {"Policy": self._numbers}
        if any(self._companies):
            names["Company"] = np.array(self._companies, dtype=object)[self._company]
        amounts = {"Current premium": was / 100, "Proposed premium": now / 100, "Premium change": (now - was) / 100}
        amounts["Change"] = np.where(was > 0, change, np.nan)
        if limit != Corridor():
            amounts["Premium at first renewal"] = self._limited(was, limit) / 100
        return policies_csv(names | amounts, dict.fromkeys(amounts, self.places) | {"Change": 4})

    def _tallies(self, now: Integers, groups: Integers) -> dict[int, Tally]:
        return {int(group): _tally(self._was, now, groups == group) for group in np.unique(groups)}

    def _limited(self, paid: Integers, limit: Corridor) -> Integers:
        """Each policy's premium within the limit, given what it last paid.

        The bounds round inward, so that rounding cannot break them. A policy that had no premium has no limit.
        """
        unit, premium = 10 ** (2 - self.places), self._now
        if limit.cap is not None:
            premium = np.minimum(premium, _times_rounded_down(paid // unit, 1 + Fraction(limit.cap)) * unit)
        if limit.floor is not None:
            premium = np.maximum(premium, -_times_rounded_down(-paid // unit, 1 + Fraction(limit.floor)) * unit)
        return np.where(paid > 0, premium, self._now)


def _tally(all_were: Integers, all_now: Integers, own: Mask) -> Tally:
    was, now = all_were[own], all_now[own]
    measured = np.flatnonzero(was > 0)
    extremes: list[Decimal | None] = [None, None]
    if len(measured):
        ratios = now[measured] / was[measured]
        ends = measured[[ratios.argmax(), ratios.argmin()]]
        extremes = [ARITHMETIC.divide(int(now[at] - was[at]), int(was[at])) for at in ends]
    return Tally(len(was), dollars(was.sum()), dollars(now.sum()), int((now != was).sum()), *extremes)


def _times_rounded_down(amounts: Integers, factor: Fraction) -> Integers:
    """Whole numbers times a factor, exactly. Python's own integers take over where numpy's would overflow."""
    fits = (int(np.abs(amounts).max()) + 1) * max(factor.numerator, factor.denominator) < 2**63
    product: Integers = (amounts if fits else amounts.astype(object)) * factor.numerator // factor.denominator
    return product.astype(np.int64)
