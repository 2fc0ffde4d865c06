"""A state's requirements, as the user states them: in filing.yaml, or as the rows of a table."""

from typing import Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from filing_gen.inputs.schema import DATE, TEXT, TableSpec, optional

from .letter import PlainDate

REQUIREMENTS = TableSpec(
    "requirements",
    "What the state requires, each with its test or the exhibit that it needs. A row with no State is for all",
    {
        "Says": TEXT,
        "Holds": optional(TEXT),
        "Exhibit": optional(TEXT),
        "When": optional(TEXT),
        "Source": optional(TEXT),
        "Checked": optional(DATE),
        "State": optional(TEXT),
    },
    key=0,
    when="to test the filing against them, and print a checklist",
    any_state=True,
    has_totals=True,
    names_other_states=True,
)


class Requirement(BaseModel):
    """One requirement. It has a test that `holds`, or an `exhibit` that must be present, or both."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    says: str = Field(min_length=1, description="The requirement, in your words")
    holds: str = Field("", description="Formula that is true if the filing meets it")
    exhibit: str = Field("", description="Key or title of a page, or title of a table or chart, that it needs")
    when: str = Field("", description="Formula that is true if it applies, unless it always does")
    source: str = Field("", description="The statute, rule or bulletin")
    checked: PlainDate | None = Field(None, description="Date on which you last checked it against its source")

    @model_validator(mode="after")
    def _can_be_tested(self) -> Self:
        if not (self.holds or self.exhibit):
            raise ValueError("expected holds, with a test, or exhibit, with a page that must be present")
        return self
