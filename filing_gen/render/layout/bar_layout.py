"""Where a histogram's or a tornado's bars and labels go, in points."""

import textwrap
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from filing_gen.document import Chart

from .chart_layout import FONT_SIZE, HEIGHT, axis
from .metrics import ems

_LINE = 9.5
_TOP = 24.0


class Bar(NamedTuple):
    """A rectangle, by its upper left corner."""

    x: float
    y: float
    width: float
    height: float
    color: str


class Label(NamedTuple):
    """A line of text, by its baseline."""

    x: float
    y: float
    text: str
    anchor: str = "middle"


@dataclass
class BarLayout:
    """What layout/bar_chart.html draws.

    `rules` are SVG paths, each with whether it is the line that the bars start from.
    """

    chart: Chart
    width: float
    height: float
    bars: list[Bar] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    rules: list[tuple[str, bool]] = field(default_factory=list)


def lay_out_bars(chart: Chart, width: float) -> BarLayout:
    """The layout of a chart whose style is "bars" or "tornado"."""
    layout = _lying(chart, width) if chart.style == "tornado" else _standing(chart, width)
    if len(chart.series) > 1:
        x = width - sum(_width(series.label) + 24 for series in chart.series) + 12
        for series, color in zip(chart.series, chart.colors(), strict=True):
            layout.bars.append(Bar(x, 2, 8, 8, color))
            layout.labels.append(Label(x + 12, 9, series.label, "start"))
            x += _width(series.label) + 24
    return layout


def _standing(chart: Chart, width: float) -> BarLayout:
    ticks = axis([figure for series in chart.series for figure in series.points], through=Decimal(0))
    low, high = min(ticks), max(ticks)
    left = max(map(_width, ticks.values())) + 6
    step = (width - left) / max(len(chart.x_labels), 1)
    names = [_wrapped(label, step - 3) for label in chart.x_labels]
    # Where names are too wide for their bars, every second or third is given.
    every = int(max((_width(line) + 2 for lines in names for line in lines), default=0) // step) + 1
    below = _LINE * max(map(len, names), default=0) + 6 + (12 if chart.x_title else 0)
    bottom = HEIGHT - below - (10 if low < 0 else 0)

    def y(value: Decimal) -> float:
        return bottom - float((value - low) / (high - low)) * (bottom - _TOP)

    layout = BarLayout(chart, width, HEIGHT, labels=[Label(0, 9, chart.y_title, "start")])
    for tick, text in ticks.items():
        layout.rules.append((f"M{left:.2f} {y(tick):.2f}H{width:.2f}", not tick))
        layout.labels.append(Label(left - 5, y(tick) + 2.6, text, "end"))
    thick = min(step * 0.84 / len(chart.series), 60)
    for place, (series, color) in enumerate(zip(chart.series, chart.colors(), strict=True)):
        has_room = all(_width(str(figure)) <= step / len(chart.series) for figure in series.points)
        for at, figure in enumerate(series.points, len(names) - len(series.points)):
            x = left + (at + 0.5) * step + (place - len(chart.series) / 2) * thick
            top, foot = sorted((y(figure.value), y(Decimal(0))))
            layout.bars.append(Bar(x, top, thick, foot - top, color))
            if has_room:
                layout.labels.append(Label(x + thick / 2, foot + 9 if figure.value < 0 else top - 3, str(figure)))
    for at in range(0, len(names), every):
        x = left + (at + 0.5) * step
        layout.labels += [Label(x, HEIGHT - below + 12 + _LINE * n, line) for n, line in enumerate(names[at])]
    layout.labels.append(Label(width / 2, HEIGHT - 3, chart.x_title))
    return layout


def _lying(chart: Chart, width: float) -> BarLayout:
    figures = [figure for series in chart.series for figure in series.points]
    base = chart.base.value if chart.base else Decimal(0)
    ticks = axis(figures, through=base)
    low, high = min(ticks), max(ticks)
    names = [_wrapped(label, width * 0.38) for label in chart.x_labels]
    column = max((_width(line) for lines in names for line in lines), default=0)
    margin = max((_width(str(figure)) for figure in figures), default=0) + 8
    left, right = column + margin + 4, width - margin
    heights = [_LINE * max(len(lines), len(chart.series)) + 6 for lines in names]
    bottom = _TOP + sum(heights)

    def x(value: Decimal) -> float:
        return left + float((value - low) / (high - low)) * (right - left)

    layout = BarLayout(chart, width, bottom + 16 + (12 if chart.y_title else 0))
    layout.rules += [(f"M{x(tick):.2f} {_TOP}V{bottom + 3:.2f}", False) for tick in ticks]
    layout.rules.append((f"M{x(base):.2f} {_TOP - 2}V{bottom:.2f}", True))
    layout.labels.append(Label(x(base), _TOP - 5, str(chart.base or "")))
    top = _TOP
    for at, (lines, height) in enumerate(zip(names, heights, strict=True)):
        first = top + (height - _LINE * len(lines)) / 2 + 7.4
        layout.labels += [Label(column, first + _LINE * n, line, "end") for n, line in enumerate(lines)]
        # A bar each, since both cases may fall on one side of the base.
        y = top + (height - _LINE * len(chart.series)) / 2
        for series, color in zip(chart.series, chart.colors(), strict=True):
            figure = series.points[at]
            start, end = sorted((x(base), x(figure.value)))
            layout.bars.append(Bar(start, y, end - start, _LINE - 0.5, color))
            beside, anchor = (start - 3, "end") if figure.value < base else (end + 3, "start")
            layout.labels.append(Label(beside, y + 7.2, str(figure), anchor))
            y += _LINE
        top += height
    layout.labels += [Label(x(tick), bottom + 12, text) for tick, text in ticks.items()]
    layout.labels.append(Label((left + right) / 2, layout.height - 3, chart.y_title))
    return layout


def _width(text: str) -> float:
    return ems(text) * FONT_SIZE


def _wrapped(text: str, room: float) -> list[str]:
    for letters in range(len(text), 0, -1):
        lines = textwrap.wrap(text, letters, break_long_words=False, break_on_hyphens=False)
        if all(_width(line) <= room for line in lines):
            return lines
    return text.split()
