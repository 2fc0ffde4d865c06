"""A user's templates that will replace nothing."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from .bundled import template_folders
from .errors import nearest


def misplaced_templates(folders: Sequence[Path]) -> Iterator[str]:
    """A file with a name of its own may be meant for including, so only a near miss is queried."""
    bundled = [name for ours in template_folders() for name in _names(ours)] if folders else []
    for folder in folders:
        for name in _names(folder):
            if name not in bundled:
                same_file = [known for known in bundled if Path(known).name == Path(name).name]
                if meant := nearest(name, same_file or bundled, cutoff=0 if same_file else 0.9):
                    yield f"{folder.name}/{name} replaces no bundled template. Is it {folder.name}/{meant}?"


def _names(folder: Path) -> list[str]:
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.suffix in (".html", ".css"))
