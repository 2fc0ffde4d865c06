"""Each page of an outline as an HTML document of its own."""

import re
from html import escape

from markupsafe import Markup

from filing_gen.document import Chart, Outline, Page, Table
from filing_gen.render.layout.panels import height_of
from filing_gen.render.layout.table_layout import FittedTable, fit_table
from filing_gen.render.prose.environment import Templates
from filing_gen.render.prose.pages import PreparedBlock, prepare_page
from filing_gen.render.prose.passages import Part, Passage, PlacedTable, Topic

from .charts import chart_markup
from .table_lines import RowSetting, has_own_style
from .table_markup import table_markup

LINK_SCHEME = "page:"
# The text area of a letter-size page and the side headings' column, in points, as layout/style.css sets them.
PORTRAIT = (504.0, 664.0)
LANDSCAPE = (684.0, 484.0)
SIDE_HEADING = 108.0
# WeasyPrint breaks a last line too early if it fits without this space, and not with it.
_SPACE_AT_END = re.compile(r"(?<![ \n])[ \n]+(?=</(p|li|dd)>)")


class PageWriter:
    """Draws a page as HTML for the PDF. By default, tables are ordinary HTML with a box for every cell."""

    def __init__(self, outline: Outline, page: Page, templates: Templates, rows: RowSetting = RowSetting.CELLS) -> None:
        self._outline, self._page, self._templates, self._rows = outline, page, templates, rows
        self._width, self._height = LANDSCAPE if page.landscape else PORTRAIT
        # How much of the sheet stands above a table in panels.
        self._taken = 0.0

    def document(self) -> str:
        """The page, with its references as links."""
        body = ""
        for block in prepare_page(self._outline, self._page, self._templates).blocks:
            if isinstance(block, PlacedTable) and block.table.panels > 1:
                self._taken = height_of(body, self._width)
            body += self._draw(block)
        html = self._templates.render(
            "layout/page.html",
            page=self._page,
            number=self._outline.numbers.get(self._page.key, ""),
            body=Markup(self._outline.resolve(_SPACE_AT_END.sub("", body), self._link)),
        )
        if self._rows and has_own_style(html):
            return PageWriter(self._outline, self._page, self._templates).document()
        return str(html)

    def _draw(self, part: PreparedBlock | Part, indent: float = 0.0) -> str:
        match part:
            case str():
                return part
            case Passage():
                return "".join(map(self._draw, part.parts()))
            case Topic():
                body = "".join(self._draw(within, SIDE_HEADING) for within in part.parts)
                return f'<section class="topic"><h2><span>{part.heading}</span></h2>{body}</section>'
            case PlacedTable():
                return self._table(part.on_paper(), indent)
            case Chart():
                return str(chart_markup(part, self._width, self._templates))

    def _table(self, table: Table, indent: float) -> str:
        """A table as HTML. One that does not fit beside its side heading takes the page's whole width."""
        fitted = fit_table(table, self._width - indent, self._height, self._taken)
        if indent and not fitted.is_whole:
            wide = self._markup(fit_table(table, self._width, self._height))
            return f'<div class="wide">{wide}</div>'
        return self._markup(fitted)

    def _markup(self, fitted: FittedTable) -> str:
        return table_markup(fitted, self._rows)

    def _link(self, words: str, key: str) -> str:
        # A number stays with its word, but a title may wrap.
        style = "" if words.startswith("“") else ' class="short"'
        return f'<a href="{LINK_SCHEME}{key}"{style}>{escape(words)}</a>'


class PageTrial(PageWriter):
    """Does all that could refuse a page, but spares the markup of its tables. Their words keep their references."""

    def _markup(self, fitted: FittedTable) -> str:
        table = fitted.opened.table
        headings = [words for column in table.columns for words in (column.label, *column.under, column.formula)]
        cells = [cell for row in table.rows for cell in row.cells if isinstance(cell, str)]
        return escape("\n".join([table.title, *headings, *cells, *table.all_notes]))
