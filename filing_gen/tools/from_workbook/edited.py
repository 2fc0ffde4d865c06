"""A workbook that has been edited, beside its own record of how it was built."""

import io
import warnings
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel

from filing_gen.figures import Source
from filing_gen.inputs import InputError, size_limits
from filing_gen.inputs.files.workbook_file import Workbook
from filing_gen.render.workbook.as_built import CHUNK_MARK, SHEET_MARK, read_as_built
from filing_gen.render.workbook.placement import column_name

RowAndColumn = tuple[int, int]
"""A row and a column, counted from 0."""


class BuiltSheet(BaseModel):
    """A sheet as it was built.

    A cell is its place, then its text; or its figure's id, and its formula or else its number.
    """

    name: str
    visible: int
    cells: list[tuple[int, int, str] | tuple[int, int, str, float | str]]


class BuiltFiling(BaseModel):
    """The filing that a workbook was built from."""

    state: str
    line: str
    filing_id: str
    fingerprint: str


class AsBuilt(BaseModel):
    """What `render.workbook.as_built` wrote. `names` has the cell that each Excel name refers to."""

    format: Literal[1]
    filing: BuiltFiling
    names: dict[str, str]
    sheets: list[BuiltSheet]


@dataclass(frozen=True)
class EditedSheet:
    """A sheet as it is now, matched to the sheet as it was built.

    `rows` and `columns` give the number that each had when built, for those that were there. All count from 0.
    """

    name: str
    built: BuiltSheet
    cells: Mapping[RowAndColumn, Any]
    rows: Mapping[int, int]
    columns: Mapping[int, int]

    def cell_name(self, place: RowAndColumn) -> str:
        """A cell's name, as Excel shows it now."""
        return f"{column_name(place[1])}{place[0] + 1}"


@dataclass(frozen=True)
class EditedWorkbook:
    """A workbook that was built here and has since been edited.

    `sheets` are those that were built and are still there, by their present names. `added` are the others.
    """

    file: str
    built: AsBuilt
    sheets: Mapping[str, EditedSheet]
    added: list[str]
    names: Mapping[str, str]


def open_edited(path: Path) -> EditedWorkbook:
    """Refuses a file that is no workbook of ours."""
    file = path.name
    loaded = _load(size_limits.read_bytes(path, file, size_limits.TABLE_BYTES), file)
    filled = {sheet.title: _filled_cells(sheet) for sheet in loaded.worksheets}
    built = _take_record(filled, file)
    marked: dict[int, list[EditedSheet]] = defaultdict(list)
    marks = {f"{SHEET_MARK}{position}": position for position in range(len(built.sheets))}
    for name, cells in filled.items():
        corner = next((at for at, cell in cells.items() if cell.data_type == "s" and cell.value in marks), None)
        if corner is not None:
            position = marks[cells[corner].value]
            marked[position].append(_numbered(name, built.sheets[position], cells, corner))
    # Of a sheet and its copies, the formulas elsewhere refer to the one that kept its name.
    kept = (min(copies, key=lambda sheet: sheet.name != sheet.built.name) for copies in marked.values())
    sheets = {sheet.name: sheet for sheet in kept}
    added = [name for name, cells in filled.items() if cells and name not in sheets]
    names = {name.lower(): f"={defined.attr_text}" for name, defined in loaded.defined_names.items()}
    return EditedWorkbook(file=file, built=built, sheets=sheets, added=added, names=names)


def _load(content: bytes, file: str) -> Any:
    import openpyxl

    Workbook(content, file)  # Refuses what is damaged or would swell beyond the limits.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Of the styles and extensions that openpyxl drops.
        try:
            return openpyxl.load_workbook(io.BytesIO(content), keep_links=False)
        except Exception:  # A damaged file can fail anywhere in the zip, XML and openpyxl layers.
            raise InputError(
                "not readable as a workbook: save it again as .xlsx", code="unreadable-file", source=Source(file)
            ) from None


def _filled_cells(sheet: Any) -> dict[RowAndColumn, Any]:
    # iter_rows would make every cell up to the farthest one, which a stray entry can put a million rows away.
    cells = sheet._cells.items()
    return {(row - 1, column - 1): cell for (row, column), cell in sorted(cells) if cell.value not in (None, "")}


def _take_record(filled: dict[str, dict[RowAndColumn, Any]], file: str) -> AsBuilt:
    for name, cells in filled.items():
        values = [cell.value for cell in cells.values()]
        if len(values) > 1 and str(values[1]).startswith(CHUNK_MARK):
            del filled[name]
            try:
                return AsBuilt.model_validate(read_as_built(values))
            except ValueError:
                raise InputError(
                    f"its hidden sheet '{name}' is damaged, or is from a later release of filing-gen. "
                    "Build the filing again, and make the edits in the new workbook.",
                    code="unreadable-file",
                    source=Source(file),
                ) from None
    raise InputError(
        f"{file} has no record of how it was built, so its edits cannot be told from its figures. It is not a filing's "
        "workbook, was built by an earlier release, or has lost its hidden sheet. "
        "Build the filing again, and make the edits in the new workbook.",
        code="other-workbook",
        about=Source(file),
    )


def _numbered(name: str, built: BuiltSheet, cells: Mapping[RowAndColumn, Any], corner: RowAndColumn) -> EditedSheet:
    def numbers(found: Iterable[tuple[int, Any]]) -> dict[int, int]:
        return {at: int(cell.value) - 1 for at, cell in found if type(cell.value) in (int, float)}

    rows = numbers((row, cell) for (row, column), cell in cells.items() if column == corner[1])
    columns = numbers((column, cell) for (row, column), cell in cells.items() if row == corner[0])
    hidden = {corner[1], *(column for column, was in columns.items() if was >= built.visible)}
    shown = {at: cell for at, cell in cells.items() if at[0] != corner[0] and at[1] not in hidden}
    return EditedSheet(name=name, built=built, cells=shown, rows=rows, columns=columns)
