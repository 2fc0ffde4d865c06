"""The settings that choose among the methods of estimating ultimate losses."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from filing_gen.figures import Figure
from filing_gen.inputs import AnyState, Measured, Share, TrendRate, Yearly, setting
from filing_gen.inputs.settings.explanations import Explains
from filing_gen.inputs.settings.inheritance import Inherited
from filing_gen.inputs.values.measures import Measure
from filing_gen.methods.ultimates import METHODS, ChainLadder, Method

from ..settings import OneOrMore
from .settings import DevelopmentSettings

EXPECTED_RATIO = Measure("rate", "an expected loss ratio", "65%", (0, 5), (0.2, 1.3), above_zero=True)
_EXPLAINED = Explains(
    always=("average", "years", "drop_high", "drop_low", "drop_from", "losses", "method"),
    if_given=(
        "links",
        "through",
        "tail",
        "tail_fit",
        "by_year",
        "expected_loss_ratio",
        "expected_from",
        "decay",
        "paid",
        "counts",
        "closed_counts",
        "ultimate_counts",
        "closed_from_age",
        "severity",
        "restated",
        "case_trend",
    ),
)


@dataclass(frozen=True)
class Choice:
    """A method that a filing can name, on its own losses or `on_paid` ones from a second triangle."""

    method: Method
    on_paid: bool = False

    @property
    def name(self) -> str:
        """The choice in words."""
        return f"paid {self.method.name}" if self.on_paid else self.method.name


CHOICES = {method.key: Choice(method) for method in METHODS} | {
    f"paid-{method.key}": Choice(method, on_paid=True) for method in METHODS if method.develops_losses
}
"""The choices by their names in filing.yaml."""
if TYPE_CHECKING:
    MethodName = str
else:
    MethodName = Literal[tuple(CHOICES)]


class ExpectedFrom(Inherited):
    """How the expected loss ratio is derived from the filing's own experience."""

    alternatives: ClassVar = ((("trend",), ("frequency", "severity")),)

    years: Yearly[OneOrMore[int]] = Field(
        [], title="Years that give the expected loss ratio", description="Years on which the ratio is measured"
    )
    method: AnyState[OneOrMore[MethodName]] = Field(
        [],
        title="Method for the years that give the expected loss ratio",
        description="Methods that take those years to ultimate, if not their own; several are averaged",
    )
    cape_cod: AnyState[OneOrMore[Literal["reported", "paid"]]] = Field(
        [],
        title="Losses in the Cape Cod ratio",
        description="Losses on which the Cape Cod method measures the ratio instead: reported, paid or both",
    )
    average: AnyState[Literal["simple", "volume"]] = Field(
        "simple",
        title="Average that gives the expected loss ratio",
        description="How the years' ratios, or the two Cape Cod ratios, are averaged",
    )
    trend: Yearly[TrendRate | None] = Field(
        None,
        title="Annual trend in the expected loss ratio",
        description="The ratio's own annual trend, net of premium trend; blank for the filing's trends",
    )
    frequency: Yearly[TrendRate | None] = Field(None, description="Frequency trend in the expected loss ratio")
    severity: Yearly[TrendRate | None] = Field(None, description="Severity trend in the expected loss ratio")

    @model_validator(mode="after")
    def _methods_need_no_ratio(self) -> Self:
        if circular := [name for name in self.method if CHOICES[name].method.needs_ratio]:
            raise ValueError(f"found method: {circular[0]}, which needs the ratio that it is meant to give")
        return self

    @property
    def has_trend(self) -> bool:
        """Whether the ratio has a trend of its own, and does not follow the filing's."""
        return bool(self.trend or self.frequency or self.severity)

    def idle(self) -> Iterator[tuple[str, str]]:
        """The settings that the others leave without effect."""
        if self.cape_cod:
            yield "method", "cape_cod measures the ratio on losses to date"


