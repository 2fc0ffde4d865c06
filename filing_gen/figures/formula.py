"""A figure's derivation, written as a spreadsheet formula."""

from collections.abc import Sequence

from .figure import Figure, under_first_name
from .formats import round_decimal
from .operations import ATOM, COMPARISON, SAME

_DIGITS_KEPT = 15
# By the digits before the point: as many places as a spreadsheet is sure of.
_GUARD_PLACES = ((4, 10), (8, 6), (10, 4), (12, 2))


class FormulaWriter:
    """Writes formulas with the numbers in them. A subclass can put cell addresses there instead."""

    def reference(self, figure: Figure) -> str | None:
        """What stands for an operand, or None to write out its own formula in place."""
        return str(figure) if figure.id or figure.operation is None or not figure.operation.template else None

    def listing(self, figures: Sequence[Figure]) -> str:
        """The arguments of a function such as SUM."""
        return ",".join(self.term(figure) for figure in figures)

    def series(self, figures: Sequence[Figure]) -> str:
        """One range, for a function such as SLOPE."""
        return "{" + self.listing(figures) + "}"

    def term(self, figure: Figure, binds: int = COMPARISON) -> str:
        """An operand, in brackets if its operation binds less tightly than `binds`."""
        if figure.is_constant:
            text = self.constant(figure)
            return f"({text})" if figure.value < 0 and binds > COMPARISON else text
        reference = self.reference(figure)
        if reference is not None:
            return reference
        if figure.operation is SAME:
            return self.term(figure.operands[0], binds)
        text = self.formula(figure)
        return f"({text})" if (figure.operation.precedence if figure.operation else ATOM) < binds else text

    def constant(self, figure: Figure) -> str:
        """A number that is written into the formula."""
        return str(figure)

    def formula(self, figure: Figure) -> str:
        """The figure's own operation on its operands, without a leading equals sign."""
        operation, operands = figure.operation, figure.operands
        if operation is None or not operation.template:
            return self.constant(figure)
        if operation.listed:
            terms = [self.listing(operands)]
        elif operation.series:
            length = (len(operands) - operation.scalars) // operation.series
            terms = [self.term(operand) for operand in operands[: operation.scalars]]
            terms += [self.series(operands[at : at + length]) for at in range(operation.scalars, len(operands), length)]
        else:
            binds = operation.binds or (COMPARISON,) * len(operands)
            terms = [self.term(operand, level) for operand, level in zip(operands, binds, strict=True)]
        return operation.template.format(*self.adjust(figure, terms))

    def adjust(self, figure: Figure, terms: list[str]) -> list[str]:
        """The operands' text as it goes into the operation's template. A subclass may rewrite it."""
        return terms


def guard_ties(figure: Figure, terms: list[str]) -> list[str]:
    """The terms of a rounding, with the noise of binary arithmetic rounded away first.

    Without that, a result that is exactly a half may land on either side of it. An edit can put any result there, so
    every rounding of a calculated number is guarded.
    """
    if figure.operation is None or figure.operation.rounds_at is None:
        return terms
    number, places = figure.operands
    number = under_first_name(number)
    # What was typed or has been rounded already has no noise.
    if number.operation is None or not number.operation.template or number.operation.rounds_at is not None:
        return terms
    size = number.value.adjusted() if number.value else 0
    guard = max(next((kept for digits, kept in _GUARD_PLACES if size < digits), 1), int(places.value) + 1)
    # A value that is only very near the edge must not be moved on to it.
    while figure.operation.evaluate(round_decimal(number.value, guard), places.value) != figure.value:
        if (guard := guard + 1) + size >= _DIGITS_KEPT:
            return terms
    return [f"ROUND({terms[0]},{guard})", terms[1]]
