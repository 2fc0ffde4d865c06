"""The settings of loss development. Every line has the same ones, and the subclasses give each its defaults."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from filing_gen.figures import Figure
from filing_gen.inputs import AnyState, Measured, TailFactor, Yearly, setting
from filing_gen.inputs.settings.inheritance import Inherited
from filing_gen.inputs.values.measures import Measure
from filing_gen.methods.averages import BEST, Average

from ..settings import OneOrMore

LINK = Measure("factor", "a link ratio", "1.250", (0, 1000), (0.5, 20), above_zero=True)
_TAIL_YEARS = 25
Precision = Literal["printed", "links", "cumulative", "full"]
TailFit = Literal["exponential", "last-ratio", "bondy"]


def _known_average(name: str) -> str:
    Average.named(name)
    return name


AverageName = Annotated[str, AfterValidator(_known_average)]


class DevelopmentSettings(Inherited):
    """How one triangle's link ratios and tail are selected, with an insurer's defaults.

    An average's name such as volume-3 is short for `average: volume` with `years: 3`.
    """

    alternatives: ClassVar[tuple[tuple[tuple[str, ...], ...], ...]] = ((("tail",), ("tail_fit",)),)
    qualifiers: ClassVar = {"average": ("years", "drop_high", "drop_low", "drop_from")}

    average: AnyState[AverageName] = Field(
        "volume", title="Kind of average of the link ratios", description="How link ratios are averaged"
    )
    years: AnyState[int | None] = Field(None, ge=1, description="Latest years in the average; blank for all")
    drop_high: AnyState[int] = Field(0, ge=0, description="Highest ratios dropped from a volume or simple average")
    drop_low: AnyState[int] = Field(0, ge=0, description="Lowest ratios dropped from a volume or simple average")
    drop_from: AnyState[int | None] = Field(None, ge=2, description="Fewest ratios from which any are dropped")
    beside: AnyState[OneOrMore[AverageName]] = Field(
        ["volume", "volume-3", "simple", "ex-high-low"], description="Averages that are shown beside the selection"
    )
    short_averages: AnyState[bool] = Field(
        False,
        title="Averages shown where years are lacking",
        description="Whether an average beside the selection takes the ratios that there are, if fewer than its years",
    )
    links: Yearly[dict[int, Annotated[Figure, Measured(LINK)]]] = Field(
        {},
        title="Link ratio selected at {} months",
        description="Link ratios that are selected in place of the average, by the earlier age in months",
    )
    through: int | None = Field(None, ge=1, description="Age at which the tail takes over, if before the last")
    tail: TailFactor | None = Field(
        None, title="Tail factor", description="Development beyond the last age that is used; none unless it is given"
    )
    tail_fit: AnyState[TailFit | None] = Field(
        None, title="Method of estimating the tail", description="How to estimate the tail instead"
    )
    tail_years: AnyState[int | None] = Field(
        _TAIL_YEARS, ge=1, le=100, description="Years for which an exponential tail is extended"
    )
    precision: AnyState[Precision | None] = Field(
        None,
        title="Rounding in development",
        description="What is rounded as it is carried: everything, link ratios, their products, or nothing",
    )

    @model_validator(mode="after")
    def _one_average(self) -> Self:
        named, average = Average.named(self.average), self._average_asked
        if named.years and self.years not in (None, named.years):
            raise ValueError(f"found average: {self.average} with years: {self.years}, expected only one of them")
        if average.is_geometric and self.drop_high + self.drop_low:
            raise ValueError("drop_high and drop_low need average: simple or average: volume")
        if average.years and average.drop_high + average.drop_low >= average.years:
            raise ValueError(f"dropping the high and the low leaves nothing of {average.years} years to average")
        return self

    @property
    def averaging(self) -> Average:
        """The average that the settings describe. It drops nothing if it takes fewer years than `drop_from`."""
        asked = self._average_asked
        return asked if asked.is_best_three_of_five or not asked.years else asked.applied_to(asked.years)

    @property
    def is_never_trimmed(self) -> bool:
        """Whether ratios are to be dropped, but the average takes too few years ever to reach `drop_from`."""
        asked = self._average_asked
        return bool(asked.years and asked.applied_to(asked.years) != asked)

    @property
    def _average_asked(self) -> Average:
        named = Average.named(self.average)
        return replace(
            named,
            years=self.years or named.years,
            drop_high=self.drop_high or named.drop_high,
            drop_low=self.drop_low or named.drop_low,
            drop_from=self.drop_from or named.drop_from,
        )

    @property
    def in_words(self) -> str:
        """The average, as a phrase for prose."""
        return self.averaging.in_words

    @property
    def tail_method(self) -> TailFit | None:
        """How the tail is estimated; None if it is given, or there is none."""
        return self.tail_fit

    @property
    def tail_periods(self) -> int:
        """The number of steps for which an exponential tail is extended."""
        return self.tail_years or _TAIL_YEARS

    @property
    def tail_in_words(self) -> str:
        """How the tail is estimated, as the rest of a sentence that starts "The estimate of the tail"."""
        return {
            None: "",
            "exponential": "comes from an exponential curve fitted to the selected ratios less 1, and extended for "
            f"{self.tail_periods} periods",
            "last-ratio": "repeats the last link ratio",
            "bondy": "follows from the last two link ratios by the modified Bondy method",
        }[self.tail_method]

    def idle(self) -> Iterator[tuple[str, str]]:
        """The settings that the others leave without effect."""
        if self.tail_fit != "exponential":
            yield "tail_years", "it belongs to an exponential tail"


def with_default(name: str, default: object) -> Any:
    """One of the settings above with another default, for a line's own subclass."""
    usual = DevelopmentSettings.model_fields[name]
    return Field(default, title=usual.title, description=usual.description)


