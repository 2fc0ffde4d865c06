"""A PDF cut into files that are each within a size."""

from bisect import bisect_right
from dataclasses import replace
from functools import cache

from .join import Binding, join


def split_to_fit(binding: Binding, limit: int) -> list[tuple[range, bytes]]:
    """The positions of each file's sheets, and its content. Only a single sheet can be over `limit` bytes.

    A file ends where an exhibit does, unless one exhibit is too large by itself.
    """

    @cache
    def joined(start: int, end: int) -> bytes:
        return join(replace(binding, sheets=range(start, end)))

    def last_that_fits(start: int, ends: list[int]) -> int | None:
        fitting = bisect_right(ends, limit, key=lambda end: len(joined(start, end)))
        return ends[fitting - 1] if fitting else None

    count, start, pieces = len(binding.papers), 0, []
    between = [at for at, paper in enumerate(binding.papers) if not paper.places[0].position]
    while start < count:
        end = count
        if len(joined(start, count)) > limit:
            whole_exhibits = last_that_fits(start, [at for at in between if at > start])
            end = whole_exhibits or last_that_fits(start, list(range(start + 1, count))) or start + 1
        pieces.append((range(start, end), joined(start, end)))
        joined.cache_clear()
        start = end
    return pieces
