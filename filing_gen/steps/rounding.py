"""The settings of rounding: whether figures are carried as they are printed, and to how many places.

`conventions.adapt` applies them.
"""

from dataclasses import replace
from typing import Any, Literal

from pydantic import Field, model_validator

from filing_gen.figures import CHANGE, FACTOR, PERCENT, Format
from filing_gen.inputs import Settings

MONEY = Format(2, currency=True)
"""An amount for one exposure or one claim."""
Unrounded = Literal[
    "link_ratios",
    "link_averages",
    "link_products",
    "rate_levels",
    "rate_shares",
    "trend_rates",
    "trend_years",
    "loss_ratios",
    "base_loss_ratios",
    "expense_ratios",
]
"""The kinds of figure that a user may leave unrounded. A step gives the kind to `Scope.rounded`."""


class Rounding(Settings):
    """How figures are carried from step to step."""

    carry: Literal["full", "printed"] = Field(
        "full", title="Rounding between steps", description="Whether each step's result is carried as printed"
    )
    factor_places: int = Field(3, ge=2, le=6, description="Decimal places of factors")
    percent_places: int = Field(1, ge=1, le=4, description="Decimal places of percentages")
    year_places: int | None = Field(
        None, ge=1, le=6, description="Decimal places of the years of trend, if not those of factors"
    )
    unrounded: list[Unrounded] = Field(
        [], title="Figures carried unrounded", description="What is carried in full although the rest is as printed"
    )

    def format_for(self, format: Format) -> Format:
        """A step's format, with the places that these settings give to factors and percentages."""
        if format is FACTOR:
            return replace(format, places=self.factor_places)
        return replace(format, places=self.percent_places) if format in (PERCENT, CHANGE) else format


class BureauRounding(Settings):
    """What a bureau's review carries in full. Everything else is carried as it is printed."""

    unrounded: list[Literal["loss_ratios", "trend_years"]] = Field(
        [], title="Figures carried unrounded", description="What is carried in full although the rest is as printed"
    )

    @model_validator(mode="before")
    @classmethod
    def _only_what_a_bureau_can_follow(cls, given: Any) -> Any:
        insurers_only = Rounding.model_fields.keys() - cls.model_fields.keys()
        if isinstance(given, dict) and (others := sorted(insurers_only & given.keys())):
            raise ValueError(
                f"found {others[0]}, but this line's method and manual fix their own places. List what to carry in "
                "full under rounding.unrounded, or set development.precision"
            )
        return given

    @property
    def as_rounding(self) -> Rounding | None:
        """The same as an insurer would write it; None if nothing departs from the line's own rounding."""
        return Rounding.model_validate({"carry": "printed", "unrounded": self.unrounded}) if self.unrounded else None

    @property
    def in_words(self) -> str:
        """What is carried in full, as a phrase for prose; empty if nothing is."""
        names = {"loss_ratios": "the experience ratios", "trend_years": "each year's period of trend"}
        return " and ".join(words for kind, words in names.items() if kind in self.unrounded)
