"""Judgments that a reviewing actuary would ask about, whatever the line."""

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from filing_gen.figures import PERCENT, Figure
from filing_gen.inputs import Filing, FilingSettings

from .revision import Revision

FAR_IN_POINTS = Decimal("0.05")
FAR_IN_PROPORTION = Decimal("0.10")
STEEPEST_TREND = Decimal("0.25")
_TREND = re.compile(r"trend|severity|frequency")
_FIRST_WEIGHT = re.compile(r"(.*weights(\.\w+)?)\.1")


def reviewer_queries(
    filing: Filing[FilingSettings], revision: Revision[Any], figures: Mapping[str, Figure]
) -> Iterator[str]:
    for key in filing.selections:
        if (chosen := figures.get(key)) and chosen.calculated and _is_far(chosen, chosen.calculated):
            yield f"{chosen.source}: {key} is selected at {chosen}, far from the calculated {chosen.calculated}."
    for coverage in revision.coverages:
        if coverage.indicated and not coverage.filed.calculated and _is_far(coverage.filed, coverage.indicated):
            yield f"{coverage.name}: the change of {coverage.filed} is far from the indicated {coverage.indicated}."
    yield from _steep_trends(filing.setting_figures)
    yield from _unbalanced_weights(filing.setting_figures)


def _is_far(chosen: Figure, calculated: Figure) -> bool:
    gap = abs(chosen.value - calculated.value)
    if chosen.format and chosen.format.percent:
        return gap > FAR_IN_POINTS
    return gap > FAR_IN_PROPORTION * abs(calculated.value)


def _steep_trends(settings: Mapping[str, Figure]) -> Iterator[str]:
    """A trend of 0.5 is read as 50%, which is seldom what was meant."""
    for key, figure in settings.items():
        is_rate = figure.format and figure.format.percent
        if is_rate and abs(figure.value) > STEEPEST_TREND and _TREND.search(key) and "weight" not in key:
            yield f"{figure.source}: {key.removeprefix('settings.')} is {figure} a year, a very steep trend."


def _unbalanced_weights(settings: Mapping[str, Figure]) -> Iterator[str]:
    for key, first in settings.items():
        if (match := _FIRST_WEIGHT.fullmatch(key)) and first.format and first.format.percent:
            weights = sum((f.value for name, f in settings.items() if name.rpartition(".")[0] == match[1]), Decimal(0))
            if weights != 1:
                name = match[1].removeprefix("settings.")
                yield f"{first.source}: {name}: the weights add to {PERCENT.text(weights)}, not 100%."
