"""How a program's changes have moved since an earlier review."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from filing_gen.building.results import Changes, combined

from .programs import Program


@dataclass(frozen=True)
class Move:
    """The changes in one state, for one coverage or for all, in each review that has them."""

    earlier: Changes | None
    now: Changes | None


@dataclass(frozen=True)
class Movement:
    """A program, and the same one in the earlier review."""

    earlier: Program
    now: Program

    @property
    def states(self) -> list[str]:
        """The states of either review."""
        return sorted({*self.earlier.states, *self.now.states})

    @property
    def coverages(self) -> list[str]:
        """The coverages of either review."""
        return list(dict.fromkeys([*self.now.coverages, *self.earlier.coverages]))

    def in_state(self, state: str, coverage: str = "") -> Move:
        """One state's move, for a coverage or for all."""
        return Move(self.earlier.changes(state, coverage), self.now.changes(state, coverage))

    def overall(self, coverage: str = "") -> Move:
        """The move of the states that are in both reviews, so that a new state does not pass for a move."""
        moves = [self.in_state(state, coverage) for state in self.states]
        both = [(move.earlier, move.now) for move in moves if move.earlier and move.now]
        if not both:
            return Move(None, None)
        return Move(combined([earlier for earlier, _ in both]), combined([now for _, now in both]))


def movements(earlier: Sequence[Program], now: Sequence[Program]) -> Iterator[Movement]:
    """Each program with its like in the earlier review. An only one may have changed its title."""
    for program in now:
        if len(earlier) == len(now) == 1 and earlier[0].premium_name == program.premium_name:
            yield Movement(replace(earlier[0], title=program.title), program)
            return
        for old in earlier:
            if (old.title, old.premium_name) == (program.title, program.premium_name):
                yield Movement(old, program)
