"""A chart as Word's own, with its data in a workbook inside it, and the PDF's scale, colors, dashes and markers.

Every flag is written out, since programs disagree on what a missing one means.
"""

import io
import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from decimal import Decimal

import xlsxwriter
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.oxml.ns import nsdecls
from xlsxwriter.utility import xl_col_to_name

from filing_gen.document import Chart, Series
from filing_gen.figures import Figure, Format, round_decimal
from filing_gen.figures.formats import MINUS
from filing_gen.render.layout.bar_layout import lay_out_bars
from filing_gen.render.layout.chart_layout import FONT_SIZE, Trace, axis, lay_out_chart
from filing_gen.render.layout.metrics import ems

from .flow import Flow
from .markup import escaped, run
from .package import Package
from .pictures import drawing

_DASHES = {"": "solid", "5 3": "dash", "1.5 2": "sysDot", "7 2 1.5 2": "lgDashDot"}
_MARKERS = {"": "none", "dot": "circle", "ring": "circle", "square": "square"}
_GRID, _AXIS = "#d9dee5", "#555555"
_LABELS, _VALUES = 1, 2
_LEGEND_HEIGHT = 20.0
_WIDEST_BAR = 60.0
_MOST_PLACES = 8


def write_chart(flow: Flow, chart: Chart, package: Package, *, font: str) -> None:
    """Write a chart under its title."""
    if chart.style == "lines":
        layout = lay_out_chart(chart, flow.width)
        height, plot = layout.height, _lines(chart, layout.traces)
    else:
        height, plot = lay_out_bars(chart, flow.width).height, _bars(chart, flow.width)
        if chart.style == "tornado":
            height += _LEGEND_HEIGHT
    height = min(height, flow.sheet_height - 60)
    legend = f"<c:legend>{_flags(legendPos='t', overlay=0)}</c:legend>" if len(chart.series) > 1 else ""
    face = f'<a:latin typeface="{escaped(font)}"/>' if font else ""
    space = (
        f"<c:chartSpace {nsdecls('c', 'a', 'r')}>{_flags(roundedCorners=0)}<c:chart>{_flags(autoTitleDeleted=1)}"
        f"<c:plotArea><c:layout/>{plot}{_axes(chart, flow.width)}<c:spPr><a:noFill/></c:spPr></c:plotArea>{legend}"
        f"{_flags(plotVisOnly=1, dispBlanksAs='gap')}</c:chart><c:spPr><a:noFill/><a:ln><a:noFill/></a:ln></c:spPr>"
        f'<c:txPr><a:bodyPr/><a:p><a:pPr><a:defRPr sz="{FONT_SIZE * 100:.0f}">{_fill("#333333")}{face}</a:defRPr>'
        f'</a:pPr></a:p></c:txPr><c:externalData r:id="rId1">{_flags(autoUpdate=0)}</c:externalData></c:chartSpace>'
    )
    part = package.part("charts/chart#.xml", CONTENT_TYPE.DML_CHART, space)
    data = package.part("embeddings/chart#.xlsx", CONTENT_TYPE.SML_SHEET, _workbook(chart))
    part.load_rel(RELATIONSHIP_TYPE.PACKAGE, data, "rId1")
    graphic = f'<c:chart r:id="{package.main.relate_to(part, RELATIONSHIP_TYPE.CHART)}"/>'
    description = f"Chart: {chart.title}. It shows {', '.join(series.label for series in chart.series)}."
    flow.paragraph("Caption", run(chart.title), chart.title)
    flow.paragraph("Picture", drawing(package, "chart", graphic, (flow.width, height), description), extra=height - 10)


def _lines(chart: Chart, traces: Sequence[Trace]) -> str:
    drawn = []
    for at, trace in enumerate(traces):
        inside = _fill("#ffffff" if trace.marker == "ring" else trace.color)
        shape = f"{_flags(size=4)}<c:spPr>{inside}{_stroke(trace.color, 0.75)}</c:spPr>" if trace.marker else ""
        marker = f"<c:marker>{_flags(symbol=_MARKERS[trace.marker])}{shape}</c:marker>"
        line = _stroke(trace.color, 1.2, _DASHES.get(trace.dashes, "dash"))
        drawn.append(_series(chart, at, f"<c:spPr>{line}</c:spPr>{marker}", _flags(smooth=0)))
    start, end = _flags(grouping="standard", varyColors=0), _flags(marker=1, axId=_LABELS) + _flags(axId=_VALUES)
    return f"<c:lineChart>{start}{''.join(drawn)}{end}</c:lineChart>"


