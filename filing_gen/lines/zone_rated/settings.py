"""The settings of a zone-rated filing."""

from typing import Generic, TypeVar

from pydantic import Field

from filing_gen.inputs import Number, Rate, Settings, setting
from filing_gen.steps.vehicles.settings import (
    Fits,
    LiabilityTrend,
    PhysicalDamageTrend,
    Standard,
    VehicleSettings,
    Weights,
)

COVERAGES = ("liability", "other_than_collision", "collision")
T = TypeVar("T")


class ByCoverage(Settings, Generic[T]):
    liability: T = Field(description="Liability")
    other_than_collision: T = Field(description="Other than collision")
    collision: T = Field(description="Collision")

    def __getitem__(self, coverage: str) -> T:
        value: T = getattr(self, coverage)
        return value


class Trend(Settings):
    bodily_injury: LiabilityTrend = Field(description="Bodily injury")
    property_damage: LiabilityTrend = Field(description="Property damage")
    other_than_collision: PhysicalDamageTrend = Field(description="Other than collision")
    collision: PhysicalDamageTrend = Field(description="Collision")
    fits: Fits = setting({}, "Points in each fit")
    data_note: str = Field("", description="Footnote on the scope of the trend data")


class Credibility(Settings):
    standards: ByCoverage[Standard] = Field(description="Credibility standards")
    prior_standards: ByCoverage[Number] | None = Field(
        None, description="Full standards of the last review, if they differ"
    )
    minimum: Number = setting("0.05", "Least credibility of a coverage with any claims")
    weights: Weights = setting({}, "Year weights, oldest first")


class OffBalance(Settings):
    current_plan: Number = Field(description="Aggregate loss cost that was re-rated")
    revised_plan: Number = Field(description="The same business under the revised class plan")


class Base(Settings):
    current: Number = Field(description="Current multistate base loss cost")
    describes: str = Field(description="The limit, or the vehicle and deductible, that the base is for")
    off_balance: OffBalance | None = Field(
        None, description="Re-rating of the latest year, if the class plan is revised"
    )


class FullGlass(Settings):
    factor: Number = Field(description="Factor for mandatory full glass coverage")
    current_base: Number = Field(description="Current base loss cost with full glass")


class StateChange(Settings):
    aggregate_loss_cost: Number = Field(description="State's aggregate loss cost at current level")
    change: Rate = Field(description="State's change, measured outside this filing")
    from_base: Number | None = Field(None, description="Current multistate base loss cost when it was measured")
    at_base: Number = Field(description="Revised multistate base loss cost at which it was measured")


class SuppliedChanges(ByCoverage[StateChange]):
    factor_total: Number | None = Field(None, description="Total of the state's rating factors when they were measured")


class Manual(Settings):
    rule: str = setting("25", "Number of the manual rule for zone-rated autos")
    medical_payments_factor: Number = Field(description="Medical payments loss cost as a share of liability")
    medical_payments_limit: Number = setting("500", "Medical payments limit")
    deductible: Number = setting("500", "Base physical damage deductible")


class ZoneRatedSettings(VehicleSettings):
    zones: list[str] = Field(min_length=1, description="Zones in which the state's vehicles are garaged")
    companion_filing: str = Field("", description="Number of the rules filing that revises the class plan")
    trend: Trend = Field(description="Trend")
    credibility: Credibility = Field(description="Credibility")
    base: ByCoverage[Base] = Field(description="Base loss costs")
    full_glass: FullGlass | None = Field(None, description="For a state where glass is covered with no deductible")
    state_changes: SuppliedChanges | None = Field(None, description="Used when there is no zone_distribution table")
    manual: Manual = Field(description="Manual pages")
