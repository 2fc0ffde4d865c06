"""The body of each of the outline's pages, with its figures and references as links."""

from html import escape

from markupsafe import Markup

from filing_gen.document import Chart, Outline, Page, Table
from filing_gen.render.html.charts import chart_markup
from filing_gen.render.prose.citations import MarkedFiling, with_citations, with_marks
from filing_gen.render.prose.environment import Templates
from filing_gen.render.prose.pages import PreparedBlock, prepare_page
from filing_gen.render.prose.passages import Part, Passage, PlacedTable, Topic

from .assets import attached_sheets, with_own_files
from .graph import Graph
from .sentences import link_figures
from .tables import TableWriter

# In points. A chart is drawn as on an upright sheet, and then scaled.
_CHART_WIDTH = 504.0


class PageBodies:
    """Draws pages for the review page. Every figure that it prints joins `graph`."""

    def __init__(self, outline: Outline, marked: MarkedFiling, templates: Templates, graph: Graph) -> None:
        self._outline, self._marked, self._templates, self._graph = outline, marked, templates, graph

    def body(self, page: Page) -> Markup:
        """What stands under the page's title."""
        if page.attachment:
            return self._templates.render("web/attachment.html", sheets=attached_sheets(page.attachment))
        prepared = prepare_page(self._outline, page, self._templates)
        markup = "".join(map(self._draw, with_citations(prepared, self._marked, self._templates).blocks))
        markup = link_figures(markup, self._marked.citations, self._graph.link)
        return Markup(self._outline.resolve(markup, lambda words, key: f'<a href="#{key}">{escape(words)}</a>'))

    def subtitle(self, page: Page) -> Markup:
        """The page's subtitle, which may give a figure such as a limit."""
        words = with_marks(page.subtitle, self._marked.twin(page).subtitle)
        return Markup(link_figures(escape(words), self._marked.citations, self._graph.link))

    def table(self, table: Table) -> Markup:
        """A table that is on none of the outline's pages."""
        return Markup(TableWriter(table, table, (), self._graph).markup())

    def _draw(self, part: PreparedBlock | Part) -> str:
        match part:
            case str():
                return part
            case Passage():
                return with_own_files("".join(map(self._draw, part.parts())), self._templates.folders)
            case Topic():
                body = "".join(map(self._draw, part.parts))
                return f'<section class="topic"><h2>{part.heading}</h2><div>{body}</div></section>'
            case PlacedTable():
                return self._table(part)
            case Chart():
                return self._chart(part)

    def _table(self, placed: PlacedTable) -> str:
        table, twin = placed.table, placed.cited or placed.table
        # A table keeps its notes, so a real one must not first be asked for them while figures are marked.
        notes = table.all_notes
        if twin is not table:
            with self._marked.citations.marking():
                notes = twin.all_notes
        if placed.stand_in_note:
            table, twin = table.with_stand_in_mark(), twin.with_stand_in_mark()
        return TableWriter(table, twin, notes, self._graph).markup(placed.stand_in_note)

    def _chart(self, chart: Chart) -> str:
        drawing = chart_markup(chart, _CHART_WIDTH, self._templates)
        count = len(chart.x_labels)
        columns = [[*[None] * (count - len(series.points)), *series.points] for series in chart.series]
        rows = [*zip(chart.x_labels, *columns, strict=True)]
        points = Table([chart.x_title, *(series.label for series in chart.series)], rows)
        named = str(drawing).replace("<svg ", f'<svg role="img" aria-label="Chart: {escape(chart.title)}" ', 1)
        markup = self._templates.render("web/chart.html", drawing=Markup(named), points=self.table(points))
        return with_marks(str(markup), None)
