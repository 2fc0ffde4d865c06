"""The settings of a state's form: its file, and what goes in its cells or fields."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from filing_gen.inputs.bundled import state_names

_Texts = Annotated[list[str], BeforeValidator(lambda given: [given] if isinstance(given, str) else given)]


class _Group(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


class Entry(_Group):
    """What goes in one cell or field. A formula alone may stand for the group."""

    formula: str = Field("", description="A figure, a setting, or a formula of them")
    text: str = Field("", description="Text that is entered as it stands")
    format: Literal["percent", "change", "dollars", "cents", "factor", "number", "date"] | None = Field(
        None, description="What kind of number it is, if not that of its figure"
    )
    places: Annotated[int, Field(ge=0, le=6)] | None = Field(None, description="Decimal places that it is rounded to")
    otherwise: str | None = Field(None, description="Text to enter if the filing lacks a figure that the formula names")

    @model_validator(mode="after")
    def _has_one_value(self) -> Self:
        if bool(self.formula) == bool(self.text):
            raise ValueError("expected either formula or text")
        return self


_Entry = Annotated[Entry, BeforeValidator(lambda given: {"formula": given} if isinstance(given, str) else given)]


class _Entries(_Group):
    cells: dict[str, _Entry] = Field({}, description="What goes in each cell of a workbook, such as Form!C7")
    fields: dict[str, _Entry] = Field({}, description="What goes in each field of a PDF, by its name")


class Rows(_Entries):
    """Entries that are repeated. Cells are those of the first row, and a field's name has {row} for its number."""

    for_each: Literal["year", "coverage", "company"] = Field(description="What there is a row for")
    room: Annotated[int, Field(ge=1, le=1000)] | None = Field(None, description="Number of rows that the form has")
    latest: Annotated[int, Field(ge=1)] | None = Field(None, description="Number of years to enter, if not all")
    latest_first: bool = Field(False, description="Whether the latest year comes first")
    across: bool = Field(False, description="Whether the form has a column for each, and not a row")

    @model_validator(mode="after")
    def _only_years_are_latest(self) -> Self:
        if self.for_each != "year" and (self.latest or self.latest_first):
            raise ValueError("found latest or latest_first, which are only for years")
        return self


class Form(_Entries):
    """One form."""

    file: str = Field(min_length=1, description="The blank workbook or PDF; {state} stands for the postal code")
    states: _Texts = Field([], description="States that it is for, unless it is for all")
    when: str = Field("", description="Formula that is true if the form is needed, unless it always is")
    rows: Annotated[list[Rows], BeforeValidator(lambda given: [given] if isinstance(given, dict) else given)] = Field(
        [], description="Rows that are repeated for each year, coverage or company"
    )
    agrees: dict[str, _Entry] = Field({}, description="What each of the workbook's own results must equal")

    def file_for(self, state: str) -> str:
        """The file's name in a state's filing."""
        return _file_for(self.file, state)


def form_files(groups: Iterable[Mapping[str, Any]]) -> Iterator[str]:
    """The name of every state's file, from each layer's forms as they are written."""
    for form in (form for group in groups for form in group.values()):
        if isinstance(form, dict) and isinstance(file := form.get("file"), str):
            yield from {_file_for(file, state) for state in state_names()}


def _file_for(file: str, state: str) -> str:
    return file.replace("{state}", state.upper()).replace("\\", "/")
