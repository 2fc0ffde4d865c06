"""The Figure: an exact decimal that remembers where it came from."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from functools import lru_cache

from . import operations
from .citations import cite
from .errors import CalculationError
from .formats import Format, round_decimal, serial_to_date
from .operations import Operation
from .source import Source

ROUND = Operation(
    "round", lambda value, places: round_decimal(value, int(places)), "ROUND({0},{1})", rounds_at=Decimal("0.5")
)


class Origin(StrEnum):
    """Where a figure comes from: the actuary, a calculation, or a stand-in for data that the filing lacks."""

    INPUT = "input"
    COMPUTED = "computed"
    SELECTED = "selected"
    SUPPLIED = "supplied"
    RECONSTRUCTED = "reconstructed"


@dataclass(slots=True, eq=False, repr=False)
class Figure:
    """An exact decimal with the operation and operands that gave it.

    >>> trend = constant("1.05") ** 2
    >>> trend.round(3).value
    Decimal('1.103')

    Compare `.value` to branch in Python, or use `greater` and `choose` to branch in the workbook too. Two figures are
    equal only if they are the same one, and `if figure:` only tells a figure from None. Comparing a figure with a
    number, or asking Python for the truth of a test, raises TypeError.
    """

    value: Decimal
    operation: Operation | None = None
    operands: tuple[Figure, ...] = ()
    origin: Origin = Origin.COMPUTED
    source: Source | None = None
    id: str = ""
    label: str = ""
    format: Format | None = None
    note: str = ""
    listed_as: str = ""
    """A stand-in's name in the appendix, where that is not its label."""

    @property
    def is_constant(self) -> bool:
        """Whether it is a number written into a formula, such as the 1 in 1 + trend."""
        return self.operation is None and self.origin is Origin.COMPUTED and not self.id

    @property
    def is_test(self) -> bool:
        """Whether it is true or false, as a comparison is, and not an amount."""
        if self.operation is operations.SAME:
            return self.operands[0].is_test
        return self.operation is not None and self.operation.is_test

    @property
    def calculated(self) -> Figure | None:
        """The calculated figure that a selection replaced, or None if this is no selection."""
        return self.operands[0] if self.operation is operations.SELECT else None

    @property
    def unrounded(self) -> Decimal:
        """The value before it was rounded, if rounding was the last thing done to it."""
        figure = self
        while figure.operation is ROUND or figure.operation is operations.SAME:
            figure = figure.operands[0]
        return figure.value

    @property
    def day(self) -> date:
        """The date that the figure holds as a spreadsheet's serial number."""
        return serial_to_date(self.value)

    def round(self, places: int) -> Figure:
        """The figure rounded half up, as a spreadsheet rounds."""
        return apply(ROUND, self, places)

    def __str__(self) -> str:
        return cite(self, self.format.text(self.value) if self.format else f"{self.value:f}")

    def __repr__(self) -> str:
        return f"<Figure {self.id or 'unnamed'} {self.value}>"

    def __bool__(self) -> bool:
        if self.is_test:
            raise TypeError("a test is a figure, not a bool: branch with choose(test, yes, no), or on test.value")
        return True

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int | float | Decimal):
            raise TypeError(f"a figure is not a number: compare its .value with {other}, or use equal()")
        return self is other

    __hash__ = object.__hash__

    def __add__(self, other: Operand) -> Figure:
        return apply(operations.ADD, self, other)

    def __radd__(self, other: Operand) -> Figure:
        return apply(operations.ADD, other, self)

    def __sub__(self, other: Operand) -> Figure:
        return apply(operations.SUBTRACT, self, other)

    def __rsub__(self, other: Operand) -> Figure:
        return apply(operations.SUBTRACT, other, self)

    def __mul__(self, other: Operand) -> Figure:
        return apply(operations.MULTIPLY, self, other)

    def __rmul__(self, other: Operand) -> Figure:
        return apply(operations.MULTIPLY, other, self)

    def __truediv__(self, other: Operand) -> Figure:
        return apply(operations.DIVIDE, self, other)

    def __rtruediv__(self, other: Operand) -> Figure:
        return apply(operations.DIVIDE, other, self)

    def __pow__(self, other: Operand) -> Figure:
        return apply(operations.RAISE, self, other)

    def __neg__(self) -> Figure:
        return apply(operations.NEGATE, self)


Operand = Figure | Decimal | int


@lru_cache(maxsize=1024)
def _whole_number(value: int) -> Figure:
    return Figure(Decimal(value))


def constant(value: Operand | str) -> Figure:
    """A number that belongs to a formula, not to the filing."""
    if isinstance(value, Figure):
        return value
    if isinstance(value, int):
        return _whole_number(value)
    if isinstance(value, Decimal | str):
        return Figure(Decimal(value))
    raise TypeError(f"a figure cannot hold a {type(value).__name__}")


def apply(operation: Operation, *operands: Operand) -> Figure:
    """The result of an operation. One that has no finite value raises CalculationError, naming the operands."""
    figures = tuple([operand if isinstance(operand, Figure) else constant(operand) for operand in operands])
    try:
        value = operation.evaluate(*[figure.value for figure in figures])
        if not value.is_finite():
            raise ArithmeticError
    except ArithmeticError:
        terms = "; ".join(_describe(figure) for figure in figures[:4])
        raise CalculationError(f"Cannot calculate '{operation.name}' of: {terms}.", code="cannot-calculate") from None
    return Figure(value, operation, figures)


def _describe(figure: Figure) -> str:
    known = next((f for f in walk([figure]) if f.id or f.source), None)
    if known is None:
        return str(figure)
    where = ", ".join(str(part) for part in (known.id, known.source) if part)
    return f"{figure} ({where})" if known is figure else f"{figure} (from {where})"


def under_first_name(figure: Figure) -> Figure:
    """The figure that this one is only another name for, or else itself."""
    while figure.operation is operations.SAME:
        figure = figure.operands[0]
    return figure


def walk(figures: Iterable[Figure]) -> Iterator[Figure]:
    """The figures and everything that they rest on, each once."""
    seen: set[Figure] = set()
    pending = list(figures)[::-1]
    while pending:
        figure = pending.pop()
        if figure not in seen:
            seen.add(figure)
            yield figure
            pending.extend(reversed(figure.operands))
