"""A formula worked out on figures, so that it is live in the workbook and can be explained."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal

from filing_gen.figures import CalculationError, Figure, FilingError, Operation, apply, choose, constant, equal
from filing_gen.figures.functions import NOT, ONLY_IF
from filing_gen.figures.operations import DIVIDE

from .evaluation import evaluate
from .tree import Formula, Reference

ValueOf = Callable[[Reference], Figure | str]
"""What a name or a column holds: a figure, or text. It raises FilingError for one that it does not know."""

MOST_DIGITS = 100
_YES, _NO = ("yes", "y", "true"), ("no", "n", "false")


def as_figure(formula: Formula, value_of: ValueOf) -> Figure:
    """The formula's value, unnamed.

    >>> from filing_gen.formulas import parse
    >>> as_figure(parse("1 - MIN(25%, credit)"), lambda reference: constant("0.3")).value
    Decimal('0.75')
    """
    return evaluate(formula, _OnFigures(formula, value_of))


def says_yes(text: str) -> bool | None:
    """Whether text is a yes or a no, or None if it is neither."""
    word = text.strip().casefold()
    return word in _YES if word in _YES + _NO else None


def is_same(left: Decimal | str, right: Decimal | str) -> bool:
    """The rule of = where either side may be text. As in a spreadsheet, capitals do not matter.

    A book cannot say whether 5 is a code or a number, so "5" and "05" are both the number 5. Y is Yes, and TRUE.
    """
    return _plainly(left) == _plainly(right)


def _plainly(value: Decimal | str) -> Decimal | str:
    if isinstance(value, Decimal):
        return value
    word = value.strip().casefold()
    if word.removeprefix("-").replace(".", "", 1).isdecimal():
        return Decimal(word)
    if re.fullmatch(r"[0-9$, ]+(/[0-9$, ]+)+", word):
        # Split limits: $100/$300 and 100 / 300 are 100/300.
        return re.sub("[$, ]", "", word)
    answer = says_yes(word)
    return word if answer is None else Decimal(answer)


def choose_branch(test: Figure, yes: Callable[[], Figure], no: Callable[[], Figure]) -> Figure:
    """IF, where the branch that is not taken need have no value."""
    taken, other = (yes, no) if test.value else (no, yes)
    result = taken()
    if test.is_constant:
        return result
    try:
        untaken = other()
    except FilingError:
        return apply(ONLY_IF, test if test.value else apply(NOT, test), result)
    return choose(test, result, untaken) if test.value else choose(test, untaken, result)


class _OnFigures:
    def __init__(self, formula: Formula, value_of: ValueOf) -> None:
        self._formula, self._value_of = formula, value_of

    def constant(self, number: Decimal) -> Figure:
        return self._in_range(constant(number))

    def amount(self, reference: Reference) -> Figure:
        value = self._value_of(reference)
        if isinstance(value, str):
            found = f"'{value}'" if value else "empty"
            raise self._formula.refusal(f"needs a number for {reference}, which is {found}")
        return choose(value, 1, 0) if value.is_test else value

    def holds(self, reference: Reference) -> Figure:
        value = self._value_of(reference)
        if isinstance(value, Figure):
            return value if value.is_test else apply(NOT, equal(value, 0))
        answer = says_yes(value)
        if answer is None:
            found = f"'{value}'" if value else "empty"
            raise self._formula.refusal(f"needs Yes or No for {reference}, which is {found}")
        return constant(int(answer))

    def equals(self, reference: Reference, other: Reference | Decimal | str) -> Figure:
        left = self._value_of(reference)
        right = self._value_of(other) if isinstance(other, Reference) else other
        if isinstance(left, Figure) and not isinstance(right, str):
            return equal(self.amount(reference), self.amount(other) if isinstance(other, Reference) else right)
        one, another = (side.value if isinstance(side, Figure) else side for side in (left, right))
        return constant(int(is_same(one, another)))

    def apply(self, operation: Operation, operands: Sequence[Figure]) -> Figure:
        try:
            result = self._in_range(apply(operation, *operands))
        except CalculationError:
            if operation is DIVIDE:
                raise self._formula.refusal("divides by zero") from None
            raise self._formula.refusal(f"has no value: it cannot {operation.name} {operands[0].value:.6g}") from None
        # A test of text cannot change in the workbook, and is no use written there.
        is_settled = operation.is_test and all(operand.is_constant for operand in operands)
        return constant(result.value) if is_settled else result

    def choose(self, test: Figure, yes: Callable[[], Figure], no: Callable[[], Figure]) -> Figure:
        return choose_branch(test, yes, no)

    def _in_range(self, figure: Figure) -> Figure:
        if figure.value and abs(figure.value.adjusted()) >= MOST_DIGITS:
            raise self._formula.refusal(f"reaches a number of over {MOST_DIGITS} digits")
        return figure
