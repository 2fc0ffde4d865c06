"""The settings that find the current and the revised loss costs in a bureau's own files."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, Self

from pydantic import Field, ValidationError, model_validator

from filing_gen.inputs import AnyState, Settings, TableSpec, Yearly, columns
from filing_gen.inputs.schema import AsSent, heading_key, or_empty

from .table_specs import CURRENT_LIST, LOSS_COST, REVISED_LIST

SETTING = "bureau_files"
_SIDES = {CURRENT_LIST: "current", REVISED_LIST: "revised"}


class BureauFile(Settings):
    """One of a bureau's lists of loss costs."""

    file: Yearly[str] = Field(min_length=1, description="File in the filing's folder")
    sheet: Yearly[str] = Field("", description="Sheet, if the file has several")
    columns: dict[str, str] = Field({}, description="Columns that are headed otherwise in this file")


class BureauFiles(Settings):
    """The bureau's two lists, and which of their columns to use."""

    columns: AnyState[dict[str, str]] = Field(
        {}, description="The bureau's heading or column for each key, for Loss cost and for any Description"
    )
    current: BureauFile | None = Field(None, description="The current loss costs")
    revised: BureauFile | None = Field(None, description="The revised loss costs")

    def columns_of(self, file: BureauFile) -> dict[str, str]:
        """For each of our headings, where one file has that column."""
        found = {heading_key(ours): (ours, theirs) for ours, theirs in (*self.columns.items(), *file.columns.items())}
        return {LOSS_COST if key == heading_key(LOSS_COST) else ours: theirs for key, (ours, theirs) in found.items()}

    @model_validator(mode="after")
    def _columns_are_given(self) -> Self:
        for file in filter(None, (self.current, self.revised)):
            if LOSS_COST not in (given := self.columns_of(file)) or len(given) < 2:
                raise ValueError(
                    f"expected the columns to use in {file.file}: each key and the loss cost, as in "
                    "columns: {Class: Class code, Loss cost: column D}"
                )
        return self


def as_the_bureau_sent(spec: TableSpec, written: Mapping[str, Any]) -> TableSpec:
    """A table's layout, with the file that the settings give for it. Faulty ones are reported with the rest."""
    side = _SIDES.get(spec.names)
    with suppress(ValidationError):
        files = BureauFiles.model_validate(written.get(SETTING) or {})
        if side and (file := getattr(files, side)):
            given = files.columns_of(file)
            kinds = {ours: spec.columns.get(ours) or or_empty(columns.TEXT) for ours in given}
            sent = AsSent(f"{SETTING}.{side}", file.file, file.sheet, given)
            return replace(spec, columns=kinds, others=None, as_sent=sent)
    return spec
