"""A small book rated again and again, where each trial of a manual changes only a few of its values."""

from filing_gen.rating.manual import Manual, Step
from filing_gen.rating.tables import EVERY_COVERAGE, RatingTable

from .cents import Cents, cents_of
from .rater import Taken
from .rows import Book

# A larger book's premium after every step would take too much memory. This is less than one part of a book.
_MOST_ROWS = 10_000


class RatedAgain:
    """The book under one manual after another. Each coverage goes on from the last step that is as it was."""

    def __init__(self, book: Book, whose: str) -> None:
        self._book, self._whose = book, whose
        self._latest: Cents | None = None
        self._taken: Taken = {}

    def cents(self, manual: Manual) -> Cents:
        if self._latest is None or self._latest.manual is not manual:
            taken = self._still_right(manual) if len(self._book) <= _MOST_ROWS else {}
            self._latest, self._taken = cents_of(manual, self._book, self._whose, taken), taken
        return self._latest

    def _still_right(self, manual: Manual) -> Taken:
        """The latest manual's premiums after those steps that give the same in this one."""
        taken: Taken = {step: {} for step in manual.steps}
        before = self._latest.manual if self._latest else None
        if before is None or (before.coverages, before.values) != (manual.coverages, manual.values):
            return taken
        if before.tables.keys() != manual.tables.keys():
            return taken
        for coverage in manual.rated_coverages:
            for step in _same_steps(before, manual, coverage):
                if coverage in self._taken[step]:
                    taken[step][coverage] = self._taken[step][coverage]
        return taken


def _same_steps(before: Manual, after: Manual, coverage: str) -> list[Step]:
    """The steps that a coverage begins with in both manuals, up to the first that reads another value."""
    moved = {name for name, table in after.tables.items() if not _is_same(before.tables[name], table, coverage)}
    was, now, same = before.steps_for(coverage), after.steps_for(coverage), []
    for earlier, step in zip(was, now, strict=False):
        if earlier is not step or (moved and any(table.name in moved for table in after.tables_for([step]))):
            break
        same.append(step)
    # The starting steps together decide which rows carry the coverage.
    return [] if any(step.action == "start" for step in (*was[len(same) :], *now[len(same) :])) else same


def _is_same(before: RatingTable, after: RatingTable, coverage: str) -> bool:
    if before is after:
        return True
    if before.lookup is not after.lookup or before.coverages != after.coverages:
        return False
    return all(
        _value(before, at, column) == _value(after, at, column)
        for column in {after.column_for(coverage), EVERY_COVERAGE}
        for at in range(len(after.rows))
    )


def _value(table: RatingTable, row: int, column: str) -> object:
    figure = table.rows[row].values.get(column)
    return figure and figure.value
