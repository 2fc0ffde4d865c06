"""What a value found by iteration rests on, read from the graph. A workbook holds it as a value, and watches these."""

from collections.abc import Collection, Iterable, Sequence
from decimal import Decimal

from .figure import Figure
from .operations import IN_USE, SOLVE, Operation

FIT = Operation("fit", SOLVE.evaluate, "")


def fitted(value: Decimal, data: Iterable[Figure], method: str) -> Figure:
    """The result of an iteration that reads `data` and nothing else, such as minimum bias.

    Use `solved` for a value that is found by trying it in the calculation that follows.
    """
    return Figure(value, FIT, tuple(data), note=method)


def is_iterated(figure: Figure) -> bool:
    """Whether the figure was `solved` or `fitted`."""
    return figure.operation is SOLVE or figure.operation is FIT


def in_order_of_calculation(figures: Iterable[Figure]) -> list[Figure]:
    """The figures and everything that they rest on, each after its operands."""
    ordered: list[Figure] = []
    seen: set[Figure] = set()
    path: list[Figure] = []
    pending = [iter(figures)]
    while pending:
        for figure in pending[-1]:
            if figure not in seen:
                seen.add(figure)
                if figure.operands:
                    path.append(figure)
                    pending.append(iter(figure.operands))
                    break
                ordered.append(figure)
        else:
            pending.pop()
            if path:
                ordered.append(path.pop())
    return ordered


def solved_from(results: Collection[Figure], ordered: Sequence[Figure]) -> list[Figure]:
    """The figures that must stand still for the iterated `results` to hold. `ordered` is in order of calculation.

    A value that was solved by trial rests on every figure that joins it on the way to a result. The last results
    are included, and any selections on the way, since a number typed over a step between shows in those.
    """
    found = dict.fromkeys(operand for result in results for operand in result.operands)
    following = dict.fromkeys(result for result in results if result.operation is SOLVE)
    if following:
        reached = following.keys()
        for figure in ordered:
            if figure.operation is not IN_USE and not reached.isdisjoint(figure.operands):
                following[figure] = None
        used = dict.fromkeys(operand for figure in following for operand in figure.operands)
        found |= dict.fromkeys(figure for figure in used if figure not in following)
        found |= dict.fromkeys(f for f in following if f not in used or f.calculated is not None)
    return [figure for figure in found if not figure.is_constant]
