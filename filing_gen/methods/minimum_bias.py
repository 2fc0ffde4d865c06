"""Bailey's minimum bias: the relativities of several rating variables, solved together."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext

from filing_gen.figures import CalculationError, Figure, round_decimal
from filing_gen.figures.operations import ARITHMETIC
from filing_gen.figures.solving import fitted as fitted_figure

MOST_PASSES = 5000
TOLERANCE = Decimal("1e-10")
PLACES_KEPT = 8

# From a cell's weight, its observed relativity and the product of its other variables' relativities, what it adds to
# the top and to the bottom of its level's new relativity.
Terms = Callable[[Decimal, Decimal, Decimal], tuple[Decimal, Decimal]]


@dataclass(frozen=True)
class Observation:
    """A cell of experience. `levels` holds its level of each rating variable."""

    levels: tuple[str, ...]
    weight: Figure
    relativity: Figure


def minimum_bias(cells: Sequence[Observation], subject: str) -> list[dict[str, Figure]]:
    """Each variable's relativities by level, such that every level's fitted total equals its observed total."""
    return solve_relativities(
        cells, lambda weight, observed, others: (weight * observed, weight * others), "Bailey's minimum bias", subject
    )


def solve_relativities(
    cells: Sequence[Observation], terms: Terms, method: str, subject: str, most_passes: int = MOST_PASSES
) -> list[dict[str, Figure]]:
    """Start from ones and update each variable in turn until none moves.

    Only the products of the relativities are determined, so the order of the variables sets their scale. The results
    are solved values: give them a `Scope.check`.
    """
    members: list[dict[str, list[Observation]]] = [defaultdict(list) for _ in cells[0].levels]
    for cell in cells:
        for by_level, level in zip(members, cell.levels, strict=True):
            by_level[level].append(cell)
    fitted = [dict.fromkeys(by_level, Decimal(1)) for by_level in members]
    with localcontext(ARITHMETIC):
        if not any(_update(members, fitted, terms) <= TOLERANCE for _ in range(most_passes)):
            raise CalculationError(
                f"{subject}: {method} did not converge in {most_passes:,} passes. The cells with losses do not tie "
                "the levels together; combine the thinnest levels or add experience.",
                code="no-convergence",
            )
    return [
        {
            level: fitted_figure(
                round_decimal(values[level], PLACES_KEPT),
                (figure for cell in own for figure in (cell.relativity, cell.weight)),
                f"Solved together with the other relativities by {method}.",
            )
            for level, own in by_level.items()
        }
        for by_level, values in zip(members, fitted, strict=True)
    ]


def _update(members: Sequence[dict[str, list[Observation]]], fitted: list[dict[str, Decimal]], terms: Terms) -> Decimal:
    """One pass over the variables. Returns the largest move."""
    largest = Decimal(0)
    for variable, by_level in enumerate(members):
        others = [(at, values) for at, values in enumerate(fitted) if at != variable]
        for level, cells in by_level.items():
            top = bottom = Decimal(0)
            for cell in cells:
                rest = Decimal(1)
                for at, values in others:
                    rest *= values[cell.levels[at]]
                above, below = terms(cell.weight.value, cell.relativity.value, rest)
                top, bottom = top + above, bottom + below
            # A level with no weight says nothing, and keeps its relativity.
            if bottom:
                largest = max(largest, abs(top / bottom - fitted[variable][level]))
                fitted[variable][level] = top / bottom
    return largest
