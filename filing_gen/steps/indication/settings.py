"""The settings of an indication."""

from typing import Annotated

from pydantic import AfterValidator

from filing_gen.figures import WHOLE_PERCENT, Figure
from filing_gen.inputs import Proportion


def _as_percentage(weight: Figure) -> Figure:
    weight.format = WHOLE_PERCENT.showing_all_of(weight.value)
    return weight


Weight = Annotated[Proportion, AfterValidator(_as_percentage)]
"""A year's weight, written as 0.10 or 10% and printed as 10%."""
