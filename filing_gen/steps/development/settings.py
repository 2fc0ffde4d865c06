"""The settings of loss development."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, Self

from pydantic import Field, model_validator

from filing_gen.inputs import Settings, TailFactor, setting
from filing_gen.methods.averages import AVERAGE_NAMES, BEST, Average

Precision = Literal["printed", "links", "cumulative", "full"]


class Averaging(Settings):
    """How link ratios are averaged. A name such as volume-3 is short for `average: volume` with `years: 3`."""

    average: str = Field(BEST, pattern=AVERAGE_NAMES, description="How link ratios are averaged")
    years: int | None = Field(None, ge=1, description="Latest years in a volume or simple average; blank for all")
    drop_high: int = Field(0, ge=0, description="Highest ratios dropped from a volume or simple average")
    drop_low: int = Field(0, ge=0, description="Lowest ratios dropped from a volume or simple average")
    drop_from: int | None = Field(None, ge=2, description="Fewest ratios from which any are dropped")

    @model_validator(mode="after")
    def _one_meaning(self) -> Self:
        named = Average.named(self.average)
        if self.average == BEST and (self.years or self.drop_high or self.drop_low):
            raise ValueError(f"years, drop_high and drop_low need average: simple or average: volume, not {BEST}")
        if named.years and self.years not in (None, named.years):
            raise ValueError(f"found average: {self.average} with years: {self.years}, expected only one of them")
        if self.method.years and self.drop_high + self.drop_low >= self.method.years:
            raise ValueError(f"drop_high and drop_low leave nothing of {self.method.years} years to average")
        return self

    @property
    def method(self) -> Average:
        """The average that the settings describe."""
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
        return self.method.in_words


class Development(Averaging):
    """The settings of the chain ladder."""

    precision: Precision = Field(
        "printed", description="What is rounded as it is carried: everything, link ratios, their products, or nothing"
    )
    trim_four: bool = Field(False, description="Short for drop_from: 4, with best-3-of-5")
    tail: TailFactor = setting("1.000", "Development beyond the triangle's last age")

    @property
    def method(self) -> Average:
        """The average that the settings describe."""
        method = super().method
        return (
            replace(method, drop_from=4) if self.trim_four and self.average == BEST and not self.drop_from else method
        )

    def idle(self) -> Iterator[tuple[str, str]]:
        """The settings that the average in use does not read."""
        if self.trim_four and self.average != BEST:
            yield "trim_four", f"it belongs to {BEST}"


class BondySettings(Averaging):
    """The settings of development by the modified Bondy method."""

    tail: TailFactor | None = Field(None, description="Development beyond the last age, in place of Bondy's estimate")
