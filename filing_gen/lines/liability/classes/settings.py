"""The settings for relativities and class loss costs."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from filing_gen.figures import Figure
from filing_gen.inputs import AnyState, CapRate, ChangeRate, ClaimStandard, Measured, Positive, Settings, setting
from filing_gen.inputs.settings.explanations import Explains
from filing_gen.inputs.values import measures

from ..sublines import LOCAL, MC, OLT, PRODUCTS

_STANDARDS = Explains(if_given=("full_credibility",))
_OWN_CAPS = Explains(always=("upper", "lower"), stand_in="Its caps are selected by judgment.")


class _CheckedCaps(Settings):
    """Caps that are checked to allow a class to stay as it is."""

    @model_validator(mode="after")
    def _allows_no_change(self) -> Self:
        upper, lower = vars(self)["upper"], vars(self)["lower"]
        if upper is not None and upper.value < 0:
            raise ValueError(f"found an upper cap of {upper}, expected 0% or more")
        if lower is not None and not -1 < lower.value <= 0:
            raise ValueError(f"found a lower cap of {lower}, expected a decrease such as -20%")
        return self


class CapException(_CheckedCaps):
    """One class's own caps. With neither given, the class is not capped at all."""

    reason: Annotated[str, _OWN_CAPS] = Field(
        min_length=1,
        title="Reason for treating the class apart",
        description="Why the class is treated apart, as the memorandum will print it",
    )
    upper: CapRate | None = Field(None, description="The class's own upper cap")
    lower: CapRate | None = Field(None, description="The class's own lower cap")


class Caps(_CheckedCaps):
    """The caps on a class's change in one subline."""

    upper: CapRate = Field(description="Upper cap on a class's change")
    lower: CapRate = Field(description="Lower cap on a class's change")
    exceptions: dict[str, CapException] = Field({}, description="Classes with their own caps or none, by class code")


class SublineCaps(Settings):
    """Each subline's caps."""

    mc: Caps = Field(title=MC.name, description="Class caps for Manufacturers and Contractors")
    olt: Caps = Field(title=OLT.name, description="Class caps for Owners, Landlords and Tenants")
    products: Caps = Field(title=PRODUCTS.name, description="Class caps for Products, on the multistate loss costs")
    local: Caps = Field(title=LOCAL.name, description="Class caps for Local Products/Completed Operations")

    def of(self, subline: str) -> Caps:
        return {"mc": self.mc, "olt": self.olt, "products": self.products, "local": self.local}[subline]


class Standards(Settings):
    """Occurrences for full credibility in the relative change analysis."""

    mc: ClaimStandard = Field(description="Occurrences for a fully credible Manufacturers and Contractors relativity")
    olt: ClaimStandard = Field(description="Occurrences for a fully credible Owners, Landlords and Tenants relativity")
    products: ClaimStandard = Field(description="Occurrences for a fully credible Products relativity")
    local: ClaimStandard = Field(
        description="Occurrences for a fully credible Local Products/Completed Operations relativity"
    )
    state: ClaimStandard = Field(description="Occurrences for a fully credible state relativity")

    def of(self, subline: str) -> Figure:
        standard: Figure = getattr(self, subline)
        return standard


class ClassSettings(Settings):
    """How the sublines' changes are carried down to classes."""

    full_credibility: AnyState[Standards] = Field(
        title="", description="Credibility standards of the relative change analysis"
    )
    credibility_basis: Annotated[AnyState[str], _STANDARDS] = Field(
        "",
        title="Basis of the credibility standards for relativities",
        description="Sentence on how those standards were set",
    )
    caps: SublineCaps = Field(title="", description="Caps on the change in each class's loss cost")
    experience_years: AnyState[Annotated[Figure, Measured(measures.POSITIVE.usually(1, 15))]] = Field(
        description="Years of experience behind the relativities and class indices"
    )
    monoline_policy: AnyState[str] = Field("10", description="Code of the monoline type of policy")
    least_between_variance: AnyState[Positive] = setting(
        "0.03", "Floor on the variance between classes, where it is estimated from yearly class experience"
    )
    unapproved_local_change: ChangeRate | None = Field(
        None,
        description="Local Products/Completed Operations change of the last review, if the state did not approve it",
    )
