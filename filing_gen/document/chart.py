"""A line chart of figures over time."""

from collections.abc import Sequence
from dataclasses import dataclass

from filing_gen.figures import Figure


@dataclass(frozen=True)
class Series:
    """A fitted series is drawn as a dashed line without markers, and lines up with the end of the axis."""

    label: str
    points: Sequence[Figure]
    fitted: bool = False


@dataclass(frozen=True)
class Chart:
    title: str
    x_labels: Sequence[str]
    series: Sequence[Series]
    x_title: str = ""
    y_title: str = ""
