"""What was changed in a workbook: the numbers typed over figures, and everything else."""

import math
import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

from openpyxl.utils.datetime import to_excel

from filing_gen.render.workbook.placement import CHECKS, CONTENTS

from .edited import EditedSheet, EditedWorkbook, RowAndColumn
from .formulas import is_as_built

# Excel copies a thread into the cell's note: a preamble, and then each comment, indented under "Comment:" or "Reply:".
_FIRST_OF_THREAD = re.compile(r"\[Threaded comment\].*?Comment:(.*?)(?:^Reply:|\Z)", re.DOTALL | re.MULTILINE)
_LONGEST_QUOTED = 80


@dataclass(frozen=True)
class TypedNumber:
    """A number typed over a figure. `was` is the number that it replaced, or None for a formula."""

    cell: str
    id: str
    value: Decimal
    was: float | None
    note: str


@dataclass(frozen=True)
class LeftBehind:
    """An edit that cannot be carried over: where it is, and why not."""

    cell: str
    problem: str

    def __str__(self) -> str:
        return f"{self.cell}: {self.problem}."


@dataclass
class Edits:
    """All that differs from the workbook as built."""

    typed: list[TypedNumber] = field(default_factory=list)
    left: list[LeftBehind] = field(default_factory=list)


def find_edits(workbook: EditedWorkbook) -> Edits:
    """The edits made in a workbook. Formats, widths and comments on empty cells are not edits."""
    edits = Edits()
    for sheet in workbook.sheets.values():
        _SheetEdits(workbook, sheet, edits).find()
    present = {sheet.built.name for sheet in workbook.sheets.values()}
    for built in workbook.built.sheets:
        if built.name not in present:
            edits.left.append(LeftBehind(f"Sheet '{built.name}'", "deleted, or its hidden numbering was"))
    edits.left += [LeftBehind(f"Sheet '{name}'", "added, so nothing on it is read") for name in workbook.added]
    for name, cell in workbook.built.names.items():
        if not is_as_built(workbook.names.get(name, ""), cell, "", workbook):
            edits.left.append(LeftBehind(f"The name {name}", "deleted, or refers to another cell"))
    return edits


