"""A book held in memory, for the thousands of trials that solving for a limit can take.

A query costs more to start than a small book costs to re-rate. This gives the engine's premiums at proposed rates, and
only trials use it: what a filing prints and tests always comes from the engine.
"""

from decimal import Decimal

import numpy as np

from .loading import Loaded

# Binary arithmetic can leave half a dollar just short of itself.
_HALF = 0.5 + 1e-8
_MILLIONTHS = 10**6


class RowsInMemory:
    """Each row's policy, cell and exposure at proposed factors, and each policy's company."""

    def __init__(self, loaded: Loaded) -> None:
        ((policies, companies, cells, exposures),) = loaded.large.query(
            "SELECT list(number), list(company), list(cell), list(now::DOUBLE) "
            "FROM (SELECT dense_rank() OVER (ORDER BY company, policy) - 1 AS number, * FROM book)"
        )
        self._policies, self._cells, self._exposures = np.array(policies), np.array(cells), np.array(exposures)
        self._row_counts = np.bincount(self._policies)
        self._companies = np.zeros(len(self._row_counts), dtype=int)
        self._companies[self._policies] = companies

    def proposed(self, rates: list[Decimal], charges: list[int], minimum: int) -> list[tuple[Decimal, Decimal]]:
        """By cell, its rows' premium and their share of what charges and the minimum add to their policies."""
        rows = np.floor(np.array(rates, dtype=float)[self._cells] * self._exposures + _HALF)
        rated = np.bincount(self._policies, rows)
        added = np.maximum(rated + np.array(charges)[self._companies], minimum) - rated
        of_policy = rated[self._policies]
        share = np.where(of_policy > 0, rows / np.maximum(of_policy, 1), 1 / self._row_counts[self._policies])
        shares = np.floor(added[self._policies] * share * _MILLIONTHS + 0.5)
        sums = (np.bincount(self._cells, each, len(rates)).tolist() for each in (rows, shares))
        return [(Decimal(int(own)), Decimal(int(more)) / _MILLIONTHS) for own, more in zip(*sums, strict=True)]
