"""The statewide changes, for Section A, the summary and the supplement."""

from collections.abc import Mapping, Sequence

from filing_gen.document import Cell, Column, Page, Prose, Row, Table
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
    columns = [
        Column("Subline"),
        Column("Aggregate loss costs", number=1),
        Column("Indicated, monoline and multiline", number=2),
        *(Column(name, ("Monoline change",), number) for number, name in enumerate(changes, 3)),
    ]
    notes = [
        "(1) The state's latest year at current level, monoline and multiline. These weight every total.",
        "(2) [[section.C]]. For Products/Completed Operations this step is multistate, and is shown there.",
        "(3) For Products, the effect of the multistate class loss costs on the state's own mix of classes. For Local "
        "Products/Completed Operations, the multistate indication with the state's relativity.",
        f"(4){', (5)' * statewide.revision.is_amended} After class caps and build-back.",
    ]
    table = Table(columns, summary_rows([statewide.weights, statewide.with_multiline, *changes.values()]), notes=notes)
    return Page("statewide", "Statewide loss cost level changes", [Prose("liability/scope.html", context), table])
