"""What a printed formula looks through: renaming, rounding, the branch of a choice, and guards."""

from collections.abc import Hashable, Mapping

from filing_gen.figures import Figure, functions, operations

ByRow = Mapping[int, Figure]

LIMITS = (functions.MINIMUM, functions.MAXIMUM)


def unrounded(figure: Figure) -> Figure:
    """The figure beneath any renaming and rounding."""
    while figure.operation and (figure.operation is operations.SAME or figure.operation.rounds_at is not None):
        figure = figure.operands[0]
    return figure


def unwrapped(figure: Figure) -> Figure:
    """The figure beneath any renaming and rounding, and in the branch of a choice that was taken."""
    figure = unrounded(figure)
    while figure.operation is functions.CHOOSE:
        test, yes, no = figure.operands
        figure = unrounded(yes if test.value else no)
    return figure


def operands_at(steps: ByRow, at: int) -> ByRow:
    """Each step's operand at one place, without a guard, such as MAX(divisor, 1), that changes no row's result."""
    operands = {row: step.operands[at] for row, step in steps.items()}
    guarded = {row: inner for row, operand in operands.items() if (inner := _guarded(operand))}
    if len(guarded) == len(steps) and all(_is_alike_with(steps[row], at, inner) for row, inner in guarded.items()):
        return guarded
    return operands


def _guarded(figure: Figure) -> Figure | None:
    """The figure that an unnamed MIN, MAX or IF gives, where it does not give a constant."""
    if figure.id or figure.operation not in (*LIMITS, functions.CHOOSE):
        return None
    results = [operand for operand in figure.operands if not (operand.is_constant or operand.is_test)]
    return results[0] if len(results) == 1 else None


def _is_alike_with(step: Figure, at: int, operand: Figure) -> bool:
    """Whether the step has the same result with another operand, or has none at all, as 0 ÷ 0 has none."""
    assert step.operation
    values = [operand.value if place == at else each.value for place, each in enumerate(step.operands)]
    try:
        return step.operation.evaluate(*values) == step.value
    except ArithmeticError:
        return True


def identity(figure: Figure) -> Hashable:
    """What is equal for two figures that are the same step of the calculation, however they are named or rounded."""
    step = unwrapped(figure)
    return (step.operation, step.operands) if step.operation and step.operation.template else step
