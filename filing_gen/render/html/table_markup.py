"""A fitted table as HTML."""

from collections.abc import Iterator, Mapping, Sequence
from html import escape
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from filing_gen.document import Table
from filing_gen.render.layout.headings import heading_lines
from filing_gen.render.layout.inline import inline, part_code
from filing_gen.render.layout.metrics import ems, tie_last_term, tie_numerals, wrapped
from filing_gen.render.layout.table_columns import INDENT, PADDING, MeasuredColumn, is_plain
from filing_gen.render.layout.table_layout import FittedTable, Piece

from .table_lines import RowSetting, gap

_KEEP_TOGETHER_ROWS = 32
# A long table's last rows stay together, so that its last sheet is never nearly empty.
_CLOSING_ROWS = 8
# A sheet can end only between runs of drawn rows.
_RUN_IN_ONE_PIECE, _RUN_OF_LONG_TABLE = 24, 5
_LINE = " class=line"
# The classes of what is set flush left.
_INDENTS = {"text": 0.0, "text indented": INDENT}


class _Entry(NamedTuple):
    """A cell's text, ready to set.

    `style` is its classes, and `hang` the room at its right. Only what may be set within a line has a `width`.
    """

    text: str
    style: str
    width: float | None
    hang: float = 0.0


class _Box(NamedTuple):
    """A td or th, which runs from the one before it up to column `end`."""

    end: int
    attributes: str
    content: str


_Span = tuple[str, int, int] | None
"""A cell's text with its start and width in thousandths of an em, or None if it needs a box of its own."""
_Row = tuple[str, list[_Box]]
"""A row's classes and its boxes."""


def table_markup(fitted: FittedTable, rows: RowSetting = RowSetting.CELLS) -> str:
    """A fitted table as HTML: its title, its pieces and its notes."""
    table = fitted.opened.table
    notes = "".join(f'<p class="note">{inline(note)}</p>' for note in table.all_notes)
    parts = []
    for number, band in enumerate(fitted.bands):
        together = len(band) > 1 or len(band[0].rows) <= _KEEP_TOGETHER_ROWS
        classes = "table together panels" if len(band) > 1 else "table together" if together else "table"
        parts.append(f'<div class="{classes}">')
        if table.title:
            parts.append(f"<h3>{inline(table.title)}{' (continued)' if number else ''}</h3>")
        longest_run = _RUN_IN_ONE_PIECE if together else _RUN_OF_LONG_TABLE
        tables = [
            _PieceWriter(fitted, piece, rows).table(together, len(piece.rows) if len(band) > 1 else longest_run)
            for piece in band
        ]
        panel = f'<div class="panel" style="width:{sum(band[0].widths):.2f}pt">'
        parts += [f"{panel}{markup}</div>" for markup in tables] if len(band) > 1 else tables
        # Each sheet of a table in panels stands alone, as a manual page must, so each has the key to its marks.
        if number == len(fitted.bands) - 1 or len(band) > 1:
            parts.append(notes)
        parts.append("</div>")
    return "".join(parts)


