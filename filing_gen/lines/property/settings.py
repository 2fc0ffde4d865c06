"""The settings of a commercial property filing."""

from typing import Annotated, Literal, Self

from pydantic import Field, PrivateAttr, model_validator

from filing_gen.figures import Figure
from filing_gen.inputs import (
    Amount,
    AnyState,
    ChangeRate,
    ClaimStandard,
    Constant,
    Count,
    Day,
    ExpenseRatio,
    Factor,
    Filing,
    Limit,
    Measured,
    Months,
    Positive,
    Printed,
    Proportion,
    Relativity,
    Settings,
    Share,
    TrendRate,
    Yearly,
    setting,
)
from filing_gen.inputs.values import measures
from filing_gen.steps.development import Development
from filing_gen.steps.development.settings import AverageName, Precision, with_default
from filing_gen.steps.indication import Weight
from filing_gen.steps.rounding import BureauRounding
from filing_gen.steps.settings import BureauSettings

from .terms import COVERAGES

LossRatio = Annotated[Figure, Measured(measures.LOSS_RATIO.usually(0.2, 50))]
Probability = Annotated[Figure, Measured(measures.SHARE.usually(0.8, 0.999))]
Tolerance = Annotated[Figure, Measured(measures.SHARE.usually(0.01, 0.2))]
SeverityFactor = Annotated[Figure, Measured(measures.RELATIVITY.usually(1, 30))]
RisksPerClaim = Annotated[Figure, Measured(measures.POSITIVE.usually(30, 1000))]
ExcessComponent = Annotated[Figure, Measured(measures.LOSS_RATIO.usually(0, 0.6))]
PartOfYear = Annotated[Figure, Measured(measures.NUMBER.between(0, 12))]
LowCap = Annotated[Figure, Measured(measures.FACTOR.usually(0.2, 1))]
HighCap = Annotated[Figure, Measured(measures.FACTOR.usually(1, 3))]
Charge = Annotated[Figure, Measured(measures.LOSS_COST)]


class Supplied(Settings):
    """A figure from policy records, with the estimate that it is rescaled by."""

    value: Factor = Field(title="Supplied value", description="Value as supplied")
    basis: Factor | None = Field(
        None,
        title="Estimate when the value was supplied",
        description="The filing's own estimate of it when it was supplied",
    )


class SuppliedFor(Settings):
    """What a coverage's supplied figures assume, so that the build can name them when they go stale."""

    package_factor: Factor | None = Field(None, description="Average package factor when supplied")
    excess_factor: Relativity | None = Field(None, description="Average excess loss factor when supplied")
    cutoff: Positive | None = Field(None, description="Normal loss cutoff when supplied")
    limit: Positive | None = Field(None, description="Limit of the excess formula when supplied")
    policy_k: Constant | None = Field(None, description="Credibility constant for type of policy when supplied")


class CredibilityStandard(Settings):
    """A standard in claims, or what it is calculated from, and the risks that restate it in loss costs."""

    claims: AnyState[ClaimStandard] | None = Field(None, description="Claims for full credibility, where selected")
    probability: AnyState[Probability] | None = Field(
        None, description="Probability that claims fall within the tolerance"
    )
    tolerance: AnyState[Tolerance] | None = Field(None, description="Tolerance about the expected claims")
    severity_factor: AnyState[SeverityFactor] | None = Field(None, description="Severity modification factor")
    risks_per_claim: AnyState[Yearly[RisksPerClaim]] = Field(description="Multistate earned risks per claim")
    earned_risks: Yearly[Count] = Field(description="State earned risks in the experience period")

    @model_validator(mode="after")
    def _one_standard(self) -> Self:
        derived = [self.probability, self.tolerance, self.severity_factor]
        if any(derived) if self.claims else not all(derived):
            raise ValueError("give either claims, or probability, tolerance and severity_factor")
        if self.probability and not 0 < self.probability.value < 1:
            raise ValueError("the probability must be between 0% and 100%")
        return self


class PropertyCoverage(Settings):
    """What all three coverages have."""

    year_weights: AnyState[list[Weight]] = Field(min_length=1, description="Weight of an experience year, oldest first")
    adjustment_expense: AnyState[Yearly[ExpenseRatio]] = Field(
        description="Selected ratio of loss adjustment expense to losses"
    )
    credibility: CredibilityStandard = Field(description="Standard for full statewide credibility")
    expected_ratio: Supplied | None = Field(None, description="Expected experience ratio, if not from the net trend")
    policy_k: AnyState[Constant] = Field(description="Credibility constant for type of policy")
    supplied_for: Printed[SuppliedFor] = Field(
        default_factory=SuppliedFor.model_construct, description="Past assumptions"
    )


class ClassRatedSettings(PropertyCoverage):
    """A coverage whose change varies by class."""

    class_k: AnyState[Constant] = Field(description="Credibility constant for rating group or category")
    territory_k: AnyState[Constant] | None = Field(None, description="Credibility constant for territory")
    limit: Limit = Field(default_factory=Limit.model_construct, description="Limit on each group's change")


class NormalLossRule(Settings):
    """Where a fire loss stops being wholly normal, and the most that its normal part can be."""

    cutoff: Amount = Field(description="Loss up to which all is normal")
    most: Amount = Field(description="Amount that the normal part approaches")
    cost_year: int = Field(description="Year at whose cost level the two amounts are stated")
    cost_factor: Relativity | None = Field(None, description="Factor from that cost level to the prospective one")


