"""A form's workbook as it is read: where a name points, and what a cell holds, shows and allows."""

import io
import re
import warnings
from collections.abc import Iterator
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

import openpyxl
from openpyxl.utils import get_column_letter, range_boundaries
from openpyxl.utils.datetime import to_excel

from filing_gen.inputs.errors import nearest, quoted

Held = Decimal | str | bool | None
"""What a cell holds. A date is its serial number."""

_CELLS = re.compile(r"[A-Z]{1,3}[1-9]\d{0,6}(:[A-Z]{1,3}[1-9]\d{0,6})?")
_LAST_ROW, _LAST_COLUMN, _MOST_CELLS = 1_048_576, 16_384, 10_000


class Address(NamedTuple):
    """One cell."""

    sheet: str
    row: int
    column: int

    @property
    def cell(self) -> str:
        """Its name within its sheet, such as C7."""
        return f"{get_column_letter(self.column)}{self.row}"

    def __str__(self) -> str:
        return f"{self.sheet}!{self.cell}"


class FormCells:
    """The cells of a workbook, with those that have been `entered` in it."""

    def __init__(self, content: bytes) -> None:
        with warnings.catch_warnings():
            # They tell of what openpyxl would lose in saving, and it saves nothing here.
            warnings.simplefilter("ignore")
            self.book = openpyxl.load_workbook(io.BytesIO(content))
            self.formulas = _formulas_in(content)
            """The formula of each cell that has one. It is empty for the cells of an array or a data table."""
        self.entered: dict[Address, Held] = {}

    def find(self, name: str, within: str = "") -> list[list[Address]]:
        """The rows of cells that an address, a range or a defined name stands for. LookupError says why it has none."""
        title, _, cells = self._defined(name, within).rpartition("!")
        titles = {sheet.title.casefold(): sheet.title for sheet in self.book.worksheets}
        title = title[1:-1].replace("''", "'") if title.startswith("'") else title or within
        cells = cells.replace("$", "").strip().upper()
        if title and title.casefold() not in titles:
            raise LookupError(f"has no sheet {quoted(title)}. Its sheets are {', '.join(titles.values())}")
        if not _CELLS.fullmatch(cells):
            near = nearest(name, self.book.defined_names)
            advice = f"Is it {near}?" if near else f"Write a cell as {next(iter(titles.values()))}!C7"
            raise LookupError(f"has no cell or name {quoted(name)}. {advice}")
        if not title and len(titles) > 1:
            raise LookupError(f"has several sheets, so write {next(iter(titles.values()))}!{cells} for {cells}")
        left, top, right, bottom = range_boundaries(cells)
        if bottom > _LAST_ROW or right > _LAST_COLUMN or not 0 < (right - left + 1) * (bottom - top + 1) <= _MOST_CELLS:
            raise LookupError(f"has no cell {quoted(name)}")
        sheet = titles[title.casefold()] if title else next(iter(titles.values()))
        return [[Address(sheet, row, at) for at in range(left, right + 1)] for row in range(top, bottom + 1)]

    def _defined(self, name: str, within: str) -> str:
        """What a defined name refers to. Anything else stands for itself."""
        sheets = [self.book[within]] if within else self.book.worksheets
        for owner in (*sheets, self.book):
            for own, defined in owner.defined_names.items():
                if own.casefold() == name.casefold():
                    return str(defined.attr_text)
        return name

    def held(self, at: Address) -> Held:
        """The value of a cell that has no formula."""
        value = self.entered[at] if at in self.entered else self._cell(at).value
        if isinstance(value, date | time | timedelta):
            value = to_excel(value, self.book.epoch)
        if isinstance(value, int | float) and not isinstance(value, bool):
            return Decimal(f"{value:.15g}")
        held: Held = value
        return held

    def number_format(self, at: Address) -> str:
        """How a cell shows a number."""
        return str(self._styled(at).number_format)

    def is_locked(self, at: Address) -> bool:
        """Whether Excel would not let one type in it."""
        return bool(self.book[at.sheet].protection.sheet and self._styled(at).protection.locked)

    def first_of_merged(self, at: Address) -> Address:
        """The cell that holds the value of those merged with this one."""
        for merged in self.book[at.sheet].merged_cells.ranges:
            if at.cell in merged:
                return Address(at.sheet, merged.min_row, merged.min_col)
        return at

    def validations(self, at: Address) -> list[Any]:
        """The rules on what may be typed in a cell."""
        return [rule for rule in self.book[at.sheet].data_validations.dataValidation if at.cell in rule.sqref]

    def _cell(self, at: Address) -> Any:
        return self.book[at.sheet].cell(at.row, at.column)

    def _styled(self, at: Address) -> Any:
        """The cell, or the row or column from which an empty one takes its style."""
        sheet, cell = self.book[at.sheet], self._cell(at)
        if cell.has_style or cell.value is not None:
            return cell
        columns = [own for own in sheet.column_dimensions.values() if (own.min or 0) <= at.column <= (own.max or 0)]
        return next((own for own in (sheet.row_dimensions[at.row], *columns) if own.has_style), cell)


def _formulas_in(content: bytes) -> dict[Address, str]:
    """They are read as a stream, since one stray cell can make a sheet's extent many millions of cells."""
    formulas: dict[Address, str] = {}
    for sheet in openpyxl.load_workbook(io.BytesIO(content), read_only=True).worksheets:
        sheet.reset_dimensions()
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            if isinstance(cell.value, str):
                formulas[Address(sheet.title, cell.row, cell.column)] = cell.value
            else:
                formulas |= dict.fromkeys(_block(sheet.title, cell.value.ref), "")
    return formulas


def _block(sheet: str, cells: str) -> Iterator[Address]:
    left, top, right, bottom = range_boundaries(cells)
    return (Address(sheet, row, column) for row in range(top, bottom + 1) for column in range(left, right + 1))
