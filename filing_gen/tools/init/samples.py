"""The bundled sample filings."""

import os
from pathlib import Path

from filing_gen.inputs import InputError
from filing_gen.inputs.bundled import sample_folders
from filing_gen.inputs.many_states import is_filing
from filing_gen.inputs.settings.layers import FILING_FILE


def sample_names() -> list[str]:
    """The samples' names, as STATE/FILING."""
    return sorted(_samples())


def every_sample_name() -> list[str]:
    """Those, and then the samples that are folders of states."""
    return [*sample_names(), *sorted(_samples_of_states())]


def _samples_of_states() -> dict[str, Path]:
    found = (path.parents[1] for root in sample_folders() for path in root.glob(f"multistate/*/*/{FILING_FILE}"))
    return {folder.name: folder for folder in found}


def _samples() -> dict[str, Path]:
    found = ((root, path.parent) for root in reversed(sample_folders()) for path in root.glob(f"*/*/{FILING_FILE}"))
    return {folder.relative_to(root).as_posix(): folder for root, folder in found}


def _is_folder_of_states(folder: Path) -> bool:
    return os.path.isdir(folder) and any(folder.rglob(FILING_FILE))  # noqa: PTH112 (Path.is_dir raises for a long name)


def find_filing(like: str | Path) -> Path:
    """A folder of the user's comes before a sample of the same name."""
    if (Path(like) / FILING_FILE).exists() or _is_folder_of_states(Path(like)):
        return Path(like)
    asked = str(like).replace("\\", "/").strip("/").removeprefix("states/").lower()
    for name, folder in sorted(_samples().items()):
        if asked in (name.lower(), name.lower().partition("/")[2]):
            return folder
    for folder in _samples_of_states().values():
        for place in (folder, *filter(is_filing, folder.iterdir())):
            if asked.removeprefix("multistate/") == place.relative_to(folder.parent).as_posix().lower():
                return place
    raise InputError(
        f"Found '{like}', expected a filing's folder or one of the samples: {', '.join(every_sample_name())}.",
        code="missing-filing",
    )
