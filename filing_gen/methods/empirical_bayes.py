"""Empirical Bayes credibility for a group of cells, with a correction for estimating from the group itself."""

from collections.abc import Sequence

from filing_gen.figures import CalculationError, Figure, maximum, minimum, sum_product, total, weighted_average

from .credibility import bayesian_credibility


def cell_credibility(volume: Figure, k: Figure, cells: Figure) -> Figure:
    """(C − 3) ÷ C × P ÷ (P + K) + 3 ÷ C, for a group of C cells."""
    return minimum(1, ((cells - 3) * bayesian_credibility(volume, k) + 3) / cells)


def within_squares(volumes: Sequence[Figure], ratios: Sequence[Figure]) -> Figure:
    """A cell's weighted sum of squares about its own mean, over its years."""
    squares = [ratio**2 for ratio in ratios]
    return sum_product(volumes, squares) - sum_product(volumes, ratios) ** 2 / total(volumes)


def estimate_k(volumes: Sequence[Figure], ratios: Sequence[Figure], within: Figure, subject: str) -> Figure:
    """The variance within cells over the variance between them, by Bühlmann and Straub's estimators."""
    if len(volumes) < 2 or not within.value:
        raise CalculationError(f"{subject}: K cannot be estimated without two cells whose ratios vary by year.")
    spread = total(volumes) - weighted_average(volumes, volumes)
    between = (within_squares(volumes, ratios) - (len(volumes) - 1) * within) / spread
    # Cells that differ no more than chance would give earn next to no credibility of their own.
    return within / maximum(between, within / (1000 * total(volumes)))
