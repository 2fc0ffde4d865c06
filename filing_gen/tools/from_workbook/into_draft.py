"""Numbers typed in a workbook, written into a draft of the filing as data, settings or selections."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Literal

from filing_gen.figures import Figure, Origin
from filing_gen.inputs import Draft, InputError
from filing_gen.inputs.tables.triangles import read_triangle

from .edits import LeftBehind, TypedNumber, is_same_number
from .settings import write_setting

Destination = Literal["data", "setting", "selection"]


@dataclass(frozen=True)
class Carried:
    """An edit that was carried over. `into` names the table or the setting, or gives the selection's reason."""

    cell: str
    old: Figure
    new: Figure
    kind: Destination
    into: str


@dataclass
class Carrier:
    """The writer of a workbook's edits into `draft`. `reason` is for a selection whose cell has no note."""

    draft: Draft
    figures: Mapping[str, Figure]
    reason: str = ""
    carried: list[Carried] = field(default_factory=list)
    left: list[LeftBehind] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    _unexplained: list[str] = field(default_factory=list)

    @property
    def tables(self) -> list[str]:
        """The names of the tables that were changed."""
        return sorted({edit.into for edit in self.carried if edit.kind == "data"})

    def carry(self, typed: Sequence[TypedNumber]) -> None:
        """Write the typed numbers, and refuse a selection that has no reason, since the exhibit must print one."""
        by_id: dict[str, list[TypedNumber]] = defaultdict(list)
        for number in typed:
            by_id[number.id].append(number)
        for numbers in by_id.values():
            chosen = max(numbers, key=lambda number: (bool(number.note), number.was is not None))
            if len({number.value for number in numbers}) > 1:
                problem = f"different numbers were typed for {chosen.id} in {len(numbers)} cells that show it"
            else:
                problem = self._carry(chosen)
            self.left += [LeftBehind(number.cell, problem) for number in numbers if problem]
        if self._unexplained:
            advice = "A number typed over a formula becomes a selection. Give its reason in the cell's note, or with"
            raise InputError(*self._unexplained, f"{advice} --reason.", code="reason-needed")

    def _carry(self, number: TypedNumber) -> str:
        """Write one typed number into the draft, and give the problem if it cannot be."""
        figure = self.figures.get(number.id)
        if figure is None:
            return f"the filing no longer has the figure {number.id}"
        is_given = figure.origin is Origin.SELECTED or (
            figure.operation is None and figure.origin is not Origin.COMPUTED
        )
        if is_given and is_same_number(figure.value, number.value):
            return ""
        if number.was is not None and is_given and not is_same_number(figure.value, number.was):
            return f"{number.id} has also changed in the filing since the workbook was built, and stays at {figure}"
        if figure.format and figure.format.is_date and not (number.value % 1 == 0 and 0 < number.value < 10**6):
            return f"{number.value} is not a date"
        new = Figure(number.value, format=figure.format and figure.format.showing_all_of(number.value))
        kind: Destination
        if figure.id in self.draft.filing.setting_figures:
            write_setting(self.draft.settings, self.draft.filing.settings, figure, as_typed(new))
            kind, into = "setting", figure.id.removeprefix("settings.")
        elif is_given and figure.origin is not Origin.SELECTED:
            kind, into = "data", self._write_data(figure, as_typed(new))
            if not into:
                return f"{figure.id} is not one cell of a table: change it in {figure.source or 'the filing'}"
        elif self._is_history(figure):
            return f"{figure.id} records what was calculated or filed before, and cannot be selected"
        else:
            kind, into = "selection", self._select(number, figure, new)
        self.carried.append(Carried(cell=number.cell, old=figure, new=new, kind=kind, into=into))
        return ""

    def _is_history(self, figure: Figure) -> bool:
        selected = self.figures.get(figure.id.removesuffix(".calculated"))
        is_earlier = self.draft.filing.is_amended and figure.id.startswith(("original.", "filed."))
        is_overridden = selected is not None and selected.calculated is figure
        return is_overridden or is_earlier

    def _select(self, number: TypedNumber, figure: Figure, new: Figure) -> str:
        """Make a typed number a selection. An earlier selection keeps its reason unless another is given."""
        reason = number.note or self.reason.strip()
        if not reason and figure.origin is Origin.SELECTED:
            reason = figure.note
            self.remarks.append(f"{number.cell}: the new selection keeps the old one's reason. Check it: {reason}")
        if not reason:
            self._unexplained.append(
                f"{number.cell}: {new} was typed over {figure.label or figure.id}, with no reason."
            )
        if figure.id == "statewide.change":
            self.remarks.append(
                f"{number.cell}: a selected statewide change is only printed, and nothing else follows it. "
                f"To bring the filing to {new}, undo that edit and amend with --cap."
            )
        as_number = replace(new, format=None) if new.format and new.format.is_date else new
        selections = self.draft.settings.setdefault("selections", {})
        selections[figure.id] = {**selections.get(figure.id, {}), "value": as_typed(as_number), "reason": reason}
        return reason

    def _write_data(self, figure: Figure, text: str) -> str:
        """Write a number into its table, and give the table's name, or nothing if it is not one cell of one table."""
        cells = list(self._cells_of(figure))
        if len(cells) != 1:
            return ""
        name, row, column = cells[0]
        for at in self._rows_that_repeat(figure, name, row, column):
            self.draft.tables[name].rows[at][column] = text
        return name

    def _rows_that_repeat(self, figure: Figure, name: str, row: int, column: int) -> list[int]:
        """The rows in which an edited value is to be written.

        Some tables give one value for a group, such as a category of expense, again in each of its rows.

        The workbook has that value once, so an edit to it is meant for them all.
        """
        rows = self.draft.tables[name].rows
        for label in range(column):
            group = [at for at, cells in enumerate(rows) if cells[label] == rows[row][label]]
            values = {(cells[label], cells[column]) for cells in rows if cells[column]}
            if len(group) > 1 and len(values) == len(dict(values)):
                alike = (f for f in self.figures.values() if f.value == figure.value and f.operation is None)
                read = {cell for other in alike for cell in self._cells_of(other)}
                if [at for at in group if (name, at, column) in read] == [row]:
                    return [at for at in group if rows[at][column]]
        return [row]

    def _cells_of(self, figure: Figure) -> Iterator[tuple[str, int, int]]:
        source = figure.source
        for name, table in self.draft.filing.tables_read.items():
            if source is None or source.file != table.file or name not in self.draft.tables:
                continue
            copied, spec = self.draft.tables[name], table.header.notation.spec
            if spec and spec.is_triangle:
                # The draft has it by year and age, however the file had it. Amounts summed from claims share a source.
                found = [
                    (f".{year.year}.{age}", (name, row, copied.position(str(age))))
                    for row, (year, amounts) in enumerate(read_triangle(table).items())
                    for age, amount in amounts.items()
                    if amount.source == source and amount.value == figure.value
                ]
                yield from (cell for ending, cell in found if len(found) == 1 or figure.id.endswith(ending))
                continue
            try:
                column = copied.position(source.heading)
            except ValueError:
                continue
            yield from ((name, at, column) for at, row in enumerate(table.rows) if row.line == source.row)


def as_typed(figure: Figure) -> str:
    """A figure's value in full, as a date, a percentage or a plain number."""
    if figure.format and figure.format.is_date:
        return figure.day.isoformat()
    is_percent = bool(figure.format and figure.format.percent)
    number: Decimal = figure.value.scaleb(2 if is_percent else 0).normalize()
    places = max(figure.format.places if figure.format else 0, -int(number.as_tuple().exponent))
    return f"{number:.{places}f}%" if is_percent else f"{number:.{places}f}"
