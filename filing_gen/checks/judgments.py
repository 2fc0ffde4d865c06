"""Judgments that a reviewing actuary would ask about, whatever the line."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from filing_gen.amendment.revision import Revision
from filing_gen.figures import Figure, Finding, Source
from filing_gen.inputs import Filing, FilingSettings

FAR_IN_POINTS = Decimal("0.05")
FAR_IN_PROPORTION = Decimal("0.10")


def judgment_warnings(
    filing: Filing[FilingSettings], revision: Revision[Any], figures: Mapping[str, Figure]
) -> Iterator[Finding]:
    """A warning for each selection, and each filed change, that is far from what was calculated."""
    for key in filing.selections:
        if (chosen := figures.get(key)) and chosen.calculated and _is_far(chosen, chosen.calculated):
            yield Finding.warning(
                f"{key} is selected at {chosen}, far from the calculated {chosen.calculated}.",
                code="far-selection",
                source=chosen.source,
                values=[chosen, chosen.calculated],
            )
    for coverage in revision.coverages:
        if coverage.indicated and not coverage.filed.calculated and _is_far(coverage.filed, coverage.indicated):
            yield Finding.warning(
                f"{coverage.name}: the change of {coverage.filed} is far from the indicated {coverage.indicated}.",
                code="far-from-indication",
                about=Source(key=coverage.filed.id),
                values=[coverage.key, coverage.filed.unrounded, coverage.indicated.unrounded],
            )


def _is_far(chosen: Figure, calculated: Figure) -> bool:
    gap = abs(chosen.value - calculated.value)
    if chosen.format and chosen.format.percent:
        return gap > FAR_IN_POINTS
    return gap > FAR_IN_PROPORTION * abs(calculated.value)
