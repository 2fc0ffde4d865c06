"""The settings of an indication."""

from typing import Annotated, ClassVar, Literal

from pydantic import AfterValidator, Field

from filing_gen.figures import WHOLE_PERCENT, Figure
from filing_gen.inputs import Amount, AnyState, ChangeRate, Constant, Count, Measured, Proportion, Share, Yearly
from filing_gen.inputs.settings.explanations import Explains
from filing_gen.inputs.settings.inheritance import Inherited
from filing_gen.inputs.values.measures import RELATIVITY, Measure

from ..development.ultimate_settings import EXPECTED_RATIO

_EXPLAINED = Explains(
    always=("volume",),
    if_given=(
        "complement",
        "change",
        "loss_ratio",
        "pure_premium",
        "standard",
        "probability",
        "tolerance",
        "severity_factor",
        "constant",
        "value",
        "minimum",
    ),
)
_COMPLEMENT = Explains(if_given=("change", "loss_ratio", "pure_premium"))


def _as_percentage(weight: Figure) -> Figure:
    weight.format = WHOLE_PERCENT.showing_all_of(weight.value)
    return weight


Weight = Annotated[Proportion, AfterValidator(_as_percentage)]
"""A year's weight, written as 0.10 or 10% and printed as 10%."""
Volume = Literal["claims", "exposure", "premium"]
_PROBABILITY = Measure("share", "a probability", "90%", (0.5, 0.9999), (0.8, 0.99))
_TOLERANCE = Measure("share", "a tolerance", "5%", (0, 0.5), (0.02, 0.1), above_zero=True)
SeverityFactor = Annotated[Figure, Measured(RELATIVITY.usually(1, 30))]


class CredibilitySettings(Inherited):
    """An insurer's credibility and its complement. With no standard, constant or value, there is full credibility.

    The complement is the present rates, trended, unless it is countrywide, or a change or losses are given.
    """

    alternatives: ClassVar = (
        (("standard",), ("probability", "tolerance", "severity_factor"), ("constant",), ("value",)),
        (("change",), ("loss_ratio",), ("pure_premium",), ("complement", "last_indicated", "last_taken")),
    )
    qualifiers: ClassVar = {"value": ("minimum",)}

    standard: AnyState[Amount | None] = Field(None, description="Volume for full credibility, by the square root rule")
    probability: AnyState[Annotated[Figure, Measured(_PROBABILITY)] | None] = Field(
        None,
        title="Probability of the credibility standard",
        description="Chance that the claims of a derived standard come within the tolerance",
    )
    tolerance: AnyState[Annotated[Figure, Measured(_TOLERANCE)] | None] = Field(
        None, title="Tolerance of the credibility standard", description="That tolerance"
    )
    severity_factor: AnyState[SeverityFactor | None] = Field(
        None, description="Factor that raises a derived standard for the variation in claim size"
    )
    constant: AnyState[Constant | None] = Field(
        None, title="Credibility constant", description="K, where credibility is volume ÷ (volume + K)"
    )
    value: Yearly[Share | None] = Field(
        None, title="Selected credibility", description="The credibility, if it is given outright"
    )
    minimum: AnyState[Share | None] = Field(None, description="Least credibility that a standard or a constant gives")
    volume: AnyState[Volume] = Field(
        "claims", title="Measure of volume for credibility", description="What earns credibility"
    )
    claims: Yearly[Count | None] = Field(None, description="Claims in the years that count, if no table has them")
    complement: AnyState[Literal["present-rates", "countrywide"] | None] = Field(
        None,
        title="Complement of credibility",
        description="Complement: the trended present rates, as when blank, or the indication of all the states pooled",
    )
    change: Yearly[ChangeRate | None] = Field(
        None,
        title="Rate change given as the complement",
        description="Complement: a rate change, such as a wider indication",
    )
    loss_ratio: Yearly[Annotated[Figure, Measured(EXPECTED_RATIO)] | None] = Field(
        None,
        title="Loss ratio given as the complement",
        description="Complement: a projected loss ratio, on the same basis as that of the experience",
    )
    pure_premium: Yearly[Amount | None] = Field(
        None, title="Pure premium given as the complement", description="Complement: a projected pure premium, likewise"
    )
    source: Annotated[str, _COMPLEMENT] = Field(
        "",
        title="Source of the complement",
        description="What a given complement is, such as: the countrywide indication",
    )
    last_indicated: ChangeRate | None = Field(
        None, title="Indication of the last review", description="For present rates: the last review's indication"
    )
    last_taken: ChangeRate | None = Field(
        None, title="Change made after the last review", description="For present rates: the change that was then made"
    )
    reason: Annotated[str, _EXPLAINED] = Field(
        "",
        title="Reason for the credibility standard and complement",
        description="Why the standard and the complement are selected so",
    )

    @property
    def is_countrywide(self) -> bool:
        """Whether there is a credibility, and the countrywide indication is its complement."""
        return self.complement == "countrywide" and any((self.standard, self.probability, self.constant, self.value))
