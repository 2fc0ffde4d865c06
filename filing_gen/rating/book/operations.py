"""A formula's operations on many rows at once. Each gives what the same operation gives on one risk's figures."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal
from functools import partial, reduce

import numpy as np

from filing_gen.figures import Operation, functions, operations
from filing_gen.figures.figure import ROUND
from filing_gen.figures.operations import ARITHMETIC
from filing_gen.formulas.on_figures import MOST_DIGITS

from .numbers import Numbers, each_of, of_test, one, places_in
from .recipes import Decimals, Floats, Integers, Mask, Recipe, applying, for_each

ZERO, ONE = one(Decimal(0)), one(Decimal(1))
_ROUNDINGS = {ROUND: ROUND_HALF_UP, functions.ROUND_AWAY: ROUND_UP, functions.ROUND_TOWARD_ZERO: ROUND_DOWN}
_COMPARISONS = {
    functions.GREATER: np.greater,
    functions.AT_LEAST: np.greater_equal,
    functions.LESS: np.less,
    functions.AT_MOST: np.less_equal,
    functions.EQUAL: np.equal,
}


def calculate(operation: Operation, operands: Sequence[Numbers]) -> tuple[Numbers, Mask | None]:
    """The result, and any rows that have none, as where a divisor is zero. Those are given 1, to carry on with."""
    first = operands[0]
    if operation in _OF_TWO_OR_MORE:
        return reduce(_OF_TWO_OR_MORE[operation], operands), None
    if operation in _OF_ONE:
        return _OF_ONE[operation](first), None
    if operation in _ROUNDINGS:
        return first.rounded(int(operands[1].floats[0]), _ROUNDINGS[operation]), None
    if operation in _COMPARISONS:
        return of_test(_COMPARISONS[operation](minus(*operands).signs(), 0)), None
    if operation is operations.DIVIDE:
        return divided(*operands)
    return _in_decimals(operation, operands)


def is_true(test: Numbers) -> Mask:
    holds: Mask = test.signs() != 0
    return holds


def times(left: Numbers, right: Numbers) -> Numbers:
    places = None if left.places is None or right.places is None else left.places + right.places
    sizes = None if _have_own_sizes(left, right) else left.each_size() * right.each_size()
    recipe = applying(ARITHMETIC.multiply, left.recipe, right.recipe)
    return Numbers(left.floats * right.floats, recipe, places, left.slips + right.slips + 1, sizes)


def plus(left: Numbers, right: Numbers) -> Numbers:
    cannot_cancel = _have_own_sizes(left, right) and min(left.least, right.least) >= 0
    sizes = None if cannot_cancel else left.each_size() + right.each_size()
    recipe = applying(ARITHMETIC.add, left.recipe, right.recipe)
    return _like(left, right, left.floats + right.floats, recipe, sizes)


def minus(left: Numbers, right: Numbers) -> Numbers:
    return plus(left, _negative(right))


def divided(left: Numbers, right: Numbers) -> tuple[Numbers, Mask | None]:
    """The quotient, and any rows whose divisor is zero."""
    is_zero = ~is_true(right)
    right = where(is_zero, ONE, right)
    if right.sizes is not None:
        # A divisor that is mostly error would leave the quotient without a bound.
        right = right.settled(np.abs(right.floats) < 1000 * right.error)
    sizes = None if _have_own_sizes(left, right) else left.each_size() * right.each_size() / right.floats**2
    recipe = applying(ARITHMETIC.divide, left.recipe, right.recipe)
    quotient = Numbers(left.floats / right.floats, recipe, None, left.slips + right.slips + 1, sizes)
    if len(right) == 1 and left.places is not None:
        # A division by 1,000 or by 8 comes to an end.
        (divisor,) = right.decimals()
        if len((inverse := ARITHMETIC.divide(1, divisor)).as_tuple().digits) < ARITHMETIC.prec // 2:
            quotient = replace(quotient, places=left.places + places_in(inverse))
    return quotient, is_zero if is_zero.any() else None


def where(holds: Mask, yes: Numbers, no: Numbers) -> Numbers:
    """IF."""
    if holds.all() or not holds.any():
        return yes if holds[0] else no
    sizes = None if _have_own_sizes(yes, no) else np.where(holds, yes.each_size(), no.each_size())

    def chosen(rows: Integers, first: Decimals, second: Decimals) -> Decimals:
        return np.where(holds[rows], first, second)

    return _like(yes, no, np.where(holds, yes.floats, no.floats), Recipe(chosen, (yes.recipe, no.recipe)), sizes)


def _either(in_floats: np.ufunc, in_decimals: Callable[..., Decimal], left: Numbers, right: Numbers) -> Numbers:
    """MIN or MAX. If the floats pick the wrong one, the two are too close for it to matter to them."""
    sizes = None if _have_own_sizes(left, right) else np.maximum(left.each_size(), right.each_size())
    recipe = applying(in_decimals, left.recipe, right.recipe)
    return _like(left, right, in_floats(left.floats, right.floats), recipe, sizes)


def _negative(numbers: Numbers) -> Numbers:
    return replace(numbers, floats=-numbers.floats, recipe=applying(ARITHMETIC.minus, numbers.recipe))


def _absolute(numbers: Numbers) -> Numbers:
    return replace(numbers, floats=np.abs(numbers.floats), recipe=applying(ARITHMETIC.abs, numbers.recipe))


def _in_decimals(operation: Operation, operands: Sequence[Numbers]) -> tuple[Numbers, Mask | None]:
    """Any other operation, such as a power. It is worked out once for each different set of operands."""
    values, positions = zip(*(operand.distinct() for operand in operands), strict=True)
    sets, of_row = np.unique(np.stack(np.broadcast_arrays(*positions)), axis=1, return_inverse=True)
    listed = [np.array(own, dtype=object)[at] for own, at in zip(values, sets, strict=True)]
    results = for_each(operation.evaluate, *listed)
    has_none = np.array([not r.is_finite() or (r != 0 and abs(r.adjusted()) >= MOST_DIGITS) for r in results])
    results[has_none] = Decimal(1)
    return each_of(results).at(of_row.ravel()), has_none[of_row.ravel()] if has_none.any() else None


def _have_own_sizes(left: Numbers, right: Numbers) -> bool:
    return left.sizes is None and right.sizes is None


def _like(left: Numbers, right: Numbers, floats: Floats, recipe: Recipe, sizes: Floats | None) -> Numbers:
    """A result that has the places of whichever has more."""
    places = None if left.places is None or right.places is None else max(left.places, right.places)
    return Numbers(floats, recipe, places, max(left.slips, right.slips) + 1, sizes)


_OF_TWO_OR_MORE: dict[Operation, Callable[[Numbers, Numbers], Numbers]] = {
    operations.ADD: plus,
    functions.SUM_OF: plus,
    operations.SUBTRACT: minus,
    operations.MULTIPLY: times,
    functions.PRODUCT_OF: times,
    functions.MINIMUM: partial(_either, np.minimum, min),
    functions.MAXIMUM: partial(_either, np.maximum, max),
    functions.ALL: lambda left, right: of_test(is_true(left) & is_true(right)),
    functions.ANY: lambda left, right: of_test(is_true(left) | is_true(right)),
}
_OF_ONE: dict[Operation, Callable[[Numbers], Numbers]] = {
    operations.NEGATE: _negative,
    functions.ABSOLUTE: _absolute,
    functions.NOT: lambda test: of_test(~is_true(test)),
}
