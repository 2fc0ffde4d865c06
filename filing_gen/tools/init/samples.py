"""The bundled sample filings, and the states' names."""

from pathlib import Path

from filing_gen.inputs import InputError
from filing_gen.inputs.bundled import sample_folders
from filing_gen.inputs.settings.layers import FILING_FILE


def sample_names() -> list[str]:
    """The samples' names, as STATE/FILING."""
    return sorted(_samples())


def _samples() -> dict[str, Path]:
    found = ((root, path.parent) for root in reversed(sample_folders()) for path in root.glob(f"*/*/{FILING_FILE}"))
    return {folder.relative_to(root).as_posix(): folder for root, folder in found}


def find_filing(like: str | Path) -> Path:
    """A folder of the user's comes before a sample of the same name."""
    if (Path(like) / FILING_FILE).exists():
        return Path(like)
    asked = str(like).replace("\\", "/").strip("/").removeprefix("states/").lower()
    for name, folder in sorted(_samples().items()):
        if asked in (name.lower(), name.lower().partition("/")[2]):
            return folder
    raise InputError(
        f"Found '{like}', expected a filing's folder or one of the samples: {', '.join(sample_names())}.",
        code="missing-filing",
    )
