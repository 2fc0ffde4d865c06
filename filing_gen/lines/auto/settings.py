"""The settings of a commercial auto filing."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from filing_gen.figures import Figure
from filing_gen.figures.names import in_sentence
from filing_gen.inputs import (
    Amount,
    AnyState,
    Constant,
    Count,
    Day,
    DevelopmentFactor,
    Measured,
    Positive,
    Printed,
    Proportion,
    Settings,
    TrendRate,
    Yearly,
    setting,
)
from filing_gen.inputs.values import measures
from filing_gen.lines.vehicles.settings import (
    NAMES,
    Expense,
    Fits,
    PhysicalDamageTrend,
    Standard,
    VehicleSettings,
    Weights,
)

CoverageKey = Literal["liability", "other_than_collision", "collision"]
LossKey = Literal["bodily_injury", "property_damage", "other_than_collision", "collision"]
ClassKey = Annotated[str, Field(pattern=r"^[a-z][a-z0-9_]*$")]


class LiabilityRates(Settings):
    """A rate for each kind of liability loss."""

    bodily_injury: TrendRate = Field(description="Bodily injury")
    property_damage: TrendRate = Field(description="Property damage")


class DevelopmentConstants(Settings):
    """The credibility constants of the state's own link ratios, by each ratio's earlier age."""

    tort: dict[int, Constant] = setting({}, "K for bodily injury development in a tort state")
    no_fault: dict[int, Constant] = setting({}, "K for bodily injury development in a no-fault state")
    property_damage: dict[int, Constant] = setting({}, "K for property damage development")


class Liability(Settings):
    """A class's liability assumptions."""

    frequency: AnyState[Yearly[LiabilityRates]] | None = Field(
        None, title="frequency trend", description="Selected annual frequency trend"
    )
    frequency_from: AnyState[str] = Field(
        "", description="Class whose frequency trend is borrowed, if none is selected"
    )
    development_constants: AnyState[DevelopmentConstants] = setting({}, "Credibility of the state's own triangles")
    total_limits_loss_cost: Yearly[Amount] | None = Field(
        None, description="Latest year's aggregate loss cost at total limits; it weights the statewide change"
    )
    data_note: AnyState[str] = Field("", description="Footnote on what the experience includes")

    def idle(self) -> Iterator[tuple[str, str]]:
        if self.frequency and self.frequency_from:
            yield "frequency_from", "the class has a frequency trend of its own"


class PhysicalDamage(Settings):
    """A class's assumptions for one physical damage coverage."""

    standard: Standard = Field(description="Credibility standard")
    trend: Yearly[PhysicalDamageTrend] = Field(description="Selected trends")
    data_note: str = Field("", description="Footnote on what the experience includes")


class VehicleClass(Settings):
    """A class that is reviewed on its own experience, with the coverages that it has."""

    name: AnyState[str] = Field(description="Name of the class")
    rule: AnyState[str] = Field(description="Number of its manual rule")
    liability_note: AnyState[str] = Field("", description="Note under liability on the manual pages")
    physical_damage_note: AnyState[str] = Field("", description="Note under physical damage on the manual pages")
    territories_from: AnyState[str] = Field(
        "", description="Class whose territory pattern it takes, for want of its own data"
    )
    specified_causes: AnyState[Proportion] | None = Field(
        None, description="Specified causes of loss as a share of comprehensive"
    )
    liability: Liability | None = Field(None, description="Liability")
    other_than_collision: AnyState[PhysicalDamage] | None = Field(None, description="Other than collision")
    collision: AnyState[PhysicalDamage] | None = Field(None, description="Collision")


class ClaimCostTrend(Settings):
    """What gives the state's own claim cost trend its credibility."""

    credibility_constant: AnyState[Constant] = Field(description="K in the credibility of the state's claim cost trend")
    state_claims: Yearly[Count] = Field(description="State's paid claims in the latest year of the trend data")


class AutoTrend(Settings):
    """The trend settings that all classes share."""

    bodily_injury: ClaimCostTrend = Field(description="Bodily injury")
    property_damage: ClaimCostTrend = Field(description="Property damage")
    fits: AnyState[Fits] = setting({}, "Points in each fit")
    data_note: AnyState[str] = Field("", description="Footnote on the scope of the multistate trend data")
    frequency_comment: AnyState[Yearly[str]] = Field(
        "",
        title="Reason for the liability frequency trends",
        description="Why the liability frequency trends were selected",
    )


class AutoCredibility(Settings):
    """The liability standard, the minimum credibility and the schedules of year weights."""

    liability: Standard = Field(description="Credibility standard for all liability coverages")
    minimum: Proportion = setting("0.05", "Least credibility of a coverage with any claims")
    weights: Weights = setting({}, "Year weights, oldest first")


class Territories(Settings):
    """How a statewide change is spread over the territories."""

    code_width: int = Field(0, ge=0, le=9, description="Digits in a territory code, to restore leading zeros")
    years: int = Field(5, ge=1, description="Years of experience by territory")
    wind_cap: Positive = setting("10", "Cap on a territory's wind and water ratio, in state medians")
    least_wind_median: Positive = setting("0.05", "Least state median in that cap")


