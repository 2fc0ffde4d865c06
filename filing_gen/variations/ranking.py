"""The assumptions in the order of their effect on the statewide change."""

from dataclasses import dataclass
from decimal import Decimal

from .assumptions import Assumption, assumptions_in_use
from .cases import Case, Cases


@dataclass(frozen=True)
class Sensitivity:
    """An assumption moved one step each way. `swing` is the range of the statewide change, the filing's included."""

    assumption: Assumption
    low: Case
    high: Case
    swing: Decimal


def rank(cases: Cases) -> list[Sensitivity]:
    """The widest swing first."""
    moved = assumptions_in_use(cases)
    results = cases.run_all([{one.key: one.written(one.stepped(way))} for one in moved for way in (-1, 1)])
    ranking = []
    for one, low, high in zip(moved, results[::2], results[1::2], strict=True):
        changes = [case.change.value for case in (low, cases.base, high) if case.change]
        ranking.append(Sensitivity(one, low, high, max(changes) - min(changes)))
    return sorted(ranking, key=lambda sensitivity: -sensitivity.swing)
