"""A table that a user's template writes in HTML."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from filing_gen.render.layout.metrics import ems, longest_word

from .flow import Flow, FlowItem
from .markup import border, grid, grid_cell, grid_row, paragraph
from .spans import classes, is_seen
from .styles import INK, TABLE_SIZE

_MOST_COLUMNS = 63
_PADDING = 2.0
_NUMBER = re.compile(r"[\s$+−(-]*\.?\d[\d,./]*[%)\s]*")
_BELOW_HEADINGS = f"<w:tcBorders>{border('bottom', 0.5, INK)}</w:tcBorders>"


class _Cell(NamedTuple):
    """A cell of the table's grid. One that `continues` the cell above has no element of its own."""

    element: Element | None
    start: int
    span: int = 1
    rows: int = 1
    continues: bool = False

    @property
    def text(self) -> str:
        return "" if self.element is None else " ".join("".join(self.element.itertext()).split())


_CellWriter = Callable[[Flow, Element, str, str], None]
"""Writes an element's content to a flow, in a style and to a side."""


def write_html_table(flow: Flow, table: Element, write_cell: _CellWriter) -> None:
    """Write the table as one of Word's. Columns of numbers are flush right."""
    for caption in table.findall("caption"):
        write_cell(flow, caption, "Caption", "")
    rows = list(_rows(table))
    count = max(map(_end, rows), default=0)
    if not count:
        return
    columns = [[cell for row in rows for cell in row if cell.start == at and cell.span == 1] for at in range(count)]
    widths, sides = _widths(columns, flow), [_side(column) for column in columns]
    heads = _count_heading_rows(rows)
    markup, height = [], 0.0
    for number, row in enumerate(rows):
        rule = _BELOW_HEADINGS if number == heads - 1 else ""
        blanks = [_Cell(None, at) for at in range(_end(row), count)]
        cells, tallest = [], 0.0
        for cell in row + blanks:
            inner = Flow(sum(widths[cell.start : cell.start + cell.span]), flow.sheet_height, flow.allowance)
            content = _content(inner, cell, sides[cell.start], write_cell)
            cells.append(grid_cell(inner.width, content, cell.span, _merging(cell) + rule))
            tallest = max(tallest, inner.height)
        markup.append(grid_row(cells, repeats=number < heads, may_split=tallest > flow.sheet_height / 2))
        height += tallest
    flow.add(FlowItem(grid("ExhibitTable", widths, markup), height, height, may_split=True))
    flow.end_table()


def _end(row: list[_Cell]) -> int:
    return row[-1].start + row[-1].span if row else 0


def _count_heading_rows(rows: list[list[_Cell]]) -> int:
    """The number of rows at the top that hold only th elements. A table of nothing else has none."""
    for number, row in enumerate(rows):
        if any(cell.element is not None and cell.element.tag != "th" for cell in row):
            return number
    return 0


def _content(inner: Flow, cell: _Cell, column_side: str, write_cell: _CellWriter) -> str:
    """A cell's paragraphs, which are written to `inner`."""
    if cell.element is not None:
        side = column_side if cell.span == 1 else "center"
        style = "TableHeading" if cell.element.tag == "th" else "TableText"
        write_cell(inner, cell.element, style, "left" if "text" in classes(cell.element) else side)
    return inner.closed() if inner.blocks else paragraph("TableText")


def _merging(cell: _Cell) -> str:
    """The property of a cell that spans rows."""
    if cell.continues:
        return "<w:vMerge/>"
    return '<w:vMerge w:val="restart"/>' if cell.rows > 1 else ""


def _rows(table: Element) -> Iterator[list[_Cell]]:
    above: dict[int, _Cell] = {}
    for row in filter(is_seen, (row for group in ("thead", "tbody", "tfoot") for row in table.findall(f"{group}/tr"))):
        cells: list[_Cell] = []
        waiting, at = [cell for cell in row if cell.tag in ("td", "th") and is_seen(cell)], 0
        while waiting or any(start >= at for start in above):
            if at in above:
                cells.append(_Cell(None, at, above[at].span, above[at].rows - 1, continues=True))
            elif waiting:
                element = waiting.pop(0)
                cells.append(_Cell(element, at, _count(element, "colspan"), _count(element, "rowspan")))
            else:
                cells.append(_Cell(None, at))
            at += cells[-1].span
        above = {cell.start: cell for cell in cells if cell.rows > 1}
        yield cells


def _count(element: Element, name: str) -> int:
    written = element.get(name, "").strip()
    return min(max(int(written), 1), _MOST_COLUMNS) if written.isdecimal() else 1


def _side(column: list[_Cell]) -> str:
    entries = [cell.text for cell in column if cell.element is not None and cell.element.tag == "td" and cell.text]
    return "right" if entries and all(map(_NUMBER.fullmatch, entries)) else "left"


def _widths(columns: list[list[_Cell]], flow: Flow) -> list[float]:
    """The columns' widths. No word is broken if that can be helped, and spare room goes to the columns that wrap."""
    size = TABLE_SIZE * flow.allowance
    least = [(max((longest_word(cell.text, True) for cell in own), default=0) + _PADDING) * size for own in columns]
    ideal = [(max((ems(cell.text, True) for cell in own), default=0) + _PADDING * 2) * size for own in columns]
    if sum(least) > flow.width:
        return [width * flow.width / sum(least) for width in least]
    share = min(1.0, (flow.width - sum(least)) / (sum(ideal) - sum(least)))
    return [low + (high - low) * share for low, high in zip(least, ideal, strict=True)]
