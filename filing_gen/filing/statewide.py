"""The coverages' changes weighted together into the state's, and the table that shows them."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from filing_gen.amendment.revision import Coverage, FinerChanges, Outcome, Revision, Terms, to_be_averaged
from filing_gen.document import Table, total_row
from filing_gen.document.numbering import Rows
from filing_gen.figures import CHANGE, Figure, Scope, weighted_average

T = TypeVar("T")


def average_change(coverages: Sequence[Coverage], changes: Mapping[str, Figure]) -> Figure:
    """The coverages' changes, weighted by their aggregate loss costs."""
    return weighted_average([changes[c.key] for c in coverages], [c.weight for c in coverages])


def statewide_outcome(
    scope: Scope,
    coverages: Sequence[Coverage],
    terms: Terms,
    *,
    printed: Mapping[str, Figure],
    achieved: Mapping[str, Figure],
    detail: T,
    finer: Callable[[], FinerChanges],
) -> Outcome[T]:
    """Name statewide.change, from each coverage's change as it is printed and as its loss costs achieve it."""
    mean = average_change(coverages, to_be_averaged(terms, printed, achieved))
    stated = scope.rounded("statewide.change", mean, "statewide change", CHANGE)
    return Outcome(stated, average_change(coverages, achieved), printed, detail, achieved, finer)


def change_table(
    revision: Revision[Any], *, weight: tuple[str, Figure], indicated: Figure | None = None, title: str, note: str = ""
) -> Table:
    """Each coverage's change as filed and amended. `weight` is the heading and total of the weights' column."""
    outcomes, (heading, whole) = revision.outcomes, weight

    def if_indicated(cell: T) -> list[T]:
        return [cell] if indicated else []

    rows: Rows = [
        [c.name, c.weight, *if_indicated(c.indicated), *(own.coverage_changes[c.key] for own in outcomes.values())]
        for c in revision.coverages
    ]
    overall = [outcome.statewide_change for outcome in outcomes.values()]
    rows.append(total_row("All coverages", whole, *if_indicated(indicated), *overall))
    return Table(["Coverage", heading, *if_indicated("Indicated"), *outcomes], rows, title, [note])
