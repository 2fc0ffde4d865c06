"""The settings of the pages that a user adds: a memorandum, an exhibit from a table or from formulas, or a PDF."""

from typing import Annotated, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

_Texts = Annotated[list[str], BeforeValidator(lambda given: [given] if isinstance(given, str) else given)]
_Places = Annotated[int, Field(ge=0, le=6)]


class OwnLine(BaseModel):
    """One numbered line of a calculated exhibit."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    label: str = Field(min_length=1, description="What the line is called")
    formula: str = Field(min_length=1, description="A number, or a formula of earlier lines, figures and settings")
    format: Literal["percent", "change", "dollars", "cents", "factor", "number", "date"] | None = Field(
        None, description="How it is printed; by default as the figure that it repeats, or else as a factor"
    )
    places: _Places | None = Field(None, description="Decimal places, if not the format's")
    total: bool = Field(False, description="Whether it is set in bold, as a result")


class OwnPage(BaseModel):
    """One page. It has `text`, `memorandum`, `table` and `lines` in any mix and in that order, or else a `pdf`."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    section: str = Field(pattern=r"^[A-Za-z]$", description="Letter of the section that it goes in")
    section_title: str = Field("", description="Title of that section, if the filing does not have it yet")
    after: str = Field("", description="Exhibit or page that it follows, if it is not to be last in its section")
    title: str = Field(min_length=1, description="Title of the page")
    subtitle: str = Field("", description="Line under the title")
    text: _Texts = Field([], description="Plain paragraphs")
    memorandum: str = Field("", description="Template in your templates folder")
    table: str = Field("", description="Table to print as an exhibit")
    label_columns: int = Field(1, ge=0, description="How many of the table's first columns label its rows")
    places: dict[str, _Places] = Field({}, description="Decimal places, by column heading")
    lines: dict[str, OwnLine] = Field({}, description="Numbered lines that are calculated, by name")
    notes: _Texts = Field([], description="Notes under the table or the lines")
    landscape: bool = Field(False, description="Whether the page is turned on its side")
    pdf: str = Field("", description="Finished PDF in the filing's folder, to bind in as an exhibit")
    confidential: bool = Field(False, description="Whether it is kept out of a submission's public parts")

    @model_validator(mode="after")
    def _has_one_kind_of_content(self) -> Self:
        is_written = bool(self.text or self.memorandum or self.table or self.lines)
        if is_written == bool(self.pdf):
            raise ValueError("expected either pdf, or any of text, memorandum, table and lines")
        of_a_table = {"label_columns", "places"} if self.lines else {"label_columns", "places", "notes"}
        if not self.table and (idle := sorted(self.model_fields_set & of_a_table)):
            raise ValueError(f"found {idle[0]}, which is only for a page with a table")
        return self
