"""The settings of a general liability filing."""

from typing import Annotated

from pydantic import Field

from filing_gen.figures import Figure
from filing_gen.inputs import (
    Amount,
    AnyState,
    ClaimStandard,
    Day,
    ExpenseRatio,
    Printed,
    Settings,
    Share,
    TrendRate,
    Yearly,
    setting,
)
from filing_gen.inputs.settings.explanations import Explains
from filing_gen.inputs.settings.marks import Attested
from filing_gen.steps.development import BondySettings
from filing_gen.steps.indication import Weight
from filing_gen.steps.rounding import BureauRounding
from filing_gen.steps.settings import BureauSettings

from .classes.settings import ClassSettings
from .sublines import LOCAL, MC, OLT, PRODUCTS, SUBLINES, LossType, Subline

_STANDARDS = Explains(if_given=("mc.full_credibility", "olt.full_credibility"))


class SeverityTrends(Settings):
    """Selected annual severity trends, by kind of loss."""

    bodily_injury: Yearly[TrendRate] = Field(description="Selected annual bodily injury severity trend")
    property_damage: Yearly[TrendRate] = Field(description="Selected annual property damage severity trend")

    def of(self, loss_type: LossType) -> Figure:
        trend: Figure = getattr(self, loss_type.key)
        return trend


class PremisesSeverityTrends(SeverityTrends):
    """Premises/Operations has fringe coverages too."""

    fringe: Yearly[TrendRate] = Field(description="Selected annual fringe severity trend")


class SublineSettings(Settings):
    """A subline's selected trends."""

    severity_trend: SeverityTrends = Field(title="", description="Selected severity trends")
    frequency_trend: Yearly[TrendRate] = Field(description="Selected annual frequency trend")


class PremisesSettings(SublineSettings):
    """A subline that is reviewed on the state's experience also has a credibility standard."""

    severity_trend: PremisesSeverityTrends = Field(title="", description="Selected severity trends")
    full_credibility: ClaimStandard = Field(description="Occurrences for full credibility of the indication")


class LiabilitySettings(BureauSettings):
    """The settings of a general liability filing."""

    multistate_trend_date: AnyState[Day] | None = Field(
        None, description="Trend date of the two multistate sublines, where it differs from trend_date"
    )
    last_review_date: Day = Field(description="Effective date of the last review, from which net trend runs")
    basic_limit: Printed[AnyState[Amount]] = Field(description="Basic limit for each occurrence")
    basic_aggregate_limit: Printed[AnyState[Amount]] | None = Field(
        None, description="Aggregate limit that goes with it in the manual"
    )
    alae_indemnity_limit: Printed[AnyState[Amount]] = Field(
        description="Limit on the indemnity that ALAE is measured against"
    )
    year_weights: AnyState[list[Weight]] = Field(
        min_length=1, description="Weight of each accident year, earliest first"
    )
    unallocated_ratio: AnyState[Yearly[ExpenseRatio]] = Field(
        description="Selected ratio of unallocated expense to losses and ALAE"
    )
    development: AnyState[BondySettings] = setting({}, "Development of indemnity, and the average for exposures")
    rounding: AnyState[BureauRounding] = setting({}, "What is not carried as printed")
    exposure_mature_age: AnyState[int] = Field(39, gt=0, description="Age in months at which exposures are final")
    alae_additive_age: AnyState[int] = Field(
        171, gt=0, description="Age in months to which ALAE is developed additively"
    )
    severity_fit_years: AnyState[list[Annotated[int, Field(ge=2)]]] = Field(
        [10, 8, 6], min_length=1, description="Length of each severity fit, in years"
    )
    minimum_credibility: AnyState[Share] | None = Field(None, description="Least credibility of a state's experience")
    credibility_basis: Annotated[AnyState[str], _STANDARDS] = Field(
        "",
        title="Basis of the indications' credibility standards",
        description="A sentence on how the indications' credibility standards were set",
    )
    index_source: AnyState[str] = Field(
        "", title="Source of the price indices", description="Who provides the price indices and their forecasts"
    )
    data_remarks: Attested[list[str]] = Field(
        [], title="Remarks on the data", description="Sentences on the data and its checking, for the summary"
    )
    mc: AnyState[PremisesSettings] = Field(title=MC.name, description=MC.name)
    olt: AnyState[PremisesSettings] = Field(title=OLT.name, description=OLT.name)
    products: AnyState[SublineSettings] = Field(title=PRODUCTS.name, description=PRODUCTS.name)
    local: AnyState[SublineSettings] = Field(title=LOCAL.name, description=LOCAL.name)
    classes: ClassSettings = Field(title="", description="Relativities and class loss costs")

    @property
    def development_average(self) -> str:
        """`development.average` under its former name, which templates may use."""
        return self.development.average

    def of(self, subline: Subline) -> SublineSettings:
        settings: SublineSettings = getattr(self, subline.key)
        return settings

    @property
    def manual_limit(self) -> str:
        return "/".join(f"${limit}" for limit in (self.basic_limit, self.basic_aggregate_limit) if limit)

    def trend_date_of(self, subline: Subline) -> Figure:
        if subline.is_multistate and self.multistate_trend_date:
            return self.multistate_trend_date
        return self.trend_date

    def coverage_name(self, key: str) -> str:
        """A subline's name."""
        return next(subline.name for subline in SUBLINES if subline.key == key)
