"""The table of policies, and the settings that bear on a policy's premium."""

from dataclasses import replace
from math import inf
from typing import Annotated, Literal

from pydantic import Field

from filing_gen.figures import Figure
from filing_gen.inputs import AnyState, Measured, Settings, TableSpec, columns, setting
from filing_gen.inputs.schema import measured, optional
from filing_gen.inputs.values import measures
from filing_gen.inputs.values.measures import Measure

from .manual_settings import RatingSettings
from .tallies import Corridor

POLICY, EXPOSURE, FACTOR, PROPOSED_FACTOR = "Policy", "Exposure", "Factor", "Proposed factor"
WRITTEN = "Written premium"
_FACTOR = optional(measured(measures.RELATIVITY))
# A book needs it unless the filing has manuals of its own, so `read_book` asks for it.
_EXPOSURE = replace(measured(Measure("amount", "an exposure", possible=(0, inf)), "number"), optional=True)
BOOK = TableSpec(
    "book",
    "The policies in force, with a row for each exposure that has a rate of its own",
    {
        POLICY: columns.CODE,
        EXPOSURE: _EXPOSURE,
        FACTOR: _FACTOR,
        PROPOSED_FACTOR: _FACTOR,
        WRITTEN: optional(measured(Measure("amount", "a premium"), "number")),
    },
    key=0,
    others=("each key column of the rates, or each column that the rating manuals use", columns.TEXT),
    when="to re-rate every policy",
    yearly=True,
    is_large=True,
)

_PREMIUM = Measure("amount", "a minimum premium", "250", (0, 10_000_000), (0, 25_000))
_Increase = Annotated[Figure, Measured(Measure("rate", "a cap on an increase", "15%", (0, 10)))]
_Decrease = Annotated[Figure, Measured(Measure("rate", "a floor on a decrease", "-10%", (-1, 0)))]
_Band = Annotated[Figure, Measured(Measure("rate", "a size of change", "5%", (0, 10), above_zero=True))]
_DollarBand = Annotated[Figure, Measured(Measure("amount", "a size of change", "50", (0, inf), above_zero=True))]


class MinimumPremium(Settings):
    """The least that a policy is charged."""

    current: Annotated[Figure, Measured(_PREMIUM)] = Field(description="Minimum premium for a policy now")
    proposed: Annotated[Figure, Measured(_PREMIUM, near="current")] | None = Field(
        None, description="Proposed minimum premium, if it changes"
    )

    @property
    def both(self) -> tuple[Figure, Figure]:
        """The current minimum and the proposed one."""
        return self.current, self.proposed or self.current

    @property
    def rises(self) -> bool:
        """Whether the proposed minimum is higher."""
        return self.proposed is not None and self.proposed.value > self.current.value


class RenewalLimit(Settings):
    """How far a policy's premium may move at one renewal."""

    cap: _Increase | None = Field(None, description="Largest increase for a policy at one renewal")
    floor: _Decrease | None = Field(None, description="Largest decrease for a policy at one renewal, below zero")

    @property
    def corridor(self) -> Corridor:
        """The same, as plain numbers."""
        return Corridor(self.cap.value if self.cap else None, self.floor.value if self.floor else None)


class BookSettings(Settings):
    """The settings of a line that can re-rate a book."""

    rating: RatingSettings | None = Field(None, description="The rating manuals, which price every policy")
    minimum_premium: MinimumPremium | None = Field(None, description="Minimum premium for a policy")
    renewal_limit: RenewalLimit = setting({}, "Limit on each policy's change at renewal")
    policyholders_affected: Literal["changed", "all"] = Field(
        "changed",
        title="Policyholders counted as affected",
        description="Whether the policyholders affected are those whose premium changes, or all of them",
    )
    bands: AnyState[list[_Band]] = setting(
        ["5%", "10%", "15%", "20%", "25%", "50%"],
        "Sizes of change, up or down, that divide the histogram",
        min_length=1,
        max_length=10,
    )
    dollar_bands: AnyState[list[_DollarBand]] = setting(
        [],
        "Sizes of change in dollars that divide a second histogram. With rating manuals they are chosen if not given",
        max_length=10,
    )
