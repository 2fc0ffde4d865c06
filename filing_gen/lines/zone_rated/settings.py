"""The settings of a zone-rated filing."""

from typing import Annotated, Generic, TypeVar

from pydantic import Field

from filing_gen.figures import Figure
from filing_gen.inputs import (
    Amount,
    AnyState,
    ChangeRate,
    ClaimStandard,
    Count,
    Measured,
    Positive,
    Printed,
    Proportion,
    Settings,
    Yearly,
    setting,
)
from filing_gen.inputs.values import measures
from filing_gen.lines.vehicles.settings import (
    Fits,
    LiabilityTrend,
    PhysicalDamageTrend,
    Standard,
    VehicleSettings,
    Weights,
)

T = TypeVar("T")


class ByCoverage(Settings, Generic[T]):
    """A value for each coverage."""

    liability: T = Field(description="Liability")
    other_than_collision: T = Field(description="Other than collision")
    collision: T = Field(description="Collision")

    def __getitem__(self, coverage: str) -> T:
        value: T = getattr(self, coverage)
        return value


class ZoneTrend(Settings):
    """Each coverage's trend selections."""

    bodily_injury: LiabilityTrend = Field(description="Bodily injury")
    property_damage: LiabilityTrend = Field(description="Property damage")
    other_than_collision: PhysicalDamageTrend = Field(description="Other than collision")
    collision: PhysicalDamageTrend = Field(description="Collision")
    fits: Fits = setting({}, "Points in each fit")
    data_note: str = Field("", description="Footnote on the scope of the trend data")


class ZoneCredibility(Settings):
    """The standards, the minimum credibility and the schedules of year weights."""

    standards: ByCoverage[Standard] = Field(description="Credibility standards")
    prior_standards: Printed[ByCoverage[ClaimStandard]] | None = Field(
        None, description="Full standards of the last review, if they differ"
    )
    minimum: Proportion = setting("0.05", "Least credibility of a coverage with any claims")
    weights: Weights = setting({}, "Year weights, oldest first")


class OffBalance(Settings):
    """The latest year's multistate business under each class plan."""

    current_plan: Amount = Field(description="Aggregate loss cost that was re-rated")
    revised_plan: Annotated[Figure, Measured(measures.AMOUNT, near="current_plan")] = Field(
        title="Aggregate loss cost under the revised class plan",
        description="The same business under the revised class plan",
    )


class Base(Settings):
    """A coverage's multistate base loss cost."""

    current: Amount = Field(description="Current multistate base loss cost")
    describes: str = Field(
        title="Description of the base", description="The limit, or the vehicle and deductible, that the base is for"
    )
    off_balance: OffBalance | None = Field(
        None, description="Re-rating of the latest year, if the class plan is revised"
    )


class FullGlass(Settings):
    """The load for a state that requires glass to be covered without a deductible."""

    factor: Annotated[Figure, Measured(measures.FACTOR.between(1, 10).usually(1, 1.5))] = Field(
        description="Factor for mandatory full glass coverage"
    )
    current_base: Amount = Field(description="Current base loss cost with full glass")


class AmendedChange(Settings):
    """A state's change as measured for an amendment, with the base that it was measured at."""

    change: ChangeRate = Field(
        title="State's change as amended", description="State's change as amended, measured outside this filing"
    )
    at_base: Amount = Field(
        title="Base loss cost as amended", description="Amended multistate base loss cost at which it was measured"
    )


class StateChange(Settings):
    """A coverage's change on the state's own mix of business, with the bases that it was measured between."""

    aggregate_loss_cost: Yearly[Count] = Field(description="State's aggregate loss cost at current level")
    change: ChangeRate = Field(description="State's change, measured outside this filing")
    from_base: Amount | None = Field(None, description="Current multistate base loss cost when it was measured")
    at_base: Annotated[Figure, Measured(measures.AMOUNT, near="from_base")] = Field(
        description="Revised multistate base loss cost at which it was measured"
    )
    as_amended: AmendedChange | None = Field(None, description="Second measurement, for an amendment's loss costs")


class SuppliedChanges(ByCoverage[StateChange]):
    """The state's changes, for a filing that lacks its distribution by zone."""

    factor_total: Printed[Positive] | None = Field(
        None, description="Total of the state's rating factors when they were measured"
    )
    measured: bool = Field(
        True,
        title="State's changes measured on its own business",
        description="False where the state is only taken to move as the base loss costs do",
    )


class ZoneManual(Settings):
    """What the manual page needs besides the base loss costs."""

    rule: str = setting("25", "Number of the manual rule for zone-rated autos")
    medical_payments_factor: Annotated[Figure, Measured(measures.SHARE.usually(0, 0.2), as_written=True)] = Field(
        description="Medical payments loss cost as a share of liability"
    )
    medical_payments_limit: Printed[Amount] = setting("500", "Medical payments limit")
    deductible: Printed[Count] = setting("500", "Base physical damage deductible")


class ZoneRatedSettings(VehicleSettings):
    """The settings of a zone-rated filing."""

    zones: list[str] = Field(min_length=1, description="Zones in which the state's vehicles are garaged")
    companion_filing: AnyState[str] = Field("", description="Number of the rules filing that revises the class plan")
    trend: AnyState[ZoneTrend] = Field(description="Trend")
    credibility: AnyState[ZoneCredibility] = Field(description="Credibility")
    base: AnyState[ByCoverage[Base]] = Field(description="Base loss costs")
    full_glass: FullGlass | None = Field(None, description="For a state where glass is covered with no deductible")
    state_changes: SuppliedChanges | None = Field(
        None, title="", description="Used when there is no zone_distribution table"
    )
    manual: AnyState[ZoneManual] = Field(description="Manual pages")
