"""Pairing what two editions of a manual have, so that one page shows both."""

from collections.abc import Hashable, Iterable, Sequence
from typing import TypeVar

from filing_gen.document import Cell, Redline
from filing_gen.figures import Figure

K = TypeVar("K", bound=Hashable)
Entry = Figure | str | None
SIDES = ("Current", "Proposed")
WITHDRAWN = "Withdrawn"


def in_one_order(current: Iterable[K], proposed: Iterable[K]) -> list[K]:
    """The proposed things in their order, with each that is withdrawn after the one that it follows now.

    >>> in_one_order("abc", "acd")
    ['a', 'b', 'c', 'd']
    """
    kept = dict.fromkeys(proposed)
    following: dict[K | None, list[K]] = {}
    last: K | None = None
    for key in current:
        if key in kept:
            last = key
        else:
            following.setdefault(last, []).append(key)
    return [*following.get(None, ()), *(own for key in kept for own in (key, *following.get(key, ())))]


def is_same(current: Entry, proposed: Entry) -> bool:
    if isinstance(current, Figure) and isinstance(proposed, Figure):
        return current.value == proposed.value
    return not isinstance(current, Figure) and not isinstance(proposed, Figure) and current == proposed


def column_of(pairs: Sequence[tuple[Entry, Entry]], *, redlined: bool = False) -> list[Cell]:
    """A column from its current and proposed entries, where None is one that an edition lacks.

    It is redlined if that is asked or any entry changes, and otherwise has the proposed entries alone.
    """
    if not redlined and all(is_same(*pair) for pair in pairs):
        return [proposed for _, proposed in pairs]
    return [_redline(*pair) for pair in pairs]


def _redline(current: Entry, proposed: Entry) -> Cell:
    if proposed is None:
        return None if current is None else Redline(WITHDRAWN, current, SIDES, is_withdrawn=True)
    # 1.00 is not struck out for 1.000.
    is_respelt = is_same(current, proposed) and str(current) != str(proposed)
    return Redline(proposed, proposed if is_respelt else current, SIDES)