class _PieceWriter:
    def __init__(self, fitted: FittedTable, piece: Piece, rows: RowSetting) -> None:
        self._fitted, self._piece, self._rows = fitted, piece, rows
        self._padding = fitted.padding
        self._edges = list(accumulate((width / fitted.font_size for width in piece.widths), initial=0.0))
        self._sides = [_side(fitted.measured[at]) for at in piece.columns]

    def table(self, together: bool, longest_run: int) -> str:
        """The piece as an HTML table.

        Nothing but a column has a style attribute, since WeasyPrint then shares styles between tables.
        """
        piece = self._piece
        closing = () if together else piece.rows[1 - _CLOSING_ROWS :]
        spans = zip(*map(self._spans_down, range(len(piece.columns))), strict=True)
        head = list(self._heading_rows())
        body = [self._row(at, across, at in closing) for at, across in zip(piece.rows, spans, strict=True)]
        if self._rows is RowSetting.DRAWN:
            body = list(self._in_runs(body, longest_run))
        # Neighboring columns that no row tells apart are one.
        ends = sorted({box.end for _, boxes in (*head, *body) for box in boxes})
        columns = "".join(f'<col style="width:{sum(piece.widths[a:b]):.2f}pt">' for a, b in pairwise([0, *ends]))
        reach = {end: count for count, end in enumerate(ends, 1)}
        close = " data-close" if self._padding < PADDING else ""
        return (
            f'<table data-size="{self._fitted.font_size:g}"{close}>{columns}'
            f"<thead>{''.join(_row_markup('th', *row, reach) for row in head)}</thead>"
            f"<tbody>{''.join(_row_markup('td', *row, reach) for row in body)}</tbody></table>"
        )

    def _in_runs(self, body: Sequence[_Row], longest: int) -> Iterator[_Row]:
        """The body with its plain rows in runs, each of which is one row of the HTML.

        That upsets the count of rows, so each of the others is told whether it is striped.
        """

        def kind(at: int) -> str | None:
            classes, boxes = body[at]
            return classes if classes in ("", "closing") and _is_one_line(boxes) else None

        for shared, group in groupby(range(len(body)), kind):
            rows = list(group)
            if shared is None:
                for at in rows:
                    classes, boxes = body[at]
                    boxes = [self._run(boxes[0].content, "rows")] if _is_one_line(boxes) else boxes
                    yield f"{classes} {'striped' if at % 2 else 'plain'}", boxes
                continue
            for start in range(0, len(rows), longest):
                lines = "\n".join(body[at][1][0].content for at in rows[start : start + longest])
                yield f"{shared} plain", [self._run(lines, "striped-rows" if rows[start] % 2 else "rows")]

    def _run(self, lines: str, kind: str) -> _Box:
        """A box that holds a run of lines, as render/pdf/rows.py reads it."""
        return _Box(
            len(self._sides), " class=run", f'<pre class="{kind}" data-inset="{self._padding / 2}">{lines}</pre>'
        )

    def _drawn_headings(self, texts: Sequence[str], *, bold: bool, at_foot: bool) -> _Box | None:
        """A row of headings as one box, or None if one of them needs its own.

        It has each heading's lines in turn, with a tab between headings, so that a wrapped one still reads as a phrase.
        """
        cells = []
        for place, (text, side) in enumerate(zip(texts, self._sides, strict=True)):
            room = self._edges[place + 1] - self._edges[place] - self._padding - _INDENTS.get(side, 0.0)
            spans = [self._span(place, line, side, ems(line, bold), 0.0) for line in wrapped(text, room, bold)]
            if None in spans:
                return None
            cells.append(spans)
        depth = max(map(len, cells))
        if depth == 1:
            return self._run(self._line([span for spans in cells for span in spans], 0), "headings")
        blocks = []
        for spans in cells:
            blank_lines = "\n" * (depth - len(spans)) if at_foot else ""
            blocks.append(blank_lines + "\n".join(self._line([span], 0) for span in spans))
        return self._run("\t".join(blocks), "headings")

    def _heading_rows(self) -> Iterator[_Row]:
        columns = [self._fitted.opened.table.columns[at] for at in self._piece.columns]
        for level in Table(columns, []).spanners():
            ends = accumulate(count for _, count in level)
            yield "", [_spanner(label, end) for (label, _), end in zip(level, ends, strict=True)]
        for style, texts in heading_lines(columns, tie_numerals, tie_last_term).items():
            bold, may_draw = style == "labels", self._rows is RowSetting.DRAWN and all(map(is_plain, texts))
            if may_draw and (drawn := self._drawn_headings(texts, bold=bold, at_foot=style != "formulas")):
                yield style, [drawn]
                continue
            entries = [
                _Entry(text, side, ems(text, bold) if is_plain(text) else None)
                for text, side in zip(texts, self._sides, strict=True)
            ]
            yield style, self._boxes(entries, [self._span(at, *entry) for at, entry in enumerate(entries)])

    def _row(self, at: int, spans: Sequence[_Span], closing: bool) -> _Row:
        opened = self._fitted.opened
        row = opened.table.rows[at]
        classes: str = "" if row.style == "body" else row.style
        if closing:
            classes = f"{classes} closing".lstrip()
        if row.style == "heading":
            return classes, [_Box(len(self._sides), "", inline(part_code(str(row.cells[0]))))]
        if len(spans) > 1 and None not in spans:
            return classes, [_Box(len(spans), _LINE, self._line(spans, 0))]
        return classes, self._boxes([self._entry(at, place) for place in range(len(spans))], spans)

    def _entry(self, at: int, place: int) -> _Entry:
        position, opened = self._piece.columns[place], self._fitted.opened
        column, is_struck = self._fitted.measured[position], opened.is_struck(opened.table.rows[at], position)
        side = self._sides[place]
        style, width = (f"{side} struck".lstrip(), None) if is_struck else (side, column.widths[at])
        return _Entry(column.texts[at] + column.marks[at], style, width, column.hangs[at])

    def _spans_down(self, place: int) -> list[_Span]:
        position, side, rows = self._piece.columns[place], self._sides[place], self._piece.rows
        if position in self._fitted.opened.struck:
            return [self._span(place, *self._entry(at, place)) for at in rows]
        own = self._fitted.measured[position]
        return [self._span(place, own.texts[at] + own.marks[at], side, own.widths[at], own.hangs[at]) for at in rows]

    def _span(self, place: int, text: str, style: str, width: float | None, hang: float) -> _Span:
        if width is None or self._rows is RowSetting.CELLS:
            return None
        flush_left = self._edges[place] + _INDENTS.get(style, 0.0)
        flush_right = self._edges[place + 1] - self._padding - hang - width
        if flush_right < flush_left:
            return None
        return text, round((flush_left if style else flush_right) * 1000), round(width * 1000)

    def _boxes(self, entries: Sequence[_Entry], spans: Sequence[_Span]) -> list[_Box]:
        boxes = []
        for shares, group in groupby(range(len(entries)), lambda at: spans[at] is not None):
            run = list(group)
            if shares and len(run) > 1:
                boxes.append(_Box(run[-1] + 1, _LINE, self._line(spans[run[0] : run[-1] + 1], run[0])))
            else:
                boxes += [_cell(entries[at], at + 1, self._padding) for at in run]
        return boxes

    def _line(self, spans: Sequence[_Span], first: int) -> str:
        line, reached = "", round(self._edges[first] * 1000)
        for text, start, width in filter(None, spans):
            if text:
                spaces, filled = gap(start - reached)
                line += spaces + text
                reached += filled + width
        return escape(line)


