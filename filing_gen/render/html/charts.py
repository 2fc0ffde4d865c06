"""A chart as SVG, for the PDF and the review page."""

from markupsafe import Markup

from filing_gen.document import Chart
from filing_gen.render.layout.bar_layout import lay_out_bars
from filing_gen.render.layout.chart_layout import lay_out_chart
from filing_gen.render.prose.environment import Templates


def chart_markup(chart: Chart, width: float, templates: Templates) -> Markup:
    """The chart, drawn `width` points wide."""
    if chart.style == "lines":
        return templates.render("layout/chart.html", layout=lay_out_chart(chart, width))
    return templates.render("layout/bar_chart.html", layout=lay_out_bars(chart, width))
