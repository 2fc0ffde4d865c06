"""A filing's results, and the figures that never reach them."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from filing_gen.amendment.revision import Revision
from filing_gen.document import Kind
from filing_gen.figures import Figure, Origin
from filing_gen.figures.operations import SOLVE
from filing_gen.figures.solving import in_order_of_calculation

from .line import Circular


def changes_in_force(revision: Revision[Any]) -> list[Figure]:
    """The statewide change, and each coverage's."""
    return [revision.final.statewide_change, *revision.final.coverage_changes.values()]


def not_reaching(figures: Iterable[Figure], results: Iterable[Figure]) -> set[Figure]:
    """Those of the figures that no result is calculated from. What a selection replaced goes no further."""
    unreached, seen = set(figures), set()
    for result in results:
        pending = [result]
        while pending and unreached:
            if (figure := pending.pop()) not in seen:
                seen.add(figure)
                unreached.discard(figure)
                if not figure.calculated:
                    pending.extend(figure.operands)
        if not unreached:
            break
    return unreached


def idle_selections(circular: Circular, figures: Mapping[str, Figure]) -> list[Figure]:
    """The selections that reach no indicated or filed change, and nothing in the manual.

    One that an amendment applies twice, as filed and as amended, is in use if either is. Those that belong only to the
    filing as it was, or to an early step of a phase-in, are not judged: their manuals are not at hand.
    """
    selected = {
        figure: figures.get(f"filed.{key}", figure)
        for key, figure in figures.items()
        if figure.origin is Origin.SELECTED and not key.startswith(("filed.", "phase."))
    }
    unreached = not_reaching([*selected, *selected.values()], _results(circular))
    idle = [figure for figure, as_filed in selected.items() if figure in unreached and as_filed in unreached]
    in_trials = _following_a_solution(idle)
    return [figure for figure in idle if figure not in in_trials]


def _following_a_solution(figures: Iterable[Figure]) -> set[Figure]:
    """What is calculated from a solved value. A selection there may steer the trials, which are not in the graph."""
    following: set[Figure] = set()
    for figure in in_order_of_calculation(figures):
        if figure.operation is SOLVE or not following.isdisjoint(figure.operands):
            following.add(figure)
    return following


def _results(circular: Circular) -> Iterator[Figure]:
    revision = circular.revision
    changes = [change for coverage in revision.coverages for change in (coverage.indicated, coverage.filed) if change]
    for outcome in revision.outcomes.values():
        changes += [outcome.statewide_change, outcome.achieved_change, *outcome.coverage_changes.values()]
    yield from changes
    # A selected change is filed beside the calculated one, which is its support.
    yield from (change.calculated for change in changes if change.calculated)
    for section in circular.sections:
        for page in section.pages:
            if page.kind is Kind.MANUAL:
                yield from (figure for table in page.tables() for figure in table.figures())
    # An insurer that adopts the filing is rated from the current loss costs too, though the manual may not print them.
    if circular.loss_costs:
        yield from (entry.current for entry in circular.loss_costs().entries)
