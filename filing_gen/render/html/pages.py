"""Each page of an outline as an HTML document of its own."""

import re
from collections.abc import Callable
from dataclasses import replace
from html import escape

from markupsafe import Markup

from filing_gen.document import Block, Chart, Outline, Page, Table
from filing_gen.document.table import STAND_IN_MARK
from filing_gen.render.layout.bar_layout import lay_out_bars
from filing_gen.render.layout.chart_layout import lay_out_chart
from filing_gen.render.layout.panels import height_of
from filing_gen.render.layout.table_layout import fit_table

from .environment import Templates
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
    """By default, tables are ordinary HTML with a box for every cell."""

    def __init__(self, outline: Outline, page: Page, templates: Templates, rows: RowSetting = RowSetting.CELLS) -> None:
        self._outline, self._page, self._templates, self._rows = outline, page, templates, rows
        self._width, self._height = LANDSCAPE if page.landscape else PORTRAIT
        self._indent = self._taken = 0.0

    def document(self) -> str:
        """The page, with its references as links."""
        body = Markup("")
        for block in self._page.blocks:
            if isinstance(block, Table) and block.panels > 1:
                self._taken = height_of(body, self._width)
            body += self._block(block)
        html = self._templates.render(
            "layout/page.html",
            page=self._page,
            number=self._outline.numbers.get(self._page.key, ""),
            body=Markup(self._outline.resolve(_SPACE_AT_END.sub("", body), self._link)),
        )
        if self._rows and has_own_style(html):
            return PageWriter(self._outline, self._page, self._templates).document()
        return str(html)

    def _block(self, block: Block) -> Markup:
        if isinstance(block, Table):
            return self._table(block)
        if isinstance(block, Chart) and block.style != "lines":
            return self._templates.render("layout/bar_chart.html", layout=lay_out_bars(block, self._width))
        if isinstance(block, Chart):
            return self._templates.render("layout/chart.html", layout=lay_out_chart(block, self._width))
        tools = {"topic": self._topic, "table": self._table, "has_page": self._outline.pages.__contains__}
        return self._templates.render(block.template, **{**self._outline.shared, **block.context, **tools})

    def _topic(self, heading: str, caller: Callable[[], str]) -> Markup:
        self._indent = SIDE_HEADING
        body = Markup(caller())
        self._indent = 0.0
        return Markup('<section class="topic"><h2><span>{}</span></h2>{}</section>').format(heading, body)

    def _table(self, table: Table) -> Markup:
        if note := self._outline.stand_in_note(self._page, table):
            title = table.title and f"{table.title}\u202f{STAND_IN_MARK}"
            table = replace(table, title=title, notes=(*table.notes, note))
        fitted = fit_table(table, self._width - self._indent, self._height, self._taken)
        if self._indent and not fitted.is_whole:
            wide = table_markup(fit_table(table, self._width, self._height), self._rows)
            return Markup(f'<div class="wide">{wide}</div>')
        return Markup(table_markup(fitted, self._rows))

    def _link(self, words: str, key: str) -> str:
        # A number stays with its word, but a title may wrap.
        style = "" if words.startswith("“") else ' class="short"'
        return f'<a href="{LINK_SCHEME}{key}"{style}>{escape(words)}</a>'
