"""What is on the pages. No HTML and no Excel."""

from .chart import Chart, Series, histogram, tornado
from .outline import Attachment, Block, Identity, Kind, Outline, Page, Prose, Section
from .redlined_text import RedlinedText, redlined_text
from .table import Cell, Column, Marked, Redline, Row, Table, cell_figures, cell_text, day_label, heading_row, total_row

__all__ = [
    "Attachment",
    "Block",
    "Cell",
    "Chart",
    "Column",
    "Identity",
    "Kind",
    "Marked",
    "Outline",
    "Page",
    "Prose",
    "Redline",
    "RedlinedText",
    "Row",
    "Section",
    "Series",
    "Table",
    "cell_figures",
    "cell_text",
    "day_label",
    "heading_row",
    "histogram",
    "redlined_text",
    "tornado",
    "total_row",
]
