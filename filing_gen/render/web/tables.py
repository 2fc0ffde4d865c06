"""A table as true HTML: a caption, headings for its columns and rows, and a cell for each entry."""

from collections.abc import Iterator, Sequence
from html import escape

from filing_gen.document import Cell, Column, Marked, Row, Table
from filing_gen.document.table import SELECTED_MARK
from filing_gen.figures import Figure, Origin
from filing_gen.render.layout.headings import heading_lines
from filing_gen.render.layout.inline import inline, part_code
from filing_gen.render.layout.redlines import open_redlines
from filing_gen.render.prose.citations import with_marks

from .graph import Graph

_SHORT_TEXT = 24
_TALL_ROWS = 60


class TableWriter:
    """Writes one table for the review page.

    `twin` is the same table with the figures in its words marked, and `twin_notes` are all of its notes.
    """

    def __init__(self, table: Table, twin: Table, twin_notes: Sequence[str], graph: Graph) -> None:
        self._opened, self._graph = open_redlines(table), graph
        self._table = self._opened.table
        self._twin = self._table if twin is table else open_redlines(twin).table
        if (len(self._twin.rows), len(self._twin.columns)) != (len(self._table.rows), len(self._table.columns)):
            self._twin = self._table
        # Asked of the table as given, whose selections are in the order that the PDF lists them.
        notes = table.all_notes
        self._notes = [*map(with_marks, notes, twin_notes if len(twin_notes) == len(notes) else notes)]
        self._sides = ["" if self._table.is_numeric(at) else " class=text" for at in range(len(self._table.columns))]

    def markup(self, stand_in_note: str = "") -> str:
        """The table, with its notes below it."""
        title = inline(with_marks(self._table.title, self._twin.title))
        caption = f"<caption>{title}</caption>" if title else ""
        notes = "".join(f'<p class="note">{inline(note)}</p>' for note in (*self._notes, stand_in_note) if note)
        head, body = "".join(self._heading_rows()), "".join(self._body_rows())
        style = "table tall" if len(self._table.rows) > _TALL_ROWS else "table"
        return f'<div class="{style}"><table>{caption}<thead>{head}</thead><tbody>{body}</tbody></table>{notes}</div>'

    def _heading_rows(self) -> Iterator[str]:
        columns = [*map(_marked_column, self._table.columns, self._twin.columns)]
        spanners = self._table.spanners()
        for depth, level in enumerate(spanners):
            cells, at = [], 0
            for label, count in level:
                words = columns[at].under[depth - len(spanners)] if label else ""
                # One heading over several columns may be several figures that print alike.
                if any(column.under[depth - len(spanners)] != words for column in columns[at : at + count] if label):
                    words = with_marks(label, None)
                spanner = f"<th scope=col colspan={count} class=spanner><span>{inline(words)}</span>"
                cells.append(spanner if label else f"<td colspan={count}>")
                at += count
            yield f"<tr>{''.join(cells)}</tr>"
        for style, texts in heading_lines(columns).items():
            yield f"<tr class={style}>{''.join(map(_heading, texts, self._sides))}</tr>"

    def _body_rows(self) -> Iterator[str]:
        for at, (row, twin) in enumerate(zip(self._table.rows, self._twin.rows, strict=True)):
            if row.style == "heading":
                words = inline(part_code(with_marks(str(row.cells[0]), twin.cells[0])))
                if at:
                    yield "</tbody><tbody>"
                yield f"<tr class=heading><th scope=rowgroup colspan={len(row.cells)}>{words}</tr>"
            else:
                start = "<tr class=total>" if row.style == "total" else "<tr>"
                yield f"{start}{''.join(self._cells(row, twin))}</tr>\n"

    def _cells(self, row: Row, twin: Row) -> Iterator[str]:
        """A row's cells, without their end tags, which are optional and would be a tenth of a large page."""
        stub, struck = self._table.stub, self._opened.struck
        for at, cell in enumerate(row.cells):
            if cell is None or (isinstance(cell, str) and not cell):
                yield "<td>"
                continue
            content, style = self._content(cell, twin.cells[at], is_label=at < stub), self._sides[at]
            if isinstance(cell, str) and len(cell) > _SHORT_TEXT:
                style = ' class="text long"' if style else " class=long"
            if struck and self._opened.is_struck(row, at):
                content = f"<del>{content}</del>"
            yield f"<th scope=row{style}>{content}" if at < stub else f"<td{style}>{content}"

    def _content(self, cell: Cell, twin: Cell, *, is_label: bool) -> str:
        figure, mark = (cell.figure, cell.mark) if isinstance(cell, Marked) else (cell, "")
        if not isinstance(figure, Figure):
            text = with_marks(str(cell), twin)
            return inline(part_code(text) if is_label else text)
        if figure.origin is Origin.SELECTED and not self._table.explains_selections:
            mark += SELECTED_MARK
        # A single mark hangs beyond the column, so that the digits stay in line.
        after = f"<span class=mark>{escape(mark)}</span>" if len(mark) == 1 else escape(mark)
        return self._graph.link(figure) + after


def _marked_column(column: Column, twin: Column) -> Column:
    under = tuple(map(with_marks, column.under, twin.under if len(twin.under) == len(column.under) else column.under))
    return Column(with_marks(column.label, twin.label), under, column.number, with_marks(column.formula, twin.formula))


def _heading(text: str, attributes: str) -> str:
    return f"<th scope=col{attributes}>{inline(text)}" if text else f"<td{attributes}>"
