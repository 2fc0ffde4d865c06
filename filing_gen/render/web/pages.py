"""The body of each of the outline's pages, with its figures and references as links."""

import re
from collections.abc import Callable
from contextlib import suppress
from html import escape

from markupsafe import Markup

from filing_gen.document import Block, Chart, Outline, Page, Prose, Table
from filing_gen.figures import FilingError
from filing_gen.figures.citations import unmarked
from filing_gen.render.layout.bar_layout import lay_out_bars
from filing_gen.render.layout.chart_layout import lay_out_chart

from ..html.environment import Templates
from .assets import attached_sheets, with_own_files
from .graph import Graph
from .sentences import MarkedFiling, link_figures, with_marks
from .tables import TableWriter

# In points. A chart is drawn as on an upright sheet, and then scaled.
_CHART_WIDTH = 504.0
_TABLE_HERE = "<!--\0table {}-->"
_A_TABLE = re.compile(_TABLE_HERE.format(r"(\d+)"))


class PageBodies:
    """Every figure that it prints joins `graph`."""

    def __init__(self, outline: Outline, marked: MarkedFiling, templates: Templates, graph: Graph) -> None:
        self._outline, self._marked, self._templates, self._graph = outline, marked, templates, graph

    def body(self, page: Page) -> Markup:
        """What stands under the page's title."""
        if page.attachment:
            return self._templates.render("web/attachment.html", sheets=attached_sheets(page.attachment))
        twins = self._marked.outline.pages.get(page.key, page).blocks
        if [*map(type, twins)] != [*map(type, page.blocks)]:
            twins = page.blocks
        markup = "".join(self._block(page, block, twin) for block, twin in zip(page.blocks, twins, strict=True))
        markup = link_figures(markup, self._marked.citations, self._graph.link)
        return Markup(self._outline.resolve(markup, lambda words, key: f'<a href="#{key}">{escape(words)}</a>'))

    def subtitle(self, page: Page) -> Markup:
        """It may give a figure, such as a limit."""
        words = with_marks(page.subtitle, self._marked.outline.pages.get(page.key, page).subtitle)
        return Markup(link_figures(escape(words), self._marked.citations, self._graph.link))

    def table(self, table: Table) -> Markup:
        """One that is on none of the outline's pages."""
        return Markup(TableWriter(table, table, (), self._graph).markup())

    def _block(self, page: Page, block: Block, twin: Block) -> str:
        if isinstance(block, Table):
            return self._table(page, block, twin if isinstance(twin, Table) else block)
        if isinstance(block, Chart):
            return self._chart(block)
        return self._prose(page, block, twin if isinstance(twin, Prose) else block)

    def _table(self, page: Page, table: Table, twin: Table) -> str:
        # A table keeps its notes, so a real one must not first be asked for them while figures are marked.
        notes = table.all_notes
        if twin is not table:
            with self._marked.citations.marking():
                notes = twin.all_notes
        return TableWriter(table, twin, notes, self._graph).markup(self._outline.stand_in_note(page, table))

    def _chart(self, chart: Chart) -> str:
        if chart.style == "lines":
            drawing = self._templates.render("layout/chart.html", layout=lay_out_chart(chart, _CHART_WIDTH))
        else:
            drawing = self._templates.render("layout/bar_chart.html", layout=lay_out_bars(chart, _CHART_WIDTH))
        count = len(chart.x_labels)
        columns = [[*[None] * (count - len(series.points)), *series.points] for series in chart.series]
        rows = [*zip(chart.x_labels, *columns, strict=True)]
        points = Table([chart.x_title, *(series.label for series in chart.series)], rows)
        named = str(drawing).replace("<svg ", f'<svg role="img" aria-label="Chart: {escape(chart.title)}" ', 1)
        markup = self._templates.render("web/chart.html", drawing=Markup(named), points=self.table(points))
        return with_marks(str(markup), None)

    def _prose(self, page: Page, prose: Prose, twin: Prose) -> str:
        plain, tables = self._words(self._outline, prose)
        markup, twins = with_marks(plain, None), tables
        # Where the twin is worded differently, the figures that the template itself prints can still be marked.
        for outline, one in ((self._marked.outline, twin), (self._outline, prose)):
            with suppress(FilingError, ArithmeticError, ValueError), self._marked.citations.marking():
                marked, its_tables = self._words(outline, one)
                if unmarked(marked) == plain:
                    markup, twins = marked, its_tables
                    break
        markup = with_own_files(markup, self._templates.folders)
        return _A_TABLE.sub(lambda at: self._table(page, tables[int(at[1])], twins[int(at[1])]), markup)

    def _words(self, outline: Outline, prose: Prose) -> tuple[str, list[Table]]:
        """The prose with a comment in place of each table, and those tables."""
        tables: list[Table] = []

        def set_aside(table: Table) -> Markup:
            tables.append(table)
            return Markup(_TABLE_HERE.format(len(tables) - 1))

        tools = {"topic": _topic, "table": set_aside, "has_page": outline.pages.__contains__}
        return str(self._templates.render(prose.template, **{**outline.shared, **prose.context, **tools})), tables


def _topic(heading: str, caller: Callable[[], str]) -> Markup:
    return Markup('<section class="topic"><h2>{}</h2><div>{}</div></section>').format(heading, Markup(caller()))
