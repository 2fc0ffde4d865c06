"""Holding a change or a loss cost within a limit, where there is one."""

from filing_gen.figures import Figure
from filing_gen.inputs import Limit
from filing_gen.methods.capping import limit_change, limit_loss_cost


def limited(change: Figure, limit: Limit | None) -> Figure:
    return limit_change(change, limit.cap, limit.floor) if limit else change


def held(revised: Figure, current: Figure, limit: Limit | None, places: int) -> Figure:
    """A loss cost that is now zero has no change to limit."""
    return limit_loss_cost(revised, current, limit.cap, limit.floor, places) if limit and current.value else revised
