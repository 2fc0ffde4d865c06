"""A table as Word's own, fitted as the PDF's is."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from filing_gen.document import Table
from filing_gen.render.layout.headings import heading_lines
from filing_gen.render.layout.inline import as_set, part_code
from filing_gen.render.layout.metrics import ems, tie_numerals
from filing_gen.render.layout.table_layout import PANEL_GAP, FittedTable, Piece, fit_table

from .flow import Flow, FlowItem
from .links import Links
from .markup import Look, aligned, border, grid, grid_cell, grid_row, paragraph, run, twips
from .package import Package
from .styles import FIGURE_OVERHANG, INK, ROW_HEIGHT, RULE, TABLE_SIZE, TIGHT_ROW_HEIGHT
from .tracking import Change, side_by_side

_KEEP_TOGETHER_ROWS = 32
# A long table's first and last rows stay together, so that no sheet has only one or two.
_OPENING_ROWS, _CLOSING_ROWS = 2, 6
_ABOVE_TOTAL, _BELOW_HEADINGS = border("top", 0.4, RULE), border("bottom", 0.5, INK)
_BETWEEN_PANELS = border("left", 0.4, RULE)
_STRUCK = Look(struck=True, color="555555")
_UNSTRIPED = '<w:shd w:val="clear" w:color="auto" w:fill="FFFFFF"/>'
_AT_FOOT = '<w:vAlign w:val="bottom"/>'
_HEADING_STYLES = {"numbers": "Formula", "labels": "Heading", "formulas": "Formula"}


class _Column(NamedTuple):
    """One of Word's columns. `gap` parts it from the panel before, and is within its width."""

    position: int
    width: float
    gap: float


def write_table(flow: Flow, table: Table, links: Links, package: Package, *, tracked: bool) -> None:
    """Write an exhibit's table.

    With `tracked`, a redline is a tracked change in one cell. Otherwise it has two columns, as in the PDF.
    """
    shown, changes = side_by_side(table) if tracked else (table, {})
    fitted = fit_table(shown, flow.width / flow.allowance, flow.sheet_height, flow.height)
    if len(fitted.bands[0]) > 1 and _wraps(fitted):
        # Panels share their rows here, so a line that wraps in one would leave a hole in the others.
        fitted = fit_table(replace(shown, panels=1), flow.width / flow.allowance, flow.sheet_height)
    revised = {position for _, position in changes if table.is_numeric(position)}
    measured = [
        replace(column, numeric=True, indent=0.0, hangs=[0.0] * len(table.rows)) if at in revised else column
        for at, column in enumerate(fitted.measured)
    ]
    fitted = replace(fitted, measured=measured)
    if not table.title:
        flow.keep_last()
    for number, band in enumerate(fitted.bands):
        if table.title:
            caption = f"{table.title} (continued)" if number else table.title
            flow.paragraph("Caption", links.runs(caption), table.title)
        # Each sheet of a table in panels stands alone, as a manual page must, so each has the key to its marks.
        notes = table.all_notes if number == len(fitted.bands) - 1 or len(band) > 1 else ()
        writer = _BandWriter(fitted, band, flow.allowance, links, package, changes)
        flow.add(writer.block(has_notes=bool(notes)))
        for at, note in enumerate(notes, 1):
            flow.paragraph("TableNote", links.runs(note), note, keep=at < len(notes))
        flow.end_table()


def _wraps(fitted: FittedTable) -> bool:
    piece = fitted.bands[0][0]
    return any(
        fitted.measured[at].ideal - 1 > room / fitted.font_size
        for at, room in zip(piece.columns, piece.widths, strict=True)
    )


def _columns(piece: Piece, allowance: float, gap: float) -> list[_Column]:
    """A panel's columns, with `gap` before the first."""
    first, *rest = (_Column(at, width * allowance, 0.0) for at, width in zip(piece.columns, piece.widths, strict=True))
    return [_Column(first.position, first.width + gap, gap), *rest]


