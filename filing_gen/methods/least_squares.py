"""Least-squares relativities: the best multiplicative fit to the cells, with each error weighted in dollars."""

from collections.abc import Sequence
from decimal import Decimal

from filing_gen.figures import Figure

from .minimum_bias import Observation, solve_relativities

# Squaring the weights lets a small cell be the only tie between two levels, and then each pass moves them very little.
MOST_PASSES = 50_000


def least_squares(cells: Sequence[Observation], subject: str) -> list[dict[str, Figure]]:
    """Each variable's relativities by level, minimizing Σ (weight × (observed − fitted))²."""
    return solve_relativities(cells, _terms, "least squares", subject, most_passes=MOST_PASSES)


def _terms(weight: Decimal, observed: Decimal, others: Decimal) -> tuple[Decimal, Decimal]:
    scale = weight * weight * others
    return scale * observed, scale * others
