"""The statewide changes, for Section A, the summary and the supplement."""

from collections.abc import Mapping, Sequence

from filing_gen.document import Cell, Page, Prose, Row, Table
from filing_gen.document.columns import Columns
from filing_gen.figures import Figure

from ..statewide import SUMMARY_ORDER, Combination, Statewide

ByKey = Mapping[str, Figure]


def summary_rows(columns: Sequence[ByKey]) -> list[Row]:
    """The sublines, each pair followed by its total."""
    rows = []
    for part in SUMMARY_ORDER:
        cells: list[Cell] = [part.name, *(column.get(part.key) for column in columns)]
        rows.append(Row(cells, "total" if isinstance(part, Combination) else "body"))
    return rows


def _changes(statewide: Statewide) -> dict[str, ByKey]:
    outcomes = statewide.revision.outcomes.items()
    results = {"Selected" if name == "Filed" else name: outcome.detail.by_key for name, outcome in outcomes}
    return {"Indicated": statewide.indicated, **results}


def changes_table(statewide: Statewide) -> Table:
    """The changes alone, for the summary and the supplement."""
    changes = _changes(statewide)
    return Table(["Subline", *changes], summary_rows(list(changes.values())))


def statewide_exhibit(statewide: Statewide, context: Mapping[str, object]) -> Page:
    """The changes, with the loss costs that weight them."""
    changes = _changes(statewide)
    rows = summary_rows([statewide.weights, statewide.with_multiline, *changes.values()])
    columns = Columns.from_rows(["Subline"], rows)
    note = "The state's latest year at current level, monoline and multiline. These weight every total."
    columns.head("weight", "Aggregate loss costs", note=note)
    note = "[[section.C]]. For Products/Completed Operations this step is multistate, and is shown there."
    columns.head("whole", "Indicated, monoline and multiline", note=note)
    columns.head_each({name: name for name in changes}, under=("Monoline change",))
    indicated, *priced = (columns.numbers[name] for name in changes)
    notes = [
        f"{indicated} For Products, the effect of the multistate class loss costs on the state's own mix of classes. "
        "For Local Products/Completed Operations, the multistate indication with the state's relativity.",
        f"{', '.join(priced)} After class caps and build-back.",
    ]
    table = columns.table(notes=notes)
    return Page("statewide", "Statewide loss cost level changes", [Prose("liability/scope.html", context), table])
