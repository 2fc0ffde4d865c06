"""A workbook while it is being written. The filing's, the redline and plain listings all start here."""

import io
from datetime import datetime
from functools import cache
from html import escape
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from .sheets import BookSheet
from .styles import FONT, Styles

# The same tables should give the same bytes, so a workbook is never stamped with the time.
_UNDATED = "01/01/1980"
_column_name = cache(xl_col_to_name)


class _Worksheet(Worksheet):  # type: ignore[misc]
    """Leaves out work that is of no use to us and slow on a large filing. It works as well without these methods."""

    def _write_cell(self, row: int, col: int, cell: Any) -> None:
        # The three common kinds, without escaping attributes that are only ever letters and digits.
        kind = type(cell).__name__
        if kind == "Formula" and type(cell.value) is float:
            content = f"><f>{escape(cell.formula, quote=False)}</f><v>{cell.value}"
        elif kind == "Number":
            content = f"><v>{cell.number:.16G}"
        elif kind == "String":
            content = f' t="s"><v>{cell.string}'
        else:
            super()._write_cell(row, col, cell)
            return
        style = f' s="{cell.format._get_xf_index()}"' if cell.format else ""
        self.fh.write(f'<c r="{_column_name(col)}{row + 1}"{style}{content}</v></c>')

    def _prepare_formula(self, formula: str, *_: object, **__: object) -> str:
        # Our formulas already spell each function as it is stored.
        return formula.removeprefix("=")

    def _calculate_spans(self) -> None:
        """A row's span is an optional hint."""


class Book:
    """`date` is written month first. `comments` goes in the file's properties."""

    def __init__(self, title: str, *, author: str = "", date: str = "", comments: str = "") -> None:
        self._stream = io.BytesIO()
        self.writer = xlsxwriter.Workbook(self._stream, {"in_memory": True, "default_format_properties": FONT})
        created = datetime.strptime(date or _UNDATED, "%m/%d/%Y")
        self.writer.set_properties({"title": title, "author": author, "created": created, "comments": comments})
        self._styles = Styles(self.writer)
        self.sheets: dict[str, BookSheet] = {}

    def add_sheet(self, name: str) -> BookSheet:
        """A last sheet. `names.sheet_name` makes a title into a name that Excel allows."""
        self.sheets[name] = BookSheet(self.writer.add_worksheet(name, _Worksheet), self._styles)
        return self.sheets[name]

    def content(self) -> bytes:
        """The file. Nothing can be written after this."""
        self.writer.close()
        return self._stream.getvalue()
