"""Charts of figures: lines over time, a histogram, and a tornado of lows and highs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from filing_gen.figures import Figure

SERIES_COLORS = ("#14284b", "#e08a00", "#2f7fb8", "#8f1d2c", "#6db58a", "#5c5c5c")
"""In turn dark and light, so that neighbors differ in gray as well."""


@dataclass(frozen=True)
class Series:
    """A fitted series is drawn as a dashed line without markers. A short one lines up with the end of the axis."""

    label: str
    points: Sequence[Figure]
    fitted: bool = False


@dataclass(frozen=True)
class Chart:
    """Each series has a point for each of `x_labels`, and `y_title` says what the points measure.

    "bars" stand on zero. A "tornado" lies on its side, with a row for each label and bars that start from `base`.
    The labels of one that `has_bands` are a scale, and state no figure of the filing.
    """

    title: str
    x_labels: Sequence[str]
    series: Sequence[Series]
    x_title: str = ""
    y_title: str = ""
    style: Literal["lines", "bars", "tornado"] = "lines"
    base: Figure | None = None
    has_bands: bool = False

    def colors(self) -> list[str]:
        """One for each series. A fit takes the color of the series before it, unless there is only one to fit."""
        has_one = sum(not series.fitted for series in self.series) == 1
        colors, at = [], -1
        for series in self.series:
            at += has_one or not series.fitted
            colors.append(SERIES_COLORS[max(at, 0) % len(SERIES_COLORS)])
        return colors


def histogram(title: str, bins: Mapping[str, Figure], *, x_title: str = "", y_title: str = "") -> Chart:
    """A bar for each bin, in the order given, with its figure above it."""
    series = [Series(y_title or title, list(bins.values()))]
    return Chart(title, list(bins), series, x_title=x_title, y_title=y_title, style="bars", has_bands=True)


def tornado(
    title: str,
    ranges: Mapping[str, tuple[Figure, Figure]],
    *,
    base: Figure,
    names: tuple[str, str] = ("Low", "High"),
    y_title: str = "",
) -> Chart:
    """The results at each label's low and high case, as bars from `base`. The widest swing comes first."""

    def swing(label: str) -> Decimal:
        values = [base.value, *(figure.value for figure in ranges[label])]
        return min(values) - max(values)

    labels = sorted(ranges, key=swing)
    series = [Series(name, [ranges[label][side] for label in labels]) for side, name in enumerate(names)]
    return Chart(title, labels, series, y_title=y_title, style="tornado", base=base)
