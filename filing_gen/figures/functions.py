"""Spreadsheet functions on figures. Each stays live in the workbook."""

import operator
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from decimal import ROUND_DOWN, ROUND_UP, Decimal
from functools import reduce

from .figure import Figure, Operand, apply, constant
from .formats import round_decimal
from .operations import ARITHMETIC, COMPARISON, SOLVE, SUM, Operation


def _sum(*values: Decimal) -> Decimal:
    return reduce(ARITHMETIC.add, values)


def _sum_product(*values: Decimal) -> Decimal:
    half = len(values) // 2
    return _sum(*map(ARITHMETIC.multiply, values[:half], values[half:]))


def _look_up(key: Decimal, *table: Decimal) -> Decimal:
    half = len(table) // 2
    position = bisect_right(table[:half], key)
    if not position:
        raise ArithmeticError
    return table[half + position - 1]


def _comparison(sign: str, test: Callable[[Decimal, Decimal], bool]) -> Operation:
    template = f"{{0}}{sign}{{1}}"
    return Operation("compare", lambda a, b: Decimal(test(a, b)), template, COMPARISON, (SUM, SUM), is_test=True)


def _directed_rounding(name: str, direction: str, function: str) -> Operation:
    def evaluate(value: Decimal, places: Decimal) -> Decimal:
        return round_decimal(value, int(places), direction)

    return Operation(name, evaluate, function + "({0},{1})", rounds_at=Decimal(0))


SUM_OF = Operation("sum", _sum, "SUM({0})", listed=True)
PRODUCT_OF = Operation("product", lambda *values: reduce(ARITHMETIC.multiply, values), "PRODUCT({0})", listed=True)
_AVERAGE = Operation("average", lambda *v: ARITHMETIC.divide(_sum(*v), len(v)), "AVERAGE({0})", listed=True)
MINIMUM = Operation("minimum", lambda *values: min(values), "MIN({0})", listed=True)
MAXIMUM = Operation("maximum", lambda *values: max(values), "MAX({0})", listed=True)
SUM_PRODUCT = Operation("sum of products", _sum_product, "SUMPRODUCT({0},{1})", series=2)
_LOOK_UP = Operation("look up", _look_up, "LOOKUP({0},{1},{2})", scalars=1, series=2)
CHOOSE = Operation("if", lambda test, yes, no: yes if test else no, "IF({0},{1},{2})")
ALL = Operation("and", lambda *tests: Decimal(all(tests)), "AND({0})", listed=True, is_test=True)
ANY = Operation("or", lambda *tests: Decimal(any(tests)), "OR({0})", listed=True, is_test=True)
NOT = Operation("not", lambda test: Decimal(not test), "NOT({0})", is_test=True)
# An IF whose other branch has no value. An edit that turns its test must not leave a number standing.
ONLY_IF = Operation("if", lambda _, value: value, "IF({0},{1},NA())")
LESS = _comparison("<", operator.lt)
AT_MOST = _comparison("<=", operator.le)
GREATER = _comparison(">", operator.gt)
AT_LEAST = _comparison(">=", operator.ge)
EQUAL = _comparison("=", operator.eq)
ABSOLUTE = Operation("absolute value", ARITHMETIC.abs, "ABS({0})")
ROOT = Operation("square root", ARITHMETIC.sqrt, "SQRT({0})")
_LOG = Operation("logarithm", ARITHMETIC.ln, "LN({0})")
_EXP = Operation("exponential", ARITHMETIC.exp, "EXP({0})")
ROUND_TOWARD_ZERO = _directed_rounding("round down", ROUND_DOWN, "ROUNDDOWN")
ROUND_AWAY = _directed_rounding("round up", ROUND_UP, "ROUNDUP")


def total(figures: Iterable[Operand]) -> Figure:
    """SUM, which is 0 for no figures."""
    terms = list(figures)
    return apply(SUM_OF, *terms) if terms else constant(0)


