"""A figure's derivation, written as a spreadsheet formula."""

from collections.abc import Sequence

from .figure import Figure
from .formats import round_decimal
from .operations import ATOM, COMPARISON, SAME

_FLOAT_GUARD_PLACES = 9


class FormulaWriter:
    """Writes formulas with the numbers in them. A subclass can put cell addresses there instead."""

    def reference(self, figure: Figure) -> str | None:
        """What stands for an operand, or None to write out its own formula in place."""
        return str(figure) if figure.id or figure.operation is None or not figure.operation.template else None

    def listing(self, figures: Sequence[Figure]) -> str:
        return ",".join(self.term(figure) for figure in figures)

    def series(self, figures: Sequence[Figure]) -> str:
        return "{" + self.listing(figures) + "}"

    def term(self, figure: Figure, binds: int = COMPARISON) -> str:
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
        return str(figure)

    def formula(self, figure: Figure) -> str:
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
        """Lets a subclass rewrite the operands' text before it goes into the operation's template."""
        return terms


def guard_ties(figure: Figure, terms: list[str]) -> list[str]:
    """Round twice where the exact value is on the edge, since binary arithmetic may land on either side of it."""
    if figure.operation is None or (edge := figure.operation.rounds_at) is None:
        return terms
    value, places = figure.operands[0].value, int(figure.operands[1].value)
    if round_decimal(abs(value).scaleb(places), 12) % 1 != edge:
        return terms
    return [f"ROUND({terms[0]},{_FLOAT_GUARD_PLACES if abs(value) < 10_000 else places + 4})", terms[1]]
