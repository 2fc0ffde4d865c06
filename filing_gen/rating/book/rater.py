"""A book taken through a manual's order of calculation, some thousands of policies at a time."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from filing_gen.figures import Figure, Finding, Operation, Source
from filing_gen.formulas import Formula
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.tables.account.profile import some_of
from filing_gen.inputs.values.codes import Codes
from filing_gen.rating.manual import Manual, Step
from filing_gen.rating.order import Rater

from .columns import BookColumn
from .in_hand import RowsInHand
from .numbers import Numbers, of_test, one
from .operations import calculate, is_true
from .recipes import Mask
from .rows import COVERAGE, Book, Part
from .sources import Sources
from .unrated import Unrated

# Past this, a float no longer holds every cent.
_LARGEST_PREMIUM = 1e12
WorkOut = Callable[[Formula, RowsInHand, Mapping[str, Numbers], str], Numbers]
Taken = Mapping[Step, dict[str, Numbers]]
"""Steps that several manuals start with, and the premium after each by coverage, once one manual has taken it."""


@dataclass(frozen=True)
class RatedPart:
    """Some policies' premiums. `coverages` are for each of their rows, and `premium` is for each policy."""

    part: Part
    coverages: Mapping[str, Numbers]
    premium: Numbers


def rate_book(manual: Manual, book: Book, whose: str = "", taken: Taken | None = None) -> Iterator[RatedPart]:
    """The book's premiums, part by part. After the last part, any rows that cannot be rated are refused.

    `whose` names the manual in such a refusal, where there are several. `taken` is only for a book of one part.
    """
    unrated, sources = Unrated(book), Sources(manual, book)
    for part in book.parts():
        rated = rate_part(manual, part, unrated, sources.work_out, taken)
        if not unrated.has_any:
            yield rated
    unrated.refuse_any(whose)


def coverages_of_rows(manual: Manual, book: Book) -> BookColumn | None:
    """The coverage that each row is for, as the manual spells it, if the book has a column that names them.

    Otherwise each row is rated for every coverage.
    """
    if not (manual.coverages and book.has(COVERAGE)):
        return None
    key = COVERAGE, manual.coverages
    if key not in book.found:
        codes = Codes(manual.coverages)
        column = book.column(COVERAGE).changed(lambda text: codes.find(text) or text)
        book.found[key] = column if set(column.texts) & set(manual.coverages) else None
    found: BookColumn | None = book.found[key]
    return found


def takes_a_row_for_each_coverage(manual: Manual, book: Book) -> bool:
    """Whether a manual heeds the book's column of coverages, by knowing their names or by reading it."""
    return heading_key(COVERAGE) in map(heading_key, manual.columns) or coverages_of_rows(manual, book) is not None


def coverage_warnings(manuals: Sequence[Manual], book: Book) -> list[Finding]:
    """A warning if the book has a column of coverages that a manual neither knows nor reads."""
    for manual in manuals if book.has(COVERAGE) else ():
        if manual.coverages and not takes_a_row_for_each_coverage(manual, book):
            found = [text for text in book.column(COVERAGE).texts if text]
            text = (
                f"the column '{COVERAGE}' ({some_of(found)}) names none of the manual's coverages "
                f"({some_of(manual.coverages)}), so each row is rated for all of them."
            )
            source = Source(book.source(0, "").file)
            return [Finding.warning(text, code="unknown-coverages", source=source, values=[found, manual.coverages])]
    return []


def carried_coverages(manual: Manual, book: Book) -> dict[str, Mask]:
    """For each coverage, the rows that carry it."""
    rows = RowsInHand(slice(0, len(book)), Unrated(book))
    rater = _BookRater(manual, rows, coverages_of_rows(manual, book), Sources(manual, book).work_out)
    return {coverage: np.broadcast_to(rater.carried(coverage), len(book)) for coverage in manual.rated_coverages}


# Rows that are refused carry on with numbers that mean nothing, and may overflow.
@np.errstate(all="ignore")
def rate_part(manual: Manual, part: Part, unrated: Unrated, work_out: WorkOut, taken: Taken | None = None) -> RatedPart:
    """Some policies' premiums. `work_out` gives a formula's value, and `unrated` notes the rows that have none."""
    rows, row_coverages = RowsInHand(part.rows, unrated), coverages_of_rows(manual, unrated.book)
    if row_coverages:
        is_known = np.isin(row_coverages.texts, manual.coverages).take(row_coverages.positions[part.rows])
        problem = f"expected one of the manual's coverages: {'; '.join(manual.coverages)}"
        rows.refuse(unrated.because(problem, row_coverages), ~is_known)
    row = _BookRater(manual, rows, row_coverages, work_out, taken).rate_row()
    policies = rows if part.has_one_row_each else RowsInHand(rows.in_book[part.first_rows], unrated, part)
    subtotals = {name: by_policy(part, amounts) for name, amounts in row.subtotals.items() if manual.policy}
    premium = _BookRater(manual, policies, None, work_out).rate_policy(by_policy(part, row.premium), subtotals)
    for own, amounts in ((policies, premium), *((rows, amounts) for amounts in row.coverages.values())):
        if not amounts.largest < _LARGEST_PREMIUM:
            is_too_large = ~(np.abs(amounts.floats) < _LARGEST_PREMIUM)
            own.refuse(unrated.because("the premium comes to a trillion dollars or more"), is_too_large)
    return RatedPart(part, row.coverages, premium)


def by_policy(part: Part, amounts: Numbers) -> Numbers:
    """The sum of each policy's rows."""
    return amounts if part.has_one_row_each else amounts.added_by(part.groups, part.count)


class _BookRater(Rater[Numbers]):
    """The manual's steps on the rows in hand."""

    def __init__(
        self,
        manual: Manual,
        rows: RowsInHand,
        row_coverages: BookColumn | None,
        work_out: WorkOut,
        taken: Taken | None = None,
    ) -> None:
        super().__init__(manual)
        self._rows, self._row_coverages, self._work_out = rows, row_coverages, work_out
        self._taken = taken or {}

    def number(self, figure: Figure) -> Numbers:
        return one(figure.value)

    def work_out(self, formula: Formula, subtotals: Mapping[str, Numbers], coverage: str) -> Numbers:
        return self._work_out(formula, self._rows, subtotals, coverage)

    def apply(self, operation: Operation, operands: Sequence[Numbers]) -> Numbers:
        return calculate(operation, operands)[0]

    def choose(self, test: Numbers, yes: Callable[[], Numbers], no: Callable[[], Numbers]) -> Numbers:
        return self._rows.choose(test, yes, no)

    def refuse_unless(self, test: Numbers, problem: str, premium: Numbers) -> Numbers:
        self._rows.refuse(self._rows.unrated.because(problem), ~is_true(test))
        return premium

    def step_value(self, step: Step, coverage: str, value: Numbers) -> Numbers:
        return value.without_sizes()

    def is_row_for(self, coverage: str) -> Numbers | None:
        if self._row_coverages is None:
            return None
        is_named = np.array([text == coverage for text in self._row_coverages.texts])
        return of_test(is_named.take(self._row_coverages.positions[self._rows.rows]))

    def _take(self, step: Step, before: Numbers, subtotals: Mapping[str, Numbers], coverage: str) -> Numbers:
        after = self._taken.get(step, {})
        if coverage not in after:
            after[coverage] = super()._take(step, before, subtotals, coverage)
        return after[coverage]

    def carried(self, coverage: str) -> Mask:
        test = self._carries(coverage)
        return np.ones(1, bool) if test is None else is_true(test)