def product(figures: Iterable[Operand]) -> Figure:
    """PRODUCT, which is 1 for no figures."""
    terms = list(figures)
    return apply(PRODUCT_OF, *terms) if terms else constant(1)


def average(figures: Iterable[Operand]) -> Figure:
    """AVERAGE."""
    return apply(_AVERAGE, *figures)


def minimum(*figures: Operand) -> Figure:
    """MIN."""
    return apply(MINIMUM, *figures)


def maximum(*figures: Operand) -> Figure:
    """MAX."""
    return apply(MAXIMUM, *figures)


def sum_product(left: Iterable[Operand], right: Iterable[Operand]) -> Figure:
    """SUMPRODUCT of two series of one length."""
    pairs = [(constant(a), constant(b)) for a, b in zip(left, right, strict=True)]
    if len(pairs) <= 3:
        return reduce(operator.add, [a * b for a, b in pairs]) if pairs else constant(0)
    return apply(SUM_PRODUCT, *(a for a, _ in pairs), *(b for _, b in pairs))


def weighted_average(figures: Iterable[Operand], weights: Iterable[Operand]) -> Figure:
    """The average of the figures by their weights, which need not add to 1.

    >>> weighted_average([10, 20], [3, 1]).value
    Decimal('12.5')
    """
    by = list(weights)
    return sum_product(figures, by) / total(by)


def look_up(key: Operand, thresholds: Sequence[Operand], results: Sequence[Operand]) -> Figure:
    """The result beside the last of the rising thresholds that `key` reaches."""
    return apply(_LOOK_UP, key, *thresholds, *results)


def choose(test: Figure, yes: Operand, no: Operand) -> Figure:
    """IF. Both branches are calculated, so neither may divide by zero.

    >>> choose(greater(1, 2), 10, 20).value
    Decimal('20')
    """
    return apply(CHOOSE, test, yes, no)


def all_of(tests: Iterable[Figure]) -> Figure:
    """AND."""
    return apply(ALL, *tests)


def greater(left: Operand, right: Operand) -> Figure:
    """The test left > right."""
    return apply(GREATER, left, right)


def at_least(left: Operand, right: Operand) -> Figure:
    """The test left >= right."""
    return apply(AT_LEAST, left, right)


def equal(left: Operand, right: Operand) -> Figure:
    """The test left = right."""
    return apply(EQUAL, left, right)


def absolute(figure: Operand) -> Figure:
    """ABS."""
    return apply(ABSOLUTE, figure)


def square_root(figure: Operand) -> Figure:
    """SQRT."""
    return apply(ROOT, figure)


def log(figure: Operand) -> Figure:
    """LN, the natural logarithm."""
    return apply(_LOG, figure)


def exp(figure: Operand) -> Figure:
    """EXP."""
    return apply(_EXP, figure)


def round_down(figure: Operand, places: int = 0) -> Figure:
    """ROUNDDOWN, which is toward zero."""
    return apply(ROUND_TOWARD_ZERO, figure, places)


def round_up(figure: Operand, places: int = 0) -> Figure:
    """ROUNDUP, which is away from zero."""
    return apply(ROUND_AWAY, figure, places)


def solved(value: Decimal, depends_on: Iterable[Figure], method: str) -> Figure:
    """The result of an iteration. The workbook holds it as a value, so pair it with a `Scope.check`."""
    return Figure(value, SOLVE, tuple(depends_on), note=method)


def unchanged(figures: Iterable[Figure]) -> Figure:
    """A test that holds now, and fails in the workbook once an edit moves the figures."""
    terms = list(figures)
    # Weighted by position, so that two edits that offset each other are still seen.
    mark = sum_product(terms, range(1, len(terms) + 1))
    tolerance = max(abs(mark.value) * Decimal("1e-12"), Decimal("1e-9")).normalize()
    return at_least(tolerance, absolute(mark - mark.value))
