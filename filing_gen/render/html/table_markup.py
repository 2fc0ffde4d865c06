"""A fitted table as HTML."""

from collections.abc import Iterator
from html import escape

from filing_gen.document import Table

from .table_columns import PADDING
from .table_layout import FittedTable, Piece

_KEEP_TOGETHER_ROWS = 32


def table_markup(fitted: FittedTable) -> str:
    table = fitted.opened.table
    parts = []
    for number, band in enumerate(fitted.bands):
        together = len(band) > 1 or len(band[0].rows) <= _KEEP_TOGETHER_ROWS
        parts.append(f'<div class="table{" together" * together}{" panels" * (len(band) > 1)}">')
        if table.title:
            parts.append(f"<h3>{escape(table.title)}{' (continued)' * bool(number)}</h3>")
        parts += [_piece(fitted, piece) for piece in band]
        # Each sheet of a table in panels stands alone, as a manual page must, so each has the key to its marks.
        if number == len(fitted.bands) - 1 or len(band) > 1:
            parts += [f'<p class="note">{escape(note)}</p>' for note in table.all_notes]
        parts.append("</div>")
    return "".join(parts)


def _piece(fitted: FittedTable, piece: Piece) -> str:
    widths = "".join(f'<col style="width:{width:.2f}pt">' for width in piece.widths)
    return (
        f'<table style="width:{sum(piece.widths):.2f}pt;font-size:{fitted.font_size}pt">{widths}'
        f"<thead>{''.join(_heading_rows(fitted, piece))}</thead>"
        f"<tbody>{''.join(_row(fitted, piece, at) for at in piece.rows)}</tbody></table>"
    )


def _heading_rows(fitted: FittedTable, piece: Piece) -> Iterator[str]:
    columns = [fitted.opened.table.columns[at] for at in piece.columns]
    sides = ["" if fitted.measured[at].numeric else ' class="text"' for at in piece.columns]
    for level in Table(columns, []).spanners():
        cells = (
            f'<th colspan="{count}" class="spanner"><div>{escape(label)}</div></th>'
            if label
            else f'<th colspan="{count}"></th>'
            for label, count in level
        )
        yield f"<tr>{''.join(cells)}</tr>"
    for style, texts in (
        ("numbers", ["" if column.number is None else f"({column.number})" for column in columns]),
        ("labels", [column.label for column in columns]),
        ("formulas", [column.formula for column in columns]),
    ):
        if any(texts):
            cells = (f"<th{side}>{escape(text)}</th>" for side, text in zip(sides, texts, strict=True))
            yield f'<tr class="{style}">{"".join(cells)}</tr>'


def _row(fitted: FittedTable, piece: Piece, at: int) -> str:
    row = fitted.opened.table.rows[at]
    if row.style == "heading":
        return f'<tr class="heading"><td colspan="{len(piece.columns)}">{escape(str(row.cells[0]))}</td></tr>'
    cells = []
    for position in piece.columns:
        column = fitted.measured[position]
        style = "struck" if fitted.opened.is_struck(row, position) else "" if column.numeric else "text"
        attributes = f' class="{style}"' if style else ""
        if column.hangs[at] > 0.01:
            attributes += f' style="padding-right:{PADDING / 2 + column.hangs[at]:.3f}em"'
        cells.append(f"<td{attributes}>{escape(column.texts[at] + column.marks[at])}</td>")
    opening = '<tr class="total">' if row.style == "total" else "<tr>"
    return f"{opening}{''.join(cells)}</tr>"
