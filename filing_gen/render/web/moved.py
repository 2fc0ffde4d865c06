"""What an amendment moved: each figure against the one with its id in the filing that is amended."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from filing_gen.document import Cell, Row, Table
from filing_gen.figures import Figure, Origin
from filing_gen.figures.operations import SAME

# An amendment's own record of what came before it, which is not something that moves.
_HISTORY = ("filed.", "original.")
_MOST_INPUTS = 200


@dataclass(frozen=True)
class Earlier:
    """The filing that is amended, by the words for it. `figures` is None if it can no longer be calculated."""

    name: str
    figures: Mapping[str, Figure] | None


def moved_figures(figures: Iterable[Figure], earlier: Mapping[str, Figure]) -> dict[Figure, str]:
    """The figures that now print as another number, each with how it printed before. A new one has the empty text."""
    moved = {}
    for figure in figures:
        if figure.id.startswith(_HISTORY):
            continue
        was = earlier.get(figure.id)
        if was is None:
            moved[figure] = ""
        elif was.value != figure.value and str(was) != str(figure):
            moved[figure] = str(was)
    return moved


def headline_table(headline: Table, before: Callable[[Figure], str]) -> Table:
    """The changes now in force, which are the headline's last column, beside the earlier ones."""
    rows = [
        Row([row.cells[0], before(now), now], row.style)
        for row in headline.rows
        if isinstance(now := row.cells[-1], Figure)
    ]
    return _before_and_now(headline.columns[0].label, rows, "Changes in the state")


def inputs_table(moved: Mapping[Figure, str]) -> tuple[Table, int]:
    """The first of the inputs and selections that differ, settings first, and how many more there are."""
    given = [f for f in moved if f.origin is not Origin.COMPUTED and f.operation is not SAME]
    given.sort(key=lambda figure: figure.origin is not Origin.SELECTED and not figure.id.startswith("settings."))
    rows: list[list[Cell]] = [[figure.label, moved[figure] or "–", figure] for figure in given[:_MOST_INPUTS]]
    return _before_and_now("Figure", rows, "Inputs and selections that differ"), len(given) - len(rows)


def _before_and_now(what: str, rows: Iterable[Row | list[Cell]], title: str) -> Table:
    return Table([what, "Before", "Now"], list(rows), title, explains_selections=True)