class _BureauSettings(DevelopmentSettings):
    """The defaults that all bureau lines share."""

    average: AnyState[AverageName] = with_default("average", BEST)
    beside: AnyState[OneOrMore[AverageName]] = with_default("beside", [])
    tail_years: AnyState[int | None] = Field(
        None, ge=1, le=100, description=f"Years for which an exponential tail is extended; blank for {_TAIL_YEARS}"
    )

    @model_validator(mode="after")
    def _best_three_of_five_is_whole(self) -> Self:
        if self.average == BEST and (self.years or self.drop_high or self.drop_low):
            raise ValueError(f"years, drop_high and drop_low need average: simple or average: volume, not {BEST}")
        return self

    @property
    def method(self) -> Average:
        """`averaging`, by the name that a bureau line's templates use."""
        return self.averaging


class Development(_BureauSettings):
    """The settings of development, with a bureau's defaults."""

    tail: TailFactor | None = setting("1.000", "Development beyond the last age that is used", title="Tail factor")
    precision: AnyState[Precision] = with_default("precision", "printed")
    trim_four: bool = Field(
        False, title="High and low dropped from four ratios", description="Short for drop_from: 4, with best-3-of-5"
    )

    @model_validator(mode="before")
    @classmethod
    def _no_default_tail_beside_a_fit(cls, given: Any) -> Any:
        # The workbook would offer the default as an input, although nothing is calculated from it.
        return {"tail": None, **given} if isinstance(given, dict) and given.get("tail_fit") else given

    @property
    def averaging(self) -> Average:
        """The average that the settings describe."""
        if self.trim_four and self.average == BEST and not self.drop_from:
            return replace(super().averaging, drop_from=4)
        return super().averaging

    def idle(self) -> Iterator[tuple[str, str]]:
        """The settings that the others leave without effect."""
        yield from super().idle()
        if self.trim_four and self.average != BEST:
            yield "trim_four", f"it belongs to {BEST}"


class BondySettings(_BureauSettings):
    """The settings of development, with the defaults and limits of the modified Bondy method."""

    tail: TailFactor | None = Field(
        None,
        title="Tail factor",
        description="Development beyond the last age that is used, in place of Bondy's estimate",
    )
    precision: AnyState[Precision | None] = Field(
        None,
        title="Rounding in development",
        description="Whether link ratios are rounded as they are carried; full for no, and links or blank for yes",
    )

    @model_validator(mode="after")
    def _has_no_running_product(self) -> Self:
        if self.precision in ("printed", "cumulative"):
            raise ValueError(
                f"found precision: {self.precision}, expected links or full. This line multiplies a year's link "
                "ratios all at once, so it has no running product to round"
            )
        return self

    @property
    def tail_method(self) -> TailFit | None:
        """How the tail is estimated: by the Bondy method, unless it is given or another fit is chosen."""
        return None if self.tail else self.tail_fit or "bondy"

    def idle(self) -> Iterator[tuple[str, str]]:
        """The settings that the others leave without effect."""
        yield from super().idle()
        if self.average == BEST:
            yield "drop_from", f"the Bondy method always fills out {BEST} to five ratios"
