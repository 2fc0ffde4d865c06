"""The way back to exact decimals, for the few rows whose binary numbers leave a rounding or a comparison in doubt."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
Decimals = NDArray[np.object_]

NO_VALUE = Decimal("NaN")


@dataclass(frozen=True, eq=False)
class Recipe:
    """How to work out some rows in decimals. `make` is given their positions, and then the values of its `parts`."""

    make: Callable[..., Decimals]
    parts: Sequence["Recipe"] = ()

    def follow(self, rows: Integers) -> Decimals:
        """The value for each of the rows. A part that is used twice is worked out once."""
        done: dict[Recipe, Decimals] = {}
        pending = [self]
        while pending:
            recipe = pending[-1]
            if waiting := [part for part in recipe.parts if part not in done]:
                pending += waiting
            elif pending.pop() not in done:
                done[recipe] = recipe.make(rows, *(done[part] for part in recipe.parts))
        return done[self]


def by_row(make: Callable[[Integers], Decimals], count: int) -> Recipe:
    """The recipe for `count` rows that needs no other. A single row's value serves whichever rows are asked for."""
    return Recipe(make) if count > 1 else Recipe(lambda _: make(np.zeros(1, int)))


def applying(function: Callable[..., Decimal], *parts: Recipe) -> Recipe:
    """The recipe that applies a function of decimals to each row."""
    return Recipe(lambda _, *values: for_each(function, *values), parts)


def for_each(function: Callable[..., object], *values: NDArray[Any]) -> Decimals:
    """A function's result for each row, which is NO_VALUE where it has none."""

    def or_no_value(*operands: object) -> object:
        try:
            return function(*operands)
        except ArithmeticError:
            return NO_VALUE

    try:
        found: Decimals = np.frompyfunc(function, len(values), 1)(*values)
    except ArithmeticError:
        found = np.frompyfunc(or_no_value, len(values), 1)(*values)
    return found


def as_objects(values: Sequence[object]) -> Decimals:
    return np.fromiter(values, dtype=object, count=len(values))
