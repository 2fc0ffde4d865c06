"""The classes that the revision adds and withdraws."""

from collections.abc import Sequence

from filing_gen.document import Cell, Page, Table
from filing_gen.filing.loss_costs import Key

from ..loss_costs import AdvisoryCosts
from ..review import Adoption

_NO_RATE = "(a) No loss cost is published: refer to the company."


def new_and_withdrawn_pages(adoption: Adoption) -> list[Page]:
    """A page that lists them, if there are any."""
    costs = adoption.manual.costs
    tables = [table for table in (_withdrawn(costs), _new(costs)) if table.rows]
    if not tables:
        return []
    which = " and ".join(word for word, keys in (("new", costs.new), ("withdrawn", costs.withdrawn)) if keys)
    return [Page("new_and_withdrawn", f"{which.capitalize()} {costs.nouns[1]}", tables)]


def _withdrawn(costs: AdvisoryCosts) -> Table:
    stubs, rows = _stubs(costs, costs.withdrawn)
    headings, notes = [*stubs, "Current loss cost"], []
    for key, row in zip(costs.withdrawn, rows, strict=True):
        row.append(costs.entries[key].current)
        if successor := costs.successors.get(key):
            row += [costs.successor_code(key), costs.entries[successor].revised]
    if costs.successors:
        headings += ["Moves to", "Its revised loss cost"]
        notes.append(f"A risk that moves takes the proposed rate of the {costs.nouns[0]} to which it moves.")
    if any(isinstance(costs.entries[key].current, str) for key in costs.withdrawn):
        notes.append(_NO_RATE)
    return Table(headings, rows, f"Withdrawn {costs.nouns[1]}", notes, len(stubs))


def _new(costs: AdvisoryCosts) -> Table:
    stubs, rows = _stubs(costs, costs.new)
    for key, row in zip(costs.new, rows, strict=True):
        row.append(costs.entries[key].revised)
    notes = [_NO_RATE] if any(isinstance(costs.entries[key].revised, str) for key in costs.new) else []
    return Table([*stubs, "Revised loss cost"], rows, f"New {costs.nouns[1]}", notes, len(stubs))


def _stubs(costs: AdvisoryCosts, keys: Sequence[Key]) -> tuple[list[str], list[list[Cell]]]:
    """The headings of the row labels, and the start of each row."""
    if any(costs.entries[key].description for key in keys):
        return [*costs.columns, "Description"], [[*key, costs.entries[key].description] for key in keys]
    return list(costs.columns), [list(key) for key in keys]
