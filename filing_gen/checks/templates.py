"""A user's templates that nothing will use."""

from collections.abc import Collection, Iterator
from pathlib import Path

from filing_gen.inputs import size_limits
from filing_gen.inputs.bundled import template_folders
from filing_gen.inputs.errors import InputError, nearest
from filing_gen.inputs.filing import Filing
from filing_gen.inputs.settings.common import FilingSettings
from filing_gen.inputs.settings.layers import TEMPLATES_FOLDER

_SUFFIXES = {".html", ".htm", ".css", ".j2", ".jinja", ".jinja2"}


def unused_templates(filing: Filing[FilingSettings], lines: Collection[str]) -> Iterator[str]:
    """A warning for each that replaces no template of this filing's, and that no other of the user's names."""
    own = [(folder, name) for folder in filing.template_folders() for name in _names(folder)]
    if not own:
        return
    bundled = [name for ours in template_folders() for name in _names(ours)]
    texts = {(folder, name): _text(folder / name) for folder, name in own}
    memoranda = {Path(page.memorandum.replace("\\", "/")).name for page in filing.settings.pages.values()}
    for folder, name in own:
        if name not in bundled and Path(name).name in memoranda:
            continue
        # By its last part, since a stylesheet may be imported by a relative path.
        if name not in bundled and any(Path(name).name in text for at, text in texts.items() if at[1] != name):
            continue
        line = name.partition("/")[0]
        if name not in bundled:
            same_file = [known for known in bundled if Path(known).name == Path(name).name]
            meant = nearest(name, same_file or bundled, cutoff=0 if same_file else 0.85)
            hint = f"Is it {folder.name}/{meant}?" if meant else "No other template includes it, so it is not used."
            yield f"{folder.name}/{name} replaces no bundled template. {hint}"
        # A folder that several filings share may well serve other lines too.
        elif line in lines and line != filing.settings.line and folder == filing.folder / TEMPLATES_FOLDER:
            yield f"{folder.name}/{name} is a template of the line {line}, so this filing does not use it."


def _names(folder: Path) -> list[str]:
    found = (path.relative_to(folder) for path in folder.rglob("*") if _SUFFIXES & {s.lower() for s in path.suffixes})
    return sorted(path.as_posix() for path in found if not any(part.startswith((".", "~$")) for part in path.parts))


def _text(path: Path) -> str:
    """Enough to find a file's name in, whatever the encoding. The renderer reports one that cannot be read."""
    try:
        return (
            size_limits.read_bytes(path, path.name, size_limits.TEMPLATE_BYTES)
            .replace(b"\0", b"")
            .decode(errors="replace")
        )
    except InputError:
        return ""