class HiredAutos(Settings):
    """The terms for hired autos, which are priced as a share of another class's average liability loss cost."""

    rule: AnyState[str] = Field("90", description="Number of the manual rule for hired autos")
    based_on: AnyState[str] = Field(
        title="Class on which hired autos are based", description="Class whose liability loss cost it is a share of"
    )
    share: AnyState[Annotated[Figure, Measured(measures.SHARE.usually(0, 0.02))]] = Field(
        description="Hired autos loss cost as a share of that class's statewide average"
    )
    current_average: Amount | None = Field(
        None,
        title="Statewide average loss cost that hired autos take a share of",
        description="That average at current level, if it is not the territory exhibit's",
    )


class AutoManual(Settings):
    """What the manual pages print besides loss costs."""

    state_code: str = Field("", description="State's number in the manual")
    deductible: Printed[AnyState[Count]] = setting("500", "Base physical damage deductible")
    base_vehicle: AnyState[str] = Field(description="Cost new and age that the physical damage base is for")
    liability_notes: AnyState[list[str]] = setting([], "Notes on each liability page")
    physical_damage_notes: AnyState[list[str]] = setting([], "Notes on each physical damage page")
    hired_autos: HiredAutos | None = Field(None, description="Hired autos")


class PriorPhysicalDamage(Settings):
    """A coverage's trends in the prior review."""

    loss_trend: TrendRate = Field(description="Prior loss trend")
    original_cost_new: TrendRate = Field(description="Prior trend in original cost new")


class PriorClass(Settings):
    """A class's trends and development factors in the prior review."""

    frequency: LiabilityRates | None = Field(None, title="frequency trend", description="Prior frequency trend")
    other_than_collision: PriorPhysicalDamage | None = Field(None, description="Other than collision")
    collision: PriorPhysicalDamage | None = Field(None, description="Collision")
    development: dict[LossKey, dict[int, DevelopmentFactor]] = setting({}, "Prior factor to ultimate")


class Prior(Settings):
    """The prior review, which the supplement compares with this one."""

    data_through: Day = Field(description="End of the prior review's trend data")
    state_claim_cost: LiabilityRates = Field(title="state claim cost trend", description="Prior state claim cost trend")
    claim_cost: LiabilityRates = Field(
        title="weighted claim cost trend", description="Prior credibility-weighted claim cost trend"
    )
    expense: Expense = Field(description="Prior adjustment expense selections")
    classes: dict[ClassKey, PriorClass] = Field(title="", description="Prior assumptions by class")


class AutoSettings(VehicleSettings):
    """The settings of a commercial auto filing."""

    coverages: dict[ClassKey, list[CoverageKey]] = Field(min_length=1, description="Coverages reviewed, by class")
    classes: dict[ClassKey, VehicleClass] = Field(title="", description="Classes that have experience of their own")
    liability_law: Literal["tort", "no_fault"] = Field("tort", description="Multistate group for bodily injury")
    state_groups: AnyState[dict[Literal["tort", "no_fault", "all"], str]] = setting(
        {}, "Footnote on each multistate group"
    )
    trend: AutoTrend = Field(description="Trend")
    credibility: AnyState[AutoCredibility] = Field(description="Credibility")
    territories: AnyState[Territories] = setting({}, "Territory review")
    manual: AutoManual = Field(description="Manual pages")
    companion_filing: str = Field("", description="Number of the filing of optional class plan loss costs")
    prior: Prior | None = Field(
        None, title="prior review", description="The last review's assumptions; with them there is a supplement"
    )
    remarks: list[str] = setting([], "Remarks that close the supplement")

    @model_validator(mode="after")
    def _classes_are_whole(self) -> Self:
        for key, coverages in self.coverages.items():
            if key not in self.classes:
                raise ValueError(f"coverages.{key}: expected one of the classes: {', '.join(self.classes)}")
            if not coverages or len(set(coverages)) < len(coverages):
                raise ValueError(f"coverages.{key}: expected at least one coverage, and each only once")
            for coverage in coverages:
                self._refuse_unfit_coverage(key, coverage)
        return self

    def _refuse_unfit_coverage(self, key: str, coverage: str) -> None:
        vehicles = self.classes[key]
        if getattr(vehicles, coverage) is None:
            raise ValueError(f"classes.{key}.{coverage} is needed, since coverages lists it")
        if (leader := vehicles.territories_from) and (
            coverage not in self.coverages.get(leader, ()) or self.classes[leader].territories_from
        ):
            raise ValueError(f"classes.{key}.territories_from: '{leader}' has no {coverage} review by territory")
        if coverage == "liability":
            self.frequency_trend(key)

    def liability(self, key: str) -> Liability:
        found = self.classes[key].liability if key in self.classes else None
        if found is None:
            raise ValueError(f"classes.{key}.liability is needed")
        return found

    def physical_damage(self, key: str, coverage: str) -> PhysicalDamage:
        found: PhysicalDamage = getattr(self.classes[key], coverage)
        return found

    def frequency_class(self, key: str) -> str:
        """The class whose frequency trend this one uses."""
        own = self.liability(key)
        return key if own.frequency or not own.frequency_from else own.frequency_from

    def frequency_trend(self, key: str) -> LiabilityRates:
        source = self.frequency_class(key)
        if rates := self.liability(source).frequency:
            return rates
        raise ValueError(f"classes.{source}.liability.frequency is needed")

    def coverage_name(self, key: str) -> str:
        """A class's coverage, within a sentence."""
        names = {
            f"{own}_{coverage}": f"{NAMES[coverage].lower()} for {in_sentence(self.classes[own].name)}"
            for own, coverages in self.coverages.items()
            for coverage in coverages
        }
        return names[key]
