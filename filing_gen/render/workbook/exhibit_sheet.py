"""An exhibit's tables, notes and charts on its sheet."""

from collections.abc import Sequence

from filing_gen.document import Chart, Column, Marked, Outline, cell_figures, cell_text
from filing_gen.document.table import SELECTED_MARK
from filing_gen.figures import Origin

from .placement import CHART_ROWS, TITLE_ROWS, PlacedSheet, PlacedTable
from .printing import is_wide, page_breaks, printed_width
from .sheets import Sheet, lines_needed
from .styles import INK

_NARROWEST, _WIDEST = 11, 48
_NOTE_WIDTH = 95
_WIDER_THAN_A_SCREEN = 230


def write_exhibit(sheet: Sheet, placed: PlacedSheet, outline: Outline) -> None:
    widths = _column_widths(placed.tables)
    sheet.head(outline.name(placed.page), outline.identity, landscape=is_wide(printed_width(widths)))
    for column, width in enumerate(widths):
        sheet.cells.set_column(column, column, width)
    for table in placed.tables:
        _write_header(sheet, table, widths)
        _write_rows(sheet, table, widths, outline)
    for row, chart in placed.charts:
        _write_chart(sheet, row, chart)
    # With several tables, the first one's headings would mislabel the others.
    if len(placed.tables) == 1 and placed.tables[0].top == TITLE_ROWS:
        only = placed.tables[0]
        sheet.cells.freeze_panes(only.first_row, 0)
        sheet.cells.repeat_rows(only.top, only.first_row - 1)
    else:
        sheet.cells.freeze_panes(TITLE_ROWS - 1, 1 if sum(widths) > _WIDER_THAN_A_SCREEN else 0)
        sheet.cells.set_h_pagebreaks(page_breaks(placed.blocks(), sheet.height_of, printed_width(widths)))


def _column_widths(tables: Sequence[PlacedTable]) -> list[float]:
    widths: dict[int, float] = {}
    for placed in tables:
        table = placed.opened.table
        for at, column in enumerate(table.columns):
            texts = [cell_text(row.cells[at]) for row in table.rows if row.style != "heading"]
            needed = max(map(len, [*texts, *column.label.split(), column.formula[:16]])) + 3
            widths[at] = max(widths.get(at, _NARROWEST), min(needed, _WIDEST))
    fitted = list(widths.values())
    while sum(fitted) < _NOTE_WIDTH - _NARROWEST:
        fitted.append(_NARROWEST)
    return fitted


def _heading(column: Column) -> str:
    return "\n".join(
        filter(None, ["" if column.number is None else f"({column.number})", column.label, column.formula])
    )


def _write_header(sheet: Sheet, placed: PlacedTable, widths: list[float]) -> None:
    table = placed.opened.table
    if table.title:
        sheet.text(placed.top, 0, table.title, "caption")
    for row, level in enumerate(table.spanners(), placed.top + bool(table.title)):
        first, lines = 0, 1
        for label, count in level:
            sheet.across(row, first, first + count - 1, label, "spanner")
            lines = max(lines, lines_needed(label, sum(widths[first : first + count])))
            first += count
        sheet.fit_row(row, lines)
    headings = [_heading(column) for column in table.columns]
    for at, heading in enumerate(headings):
        sheet.text(placed.first_row - 1, at, heading, "header", "right" * table.is_numeric(at))
    sheet.fit_row(placed.first_row - 1, max(lines_needed(h, w - 1) for h, w in zip(headings, widths, strict=False)))


def _write_rows(sheet: Sheet, placed: PlacedTable, widths: list[float], outline: Outline) -> None:
    table = placed.opened.table
    numeric = [table.is_numeric(at) for at in range(len(table.columns))]
    for number, row in enumerate(table.rows, placed.first_row):
        if row.style == "heading":
            sheet.text(number, 0, cell_text(row.cells[0]), "heading")
            continue
        lines, total = 1, "total" * (row.style == "total")
        for at, cell in enumerate(row.cells):
            if cell is None and not total:
                continue
            styles = (total, "struck" * placed.opened.is_struck(row, at))
            if figures := cell_figures(cell):
                selected = figures[0].origin is Origin.SELECTED and not table.explains_selections
                mark = (cell.mark if isinstance(cell, Marked) else "") + SELECTED_MARK * selected
                sheet.figure(number, at, figures[0], *styles, mark=mark)
            elif cell:
                text = outline.resolve(cell_text(cell))
                sheet.text(number, at, text, *styles, "right" * numeric[at], "wrap")
                lines = max(lines, lines_needed(text, widths[at]))
            elif total:
                sheet.cells.write_blank(number, at, None, sheet.styles("total"))
        sheet.fit_row(number, lines)
    last = next((at for at in range(len(widths)) if sum(widths[: at + 1]) >= _NOTE_WIDTH), len(widths) - 1)
    for number, note in enumerate(table.all_notes, placed.first_row + len(table.rows)):
        text = outline.resolve(note)
        sheet.across(number, 0, last, text, "note")
        sheet.fit_row(number, lines_needed(text, sum(widths[: last + 1]) * 1.15))


def _write_chart(sheet: Sheet, row: int, chart: Chart) -> None:
    drawing = sheet.book.add_chart({"type": "line"})
    for series in chart.series:
        skipped = len(chart.x_labels) - len(series.points)
        start, end = sheet.formulas.block(
            series.points, chart.x_labels[skipped:], blank_labels=chart.x_labels[:skipped]
        )
        drawing.add_series(
            {
                "name": series.label.lstrip("="),
                "categories": [start.sheet, start.row - skipped, 0, end.row, 0],
                "values": [start.sheet, start.row - skipped, start.column, end.row, end.column],
                "line": {"color": INK, "width": 1.25, "dash_type": "dash" if series.fitted else "solid"},
                "marker": {"type": "none" if series.fitted else "automatic", "size": 4},
            }
        )
    first = chart.series[0].points[0]
    drawing.set_title({"name": chart.title.lstrip("="), "name_font": {"size": 11}})
    drawing.set_x_axis({"name": chart.x_title, "num_font": {"rotation": -45}})
    drawing.set_y_axis({"name": chart.y_title, "num_format": first.format.excel(first.value) if first.format else None})
    drawing.set_legend({"position": "bottom"})
    drawing.set_size({"width": 620, "height": CHART_ROWS * 20})
    sheet.cells.insert_chart(row, 0, drawing)