def _bars(chart: Chart, width: float) -> str:
    drawn, is_lying = [], chart.style == "tornado"
    room = width * 0.9 / max(len(chart.x_labels) * len(chart.series), 1)
    shown = _flags(dLblPos="outEnd", showLegendKey=0, showVal=1, showCatName=0, showSerName=0, showPercent=0)
    for at, (series, color) in enumerate(zip(chart.series, chart.colors(), strict=True)):
        has_room = is_lying or all(ems(str(figure)) * FONT_SIZE <= room for figure in series.points)
        labels = ""
        if has_room:
            labels = f"<c:dLbls>{_number_format(_code(series))}{shown}{_flags(showBubbleSize=0)}</c:dLbls>"
        drawn.append(_series(chart, at, f"<c:spPr>{_fill(color)}</c:spPr>{_flags(invertIfNegative=0)}{labels}"))
    start = _flags(barDir="bar" if is_lying else "col", grouping="clustered", varyColors=0)
    gap = 60 if is_lying else min(max(round((room / _WIDEST_BAR - 1) * 100), 20), 500)
    end = _flags(gapWidth=gap, axId=_LABELS) + _flags(axId=_VALUES)
    return f"<c:barChart>{start}{''.join(drawn)}{end}</c:barChart>"


def _series(chart: Chart, at: int, look: str, then: str = "") -> str:
    series, column, count = chart.series[at], xl_col_to_name(at + 1), len(chart.x_labels)
    values = _points([f"{_plotted(chart, figure):f}" for figure in series.points], count)
    return (
        f"<c:ser>{_flags(idx=at, order=at)}<c:tx>{_texts(f'${column}$1', [series.label])}</c:tx>{look}"
        f"<c:cat>{_texts(f'$A$2:$A${count + 1}', chart.x_labels)}</c:cat>"
        f"<c:val><c:numRef><c:f>Data!${column}$2:${column}${count + 1}</c:f><c:numCache>"
        f"<c:formatCode>{escaped(_code(series))}</c:formatCode>{values}</c:numCache></c:numRef></c:val>{then}</c:ser>"
    )


def _texts(cells: str, texts: Sequence[str]) -> str:
    return f"<c:strRef><c:f>Data!{cells}</c:f><c:strCache>{_points(texts, len(texts))}</c:strCache></c:strRef>"


def _points(values: Sequence[str], count: int) -> str:
    """A series' values as points. A short series lines up with the end of the axis."""
    points = (f'<c:pt idx="{at}"><c:v>{escaped(v)}</c:v></c:pt>' for at, v in enumerate(values, count - len(values)))
    return _flags(ptCount=count) + "".join(points)


def _axes(chart: Chart, width: float) -> str:
    figures, is_lying = [figure for series in chart.series for figure in series.points], chart.style == "tornado"
    base = None if chart.style == "lines" else _plotted(chart, chart.base) if chart.base else Decimal(0)
    ticks = axis(figures, through=base)
    low, high, step = _scale(list(ticks), [figure.value for figure in figures], base)
    places = len(list(ticks.values())[1].partition(".")[2].rstrip("%"))
    code = _excel(replace(figures[0].format or Format(3), places=places))
    y_title = f"{chart.y_title}, from {chart.base}".removeprefix(", ") if is_lying and chart.base else chart.y_title
    return (
        f"<c:catAx>{_flags(axId=_LABELS)}<c:scaling>{_flags(orientation='maxMin' if is_lying else 'minMax')}"
        f"</c:scaling>{_flags(delete=0, axPos='l' if is_lying else 'b')}{_title(chart.x_title, upright=is_lying)}"
        f"{_flags(majorTickMark='none', minorTickMark='none', tickLblPos='low')}"
        f"<c:spPr>{_stroke(_AXIS, 0.5)}</c:spPr>{_flags(crossAx=_VALUES)}"
        f"{_flags(crosses='min') if base is None else _flags(crossesAt=f'{base:f}')}"
        f"{_flags(auto=0, lblAlgn='ctr', lblOffset=100)}{_label_spacing(chart, width)}"
        f"{_flags(noMultiLvlLbl=1)}</c:catAx>"
        f"<c:valAx>{_flags(axId=_VALUES)}<c:scaling>{_flags(orientation='minMax', max=f'{high:f}', min=f'{low:f}')}"
        f"</c:scaling>{_flags(delete=0, axPos='b' if is_lying else 'l')}"
        f"<c:majorGridlines><c:spPr>{_stroke(_GRID, 0.5)}</c:spPr></c:majorGridlines>"
        f"{_title(y_title, upright=not is_lying)}{_number_format(code)}"
        f"{_flags(majorTickMark='none', minorTickMark='none', tickLblPos='nextTo')}"
        f"<c:spPr><a:ln><a:noFill/></a:ln></c:spPr>{_flags(crossAx=_LABELS, crosses='max' if is_lying else 'autoZero')}"
        f"{_flags(crossBetween='between', majorUnit=f'{step:f}')}</c:valAx>"
    )


