"""One worksheet: its text, numbers and formulas, and a record of what was written where."""

import math
import string
from collections.abc import Sequence
from typing import Any

from filing_gen.figures import Figure

from .styles import Styles

LINE_HEIGHT = 13.0
ROW_HEIGHT = 13.5
_TITLE_LINE_HEIGHT = 20.0
_MOST_ROW_HEIGHT = 409
_TITLE_SIZE = 1.5
# Of Arial's characters, in digits. The slack allows for bold type and for a screen's rounding.
_WIDTHS = dict.fromkeys(" .,:;'’/ijlft", 0.5) | dict.fromkeys("r()[]-", 0.6) | dict.fromkeys("cksvxyz", 0.9)
_WIDTHS |= dict.fromkeys(string.ascii_uppercase + "w&", 1.3) | dict.fromkeys("mMW%", 1.6)
_SLACK, _INDENT = 1.08, 1
# A space as wide as the headings' indent. LibreOffice drops a number's own indent where its format changes.
_PADDING = "_0"

Written = tuple[int, int, str] | tuple[int, int, str, float | str, str]
"""A cell's row and column, then its text; or its figure's id, its value and any formula."""


class BookSheet:
    """A worksheet. Rows and columns count from 0, and styles are given by their names in styles.py."""

    def __init__(self, cells: Any, styles: Styles) -> None:
        self.cells, self.styles = cells, styles
        self.name: str = cells.name
        # Programs differ in the height that they would choose, and so in where a page ends.
        cells.set_default_row(ROW_HEIGHT)
        self.written: list[Written] = []
        self.width = 0
        """How many columns have been given a width."""
        self._heights: dict[int, float] = {}

    def add_columns(self, widths: Sequence[float], *, hidden: bool = False) -> int:
        """Sets the widths of the next columns, in characters, and gives the first one's number."""
        first = self.width
        for column, width in enumerate(widths, first):
            self.cells.set_column(column, column, width, None, {"hidden": hidden})
        self.width += len(widths)
        return first

    def title(self, text: str, widths: Sequence[float]) -> None:
        """The first row, wrapped within columns of these widths."""
        self.cells.hide_gridlines(2)
        self.across(0, 0, len(widths) - 1, text, "title")
        self.set_height(0, lines_needed(text, sum(widths) / _TITLE_SIZE) * _TITLE_LINE_HEIGHT)

    def text(self, row: int, column: int, text: str, *styles: str) -> None:
        """Writes text, always as a string, so that a user's text can never become a formula."""
        self.cells.write_string(row, column, text, self.styles(*styles))
        self.written.append((row, column, text))

    def across(self, row: int, first: int, last: int, text: str, *styles: str) -> None:
        """Text in cells that are merged."""
        if last > first:
            self.cells.merge_range(row, first, row, last, "", self.styles(*styles))
        self.text(row, first, text, *styles)

    def link(self, row: int, column: int, sheet: str, text: str) -> None:
        """Text that leads to another sheet."""
        self.cells.write_url(row, column, f"internal:'{sheet}'!A1", self.styles("link"))
        self.text(row, column, text, "link")

    def figure(self, row: int, column: int, figure: Figure, *styles: str, mark: str = "", formula: str = "") -> None:
        """A figure as it is printed, followed by `mark`. With a `formula`, its value is stored beside that."""
        number_format = figure.format.excel(figure.value) if figure.format else "General"
        ending = f'"{mark}"{_PADDING}' if mark else _PADDING
        number_format = number_format.replace(";", f"{ending};") + ending
        value = bool(figure.value) if formula and figure.is_test and not figure.id else float(figure.value)
        self._write(row, column, figure.id, value, formula, self.styles(*styles, number_format=number_format))

    def value(self, row: int, column: int, value: float | str, *styles: str, formula: str = "") -> None:
        """A number or a formula's result that is no figure of the filing."""
        if isinstance(value, str) and not formula:
            self.text(row, column, value, *styles)
        else:
            self._write(row, column, "", value, formula, self.styles(*styles))

    def _write(self, row: int, column: int, key: str, value: float | str, formula: str, style: Any) -> None:
        if formula:
            self.cells.write_formula(row, column, formula, style, value)
        else:
            self.cells.write_number(row, column, value, style)
        self.written.append((row, column, key, value, formula))

    def fit_row(self, row: int, lines: int) -> None:
        """Makes a row as high as its lines. Spreadsheets do not for merged text, nor until they recalculate."""
        if lines > 1:
            self.set_height(row, lines * LINE_HEIGHT + 1)

    def set_height(self, row: int, points: float) -> None:
        """Sets a row's height. A height of 0 hides the row."""
        self._heights[row] = min(points, _MOST_ROW_HEIGHT)
        self.cells.set_row(row, self._heights[row])

    def height_of(self, row: int) -> float:
        """A row's height in points."""
        return self._heights.get(row, ROW_HEIGHT)


def lines_needed(text: str, width: float) -> int:
    """How many lines a text takes in a column `width` digits wide. It errs toward one too many."""
    if len(text) * _SLACK <= width and "\n" not in text:
        return 1
    lines = 0
    for line in text.split("\n"):
        filled = math.inf
        for word in line.split(" "):
            length = sum(_WIDTHS.get(letter, 1.0) for letter in word) * _SLACK
            if (filled := filled + _WIDTHS[" "] * _SLACK + length) > width - _INDENT:
                more, filled = divmod(length, max(width - _INDENT, 1))
                lines += 1 + int(more)
    return lines
