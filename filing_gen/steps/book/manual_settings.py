"""The settings that name a filing's rating manuals."""

from pathlib import PureWindowsPath
from typing import Annotated

from pydantic import AfterValidator, Field

from filing_gen.inputs import Settings

# Pages and comparisons name a folder, and never say where it is kept. The path is read from the settings as written.
Folder = Annotated[str, AfterValidator(lambda path: PureWindowsPath(path).name or path)]


class RatingSettings(Settings):
    """The folders of the manual in force and of the one that is proposed."""

    current: Folder = Field(min_length=1, title="Current manual", description="Folder of the rating manual in force")
    proposed: Folder = Field(
        "", title="Proposed manual", description="Folder of the proposed manual, if it differs in more than its rates"
    )
    others: dict[str, Folder] = Field(
        {}, title="Manual of {}", description="Folder of each other insurer's manual to compare with, by its name"
    )
