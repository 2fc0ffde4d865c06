"""Settings that both auto lines have."""

from typing import Literal

from pydantic import Field

from filing_gen.figures import Figure, Format, Scope
from filing_gen.inputs import Day, FilingSettings, Number, Rate, Settings, setting
from filing_gen.inputs.stand_ins import name_input
from filing_gen.methods.development import AVERAGE_NAMES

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


def short_name(key: str) -> str:
    """A coverage in a table's name, which must be short enough for a sheet's."""
    return "otc" if key == "other_than_collision" else key


class Development(Settings):
    average: str = Field("best-3-of-5", pattern=AVERAGE_NAMES, description="How link ratios are averaged")
    precision: Literal["printed", "cumulative", "full"] = Field(
        "printed",
        description="What is rounded as it is carried forward: everything, factors to ultimate only, or nothing",
    )
    trim_four: bool = Field(False, description="Whether best 3 of 5 also drops the high and low of only four ratios")
    tail: Number = setting("1.000", "Development beyond the triangle's last age")


class Expense(Settings):
    bodily_injury: Rate = Field(description="Selected unallocated expense ratio, bodily injury")
    property_damage: Rate = Field(description="Selected unallocated expense ratio, property damage")
    physical_damage: Number = Field(description="Selected adjustment expense factor, physical damage")


class Standard(Settings):
    full: Number = Field(description="Claims for full credibility")
    intermediate: Number = Field(description="Average claims above which the middle schedule of weights applies")


class Weights(Settings):
    """Oldest year first."""

    most_claims: list[Rate] = setting(["30%", "70%"], "Year weight, most claims", min_length=1)
    middle: list[Rate] = setting(["20%", "30%", "50%"], "Year weight, middle schedule", min_length=1)
    fewest_claims: list[Rate] = setting(["10%", "15%", "20%", "25%", "30%"], "Year weight, fewest claims", min_length=1)


class LiabilityTrend(Settings):
    frequency: Rate = Field(description="Selected annual frequency trend")
    credibility_constant: Number = Field(description="K in the credibility of a state's own claim cost trend")


class PhysicalDamageTrend(Settings):
    severity: Rate = Field(description="Selected annual severity trend")
    frequency: Rate = Field(description="Selected annual frequency trend")
    original_cost_new: Rate = Field(description="Selected annual trend in original cost new")


class Fits(Settings):
    liability: int = Field(12, ge=2, description="Points in the liability claim cost fit")
    physical_damage: list[int] = Field([10, 8, 6], description="Points in each physical damage severity fit")
    original_cost_new: list[int] = Field([9, 7, 5], description="Points in each original cost new fit")
    price_index: list[int] = Field([16, 12], min_length=1, description="Points in each fit to the bodywork price index")


class VehicleSettings(FilingSettings):
    basic_limit: Number = Field(description="Basic limit of liability")
    evaluation_date: Day = Field(description="Date at which the losses were valued")
    last_revision_date: Day | None = Field(
        None, description="Trend date of the last revision; blank if it was long ago"
    )
    development: Development = setting({}, "Loss development")
    expense: Expense = Field(description="Loss adjustment expense")
    reconstructed: dict[str, str] = setting({}, "Settings that were worked back from results, and how")


def given(scope: Scope, settings: VehicleSettings, key: str, figure: Figure, label: str, format: Format) -> Figure:
    """A setting under a name of its own, marked if the filing says that it was reconstructed."""
    basis = settings.reconstructed.get(figure.id.removeprefix("settings."), "")
    return name_input(scope, key, figure, label, format, basis)