class UltimateSettings(DevelopmentSettings):
    """The development of losses, and the methods that take them to ultimate."""

    alternatives: ClassVar = (*DevelopmentSettings.alternatives, (("expected_loss_ratio",), ("expected_from",)))

    losses: AnyState[Literal["reported", "paid"]] = Field(
        "reported", title="Losses in the triangle", description="What the loss triangle holds"
    )
    method: AnyState[OneOrMore[MethodName]] = Field(
        [ChainLadder.key], min_length=1, description="Method of estimating ultimate losses; several are averaged"
    )
    by_year: Yearly[dict[int, Annotated[OneOrMore[MethodName], Field(min_length=1)]]] = Field(
        {},
        title="Method of estimating ultimate losses for {}",
        description="Years that take another method, or the average of several",
    )
    compare: AnyState[OneOrMore[MethodName]] = Field(
        [], title="Methods shown for comparison", description="Further methods, which are only shown"
    )
    floor_at_reported: AnyState[bool] = Field(
        False,
        title="Floor at reported losses",
        description="Whether a year's ultimate losses are at least those reported so far",
    )
    expected_loss_ratio: Yearly[Annotated[Figure, Measured(EXPECTED_RATIO)] | None] = Field(
        None,
        title="Expected loss ratio",
        description="Loss ratio that the Bornhuetter-Ferguson, Benktander and expected methods start from",
    )
    expected_from: ExpectedFrom | None = Field(
        None, title="derived expected loss ratio", description="How to derive that ratio from the experience instead"
    )
    expected_at: AnyState[Literal["earned", "projected"]] = Field(
        "earned",
        title="Level of the expected loss ratio",
        description="Level of the expected loss ratio: each year's own, or that of the new rates",
    )
    decay: AnyState[Share | None] = Field(
        None, description="Weight in a Cape Cod ratio of a year that is one year away"
    )
    paid: DevelopmentSettings = setting(
        {}, "Where the paid triangle differs; it takes no tail or links from the other", title="paid triangle"
    )
    counts: DevelopmentSettings = setting(
        {}, "Where the triangle of claim counts differs, likewise", title="claim count triangle"
    )
    closed_counts: DevelopmentSettings = setting(
        {}, "Where the triangle of closed claims differs, likewise", title="closed claim triangle"
    )
    ultimate_counts: AnyState[OneOrMore[Literal["reported", "closed"]]] = Field(
        ["reported"],
        min_length=1,
        title="Claims that are developed to ultimate",
        description="Claims that give the ultimate number: reported, closed, or the average of both",
    )
    closed_from_age: AnyState[int | None] = Field(
        None,
        ge=1,
        title="Age from which closed claims are used",
        description="Age in months before which reported claims alone give that number",
    )
    severity: DevelopmentSettings = setting(
        {}, "Where the triangle of losses for each claim differs, likewise", title="severity triangle"
    )
    case_trend: Yearly[TrendRate | None] = Field(
        None,
        title="Annual trend in average case reserves",
        description="Severity trend at which the Berquist-Sherman method restates earlier case reserves",
    )
    restated: DevelopmentSettings = setting(
        {}, "Where the triangle that it restates differs, likewise", title="restated triangle"
    )
    diagnostics: AnyState[bool] = Field(
        False,
        title="Diagnostics asked for",
        description="Whether to show paid to reported losses, even without a triangle of open or closed claims",
    )
    reason: Annotated[Yearly[str], _EXPLAINED] = Field(
        "", title="Reason for the selections in development", description="Why the development is selected so"
    )

    @property
    def methods_used(self) -> list[str]:
        """Every method that some year takes."""
        return list(dict.fromkeys([*self.method, *(name for names in self.by_year.values() for name in names)]))

    @property
    def methods(self) -> list[str]:
        """Every method that is used or shown."""
        return list(dict.fromkeys([*self.methods_used, *self.compare]))

    @property
    def derivation(self) -> ExpectedFrom | None:
        """How the expected loss ratio is derived; None if it is given, or no method needs one."""
        return self.expected_from if self.needs_ratio else None

    def methods_of(self, year: int) -> list[str]:
        """The methods whose average is a year's ultimate losses."""
        return self.by_year.get(year, self.method)

    def methods_for_ratio(self, year: int) -> list[str]:
        """The methods that take a year to ultimate, to derive the expected loss ratio from it. None may need that."""
        if self.expected_from and self.expected_from.method:
            return self.expected_from.method
        return [name for name in self.methods_of(year) if not CHOICES[name].method.needs_ratio] or [ChainLadder.key]

    @property
    def methods_calculated(self) -> list[str]:
        """Every method that is used or shown, or that the expected loss ratio is derived with."""
        years = self.derivation.years if self.derivation and not self.derivation.cape_cod else []
        return list(dict.fromkeys([*self.methods, *(name for y in years for name in self.methods_for_ratio(y))]))

    @property
    def is_chain_ladder_alone(self) -> bool:
        """Whether losses are simply multiplied by their factors, so that there is nothing to select among."""
        return self.methods == [ChainLadder.key] and not self.floor_at_reported

    @property
    def needs_ratio(self) -> bool:
        """Whether any method starts from an expected loss ratio, which is given or derived."""
        return any(CHOICES[name].method.needs_ratio for name in self.methods)

    @property
    def needs_paid(self) -> bool:
        """Whether any method is applied to a second triangle, of paid losses."""
        in_cape_cod = self.derivation and "paid" in self.derivation.cape_cod and self.losses != "paid"
        return bool(in_cape_cod) or any(CHOICES[name].on_paid for name in self.methods_calculated)

    @property
    def needs_severity(self) -> bool:
        """Whether any method develops the losses for each claim."""
        return any(CHOICES[name].method.needs_severity for name in self.methods_calculated)

    @property
    def needs_restating(self) -> bool:
        """Whether any method develops losses whose case reserves are restated."""
        return any(CHOICES[name].method.needs_restating for name in self.methods_calculated)

    @property
    def sets_aside_factors(self) -> bool:
        """Whether every method in use takes the place of the loss triangle's own factors with others from it."""
        used = [CHOICES[name].method for name in self.methods_used]
        return all(method.needs_restating or method.needs_severity for method in used)

    @property
    def needs_trend(self) -> bool:
        """Whether the ultimate losses rest on the filing's loss trend, which must then be found before them."""
        if self.derivation:
            return not self.derivation.has_trend
        return self.expected_at == "projected" and not self.is_chain_ladder_alone

    @property
    def rounds_itself(self) -> bool:
        """Whether any of its triangles has a `precision` that rounds something, whatever the filing's `rounding`."""
        return any(each.precision not in (None, "full") for each in (self, *self.heirs().values()))

    def for_other(self, own: DevelopmentSettings) -> DevelopmentSettings:
        """The settings of another triangle, which inherit only the averages and their precision."""
        shared = ("average", *self.qualifiers["average"], "beside", "short_averages", "precision")
        return self.passed_on(DevelopmentSettings, shared).under(own)

    def heirs(self) -> dict[str, DevelopmentSettings]:
        """The settings of the other triangles."""
        others = ("paid", "counts", "closed_counts", "severity", "restated")
        return {name: self.for_other(getattr(self, name)) for name in others}

    def idle(self) -> Iterator[tuple[str, str]]:
        """The settings that the others leave without effect."""
        yield from super().idle()
        if "closed" not in self.ultimate_counts:
            yield "closed_from_age", "ultimate_counts does not take closed claims"
