"""Loss adjustment expense as a load on losses."""

from filing_gen.figures import Figure


def unallocated_ratio(losses: Figure, allocated: Figure, unallocated: Figure) -> Figure:
    """Unallocated expense to losses and allocated expense."""
    return unallocated / (losses + allocated)


def adjustment_expense_factor(losses: Figure, expense: Figure) -> Figure:
    """Losses with all adjustment expense to losses alone."""
    return (losses + expense) / losses
