"""Which of the old tables, rows or columns is which of the new."""

from collections import defaultdict, deque
from collections.abc import Hashable, Sequence

Pair = tuple[int | None, int | None]
"""Positions in the old and the new. One is None for what was added or deleted."""


def align(old: Sequence[Sequence[Hashable]], new: Sequence[Sequence[Hashable]]) -> list[Pair]:
    """The old and new items in pairs, matched by their keys.

    Each item is its keys, the surest first; None matches nothing. A deleted item stays after the one it followed.
    """
    partner: dict[int, int] = {}
    for level in range(len(old[0]) if old else 0):
        taken = set(partner.values())
        waiting: dict[Hashable, deque[int]] = defaultdict(deque)
        for at, keys in enumerate(old):
            if at not in taken and keys[level] is not None:
                waiting[keys[level]].append(at)
        for at, keys in enumerate(new):
            if at not in partner and waiting.get(keys[level]):
                partner[at] = waiting[keys[level]].popleft()

    kept = set(partner.values())

    def deleted_after(at: int) -> list[Pair]:
        end = next((later for later in range(at + 1, len(old)) if later in kept), len(old))
        return [(gone, None) for gone in range(at + 1, end)]

    pairs = deleted_after(-1)
    for at in range(len(new)):
        pairs.append((partner.get(at), at))
        pairs += deleted_after(partner[at]) if at in partner else []
    return pairs
