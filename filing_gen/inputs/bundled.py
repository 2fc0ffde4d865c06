"""Where the installed templates and sample filings are: ours, and those of lines from other packages."""

import csv
from functools import cache
from importlib.metadata import EntryPoint, entry_points
from importlib.util import find_spec
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
# A checkout keeps them beside the package, and a wheel carries them inside it.
_ROOT = _PACKAGE.parent if (_PACKAGE.parent / "templates" / "layout" / "part.html").is_file() else _PACKAGE / "_bundled"

TEMPLATES = _ROOT / "templates"
SAMPLES = _ROOT / "states"
ENTRY_POINT = "filing_gen.lines"


@cache
def outside_lines() -> tuple[EntryPoint, ...]:
    """The lines that other installed packages offer."""
    return tuple(sorted(entry_points(group=ENTRY_POINT), key=lambda entry: (entry.name, entry.value)))


def outside_sources() -> list[Path]:
    """Each of those packages' folder, or its one module, found without importing it."""
    specs = (find_spec(name) for name in sorted({entry.module.partition(".")[0] for entry in outside_lines()}))
    places = (spec.submodule_search_locations or [spec.origin or ""] for spec in specs if spec)
    return [Path(path).resolve() for paths in places for path in paths if path]


def template_folders() -> tuple[Path, ...]:
    """The folders of installed templates. Ours come first, so that a new line cannot change another's pages."""
    return (TEMPLATES, *_outside("templates"))


def sample_folders() -> tuple[Path, ...]:
    """Each holds filings as STATE/FILING."""
    return (SAMPLES, *_outside("states"))


@cache
def state_names() -> dict[str, str]:
    """The name of each state and territory, by its postal code."""
    with (SAMPLES / "state_names.csv").open(encoding="utf-8", newline="") as file:
        return {row["State"]: row["Name"] for row in csv.DictReader(file)}


def _outside(name: str) -> list[Path]:
    return [source / name for source in outside_sources() if (source / name).is_dir()]
