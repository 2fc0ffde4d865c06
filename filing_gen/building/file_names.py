"""How a filing's files are named."""

import re

from filing_gen.figures import Finding
from filing_gen.inputs import Filing, FilingSettings
from filing_gen.inputs.many_states import output_name

SUBMISSION = "submission"
"""The format, and the folder that it writes."""


def file_stem(state: str, folder_name: str) -> str:
    """How the names of a filing's files start."""
    return re.sub(r"[^\w.-]+", "-", f"{state}-{folder_name}")


def same_name_warnings(filing: Filing[FilingSettings]) -> list[Finding]:
    """A warning for an amendment that was put by hand in a folder named as an earlier revision's."""
    *earlier, name = (output_name(layer.folder) for layer in filing.layers if not layer.is_shared)
    if name not in earlier:
        return []
    text = (
        f"This amendment and the filing that it amends are both in folders named {name}, so each one's outputs replace "
        "the other's. Rename the amendment's folder, or build it with another -o."
    )
    return [Finding.warning(text, code="same-output", about=filing.source, values=[name])]
