"""The rows that are being rated just now, and which of them the step in hand applies to."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from .numbers import Numbers
from .operations import ZERO, is_true, where
from .recipes import Integers, Mask
from .rows import Part
from .unrated import Reason, Unrated


class RowsInHand:
    """Some of a book's `rows`. Where each stands for a whole policy, `policies` is the part that they are from.

    `known` remembers the tests of their cells, which are the same for each coverage.
    """

    def __init__(self, rows: slice | Integers, unrated: Unrated, policies: Part | None = None) -> None:
        self.rows, self.unrated, self.policies = rows, unrated, policies
        self.known: dict[object, Mask] = {}
        self._applying: Mask | None = None

    @cached_property
    def in_book(self) -> Integers:
        """Each one's position in the book."""
        return np.arange(self.rows.start, self.rows.stop) if isinstance(self.rows, slice) else self.rows

    def choose(self, test: Numbers, yes: Callable[[], Numbers], no: Callable[[], Numbers]) -> Numbers:
        """IF. A row is refused only for what is wrong in the branch that it takes."""
        holds, outer = is_true(test), self._applying
        if len(holds) == 1:
            return yes() if holds[0] else no()
        branches = []
        for branch, takes_it in ((yes, holds), (no, ~holds)):
            self._applying = takes_it if outer is None else takes_it & outer
            branches.append(branch() if self._applying.any() else ZERO)
        self._applying = outer
        return where(holds, *branches)

    def refuse(self, reason: Reason, failing: Mask) -> None:
        """Note the rows that fail, of those that the step applies to."""
        failing = np.broadcast_to(failing, len(self.in_book))
        self.unrated.note(reason, self.in_book[failing if self._applying is None else failing & self._applying])