def _is_one_line(boxes: Sequence[_Box]) -> bool:
    return len(boxes) == 1 and boxes[0].attributes == _LINE


def _side(column: MeasuredColumn) -> str:
    return "" if column.numeric else "text indented" if column.indent else "text"


def _cell(entry: _Entry, end: int, padding: float) -> _Box:
    attributes = f' class="{entry.style}"' if entry.style else ""
    if entry.hang > 0.01:
        attributes += f' style="padding-right:{padding / 2 + entry.hang:.3f}em"'
    return _Box(end, attributes, inline(entry.text))


def _spanner(label: str, end: int) -> _Box:
    return _Box(end, ' class="spanner"', f"<div>{inline(tie_numerals(label))}</div>") if label else _Box(end, "", "")


def _row_markup(tag: str, classes: str, boxes: Sequence[_Box], reach: Mapping[int, int]) -> str:
    """One row of an HTML table. `reach` counts the table's columns up to each place where a box ends."""
    markup, reached = f'<tr class="{classes}">' if classes else "<tr>", 0
    for end, attributes, content in boxes:
        span, reached = reach[end] - reached, reach[end]
        colspan = f" colspan={span}" if span > 1 else ""
        markup += f"<{tag}{colspan}{attributes}>{content}</{tag}>"
    return markup + "</tr>"
