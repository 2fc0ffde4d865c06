"""A chart, drawn by Excel from cells."""

from collections.abc import Sequence
from math import ceil
from typing import Any

from filing_gen.document import Chart

from .book import Book
from .placement import CHART_ROWS, Address
from .sheets import ROW_HEIGHT

_TYPES = {"lines": "line", "bars": "column", "tornado": "bar"}
_POINTS_A_PIXEL = 0.75
_MOST_LABELS = 6
_MARKERS = ("circle", "square", "triangle", "diamond")


def draw_chart(book: Book, chart: Chart, points: Sequence[tuple[Address, Address]]) -> Any:
    """An Excel chart. `points` has the first and last cell of each series, whose labels are in the column before."""
    drawing = book.writer.add_chart({"type": _TYPES[chart.style]})
    for at, (series, (start, end), color) in enumerate(zip(chart.series, points, chart.colors(), strict=True)):
        top = end.row + 1 - len(chart.x_labels)
        marker = {"type": _MARKERS[at % len(_MARKERS)], "size": 4, "fill": {"color": color}, "border": {"color": color}}
        line = {
            "line": {"color": color, "width": 1.25, "dash_type": "dash" if series.fitted else "solid"},
            "marker": {"type": "none"} if series.fitted else marker,
        }
        bar = {"fill": {"color": color}, "gap": 40, "overlap": 100 if chart.style == "tornado" else 0}
        cells = {
            "name": series.label.lstrip("="),
            "categories": [start.sheet, top, start.column - 1, end.row, start.column - 1],
            "values": [start.sheet, top, start.column, end.row, end.column],
        }
        drawing.add_series(cells | (line if chart.style == "lines" else bar))
    first = chart.series[0].points[0]
    labels: dict[str, object] = {"name": chart.x_title, "label_position": "low"}
    values: dict[str, object] = {"name": chart.y_title, "num_format": first.format and first.format.excel(first.value)}
    if chart.style == "tornado":
        # In a bar chart, XlsxWriter's x is the axis of values.
        drawing.set_y_axis(labels | {"reverse": True})
        drawing.set_x_axis(values | {"crossing": 0.0 if chart.base is None else float(chart.base.value)})
    else:
        # A line's dates are thinned so as to lie flat. Every bar needs its label.
        every = ceil(len(chart.x_labels) / _MOST_LABELS)
        flat = {"interval_unit": every, "interval_tick": every}
        drawing.set_x_axis(labels | (flat if chart.style == "lines" else {"num_font": {"rotation": -45}}))
        drawing.set_y_axis(values | {"major_gridlines": {"visible": True, "line": {"color": "#D9D9D9"}}})
    drawing.set_title({"name": chart.title.lstrip("="), "name_font": {"size": 11}})
    drawing.set_legend({"position": "bottom" if len(chart.series) > 1 else "none"})
    drawing.set_size({"width": 580, "height": CHART_ROWS * ROW_HEIGHT / _POINTS_A_PIXEL})
    return drawing
