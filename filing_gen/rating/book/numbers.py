"""A number for each of many rows, as quick as binary arithmetic and as exact as decimal.

The arithmetic is done in floats, with a bound on how far they can have strayed. That matters only where a number is
rounded or compared. There the decimal places usually settle it: a product of four places that is within a hair of
2.675 is 2.675. Failing that, the rows in doubt are worked out again in decimals, just as a worksheet's figures are.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal
from functools import cached_property, lru_cache
from math import ceil

import numpy as np

from filing_gen.figures import round_decimal
from filing_gen.figures.operations import ARITHMETIC

from .recipes import Decimals, Floats, Integers, Mask, Recipe, as_objects, by_row, for_each

# Twice the most by which one operation can move a float, in proportion to its size.
_SLIP = 2.0**-52
# A float holds whole numbers of this size exactly, with room to spare, and powers of ten up to the 22nd.
_LARGEST_WHOLE, _MOST_PLACES = 2.0**50, 22
_MOST_CANCELLING = 1000
# What is added to a number, in units of its last place, before its fraction is cut off. Rounding up cuts it upward.
_BEFORE_CUTTING = {ROUND_HALF_UP: 0.5, ROUND_DOWN: 0.0, ROUND_UP: 0.0}


@dataclass(frozen=True, eq=False)
class Numbers:
    """A number for each row, or a single one that serves every row.

    Each of the `floats` is within `slips` roundings of the true value, which its `recipe` gives. The roundings are in
    proportion to the float, unless a subtraction has left it smaller than the `sizes` that it came from. No true value
    has more decimal `places` than given, if they are known.
    """

    floats: Floats
    recipe: Recipe
    places: int | None
    slips: int = 1
    sizes: Floats | None = None

    def __len__(self) -> int:
        return len(self.floats)

    @cached_property
    def least(self) -> float:
        return float(self.floats.min())

    @cached_property
    def largest(self) -> float:
        """The size of the largest number that went into these."""
        return max(float(self.floats.max()), -self.least) if self.sizes is None else float(self.sizes.max())

    @property
    def error(self) -> float:
        """The most by which a float can be wrong, with room for scaling it and adding a half."""
        return (self.slips + 3) * _SLIP * self.largest

    @property
    def clear_places(self) -> int | None:
        """The `places`, if the floats are near enough to show every one of them."""
        if self.places is None or self.places > _MOST_PLACES or not self.error * 10**self.places < 0.25:
            return None
        return self.places

    def each_size(self) -> Floats:
        return np.abs(self.floats) if self.sizes is None else self.sizes

    def decimals(self, rows: Integers | None = None) -> Decimals:
        """The true values, of some rows or of all."""
        rows = np.arange(len(self)) if rows is None else rows
        if (places := self.clear_places) is not None:
            return _from_units(np.rint(self.floats[rows] * 10.0**places), places)
        return np.broadcast_to(self.recipe.follow(rows), len(rows))

    def units(self, places: int) -> Floats:
        """The numbers rounded half up, and counted in the last place: as cents, for two places."""
        return np.rint(self.rounded(places).floats * 10.0**places)

    def signs(self) -> Floats:
        """1, 0 or -1 for each number."""
        if (places := self.clear_places) is not None:
            return np.sign(np.rint(self.floats * 10.0**places))
        return np.sign(self.settled(~(np.abs(self.floats) > self.error)).floats)

    def settled(self, in_doubt: Mask) -> "Numbers":
        """The same, with the floats of some rows put right."""
        rows = np.flatnonzero(in_doubt)
        if not len(rows):
            return self
        floats, sizes = self.floats.copy(), self.each_size().copy()
        floats[rows] = self.decimals(rows).astype(float)
        sizes[rows] = np.abs(floats[rows])
        return replace(self, floats=floats, sizes=sizes)

    def without_sizes(self) -> "Numbers":
        """The same, with the `sizes` allowed for in the slips if that costs little. Later steps are then quicker."""
        if self.sizes is None or not (self.sizes <= _MOST_CANCELLING * np.abs(self.floats)).all():
            return self
        ratio = np.divide(self.sizes, np.abs(self.floats), out=np.ones(len(self)), where=self.sizes > 0).max()
        return replace(self, slips=ceil(self.slips * ratio), sizes=None)

    def nearest_floats(self) -> Floats:
        """Floats to hand over. Each is the nearest one, or else too near for any cent to be in doubt."""
        if (places := self.clear_places) is not None:
            return np.rint(self.floats * 10.0**places) / 10.0**places + 0.0
        half_cents = self.floats * 200
        return self.settled(~(np.abs(half_cents - np.rint(half_cents)) > self.error * 200)).floats

    def rounded(self, places: int, direction: str = ROUND_HALF_UP) -> "Numbers":
        """The numbers rounded half up, or else down or up, which are toward zero and away from it."""
        known, scale = self.clear_places, 10.0**places
        if known is not None and known <= places:
            return self

        def exactly(rows: Integers | None) -> Decimals:
            return for_each(lambda value: round_decimal(value, places, direction), self.decimals(rows))

        if not self.largest * scale < _LARGEST_WHOLE:
            return each_of(exactly(None))
        # A nudge of less than half the last place takes across only a number that is exactly on the line.
        nudge = 0 if known is None else 0.4 * 10.0 ** (places - known)
        moved = (self.floats if self.least >= 0 else np.abs(self.floats)) * scale
        moved += -nudge if direction == ROUND_UP else _BEFORE_CUTTING[direction] + nudge
        units = np.ceil(moved) if direction == ROUND_UP else np.floor(moved)
        if self.least < 0:
            units = np.copysign(units, self.floats)
        if known is None:
            in_doubt = np.flatnonzero(np.abs(moved - np.rint(moved)) <= self.error * scale)
            if len(in_doubt):
                units[in_doubt] = np.rint(exactly(in_doubt).astype(float) * scale)
        return of_units(units, places)

    def distinct(self) -> tuple[list[Decimal], Integers]:
        """The different true values, and each row's position among them."""
        if (places := self.clear_places) is not None:
            units, positions = np.unique(np.rint(self.floats * 10.0**places), return_inverse=True)
            return _from_units(units, places).tolist(), positions
        found: dict[Decimal, int] = {}
        positions = np.array([found.setdefault(value, len(found)) for value in self.decimals()])
        return list(found), positions

    def at(self, rows: Integers) -> "Numbers":
        """The numbers of some rows, which may be repeated."""
        if len(self) == 1:
            rows = np.zeros_like(rows)
        inner, sizes = self.recipe, None if self.sizes is None else self.sizes[rows]
        recipe = by_row(lambda own: np.broadcast_to(inner.follow(rows[own]), len(own)), len(rows))
        return Numbers(self.floats.take(rows), recipe, self.places, self.slips, sizes)

    def added_by(self, groups: Integers, count: int) -> "Numbers":
        """The sum for each of `count` groups, given each row's group."""
        each = self if len(self) == len(groups) else self.at(np.zeros_like(groups))
        places, inner = each.clear_places, each.recipe
        if places is not None and each.largest * 10.0**places * np.bincount(groups).max() < _LARGEST_WHOLE:
            return of_units(_sums(groups, np.rint(each.floats * 10.0**places), count), places)

        def make(wanted: Integers) -> Decimals:
            rows, totals = np.flatnonzero(np.isin(groups, wanted)), [Decimal(0)] * count
            for group, value in zip(groups[rows].tolist(), np.broadcast_to(inner.follow(rows), len(rows)), strict=True):
                totals[group] = ARITHMETIC.add(totals[group], value)
            return as_objects(totals)[wanted]

        slips, sizes = each.slips + int(np.bincount(groups).max()), _sums(groups, each.each_size(), count)
        return Numbers(_sums(groups, each.floats, count), by_row(make, count), each.places, slips, sizes)


