"""What an amendment moved: each figure against the one with its id in the filing that is amended."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from filing_gen.comparison import RevisedInput, lines_of
from filing_gen.document import Cell, Row, Table
from filing_gen.figures import Figure

# An amendment's own record of what came before it, which is not something that moves.
_HISTORY = ("filed.", "original.")
_MOST_INPUTS = 200


@dataclass(frozen=True)
class Earlier:
    """The filing that is amended, by the words for it. `figures` is None if it can no longer be calculated.

    `inputs` are those that have been changed since.
    """

    name: str
    figures: Mapping[str, Figure] | None
    inputs: Sequence[RevisedInput] = ()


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


def inputs_table(inputs: Sequence[RevisedInput], figures: Iterable[Figure]) -> tuple[Table, int]:
    """The first of the inputs that differ, and how many more there are. A value leads to its figure, if it is one."""
    by_place = {place: figure for figure in figures for place in (str(figure.source), figure.id)}
    lines = lines_of(inputs, most=_MOST_INPUTS)
    rows: list[list[Cell]] = []
    for line in lines[:_MOST_INPUTS]:
        label, was, now = line.cells
        figure = by_place.get(line.sources[0] if line.sources else line.id)
        rows.append([label, was, figure if figure and str(figure) == now else now])
    return _before_and_now("Input", rows, "Inputs, selections and terms that differ"), len(lines) - len(rows)


def _before_and_now(what: str, rows: Iterable[Row | list[Cell]], title: str) -> Table:
    return Table([what, "Before", "Now"], list(rows), title, explains_selections=True)
