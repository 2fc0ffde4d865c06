"""The one walk over a formula's tree, for single figures and for a whole book's columns alike."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Protocol, TypeVar

from filing_gen.figures import Operation

from .tree import Applied, Choice, Equals, Formula, Holds, Node, Reference

Value = TypeVar("Value")


class Arithmetic(Protocol[Value]):
    """What a formula is worked out with. A test's value is 1 or 0."""

    def constant(self, number: Decimal) -> Value:
        """A number that is written in the formula."""

    def amount(self, reference: Reference) -> Value:
        """What a name or a column holds, as a number."""

    def holds(self, reference: Reference) -> Value:
        """The test that a name or a column says yes, or is a number other than zero."""

    def equals(self, reference: Reference, other: Reference | Decimal | str) -> Value:
        """The test that a name or a column holds the same as `other`."""

    def apply(self, operation: Operation, operands: Sequence[Value]) -> Value:
        """An operator or a function. A rounding's second operand is always a constant."""

    def choose(self, test: Value, yes: Callable[[], Value], no: Callable[[], Value]) -> Value:
        """IF. The branches come uncalculated, since the one that is not taken need have no value."""


def evaluate(formula: Formula, arithmetic: Arithmetic[Value]) -> Value:
    """The formula's value in that arithmetic."""

    def value_of(node: Node) -> Value:
        match node:
            case Reference():
                return arithmetic.amount(node)
            case Holds(reference):
                return arithmetic.holds(reference)
            case Equals(reference, other):
                return arithmetic.equals(reference, other)
            case Applied(operation, operands):
                return arithmetic.apply(operation, [value_of(operand) for operand in operands])
            case Choice(test, yes, no):
                return arithmetic.choose(value_of(test), lambda: value_of(yes), lambda: value_of(no))
            case _:
                return arithmetic.constant(node)

    return value_of(formula.tree)
