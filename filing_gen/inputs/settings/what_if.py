"""The settings of a filing's exhibit on other assumptions."""

from pydantic import BaseModel, ConfigDict, Field


class WhatIfExhibit(BaseModel):
    """What the exhibit shows, and where it stands."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    vary: dict[str, list[str]] = Field({}, description="Values to try, by setting or figure id")
    rank: bool = Field(False, description="Whether to rank the assumptions by their effect, with a chart")
    section: str = Field("", description="Letter of the section that it ends; the first unless given")
