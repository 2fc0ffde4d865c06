"""A column of a book, held as its different cells and each row's position among them, so that each is read once."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import numpy as np

from filing_gen.rating.keys import amount_in

from .numbers import Numbers, each_of, of_floats
from .recipes import Floats, Integers, Mask

# Plain digits, and so few that a float keeps them all.
_is_short_number = re.compile(r"(?!.{16})-?[0-9]+(\.[0-9]+)?").fullmatch


@dataclass(frozen=True, eq=False)
class BookColumn:
    """A column's different `cells`, as text or else as floats, and the position of each row's among them."""

    heading: str
    cells: Sequence[str] | Floats
    positions: Integers

    def text(self, position: int) -> str:
        """One of the cells, as a file would have it."""
        cell = self.cells[position]
        if isinstance(cell, str):
            return cell
        return np.format_float_positional(cell, trim="-") if not np.isnan(cell) else ""

    @cached_property
    def texts(self) -> list[str]:
        return [self.text(position) for position in range(len(self.cells))]

    def value(self, position: int) -> Decimal | str:
        """One of the cells as a formula takes it: its number, if it is one."""
        amount = amount_in(text := self.text(position))
        return text if amount is None else amount

    def of_row(self, row: int) -> str:
        return self.text(self.positions[row])

    @cached_property
    def amounts(self) -> tuple[Numbers, Mask]:
        """The number in each of the cells, and which of them have one. The others are given 1, to carry on with."""
        if isinstance(self.cells, np.ndarray):
            is_number = np.isfinite(self.cells)
            return of_floats(np.where(is_number, self.cells, 1)), is_number
        if all(map(_is_short_number, self.cells)):
            return of_floats(np.array(self.cells, dtype=float)), np.ones(len(self.cells), bool)
        found = [amount_in(cell) for cell in self.cells]
        amounts = each_of([Decimal(1) if amount is None else amount for amount in found])
        return amounts, np.array([amount is not None for amount in found])

    def ranges(self, edges: Sequence[Decimal]) -> Integers:
        """For each of the cells, a number that it shares only with those that lie between the same two `edges`."""
        own = np.arange(len(self.cells))
        if not edges:
            return own
        (amounts, is_number), floats = self.amounts, np.array(edges, dtype=float)
        below, up_to = (np.searchsorted(floats, amounts.floats, side) for side in ("left", "right"))
        return np.where(is_number & (below == up_to), len(own) + below, own)

    def changed(self, change: Callable[[str], str]) -> "BookColumn":
        """The column with each cell's text changed. Cells that then are the same become one."""
        return column_of(self.heading, [change(text) for text in self.texts], self.positions)


def column_of(heading: str, texts: Sequence[str], positions: Integers) -> BookColumn:
    """A column from each row's position among some texts, which may be repeated."""
    found: dict[str, int] = {}
    merged = np.array([found.setdefault(text, len(found)) for text in texts])
    return BookColumn(heading, list(found), narrowed(merged, len(found))[positions])


def narrowed(positions: Integers, count: int) -> Integers:
    """Positions among `count` things, in the fewest bytes."""
    return positions.astype(np.min_scalar_type(-count), copy=False)


def combinations(each: Sequence[Integers], rows: int) -> tuple[Integers, Integers]:
    """The different combinations of some columns' positions: a row that has each, and each row's among them.

    They are in the order of the first column's positions, and then of the next's.
    """
    combined, count = np.zeros(rows, int), 1
    for positions in each:
        width = int(positions.max()) + 1
        combined, count = _renumbered(combined * width + positions, count * width)
    first = np.zeros(count, int)
    first[combined[::-1]] = np.arange(rows)[::-1]
    return first, narrowed(combined, count)


def _renumbered(numbers: Integers, bound: int) -> tuple[Integers, int]:
    """Numbers below a bound, with the gaps among them closed up, and how many different ones there are."""
    if bound > 4 * len(numbers):
        different, positions = np.unique(numbers, return_inverse=True)
        return positions, len(different)
    occurs = np.zeros(bound, bool)
    occurs[numbers] = True
    return (np.cumsum(occurs) - 1)[numbers], int(occurs.sum())
