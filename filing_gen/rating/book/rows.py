"""A book's rows in memory: the columns that are rated on, and the policy that each row belongs to."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from filing_gen.figures import Finding, Source
from filing_gen.inputs.errors import InputError, quoted
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.tables.rows.numbers import the_rest

from .columns import BookColumn, combinations
from .numbers import Numbers
from .recipes import Integers

POLICY, COVERAGE = "Policy", "Coverage"
# So many floats stay in the processor's cache from one step to the next, and a book of any size takes little memory.
_ROWS_A_PART = 50_000


@dataclass(frozen=True)
class Part:
    """Some whole policies. `rows` are theirs, policy by policy, and `groups` number each one's policy from 0."""

    policies: slice | Integers
    rows: slice | Integers
    groups: Integers
    count: int

    @property
    def has_one_row_each(self) -> bool:
        return self.count == len(self.groups)

    @cached_property
    def first_rows(self) -> Integers:
        """Where each policy starts among the part's rows."""
        return np.flatnonzero(np.diff(self.groups, prepend=-1))


@dataclass(frozen=True, eq=False)
class Book:
    """The rows of a book. `columns` are by each heading's key.

    `policies` has each row's policy, counted from 0 in the order in which they first appear, and `numbers` has each
    policy's number. `source` says where a row stands, or its cell under a heading. `found` remembers what has been
    looked up for these rows.
    """

    columns: Mapping[str, BookColumn]
    policies: Integers
    numbers: NDArray[Any]
    source: Callable[[int, str], Source]
    warnings: Sequence[Finding] = ()
    found: dict[object, Any] = field(default_factory=dict, repr=False)

    def __len__(self) -> int:
        return len(self.policies)

    def has(self, heading: str) -> bool:
        return heading_key(heading) in self.columns

    def column(self, heading: str) -> BookColumn:
        return self.columns[heading_key(heading)]

    def numbers_under(self, heading: str, empty: str = "") -> Numbers:
        """Each row's number in a column. An empty cell is refused, unless `empty` says what it stands for."""
        column = self.column(heading).changed(lambda text: text or empty) if empty else self.column(heading)
        amounts, is_number = column.amounts
        if len(rows := np.flatnonzero(~is_number.take(column.positions))):
            text = f"found {quoted(column.of_row(rows[0]))}, expected a number{the_rest(len(rows) - 1)}"
            raise InputError(text, code="unreadable-cell", source=self.source(int(rows[0]), heading))
        return amounts.at(column.positions)

    def with_columns(self, *columns: BookColumn) -> "Book":
        """The same rows with these columns, in place of any that have their headings."""
        return replace(self, columns={**self.columns, **{heading_key(c.heading): c for c in columns}}, found={})

    def apart_by(self, *each: Integers) -> "Book":
        """The book in which rows are of one policy only if they also agree in these, as in their company or year."""
        first, policies = combinations([self.policies, *each], len(self))
        order = np.argsort(first)
        return replace(self, policies=np.argsort(order)[policies], numbers=self.numbers[self.policies[first[order]]])

    @cached_property
    def first_rows(self) -> Integers:
        """Each policy's first row."""
        return combinations([self.policies], len(self))[0]

    @cached_property
    def _order(self) -> Integers | None:
        """The rows policy by policy, unless they already are."""
        is_in_order = (self.policies[1:] >= self.policies[:-1]).all()
        return None if is_in_order else np.argsort(self.policies, kind="stable")

    def parts(self) -> Iterator[Part]:
        """The policies, some thousands at a time."""
        policies = self.policies if self._order is None else self.policies[self._order]
        start = 0
        while start < len(self):
            first, last = int(policies[start]), policies[min(start + _ROWS_A_PART, len(self)) - 1]
            stop, count = int(np.searchsorted(policies, last, "right")), int(last) - first + 1
            rows = slice(start, stop) if self._order is None else self._order[start:stop]
            yield Part(slice(first, first + count), rows, policies[start:stop].astype(int) - first, count)
            start = stop

    def part_of(self, policies: Sequence[int]) -> Part:
        """Some of the policies, in the order given."""
        own = [np.flatnonzero(self.policies == policy) for policy in policies]
        groups = np.repeat(np.arange(len(own)), [len(rows) for rows in own])
        return Part(np.array(policies), np.concatenate(own), groups, len(own))