def _spanned(labels: Sequence[tuple[str, int]], panel: Sequence[_Column]) -> Iterator[tuple[str, Sequence[_Column]]]:
    """Each label, given with the number of columns that it covers, with those columns."""
    start = 0
    for label, count in labels:
        yield label, panel[start : start + count]
        start += count


class _BandWriter:
    """Writes pieces that stand side by side, as one table in Word."""

    def __init__(
        self,
        fitted: FittedTable,
        band: Sequence[Piece],
        allowance: float,
        links: Links,
        package: Package,
        changes: dict[tuple[int, int], Change],
    ) -> None:
        self._fitted, self._table, self._band = fitted, fitted.opened.table, band
        self._links, self._package, self._changes = links, package, changes
        self._size = fitted.font_size * allowance
        self._suffix = "Small" if fitted.font_size < TABLE_SIZE else ""
        self._length = max(len(piece.rows) for piece in band)
        self._is_together = len(band) > 1 or self._length <= _KEEP_TOGETHER_ROWS
        self._frames: dict[tuple[_Column, float, bool, bool], list[str]] = {}
        self._panels = [_columns(piece, allowance, PANEL_GAP if number else 0.0) for number, piece in enumerate(band)]

    def block(self, *, has_notes: bool) -> FlowItem:
        """The table, with its height as it is and as it is set tight."""
        body, rest = (lines * self._fitted.font_size for lines in self._lines())
        heights = body * ROW_HEIGHT + rest, body * TIGHT_ROW_HEIGHT + rest
        return FlowItem(self._markup(has_notes), *heights, keeps=has_notes, may_split=not self._is_together)

    def _markup(self, has_notes: bool) -> str:
        rows = list(self._heading_rows())
        for line in range(self._length):
            keep = self._keeps(line) if line < self._length - 1 else has_notes
            pieces = zip(self._band, self._panels, strict=True)
            rows.append(grid_row(cell for piece, panel in pieces for cell in self._cells(piece, panel, line, keep)))
        padding = f'w:w="{twips(self._fitted.padding * self._fitted.font_size / 2)}" w:type="dxa"'
        margins = f"<w:tblCellMar><w:left {padding}/><w:right {padding}/></w:tblCellMar>"
        return grid("ExhibitTable", [column.width for panel in self._panels for column in panel], rows, margins)

    def _lines(self) -> tuple[float, float]:
        """About how many lines the table's body has, and the height of its headings in ems."""
        piece, columns = self._band[0], self._table.columns
        rooms = {
            at: width / self._fitted.font_size - 0.5 for at, width in zip(piece.columns, piece.widths, strict=True)
        }
        texts = {at: self._fitted.measured[at].texts for at in rooms if not self._fitted.measured[at].numeric}

        def lines(cells: Iterator[tuple[str, float]]) -> int:
            return max((math.ceil(ems(as_set(text)) * 1.08 / room) for text, room in cells), default=0)

        body: float = sum(max(1, lines((own[row], rooms[at]) for at, own in texts.items())) for row in piece.rows)
        body += sum(0.4 for row in piece.rows if self._table.rows[row].style == "heading")
        head = lines((columns[at].label, room * 0.8) for at, room in rooms.items())
        head += lines((columns[at].formula, room * 0.9) for at, room in rooms.items())
        head += len(self._table.spanners())
        if any(columns[at].number is not None for at in rooms):
            head += 1
        return body, head * 1.25 + 0.7

    def _keeps(self, line: int) -> bool:
        """Whether a row stays with the next."""
        if self._is_together:
            return True
        this, following = (self._table.rows[at].style for at in self._band[0].rows[line : line + 2])
        at_an_end = line < _OPENING_ROWS or line >= self._length - _CLOSING_ROWS
        return at_an_end or this == "heading" or following == "total"

    def _heading_rows(self) -> Iterator[str]:
        columns = [self._table.columns[at] for at in self._band[0].columns]
        lines = heading_lines(columns, tie_numerals)
        levels = [("Spanner", level) for level in Table(columns, []).spanners() if any(label for label, _ in level)]
        levels += [(_HEADING_STYLES[name], [(text, 1) for text in texts]) for name, texts in lines.items()]
        for number, (style, labels) in enumerate(levels, 1):
            is_last = number == len(levels)
            above, below = (50 if number == 1 else 0), (40 if is_last else 0)
            spacing = f'<w:spacing w:before="{above}" w:after="{below}"/>' if above or below else ""
            # Formulas hang from the labels, and everything else stands on the line below it.
            placing = _UNSTRIPED if is_last and "formulas" in lines else _UNSTRIPED + _AT_FOOT
            cells = [
                self._cell(under, self._heading(label, style, under[0], spacing), below=is_last, then=placing)
                for panel in self._panels
                for label, under in _spanned(labels, panel)
            ]
            yield grid_row(cells, repeats=True)

    def _heading(self, label: str, style: str, first: _Column, spacing: str) -> str:
        """The paragraph of a heading that starts over the column `first`."""
        if style == "Spanner":
            label, side = tie_numerals(label), ""
        else:
            side = self._side(first)
        name = f"Table{style if label else 'Heading'}{self._suffix}"
        return paragraph(name, self._links.runs(label), spacing + side, keep=True)

    def _side(self, column: _Column) -> str:
        if self._fitted.measured[column.position].numeric:
            return f'<w:ind w:left="{twips(-FIGURE_OVERHANG)}"/>{aligned("right")}'
        return self._indent(column)

    def _indent(self, column: _Column) -> str:
        left = column.gap + self._fitted.measured[column.position].indent * self._size
        return f'<w:ind w:left="{twips(left)}"/>' if left else ""

    def _cells(self, piece: Piece, panel: Sequence[_Column], line: int, keep: bool) -> Iterator[str]:
        if line >= len(piece.rows):
            yield from (self._cell([column], paragraph(f"TableText{self._suffix}", keep=keep)) for column in panel)
            return
        at = piece.rows[line]
        row = self._table.rows[at]
        if row.style == "heading":
            runs, indent = self._links.runs(part_code(str(row.cells[0]))), self._indent(panel[0])
            content = paragraph(f"TableSubheading{self._suffix}", runs, indent, keep=keep)
            yield self._cell(panel, content, then=_UNSTRIPED)
            return
        is_total = row.style == "total"
        look = Look(bold=is_total)
        for column in panel:
            own = self._fitted.measured[column.position]
            if change := self._changes.get((at, column.position)):
                runs = change.runs(self._package, look)
            elif self._fitted.opened.is_struck(row, column.position):
                runs = run(own.texts[at] + own.marks[at], _STRUCK)
            else:
                runs = self._links.runs(own.texts[at] + own.marks[at], look)
            before, after = self._frame(column, own.hangs[at], is_total, keep)
            yield before + runs + after

    def _frame(self, column: _Column, hang: float, is_total: bool, keep: bool) -> list[str]:
        """What stands before and after a cell's runs, which is the same for most of a column."""
        key = column, hang, is_total, keep
        if key not in self._frames:
            style, indent = "Text", self._indent(column)
            if self._fitted.measured[column.position].numeric:
                room = twips(hang * self._size)
                style = "Figure"
                indent = f'<w:ind w:left="{twips(-FIGURE_OVERHANG)}" w:right="{room}"/>' if room else ""
            content = paragraph(f"Table{style}{self._suffix}", "\0", indent, keep=keep)
            self._frames[key] = self._cell([column], content, above=is_total).split("\0")
        return self._frames[key]

    def _cell(
        self, columns: Sequence[_Column], content: str, *, above: bool = False, below: bool = False, then: str = ""
    ) -> str:
        rules = _ABOVE_TOTAL if above else ""
        if columns[0].gap:
            rules += _BETWEEN_PANELS
        if below:
            rules += _BELOW_HEADINGS
        borders = f"<w:tcBorders>{rules}</w:tcBorders>" if rules else ""
        width = sum(twips(column.width) for column in columns) / 20
        return grid_cell(width, content, len(columns), borders + then)
