"""Empirical Bayes credibility of a class or cell within its group, and the two variances behind it."""

from collections.abc import Sequence

from filing_gen.figures import Figure, maximum, minimum, sum_product, total

from .credibility import bayesian_credibility

# The group's mean and both variances are estimated from the same classes, at the cost of three of them.
ESTIMATED = 3


def least_credibility(classes: Figure) -> Figure:
    """3 ÷ K, which the smallest class earns because the group's own mean is uncertain."""
    return minimum(1, ESTIMATED / classes)


def member_credibility(volume: Figure, constant: Figure, classes: Figure) -> Figure:
    """(K − 3) ÷ K × P ÷ (P + σ² ÷ τ²) + 3 ÷ K."""
    return minimum(1, ((classes - ESTIMATED) * bayesian_credibility(volume, constant) + ESTIMATED) / classes)


def squared_deviations(volumes: Sequence[Figure], ratios: Sequence[Figure], mean: Figure) -> Figure:
    """Σ P (X − mean)²."""
    return sum_product(volumes, [(ratio - mean) ** 2 for ratio in ratios])


def within_variance(deviations: Sequence[Figure], years: Sequence[int]) -> Figure:
    """σ², from each class's squared deviations about its own mean and its number of years (Bühlmann and Straub)."""
    return total(deviations) / max(sum(count - 1 for count in years), 1)


def between_variance(
    volumes: Sequence[Figure], ratios: Sequence[Figure], mean: Figure, within: Figure, least: Figure
) -> Figure:
    """τ²: the spread of the classes' ratios beyond what σ² explains, and no less than `least`."""
    volume = total(volumes)
    excess = squared_deviations(volumes, ratios, mean) - (len(volumes) - 1) * within
    return maximum(least, excess / (volume - sum_product(volumes, volumes) / volume))