def _scale(
    ticks: Sequence[Decimal], values: Sequence[Decimal], base: Decimal | None
) -> tuple[Decimal, Decimal, Decimal]:
    """The value axis's lowest value, highest value and step. `base` is where bars start, if there are any."""
    low, high, step = ticks[0], ticks[-1], ticks[1] - ticks[0]
    # Word keeps a bar's label within the plot, so the longest bars need room beyond them.
    if base is not None and min(values) < base and min(values) - low < step / 2:
        low -= step
    if base is not None and max(values) > base and high - max(values) < step / 2:
        high += step
    return low, high, step


def _label_spacing(chart: Chart, width: float) -> str:
    """The flag that prints every label, or every second or third of a line chart's. Word spaces upright bars' own."""
    if chart.style == "bars":
        return ""
    widest = max(map(ems, chart.x_labels)) * FONT_SIZE + 10
    every = math.ceil(widest * len(chart.x_labels) / (width - 70)) if chart.style == "lines" else 1
    return _flags(tickLblSkip=every)


def _title(text: str, *, upright: bool) -> str:
    look = f'sz="{FONT_SIZE * 100:.0f}" b="0"'
    if not text:
        return ""
    angle = -5_400_000 if upright else 0
    return (
        f'<c:title><c:tx><c:rich><a:bodyPr rot="{angle}" vert="horz"/><a:p><a:pPr><a:defRPr {look}/>'
        f"</a:pPr><a:r><a:rPr {look}/><a:t>{escaped(text)}</a:t></a:r></a:p></c:rich></c:tx>"
        f"{_flags(overlay=0)}</c:title>"
    )


def _workbook(chart: Chart) -> bytes:
    """The chart's data as the workbook that Word's Edit Data opens."""
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})
        sheet = book.add_worksheet("Data")
        sheet.set_column(0, len(chart.series), 18)
        for row, label in enumerate([chart.x_title, *chart.x_labels]):
            sheet.write_string(row, 0, label)
        for column, series in enumerate(chart.series, 1):
            sheet.write_string(0, column, series.label)
            format = book.add_format({"num_format": _code(series)})
            for row, figure in enumerate(series.points, 1 + len(chart.x_labels) - len(series.points)):
                sheet.write_number(row, column, _plotted(chart, figure), format)
    return saved.getvalue()


def _plotted(chart: Chart, figure: Figure) -> Decimal:
    """The value to plot. A bar's label must be rounded as the tables round it, but a fitted line keeps its curve."""
    places = figure.format.decimals if figure.format and chart.style != "lines" else _MOST_PLACES
    return round_decimal(figure.value, places)


def _code(series: Series) -> str:
    format = series.points[0].format if series.points else None
    return _excel(format) if format else "General"


def _excel(format: Format) -> str:
    """The format as Excel's code, with a true minus sign."""
    code = format.excel(Decimal(0))
    return code.replace(";-", f';"{MINUS}"') if format.signed or format.is_date else f'{code};"{MINUS}"{code}'


def _number_format(code: str) -> str:
    return f'<c:numFmt formatCode="{escaped(code)}" sourceLinked="0"/>'


def _flags(**values: object) -> str:
    """An element for each name and value, in the order given."""
    return "".join(f'<c:{name} val="{value}"/>' for name, value in values.items())


def _fill(color: str) -> str:
    return f'<a:solidFill><a:srgbClr val="{color.lstrip("#").upper()}"/></a:solidFill>'


def _stroke(color: str, points: float, dashes: str = "solid") -> str:
    return f'<a:ln w="{round(points * 12_700)}">{_fill(color)}<a:prstDash val="{dashes}"/></a:ln>'
