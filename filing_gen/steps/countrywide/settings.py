"""The settings of what a state takes from the countrywide experience."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from filing_gen.inputs import AnyState, ClaimStandard, Constant, Share
from filing_gen.inputs.settings.explanations import Explains
from filing_gen.inputs.settings.inheritance import Inherited

Use = Literal["alone", "weighted", "unused"]
_EXPLAINED = Explains(
    always=("development", "trend", "exclude_state"),
    if_given=("development_credibility", "development_constant", "trend_credibility", "trend_standard"),
)


class CountrywideSettings(Inherited):
    """How the countrywide development and loss trend are used. The complement is chosen under `credibility`."""

    alternatives: ClassVar = (
        (("development_credibility",), ("development_constant",)),
        (("trend_credibility",), ("trend_standard",)),
    )

    development: AnyState[Use | None] = Field(
        None,
        title="Use of the countrywide link ratios",
        description="Whether the countrywide link ratios are used alone, or weighted with the state's",
    )
    development_credibility: AnyState[Share | None] = Field(
        None, title="Credibility of the state's link ratios", description="Weight of the state's ratios at every age"
    )
    development_constant: AnyState[Constant | None] = Field(
        None,
        title="Credibility constant for link ratios",
        description="Or K, where an age's weight is the state's losses ÷ (those losses + K)",
    )
    trend: AnyState[Use | None] = Field(
        None,
        title="Use of the countrywide loss trend",
        description="Whether the countrywide loss trend is used alone, or weighted with the state's",
    )
    trend_credibility: AnyState[Share | None] = Field(
        None, title="Credibility of the state's loss trend", description="Weight of the state's loss trend"
    )
    trend_standard: AnyState[ClaimStandard | None] = Field(
        None,
        title="Credibility standard for the loss trend",
        description="Or the claims in the latest year of its trend data that would earn full weight",
    )
    exclude_state: AnyState[bool] = Field(
        False,
        title="Whether the countrywide experience is without this state",
        description="Whether the countrywide experience is that of the other states alone",
    )
    reason: Annotated[str, _EXPLAINED] = Field(
        "", title="Reason for the use of countrywide experience", description="Why it is used so"
    )

    @property
    def gives_development(self) -> bool:
        """Whether the countrywide link ratios are used."""
        return self.development in ("alone", "weighted")

    @property
    def gives_trend(self) -> bool:
        """Whether the countrywide loss trend is used."""
        return self.trend in ("alone", "weighted")
