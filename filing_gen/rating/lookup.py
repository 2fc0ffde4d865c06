"""The one rule by which a risk finds its row in a table. It knows the table's keys, and none of its values."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import ROUND_FLOOR, Decimal
from functools import cached_property

from filing_gen.formulas.on_figures import says_yes
from filing_gen.inputs.errors import InputError, nearest, quoted
from filing_gen.inputs.values.codes import Codes, plain_code

from .keys import Band, Key, KeyKind, amount_in, read_key

_MOST_LISTED = 8
_ZIP_PLUS_FOUR = re.compile(r"([0-9]{5})-[0-9]{4}")


class NotRatedError(InputError):
    """A risk that a manual cannot rate. `column` is the one at fault, or empty where it is several together."""

    def __init__(self, column: str, problem: str) -> None:
        super().__init__(problem, code="not-rated")
        self.column, self.problem = column, problem


@dataclass(frozen=True)
class Found:
    """Where a risk stands in a table, by the positions of its rows. Most risks just have a `row`.

    The others have an amount under `column`, which is some `units` past the row: (amount - `start`) / `width`.

    - Between two rows, the value is the row's plus that part of the way `toward` the next.
    - Past the last row, it is the row's plus that many times the value of the row for each `further` unit. The units
      are first rounded up if it `counts_parts`.
    """

    row: int
    toward: int | None = None
    further: int | None = None
    column: str = ""
    start: Decimal = Decimal(0)
    width: Decimal = Decimal(1)
    counts_parts: bool = False


class _Branch:
    """The rows that share their keys in the columns before this one, by their key in this one."""

    def __init__(self) -> None:
        self.below: dict[Key, _Branch] = {}
        self.row = -1

    @cached_property
    def by_text(self) -> dict[str, Key]:
        return {key.text: key for key in self.below if key.kind is not KeyKind.EACH_FURTHER}

    @cached_property
    def by_amount(self) -> dict[Decimal, list[Key]]:
        """The codes that are numbers."""
        found: dict[Decimal, list[Key]] = {}
        for key in self.below:
            if key.kind is KeyKind.CODE and key.band:
                found.setdefault(key.band.low, []).append(key)
        return found

    @cached_property
    def by_answer(self) -> dict[bool | None, Key]:
        """The keys for yes and no, if its codes are no others. A book may write those as Y, TRUE or 1."""
        answers = {answer_in(key.text): key for key in self.of_kind(KeyKind.CODE) if key.text}
        return {} if None in answers or self.of_kind(KeyKind.BAND) else answers

    @cached_property
    def amounts(self) -> list[Decimal]:
        return sorted(self.by_amount)

    @cached_property
    def codes(self) -> Codes:
        return Codes(self.by_text)

    @cached_property
    def _by_kind(self) -> dict[KeyKind, list[Key]]:
        return {kind: [key for key in self.below if key.kind is kind] for kind in KeyKind}

    def of_kind(self, kind: KeyKind) -> list[Key]:
        return self._by_kind[kind]

    def falls_between(self, amount: Decimal | None) -> bool:
        """Whether an amount is between bands that were meant to meet, as 24.5 is between 16 to 24 and 25 to 64."""
        bands = [key.band for key in self.of_kind(KeyKind.BAND) if key.band]
        if amount is None or not bands or amount == (below := amount.to_integral_value(ROUND_FLOOR)):
            return False
        return any(band.high == below for band in bands) and any(band.low == below + 1 for band in bands)


class Lookup:
    """A table's keys, arranged for finding a risk's row.

    In each column, a key that equals the risk's cell wins, then a band that holds it, then an amount between rows or
    past the last, then All other. Where two rows fit, the column further to the left decides. `interpolate` is the
    column between whose amounts values are interpolated.
    """

    def __init__(self, headings: Sequence[str], rows: Sequence[Sequence[Key]], interpolate: str = "") -> None:
        self.headings, self.interpolate, self._rows = tuple(headings), interpolate, rows
        further = {at for keys in rows for at, key in enumerate(keys) if key.kind is KeyKind.EACH_FURTHER}
        # The column of amounts comes last, so that a risk's neighbors there are those of its own class.
        self._order = sorted(range(len(headings)), key=lambda at: (headings[at] == interpolate, at in further))
        self.amount_heading = interpolate or (self.headings[min(further)] if further else "")
        self._root = _Branch()
        for position, keys in enumerate(rows):
            branch = self._root
            for at in self._order:
                if keys[at] not in branch.below:
                    branch.below[keys[at]] = _Branch()
                branch = branch.below[keys[at]]
            branch.row = position

    def find(self, cells: Sequence[str]) -> Found:
        """The row for a risk's cells, one for each of the `headings`."""
        found = min(self._fits(self._root, cells, ()), key=lambda fit: fit[0], default=None)
        if found is None:
            raise self._why_not(cells)
        return found[1]

    def edges(self, heading: str) -> list[Decimal]:
        """The numbers at which a column's row may change. All numbers between two of them are found alike."""
        at = self.headings.index(heading)
        bands = [band for keys in self._rows if (band := keys[at].band)]
        return sorted({end for band in bands for end in (band.low, band.high) if end.is_finite()})

    def _fits(
        self, branch: _Branch, cells: Sequence[str], ranks: tuple[int, ...]
    ) -> Iterator[tuple[tuple[int, ...], Found]]:
        """Every row that fits, with how closely it does in each column."""
        if len(ranks) == len(self._order):
            yield ranks, Found(branch.row)
            return
        at = self._order[len(ranks)]
        for rank, key in self._keys_for(branch, self.headings[at], cells[at].strip()):
            yield from self._fits(branch.below[key], cells, (*ranks, rank))
        is_last = len(ranks) == len(self._order) - 1
        if is_last and (amount := amount_in(cells[at])) is not None:
            found = self._between(branch, self.headings[at], amount) or _beyond(branch, self.headings[at], amount)
            if found:
                yield (*ranks, 3), found

    def _keys_for(self, branch: _Branch, heading: str, cell: str) -> Iterator[tuple[int, Key]]:
        """The keys that fit a cell, with how closely. A ZIP+4 is also in the row of its first five digits."""
        if longer := _ZIP_PLUS_FOUR.fullmatch(cell):
            yield from ((0, branch.by_text[text]) for text in branch.codes.matching(cell))
            yield from ((max(rank, 1), key) for rank, key in self._keys_as_written(branch, heading, longer[1]))
        else:
            yield from self._keys_as_written(branch, heading, cell)

    def _keys_as_written(self, branch: _Branch, heading: str, cell: str) -> Iterator[tuple[int, Key]]:
        same = branch.codes.matching(cell)
        if not same and (alike := branch.codes.alike(cell)):
            problem = f"found {quoted(cell)}, which could be {' or '.join(alike)}: write it as the manual does"
            raise NotRatedError(heading, problem)
        yield from ((0, branch.by_text[text]) for text in same)
        if not same and (answer := branch.by_answer.get(answer_in(cell))):
            yield 1, answer
        amount = amount_in(cell)
        if amount is not None:
            yield from ((1, key) for key in branch.by_amount.get(amount, ()))
            yield from ((2, key) for key in branch.of_kind(KeyKind.BAND) if key.band and key.band.holds(amount))
        elif branch.of_kind(KeyKind.BAND) and cell:
            band = _band_of(cell)
            yield from ((1, key) for key in branch.of_kind(KeyKind.BAND) if key.band == band)
        # An empty cell is more likely missing than one of the others.
        if cell and not self._lacks_number(heading, cell) and not branch.falls_between(amount):
            yield from ((4, key) for key in branch.of_kind(KeyKind.ALL_OTHER))
        yield from ((5, key) for key in branch.of_kind(KeyKind.ANY))

    def _lacks_number(self, heading: str, cell: str) -> bool:
        """Whether a cell is words, such as n/a, where the column goes by amounts. All other means other amounts."""
        if heading not in self._of_amounts or amount_in(cell) is not None:
            return False
        # Beside a code such as 8B, 9X may be another.
        return not (self._of_amounts[heading] and any(map(str.isdigit, cell)))

    @cached_property
    def _of_amounts(self) -> dict[str, bool]:
        """The columns that have bands or amounts, each with whether it also has a code that is partly a number."""
        found = {}
        for at, heading in enumerate(self.headings):
            keys = {row[at] for row in self._rows}
            if heading == self.amount_heading or any(key.kind is KeyKind.BAND for key in keys):
                codes = [key.text for key in keys if key.kind is KeyKind.CODE and not key.band]
                found[heading] = any(map(str.isdigit, "".join(codes)))
        return found

    def _between(self, branch: _Branch, heading: str, amount: Decimal) -> Found | None:
        """An amount between two rows. A band that ends the table, such as "up to 80,000", is one of them."""
        if heading != self.interpolate:
            return None
        after = bisect_left(branch.amounts, amount)
        below = {near: branch.by_amount[near][0] for near in branch.amounts[max(after - 1, 0) : after]}
        above = {near: branch.by_amount[near][0] for near in branch.amounts[after : after + 1]}
        for key in branch.of_kind(KeyKind.BAND):
            if key.band and key.band.high <= amount:
                below.setdefault(key.band.high, key)
            elif key.band and key.band.low >= amount:
                above.setdefault(key.band.low, key)
        if not (below and above) or max(below) == min(above):
            return None
        low, high = max(below), min(above)
        row, toward = branch.below[below[low]].row, branch.below[above[high]].row
        return Found(row, toward=toward, column=heading, start=low, width=high - low)

    @cached_property
    def _each_column(self) -> list["Lookup"]:
        columns = [dict.fromkeys(keys[at] for keys in self._rows) for at in range(len(self.headings))]
        return [
            Lookup([heading], [[key] for key in keys], self.interpolate)
            for heading, keys in zip(self.headings, columns, strict=True)
        ]

    def _why_not(self, cells: Sequence[str]) -> NotRatedError:
        if len(self.headings) > 1:
            for column, cell in zip(self._each_column, cells, strict=True):
                try:
                    column.find([cell])
                except NotRatedError as error:
                    return error
            together = ", ".join(f"{name} {quoted(cell)}" for name, cell in zip(self.headings, cells, strict=True))
            return NotRatedError("", f"found {together}, which no row has together")
        texts = [keys[0].text for keys in self._rows if keys[0].kind is not KeyKind.EACH_FURTHER]
        problem = f"found {quoted(cells[0])}, expected "
        has_others = bool(self._root.of_kind(KeyKind.ALL_OTHER))
        if has_others and cells[0].strip() and self._lacks_number(self.headings[0], cells[0]):
            problem += "a number. To rate it, give it a row of its own, or write Any for All other"
        elif self._root.falls_between(amount_in(cells[0])):
            problem += "a number in a band, not between two. Round it, or write the bands as in '16 to under 25'"
        elif amount_in(cells[0]) is None and (near := nearest(cells[0], texts)):
            problem += f"one that the table has. Is it '{near}'?"
        elif self.interpolate in self.headings and self._root.amounts:
            problem += f"an amount from {self._root.amounts[0]:,f} to {self._root.amounts[-1]:,f}"
        elif len(texts) <= _MOST_LISTED:
            problem += f"one of: {'; '.join(texts)}"
        else:
            problem += f"one that the table has, such as {texts[0]}"
        return NotRatedError(self.headings[0], problem)


def answer_in(cell: str) -> bool | None:
    """Whether a cell says yes or no, in any of the ways that a book does, or None if it says neither."""
    return {"1": True, "0": False}.get(plain_code(cell), says_yes(cell))


def _band_of(cell: str) -> Band | None:
    """The band that a book gives in place of a number, perhaps in other words than the table's."""
    try:
        return read_key(cell).band
    except ValueError:
        return None


def _beyond(branch: _Branch, heading: str, amount: Decimal) -> Found | None:
    """An amount past the last row, where the table has a value for each further unit."""
    for further in branch.of_kind(KeyKind.EACH_FURTHER):
        ends = {key.band.high: key for key in branch.below if key.band}
        if ends and amount > (last := max(ends)):
            return Found(
                branch.below[ends[last]].row,
                further=branch.below[further].row,
                column=heading,
                start=last,
                width=further.unit,
                counts_parts=further.counts_parts,
            )
    return None
