"""One worksheet: its titles, figures and print set-up."""

import math
from typing import Any

from filing_gen.document import Identity
from filing_gen.figures import Figure

from .formulas import CellFormulas, is_test
from .placement import CONTENTS, Address
from .styles import Styles, origin_style

LINE_HEIGHT = 13.5
_ROW_HEIGHT, _TITLE_HEIGHT = 15.0, 21.0
_MOST_ROW_HEIGHT = 409


class Sheet:
    def __init__(self, book: Any, name: str, styles: Styles, formulas: CellFormulas) -> None:
        self.book, self.name, self.styles, self.formulas = book, name, styles, formulas
        self.cells = book.add_worksheet(name)
        self._heights = {0: _TITLE_HEIGHT}

    def head(self, title: str, identity: Identity, *, landscape: bool) -> None:
        line = f"{identity.state_name} · {identity.line} · {identity.filing_label} · {identity.date}"
        self.text(0, 0, title, "title")
        self.cells.set_row(0, _TITLE_HEIGHT)
        self.text(1, 0, line, "identity")
        if self.name != CONTENTS:
            self.link(2, 0, CONTENTS, "Back to contents")
        self.cells.hide_gridlines(2)
        self.cells.set_paper(1)
        self.cells.fit_to_pages(1, 0)
        if landscape:
            self.cells.set_landscape()
        # An ampersand starts a code in a header, and a header holds 255 characters.
        self.cells.set_header("&L" + identity.filer[:100].replace("&", "&&") + "&R&A")
        self.cells.set_footer("&L" + line[:110].replace("&", "&&") + "&RPage &P of &N")

    def text(self, row: int, column: int, text: str, *styles: str) -> None:
        """Always as a string, so that a user's text can never become a formula."""
        self.cells.write_string(row, column, text, self.styles(*styles))

    def across(self, row: int, first: int, last: int, text: str, *styles: str) -> None:
        if last > first:
            self.cells.merge_range(row, first, row, last, "", self.styles(*styles))
        self.text(row, first, text, *styles)

    def link(self, row: int, column: int, sheet: str, text: str) -> None:
        self.cells.write_url(row, column, f"internal:'{sheet}'!A1", self.styles("link"))
        self.text(row, column, text, "link")

    def figure(self, row: int, column: int, figure: Figure, *styles: str, mark: str = "", label: str = "") -> None:
        formula = self.formulas.content(figure, Address(self.name, row, column), label)
        number_format = figure.format.excel(figure.value) if figure.format else "General"
        if mark:
            number_format = ";".join(f'{part}"{mark}"' for part in number_format.split(";"))
        if formula is None:
            style = self.styles(origin_style(figure), *styles, number_format=number_format)
            self.cells.write_number(row, column, float(figure.value), style)
        else:
            style = self.styles(*styles, number_format=number_format)
            value = bool(figure.value) if is_test(figure) and not figure.id else float(figure.value)
            self.cells.write_formula(row, column, formula, style, value)

    def fit_row(self, row: int, lines: int) -> None:
        """Spreadsheets do not grow a row for merged text, nor until they recalculate it."""
        if lines > 1:
            self._heights[row] = min(lines * LINE_HEIGHT + 2, _MOST_ROW_HEIGHT)
            self.cells.set_row(row, self._heights[row])

    def height_of(self, row: int) -> float:
        return self._heights.get(row, _ROW_HEIGHT)


def lines_needed(text: str, width: float) -> int:
    return sum(max(1, math.ceil(len(line) * 1.08 / width)) for line in text.split("\n"))
