"""Settings that both auto lines have."""

from dataclasses import replace
from typing import Annotated

from pydantic import Field

from filing_gen.figures import Figure, Format, Scope
from filing_gen.inputs import (
    Amount,
    AnyState,
    ClaimStandard,
    Constant,
    Day,
    ExpenseFactor,
    ExpenseRatio,
    Measured,
    Printed,
    Settings,
    TrendRate,
    Yearly,
    setting,
)
from filing_gen.inputs.stand_ins import name_input
from filing_gen.inputs.values import measures
from filing_gen.steps.development import Development
from filing_gen.steps.indication import Weight
from filing_gen.steps.rounding import BureauRounding
from filing_gen.steps.settings import BureauSettings

NAMES = {
    "liability": "Liability",
    "bodily_injury": "Bodily injury",
    "property_damage": "Property damage",
    "physical_damage": "Physical damage",
    "other_than_collision": "Other than collision",
    "collision": "Collision",
}
LIABILITY_PARTS = ("bodily_injury", "property_damage")
PHYSICAL_DAMAGE = ("other_than_collision", "collision")
COVERAGES = ("liability", *PHYSICAL_DAMAGE)
ITEMS = {"liability": "liability", "other_than_collision": "comprehensive", "collision": "collision"}
"""What the manual calls each coverage."""
_CostNewTrend = Annotated[Figure, Measured(replace(measures.TREND, noun="a trend in cost new", usual=(-0.03, 0.07)))]


def coverage_scope(scope: Scope, key: str) -> Scope:
    """Where the figures of a coverage, or of a kind of loss, are named."""
    return scope(key, NAMES[key])


def short_name(key: str) -> str:
    """A coverage's part of a table's name, which must be short enough for a sheet's."""
    return "otc" if key == "other_than_collision" else key


class Expense(Settings):
    """The selected loads on losses."""

    bodily_injury: ExpenseRatio = Field(description="Selected unallocated expense ratio, bodily injury")
    property_damage: ExpenseRatio = Field(description="Selected unallocated expense ratio, property damage")
    physical_damage: ExpenseFactor = Field(description="Selected adjustment expense factor, physical damage")


class Standard(Settings):
    """The claims that a coverage needs."""

    full: ClaimStandard = Field(description="Claims for full credibility")
    intermediate: Amount = Field(description="Average claims above which the middle schedule of weights applies")


class Weights(Settings):
    """The three schedules of year weights, each with the oldest year first."""

    most_claims: list[Weight] = setting(["30%", "70%"], "Year weight, most claims", min_length=1)
    middle: list[Weight] = setting(["20%", "30%", "50%"], "Year weight, middle schedule", min_length=1)
    fewest_claims: list[Weight] = setting(
        ["10%", "15%", "20%", "25%", "30%"], "Year weight, fewest claims", min_length=1
    )

    @property
    def is_given(self) -> bool:
        """Whether the filing sets any schedule, and does not leave them all to their defaults."""
        return bool(self.model_fields_set)


class LiabilityTrend(Settings):
    """What is selected for one part of liability."""

    frequency: AnyState[Yearly[TrendRate]] = Field(description="Selected annual frequency trend")
    credibility_constant: AnyState[Constant] = Field(
        description="K in the credibility of a state's own claim cost trend"
    )


class PhysicalDamageTrend(Settings):
    """What is selected for a physical damage coverage."""

    severity: AnyState[Yearly[TrendRate]] = Field(description="Selected annual severity trend")
    frequency: AnyState[Yearly[TrendRate]] = Field(description="Selected annual frequency trend")
    original_cost_new: AnyState[Yearly[_CostNewTrend]] = Field(description="Selected annual trend in original cost new")


class Fits(Settings):
    """How many of the latest points each exponential fit takes."""

    liability: int = Field(12, ge=2, description="Points in the liability claim cost fit")
    physical_damage: list[int] = Field([10, 8, 6], description="Points in each physical damage severity fit")
    original_cost_new: list[int] = Field([9, 7, 5], description="Points in each original cost new fit")
    price_index: list[int] = Field([16, 12], min_length=1, description="Points in each fit to the bodywork price index")


class VehicleSettings(BureauSettings):
    """What the two auto lines both ask for."""

    basic_limit: Printed[AnyState[Amount]] = Field(description="Basic limit of liability")
    evaluation_date: AnyState[Yearly[Day]] = Field(description="Date at which the losses were valued")
    development: AnyState[Development] = setting({}, "Loss development")
    rounding: AnyState[BureauRounding] = setting({}, "What is not carried as printed")
    year_weights: AnyState[list[Weight]] = Field(
        [], description="Weights of the latest years, oldest first, if the claims are not to choose them"
    )
    expense: AnyState[Yearly[Expense]] = Field(description="Loss adjustment expense")
    reconstructed: dict[str, str] = setting({}, "Settings that were worked back from results, and how")

    @property
    def last_revision_date(self) -> Figure | None:
        """`last_review_date` under its former name, which templates may use."""
        return self.last_review_date


def given(scope: Scope, settings: VehicleSettings, key: str, figure: Figure, label: str, format: Format) -> Figure:
    """A setting under a name of its own, marked if the filing says that it was reconstructed."""
    basis = settings.reconstructed.get(figure.id.removeprefix("settings."), "")
    return name_input(scope, key, figure, label, format, basis)
