"""One table model, which the PDF, the workbook and DataFrames all read."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from itertools import groupby
from typing import Literal

from filing_gen.figures import Figure, Origin, is_part, last_day, months_in

SELECTED_MARK = "†"
STAND_IN_MARK = "‡"
_STAND_INS = (Origin.SUPPLIED, Origin.RECONSTRUCTED)
_PLACEHOLDERS = {"", "n/a", "(a)", "–", "—", "-"}


@dataclass(frozen=True)
class Marked:
    """A figure with a footnote mark after it."""

    figure: Figure
    mark: str

    def __str__(self) -> str:
        return f"{self.figure}{self.mark}"


@dataclass(frozen=True)
class Redline:
    """A revised loss cost beside the current one, struck out. Text stands for entries such as (a).

    `headings` name the two columns that it is printed in. A clean page leaves out an entry that `is_withdrawn`.
    """

    revised: Figure | Marked | str
    current: Figure | Marked | str | None
    headings: tuple[str, str] = ("Current", "Revised")
    is_withdrawn: bool = False


Cell = Figure | Redline | Marked | str | None


@dataclass(frozen=True)
class Column:
    """A column's heading.

    `under` names the spanning headings above, outermost first; neighbors with the same one share it.
    `number` is printed as "(3)" above the label, and `formula` under it.
    """

    label: str
    under: tuple[str, ...] = ()
    number: int | str | None = None
    formula: str = ""


@dataclass(frozen=True)
class Row:
    """A table's row. A heading has one cell, which runs across the table."""

    cells: Sequence[Cell]
    style: Literal["body", "total", "heading"] = "body"


def total_row(*cells: Cell) -> Row:
    """A row set in bold under a rule."""
    return Row(cells, "total")


def heading_row(text: str) -> Row:
    """A line across the table that introduces the rows below it."""
    return Row((text,), "heading")


@dataclass(frozen=True, init=False)
class Table:
    """A table. Rows may be plain lists, columns plain labels, and short rows are padded with blanks.

    The first `stub` columns label the rows, and repeat when a wide table is continued. A long, narrow table is set
    in `panels` side by side. In notes, `[[key]]` becomes a link to the page with that key. `x^n` and
    `x^(a + b)` are set as powers wherever they stand. `numbers` are those of its columns or lines,
    such as "(3)", by key. A table that leaves out columns which would only repeat others has them `in_full`, for
    DataFrames. One that `only_quotes` figures of other pages does not make a confidential one public.
    """

    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    title: str
    notes: tuple[str, ...]
    stub: int
    panels: int
    explains_selections: bool
    numbers: Mapping[str, str] = field(compare=False)
    in_full: "Table | None" = field(compare=False)
    only_quotes: bool

    def __init__(
        self,
        columns: Sequence[Column | str],
        rows: Sequence[Row | Sequence[Cell]],
        title: str = "",
        notes: Sequence[str] = (),
        stub: int = 1,
        panels: int = 1,
        explains_selections: bool = False,
        numbers: Mapping[str, str] | None = None,
        in_full: "Table | None" = None,
        only_quotes: bool = False,
    ) -> None:
        padded = []
        for given in rows:
            row = given if isinstance(given, Row) else Row(given)
            if len(row.cells) > len(columns):
                raise ValueError(f"a row of '{title}' has {len(row.cells)} cells for {len(columns)} columns")
            padded.append(Row((*row.cells, *[None] * (len(columns) - len(row.cells))), row.style))
        vars(self).update(
            columns=tuple(Column(column) if isinstance(column, str) else column for column in columns),
            rows=tuple(padded),
            title=title,
            notes=tuple(note for note in notes if note),
            stub=stub,
            panels=panels,
            explains_selections=explains_selections,
            numbers=dict(numbers or {}),
            in_full=in_full,
            only_quotes=only_quotes,
        )

    def figures(self) -> Iterator[Figure]:
        """The table's figures, row by row."""
        for row in self.rows:
            for cell in row.cells:
                if isinstance(cell, Figure):
                    yield cell
                elif cell is not None:
                    yield from cell_figures(cell)

    @cached_property
    def has_stand_in(self) -> bool:
        """Whether it holds a supplied or reconstructed figure."""
        return any(figure.origin in _STAND_INS for figure in self.figures())

    def with_stand_in_mark(self) -> "Table":
        """The table with the mark after its title or, if it has none, after each heading that is over a stand-in."""
        mark = f"\u202f{STAND_IN_MARK}"
        if self.title:
            return replace(self, title=self.title + mark)
        columns = list(self.columns)
        for at, column in enumerate(self.columns):
            if any(figure.origin in _STAND_INS for row in self.rows for figure in cell_figures(row.cells[at])):
                columns[at] = replace(column, label=column.label + mark)
        return replace(self, columns=tuple(columns))

    def is_numeric(self, position: int) -> bool:
        """Whether a column is set flush right: it holds figures, or only placeholders such as N/A."""
        if any(cell_figures(row.cells[position]) for row in self.rows if row.style != "heading"):
            return True
        cells = [row.cells[position] for row in self.rows if row.style != "heading"]
        return position >= self.stub and all(cell_text(cell).lower() in _PLACEHOLDERS for cell in cells)

    @cached_property
    def all_notes(self) -> tuple[str, ...]:
        """The table's own notes, then one for each selection in it, giving both values and the reason."""
        if self.explains_selections:
            return self.notes
        selected = dict.fromkeys(figure for figure in self.figures() if figure.origin is Origin.SELECTED)
        notes = list(self.notes)
        for reason, figures in groupby(selected, key=lambda figure: figure.note):
            values = "; ".join(f"{figure} in place of the calculated {figure.calculated}" for figure in figures)
            notes.append(f"{SELECTED_MARK} Selected: {values}. {reason}")
        return tuple(notes)

    def spanners(self) -> list[list[tuple[str, int]]]:
        """Each row of spanning headings, as labels with the number of columns that they cover."""
        depth = max(len(column.under) for column in self.columns)
        paths = [("",) * (depth - len(column.under)) + column.under for column in self.columns]
        return [
            [(path[-1], len(list(run))) for path, run in groupby(path[: level + 1] for path in paths)]
            for level in range(depth)
        ]


def cell_figures(cell: Cell) -> tuple[Figure, ...]:
    """The figures in a cell, a revised one before the one that it strikes out."""
    if isinstance(cell, Figure):
        return (cell,)
    if isinstance(cell, Marked):
        return (cell.figure,)
    if isinstance(cell, Redline):
        return cell_figures(cell.revised) + cell_figures(cell.current)
    return ()


def cell_text(cell: Cell) -> str:
    """What a cell says, without marks or struck-out values."""
    if isinstance(cell, Redline):
        return cell_text(cell.revised)
    if isinstance(cell, Marked):
        return str(cell.figure)
    return "" if cell is None else str(cell)


def day_label(day: date) -> str:
    """A date as a row's label: 04/01/2022. A part year's says how long it is: 06/30/2022 (6 months)."""
    if is_part(day):
        return f"{last_day(day):%m/%d/%Y} ({months_in(day)} month{'s' if months_in(day) > 1 else ''})"
    return f"{day:%m/%d/%Y}"
