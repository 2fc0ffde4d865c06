"""Excess losses: splitting large losses and bad periods, and loading their long-term average back."""

from filing_gen.figures import Figure, maximum, minimum


def tempered(excess: Figure, limit: Figure) -> Figure:
    """Nearly all of a small excess, and never as much as `limit` of a large one."""
    return limit * excess / (excess + limit)


def normal_loss(loss: Figure, cutoff: Figure, most: Figure) -> Figure:
    """All of a loss up to the cutoff, then a falling share, so that it approaches `most`."""
    return minimum(loss, cutoff) + tempered(maximum(loss - cutoff, 0), most - cutoff)


def normal_losses(losses: Figure, premium: Figure, cutoff: Figure) -> Figure:
    """A period's losses up to a loss ratio."""
    return minimum(losses, cutoff * premium)


def state_excess_losses(losses: Figure, premium: Figure, cutoff: Figure, limit: Figure) -> Figure:
    """The part of a period's losses above the cutoff that the state keeps. Its region shares the rest."""
    return premium * tempered(maximum(losses / premium - cutoff, 0), limit)