@lru_cache(maxsize=1024)
def one(value: Decimal) -> Numbers:
    """A single number for every row."""
    return each_of([value])


def each_of(values: Sequence[Decimal] | Decimals) -> Numbers:
    """The numbers as they are listed."""
    listed = values if isinstance(values, np.ndarray) else as_objects(values)
    places = max(map(places_in, listed))
    return Numbers(listed.astype(float), by_row(listed.take, len(listed)), places)


def of_floats(floats: Floats) -> Numbers:
    """Floats, each taken for the decimal that it prints as: 0.1 is a tenth."""
    recipe = by_row(lambda rows: as_objects([Decimal(repr(value)) for value in floats[rows].tolist()]), len(floats))
    largest = np.abs(floats).max()
    for places in range(_MOST_PLACES):
        if largest * 10.0**places >= _LARGEST_WHOLE:
            break
        if np.array_equal(np.rint(floats * 10.0**places) / 10.0**places, floats):
            return Numbers(floats, recipe, places)
    return Numbers(floats, recipe, None)


def of_units(units: Floats, places: int) -> Numbers:
    """Whole numbers that count in a decimal place, such as cents."""
    floats = units / 10.0**places if places > 0 else units * 10.0**-places
    recipe = by_row(lambda rows: _from_units(np.rint(floats[rows] * 10.0**places), places), len(floats))
    return Numbers(floats, recipe, max(places, 0))


def of_test(holds: Mask) -> Numbers:
    """1 where a test holds, and else 0."""
    return of_units(holds.astype(float), 0)


def places_in(value: Decimal) -> int:
    """The decimal places that a number needs."""
    exponent = value.normalize(ARITHMETIC).as_tuple().exponent
    return max(-exponent, 0) if isinstance(exponent, int) else 0


def _from_units(units: Floats, places: int) -> Decimals:
    return as_objects([Decimal(int(count)).scaleb(-places, ARITHMETIC) for count in units.tolist()])


def _sums(groups: Integers, floats: Floats, count: int) -> Floats:
    return np.bincount(groups, floats, count).astype(float, copy=False)