class Group1Settings(ClassRatedSettings):
    """Basic Group I."""

    large_losses: AnyState[NormalLossRule] = Field(description="The normal part of a large loss")
    base_territory: str = Field("", description="Territory whose loss costs the manual prints; by default the last")
    vacancy_charge: Printed[Charge] | None = Field(None, description="Loss cost added for a vacant building")
    vacancy_exempt: str = Field("", description="Classes that do not take the vacancy charge")


class WindExcess(Settings):
    """The cutoffs that divide wind losses into normal, state excess and regional excess."""

    monthly_from: int = Field(description="First year whose losses are known by month")
    cutoff: Printed[AnyState[LossRatio]] = Field(description="Monthly loss ratio up to which losses are normal")
    limit: Printed[AnyState[LossRatio]] = Field(
        description="Monthly excess loss ratio that the state's part approaches"
    )
    yearly_cutoff: AnyState[LossRatio] = Field(description="Yearly loss ratio up to which losses are normal")
    yearly_limit: AnyState[LossRatio] = Field(description="Yearly excess loss ratio that the state's part approaches")
    regional_component: Yearly[ExcessComponent] | None = Field(
        None, description="Regional excess component, if supplied"
    )
    note: str = Field("", description="Footnote on the periods that the years cover")


class Group2Settings(PropertyCoverage):
    """Basic Group II."""

    excess: WindExcess = Field(description="The excess wind procedure")


class SpecialSettings(ClassRatedSettings):
    """Special Causes of Loss."""

    excess_cutoff: Printed[AnyState[LossRatio]] = Field(description="Monthly loss ratio up to which losses are normal")


class PartRates(Settings):
    """A rate each for buildings, contents and time element."""

    buildings: TrendRate = Field(description="Annual change in the buildings index")
    contents: TrendRate = Field(description="Annual change in the contents index")
    time_element: TrendRate = Field(description="Annual change in the time element index")


class TrendStudy(Settings):
    """The multistate study behind the loss trend adjustments."""

    indices_through: Day = Field(description="End of the last quarter in the loss trend adjustment study")
    trend_date: Day = Field(description="Implementation date that the study assumes")
    internal_weight: Share = Field(description="Weight given to the internal severity trend")
    index_trends: PartRates | None = Field(None, description="Fitted rates, if the study's quarters are not all given")


class PropertyTrend(Settings):
    """How the indices and the amounts of insurance are trended."""

    points: AnyState[int] = Field(12, ge=3, description="Quarters to which each index is fitted")
    manufacturing_weight: AnyState[Share] = Field(
        description="Weight of manufacturers' sales in the time element index"
    )
    earned_months: AnyState[PartOfYear] | None = Field(None, description="Months of year n that its earned year covers")
    study: AnyState[Yearly[TrendStudy]] = Field(description="The loss trend adjustment study")
    _net_trend_from: Figure = PrivateAttr()

    @property
    def net_trend_from(self) -> Figure:
        """`last_review_date` under its former name, which templates may use."""
        return self._net_trend_from


class PropertyDevelopment(Development):
    """The settings of development, with this line's defaults."""

    average: AverageName = with_default("average", "simple-5")
    precision: Precision = with_default("precision", "links")


class PackageCaps(Settings):
    """The range of an indicated implicit package factor."""

    low: LowCap = Field(description="Lowest implicit package factor")
    high: HighCap = Field(description="Highest implicit package factor")


class PriorReview(Settings):
    """The prior review, which the supplement compares with this one."""

    change: ChangeRate = Field(description="Overall change of the prior review")
    filed: bool = Field(title="Prior review's change filed", description="Whether that change was filed")
    supplied_for: Day | None = Field(None, description="Trend date at which the change in average trend was supplied")


class PropertySettings(BureauSettings):
    """The settings of a commercial property filing."""

    evaluation_date: AnyState[Yearly[Day]] = Field(description="Date at which losses are valued")
    last_review_date: Day = Field(description="Date from which net trend runs: the last review's")
    on_level_term: AnyState[Months] | None = Field(None, description="Policy term for on-level factors, if another")
    development: AnyState[PropertyDevelopment] = setting({}, "Loss development")
    rounding: AnyState[BureauRounding] = setting({}, "What is not carried as printed")
    minimum_credibility: AnyState[Proportion] = Field(description="Least statewide credibility")
    monoline_policy: AnyState[str] = Field("10", description="Type of policy code for monoline business")
    package_caps: AnyState[PackageCaps] = Field(title="", description="Caps on the implicit package factors")
    trend: PropertyTrend = Field(description="Loss and premium trend")
    group_1: Group1Settings = Field(title="Basic Group I", description="Basic Group I")
    group_2: Group2Settings = Field(title="Basic Group II", description="Basic Group II")
    special: SpecialSettings = Field(title="Special Causes of Loss", description="Special Causes of Loss")
    reconstructed: list[Literal["class_loss_costs", "cell_constants"]] = Field(
        [], description="Tables that were worked back from published results"
    )
    prior_review: PriorReview | None = Field(None, description="The review before this one, for the supplement")
    considerations: Yearly[dict[str, str]] = Field({}, description="Further paragraphs of the summary, by heading")

    @model_validator(mode="after")
    def _keep_former_name(self) -> Self:
        self.trend._net_trend_from = self.last_review_date
        return self

    @property
    def development_average(self) -> str:
        """`development.average` under its former name, which templates may use."""
        return self.development.average

    def coverage(self, key: str) -> PropertyCoverage:
        settings: PropertyCoverage = getattr(self, key)
        return settings

    def coverage_name(self, key: str) -> str:
        """A coverage's name."""
        return COVERAGES[key]


PropertyFiling = Filing[PropertySettings]
