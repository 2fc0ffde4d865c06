"""Where a chart's lines, ticks and labels go, in points."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from filing_gen.document import Chart
from filing_gen.figures import Figure, Format

from .metrics import ems

FONT_SIZE = 8.0
HEIGHT = 205.0
_TICKS = 5
_DASHES = ("", "1.5 2", "7 2 1.5 2")


@dataclass(frozen=True)
class Trace:
    """One series as it is drawn."""

    label: str
    points: list[tuple[float, float]]
    dashes: str
    marker: str
    legend_x: float
    color: str


@dataclass(frozen=True)
class ChartLayout:
    """What layout/chart.html draws."""

    chart: Chart
    width: float
    height: float
    left: float
    right: float
    top: float
    bottom: float
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]
    traces: list[Trace]


def lay_out_chart(chart: Chart, width: float) -> ChartLayout:
    """The layout of a chart of lines. Series differ in color, and in marker or dashes."""
    figures = [figure for series in chart.series for figure in series.points]
    scale = axis(figures)
    ticks, labels = list(scale), list(scale.values())
    label_width = max(map(ems, chart.x_labels)) * FONT_SIZE
    left, right = max(max(map(ems, labels)) * FONT_SIZE + 6, label_width / 2), width - label_width / 2
    top, bottom = 20.0, HEIGHT - (28 if chart.x_title else 16)
    count = len(chart.x_labels)
    step = (right - left - 16) / max(count - 1, 1)

    def x(position: int) -> float:
        return round(left + 8 + position * step, 2)

    def y(value: Decimal) -> float:
        return round(bottom - float((value - ticks[0]) / (ticks[-1] - ticks[0])) * (bottom - top), 2)

    traces: list[Trace] = []
    legend_x = right - sum(ems(series.label) * FONT_SIZE + 38 for series in chart.series) + 12
    actual = 0
    for series, color in zip(chart.series, chart.colors(), strict=True):
        points = [(x(at), y(f.value)) for at, f in enumerate(series.points, count - len(series.points))]
        if series.fitted:
            dashes, marker = ("5 3", "1.5 2", "7 2 1.5 2")[(len(traces) - actual) % 3], ""
        else:
            dashes, marker = _DASHES[actual // 3 % 3], ("dot", "square", "ring")[actual % 3]
            actual += 1
        traces.append(Trace(series.label, points, dashes, marker, round(legend_x, 2), color))
        legend_x += ems(series.label) * FONT_SIZE + 38
    every = math.ceil((label_width + 10) / step)
    x_ticks = [(x(at), chart.x_labels[at]) for at in range((count - 1) % every, count, every)]
    y_ticks = [(y(tick), label) for tick, label in zip(ticks, labels, strict=True)]
    return ChartLayout(chart, width, HEIGHT, left, right, top, bottom, x_ticks, y_ticks, traces)


def axis(figures: Sequence[Figure], through: Decimal | None = None) -> dict[Decimal, str]:
    """Round values that span the figures and `through`, from the lowest, each with its label."""
    values = [figure.value for figure in figures] + ([] if through is None else [through])
    ticks = _round_ticks(min(values), max(values))
    format = (figures[0].format if figures else None) or Format(3)
    if not format.decimals and ticks[1] - ticks[0] < 1:
        ticks = [Decimal(whole) for whole in range(math.floor(ticks[0]), math.ceil(ticks[-1]) + 1)]
    places = max(0, -int((ticks[1] - ticks[0]).normalize().as_tuple().exponent) - (2 if format.percent else 0))
    return {tick: replace(format, places=places).text(tick) for tick in ticks}


def _round_ticks(low: Decimal, high: Decimal) -> list[Decimal]:
    rough = (high - low or abs(high) or Decimal(1)) / _TICKS
    step = next(s for s in (Decimal(n).scaleb(rough.adjusted()) for n in (1, 2, 5, 10)) if s >= rough)
    first, last = math.floor(low / step), math.ceil(high / step)
    return [step * n for n in (range(first, last + 1) if last > first else range(first - 1, last + 2))]
