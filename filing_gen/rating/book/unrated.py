"""The rows that a manual cannot rate, each with the first reason that it met."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from filing_gen.figures import Finding, Source
from filing_gen.inputs.errors import InputError, quoted
from filing_gen.inputs.tables.rows.numbers import the_rest
from filing_gen.rating.lookup import NotRatedError

from .columns import BookColumn
from .recipes import Integers
from .rows import Book

_MOST_NAMED = 10


@dataclass(frozen=True, eq=False)
class Reason:
    """Why some rows cannot be rated. `explain` says so of one row, from its cells in the `columns`."""

    explain: Callable[[int], NotRatedError]
    columns: Sequence[BookColumn] = ()


class Unrated:
    """The rows of a book that have been found to have no premium."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self._rows: dict[Reason, list[Integers]] = {}
        self._plain: dict[tuple[object, ...], Reason] = {}
        self.is_noted = np.zeros(len(book), bool)

    @property
    def has_any(self) -> bool:
        return bool(self._rows)

    @property
    def first_problem(self) -> Finding | None:
        return next(self._problems(""), None)

    def note(self, reason: Reason, rows: Integers) -> None:
        if len(rows := rows[~self.is_noted[rows]]):
            self.is_noted[rows] = True
            self._rows.setdefault(reason, []).append(rows)

    def because(self, problem: str, column: BookColumn | None = None) -> Reason:
        """A reason in words. If it lies in a column, they come after what was found there."""

        def explain(row: int) -> NotRatedError:
            if column is None:
                return NotRatedError("", problem)
            return NotRatedError(column.heading, f"found {quoted(column.of_row(row))}, {problem}")

        return self._plain.setdefault((problem, column), Reason(explain, [column] if column else []))

    def by_reason(self) -> dict[Reason, Integers]:
        return {reason: np.sort(np.concatenate(rows)) for reason, rows in self._rows.items()}

    def refuse_any(self, whose: str = "") -> None:
        """Refuse the book if any row has been noted. `whose` names the manual, where there are several."""
        if self._rows:
            raise InputError(*self._problems(f"under {whose}, " if whose else ""))

    def _problems(self, lead: str) -> Iterator[Finding]:
        """The first row that has each value at fault, with a count of those like it."""
        left = self.by_reason()
        for _ in range(_MOST_NAMED):
            if not left:
                return
            reason = min(left, key=lambda own: int(left[own][0]))
            rows = left.pop(reason)
            error, is_alike = reason.explain(int(rows[0])), np.ones(len(rows), bool)
            for column in [own for own in reason.columns if own.heading == error.column] or reason.columns:
                is_alike &= column.positions[rows] == column.positions[rows[0]]
            if not is_alike.all():
                left[reason] = rows[~is_alike]
            text = lead + error.problem + the_rest(int(is_alike.sum()) - 1)
            yield Finding.problem(text, code="not-rated", source=self.book.source(int(rows[0]), error.column))
        if rest := sum(map(len, left.values())):
            text = f"{lead}{rest:,} more {'rows' if rest > 1 else 'row'} cannot be rated"
            yield Finding.problem(
                text, code="not-rated", source=Source(self.book.source(0, "").file, cell="further on")
            )
