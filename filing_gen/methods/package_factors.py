"""Implicit package factors: the price of a coverage in a package policy, relative to its monoline price."""

from filing_gen.figures import Figure, maximum, minimum


def indicated_package_factor(current: Figure, relativity: Figure, monoline_relativity: Figure) -> Figure:
    return current * relativity / monoline_relativity


def within_caps(factor: Figure, low: Figure, high: Figure) -> Figure:
    return minimum(maximum(factor, low), high)


def relativity_within_caps(
    relativity: Figure, monoline_relativity: Figure, current: Figure, low: Figure, high: Figure
) -> Figure:
    """A package's relativity, held to the range in which its indicated factor stays within the caps."""
    return within_caps(relativity, low * monoline_relativity / current, high * monoline_relativity / current)