class _SheetEdits:
    def __init__(self, workbook: EditedWorkbook, sheet: EditedSheet, edits: Edits) -> None:
        self._workbook, self._sheet, self._edits = workbook, sheet, edits
        self._built: dict[int, dict[int, tuple[Any, ...]]] = defaultdict(dict)
        for row, column, *content in sheet.built.cells:
            if content != [""]:
                self._built[row][column] = tuple(content)
        self._copied_rows = {was for was, count in Counter(sheet.rows.values()).items() if count > 1}
        self._copied_columns = {was for was, count in Counter(sheet.columns.values()).items() if count > 1}

    def find(self) -> None:
        sheet = self._sheet
        columns: dict[int, list[int]] = defaultdict(list)
        for column, was in sheet.columns.items():
            columns[was].append(column)
        expected: set[RowAndColumn] = set()
        for row, was in sheet.rows.items():
            cells = {(row, at): built for column, built in self._built[was].items() for at in columns.get(column, ())}
            expected |= cells.keys()
            self._compare_row(cells)
        for row in sorted(self._built.keys() - set(sheet.rows.values())):
            label = next((built[0] for built in self._built[row].values() if len(built) == 1), "")
            where = f"row {row + 1} as built"
            self._leave(f"{where} ({_quoted(label)})" if label else where, "the row was deleted")
        for column in sorted({at for cells in self._built.values() for at in cells} - columns.keys()):
            self._leave(f"column {column + 1} as built", "the column was deleted")
        for place, cell in sheet.cells.items():
            if place not in expected:
                self._leave(
                    sheet.cell_name(place), f"{_quoted(_content(cell))} was added where the filing has no figure"
                )

    def _compare_row(self, cells: dict[RowAndColumn, tuple[Any, ...]]) -> None:
        sheet = self._sheet
        found = {place: _content(sheet.cells.get(place)) for place in cells}
        reworded = [at for at, built in cells.items() if len(built) == 1 and _words(found[at]) != _words(built[0])]
        for place in reworded:
            change = f"{_quoted(cells[place][0])} became {_quoted(found[place])}"
            self._leave(sheet.cell_name(place), f"{change}; words are changed in the filing's files")
        for place, built in cells.items():
            if len(built) > 1:
                self._compare_figure(place, found[place], *built, is_relabeled=bool(reworded))

    def _compare_figure(
        self, place: RowAndColumn, now: object, key: str, was: float | str, *, is_relabeled: bool
    ) -> None:
        sheet = self._sheet
        note = _note(sheet.cells.get(place))
        if self._is_unchanged(now, was):
            if note:
                self._leave(sheet.cell_name(place), f"the note {_quoted(note)} is on a cell that was not changed")
            return
        if now is None:
            problem = "cleared; type a number, or remove the entry from the filing's files"
        elif isinstance(now, str):
            kind = "the formula" if now.startswith("=") else "the text"
            problem = f"{kind} {_quoted(now)} is new, and only a number can be carried over"
        elif not isinstance(now, float) or not key or sheet.built.name in (CONTENTS, CHECKS):
            problem = f"{_quoted(now)} was typed where the filing has no such figure"
        elif is_relabeled:
            problem = f"{_quoted(now)} is in a row whose words changed, so it may belong to another row"
        elif sheet.rows[place[0]] in self._copied_rows or sheet.columns[place[1]] in self._copied_columns:
            problem = f"{_quoted(now)} is in a row or column that was copied, so it may be meant for the copy alone"
        else:
            cell, number = f"'{sheet.name}'!{sheet.cell_name(place)}", Decimal(f"{now:.15g}")
            replaced = None if isinstance(was, str) else was
            self._edits.typed.append(TypedNumber(cell=cell, id=key, value=number, was=replaced, note=note))
            return
        self._leave(sheet.cell_name(place), problem)

    def _is_unchanged(self, now: object, was: float | str) -> bool:
        if isinstance(was, str):
            return isinstance(now, str) and is_as_built(now, was, self._sheet.name, self._workbook)
        return isinstance(now, float) and is_same_number(now, was)

    def _leave(self, where: str, problem: str) -> None:
        separator = ", " if " " in where else "!"
        self._edits.left.append(LeftBehind(f"'{self._sheet.name}'{separator}{where}", problem))


def is_same_number(one: float | Decimal, other: float | Decimal) -> bool:
    """Whether two numbers agree to the 15 digits that a spreadsheet keeps."""
    return math.isclose(one, other, rel_tol=1e-14)


def _content(cell: Any) -> object:
    """A float for a number or a date, text for words or a formula, a bool, or None."""
    value = None if cell is None else cell.value
    if isinstance(value, datetime | date | time | timedelta):
        return float(to_excel(value))
    if value is None or isinstance(value, bool | str):
        return value
    # What is not a number is an array formula or a data table.
    return float(value) if isinstance(value, int | float) else str(getattr(value, "text", None) or "=TABLE()")


def _note(cell: Any) -> str:
    """A cell's note, without the author's name, which Excel puts on the first line.

    Of a thread it is the first comment alone: the replies are colleagues' talk, and must not be filed as a reason.
    """
    if cell is None or cell.comment is None:
        return ""
    text = cell.comment.text or ""
    if thread := _FIRST_OF_THREAD.search(text):
        return _words(thread[1])
    return _words(text.removeprefix(f"{cell.comment.author}:"))


def _words(content: object) -> str:
    return " ".join(str("" if content is None else content).split())


def _quoted(content: object) -> str:
    text = f"{content:.15g}" if isinstance(content, float) else _words(content)
    text = text if len(text) <= _LONGEST_QUOTED else text[: _LONGEST_QUOTED - 3] + "..."
    return (f'"{text}"' if isinstance(content, str) else text) if text else "nothing"
