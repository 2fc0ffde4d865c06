"""The table of relativities, and the settings of each rating variable."""

from dataclasses import replace
from typing import Annotated, Literal

from pydantic import Field

from filing_gen.inputs import Amount, AnyState, CapRate, Settings, TableSpec, columns
from filing_gen.inputs.schema import AMOUNT, TEXT, code, measured, optional
from filing_gen.inputs.settings.explanations import Explains
from filing_gen.inputs.values import measures

_RELATIVITY = measured(replace(measures.RELATIVITY, is_modelled=True))
RELATIVITIES = TableSpec(
    "relativities",
    "Each level of each rating variable. Premium is at current rates; Indicated is a model's; Selected overrides; "
    "Amount is a limit or deductible in dollars",
    {
        "Variable": TEXT,
        "Level": code(),
        "Current": _RELATIVITY,
        **dict.fromkeys(("Exposure", "Premium", "Losses", "Claims"), optional(AMOUNT)),
        "Credibility": optional(columns.PROPORTION),
        **dict.fromkeys(("Indicated", "Selected"), optional(columns.near(_RELATIVITY, "Current"))),
        "Amount": optional(AMOUNT),
    },
    key=2,
    when="to review the relativities, and print them on the rate pages",
    yearly=True,
)
Method = Literal["loss-ratio", "pure-premium", "imported", "selected", "increased-limits", "deductibles"]
_EXPLAINED = Explains(always=("method", "standard", "cap", "floor", "total_cap"))


class VariableSettings(Settings):
    """How one rating variable is reviewed."""

    method: AnyState[Method | None] = Field(
        None,
        title="Method of indicating the relativities",
        description="By default, the first that the table has columns for",
    )
    limited_as: AnyState[Literal["territory", "class"] | None] = Field(
        None,
        title="Kind of limit that holds the relativities",
        description="Which of an amendment's limits holds it; by default class, unless named territory or zone",
    )
    table: str = Field(
        "",
        title="Table of the manual that holds the relativities",
        description="Under `rating`, the table that it feeds; by default the one of its name, or keyed by it",
    )
    base: str = Field(
        "", title="Base level", description="The base level; by default the first whose current relativity is 1"
    )
    standard: AnyState[Amount | None] = Field(
        None, description="Claims for full credibility, or exposures if the table has no claims"
    )
    cap: CapRate | None = Field(None, description="Largest change in a relativity")
    floor: CapRate | None = Field(None, description="Smallest change in a relativity")
    total_cap: CapRate | None = Field(
        None,
        title="Largest whole change for a level",
        description="Largest whole change for a level, which the others make up",
    )
    places: AnyState[int] = Field(
        2,
        ge=1,
        le=6,
        title="Decimal places of the relativities",
        description="Decimal places; by default more if the current ones have more",
    )
    reason: Annotated[str, _EXPLAINED] = Field(
        "", title="Reason for the relativities", description="Why the relativities are selected so"
    )
