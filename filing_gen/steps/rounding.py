"""The settings of rounding: whether figures are carried as they are printed, and to how many places.

`conventions.adapt` applies them.
"""

from dataclasses import replace
from typing import Literal

from pydantic import Field

from filing_gen.figures import CHANGE, FACTOR, PERCENT, Format
from filing_gen.inputs import Settings

MONEY = Format(2, currency=True)
"""An amount for one exposure or one claim."""
Unrounded = Literal[
    "link_ratios", "link_averages", "link_products", "rate_levels", "trend_rates", "trend_years", "loss_ratios"
]
"""The kinds of figure that a user may leave unrounded. A step gives the kind to `Scope.rounded`."""


class Rounding(Settings):
    """How figures are carried from step to step."""

    carry: Literal["full", "printed"] = Field("full", description="Whether each step's result is carried as printed")
    factor_places: int = Field(3, ge=2, le=6, description="Decimal places of factors")
    percent_places: int = Field(1, ge=1, le=4, description="Decimal places of percentages")
    unrounded: list[Unrounded] = Field([], description="What is carried in full although the rest is as printed")

    def format_for(self, format: Format) -> Format:
        """A step's format, with the places that these settings give to factors and percentages."""
        if format is FACTOR:
            return replace(format, places=self.factor_places)
        return replace(format, places=self.percent_places) if format in (PERCENT, CHANGE) else format
