"""How a filing's files are named."""

import re

SUBMISSION = "submission"
"""The format, and the folder that it writes."""


def file_stem(state: str, folder_name: str) -> str:
    """How the names of a filing's files start."""
    return re.sub(r"[^\w.-]+", "-", f"{state}-{folder_name}")
