"""An insurer's premium and loss extracts, and the years that are drawn from them."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from filing_gen.inputs.values.dates import MONTH_NUMBERS

from .triangle_source import OneOrMore


def _month(given: object) -> str:
    if given and str(given).lower() not in MONTH_NUMBERS:
        raise ValueError(f"found '{given}', expected the name of a month, such as December")
    return str(given)


def _as_group(given: object) -> object:
    return {"file": given} if isinstance(given, str) else given


class ExtractSource(BaseModel):
    """An extract's file, rows and columns. None of this is a figure, since a workbook could not follow an edit."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    file: str = Field(min_length=1, description="File or sheet that holds the rows")
    columns: dict[str, str] = Field(default={}, description="Your heading for each amount, if it is unusual")
    where: dict[str, OneOrMore] = Field(default={}, description="Rows to keep: for a column, its value or values")
    sum_over: OneOrMore = Field(default=[], description="Columns, such as the territory, whose rows are added together")


class PremiumSource(ExtractSource):
    """The extract of premium and exposures."""

    period: str = Field(default="", description="Column of quarters or months, if its heading is unusual")


class LossSource(ExtractSource):
    """The extract of losses and claims."""

    origin: str = Field(default="", description="Column of accident quarters or dates, if its heading is unusual")
    development: str = Field(
        default="", description="Column of valuations, ages or transaction dates, if it is unusual"
    )
    incremental: bool | None = Field(default=None, description="Whether each amount is only that of its own period")


class Extracts(BaseModel):
    """The two extracts. Each may be given as just the name of its file."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    premium: Annotated[PremiumSource | None, BeforeValidator(_as_group)] = Field(
        default=None, description="Extract of premium and exposures by quarter"
    )
    losses: Annotated[LossSource | None, BeforeValidator(_as_group)] = Field(
        default=None, description="Extract of losses and claims by accident quarter and valuation"
    )
    years: int = Field(default=5, ge=1, le=50, description="Years of experience drawn from the extracts")
    year_end: Annotated[str, BeforeValidator(_month)] = Field(
        default="", description="Month in which those years end, if not that of the evaluation date"
    )
    lag: int = Field(
        default=0, ge=0, le=120, description="Least months from the end of the latest year to the evaluation date"
    )
    trend_years: int = Field(default=5, ge=0, le=50, description="Years of trend data drawn from the extracts")
    trend_basis: Literal["accident", "calendar"] = Field(
        default="accident",
        title="Basis of the loss trend data",
        description="Whether a point of loss trend is an accident year at one age, or a calendar year's payments",
    )


def extracts_in(written: Mapping[str, Any]) -> Extracts | None:
    """A filing's extracts. Faulty settings are passed over here, and reported with the rest."""
    with suppress(ValueError, KeyError):
        return Extracts.model_validate(written["extracts"])
    return None
