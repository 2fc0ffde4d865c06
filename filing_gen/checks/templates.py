"""A user's templates that nothing will use."""

from collections.abc import Collection, Iterator
from pathlib import Path

from filing_gen.figures import Finding, Source
from filing_gen.inputs import size_limits
from filing_gen.inputs.bundled import template_folders
from filing_gen.inputs.errors import InputError, nearest
from filing_gen.inputs.filing import Filing
from filing_gen.inputs.settings.common import FilingSettings
from filing_gen.inputs.settings.layers import TEMPLATES_FOLDER

_SUFFIXES = {".html", ".htm", ".css", ".j2", ".jinja", ".jinja2"}


def template_warnings(filing: Filing[FilingSettings], lines: Collection[str]) -> Iterator[Finding]:
    """A warning for each of the user's templates that replaces none of this filing's, and that nothing includes."""
    own = [(folder, name) for folder in filing.template_folders() for name in _names(folder)]
    if not own:
        return
    bundled = [name for ours in template_folders() for name in _names(ours)]
    texts = {(folder, name): _text(folder / name) for folder, name in own}
    memoranda = {Path(page.memorandum.replace("\\", "/")).name for page in filing.settings.pages.values()}
    for folder, name in own:
        file, line = f"{folder.name}/{name}", name.partition("/")[0]
        if name in bundled:
            # A folder that several filings share may well serve other lines too.
            if line in lines and line != filing.settings.line and folder == filing.folder / TEMPLATES_FOLDER:
                text = f"{file} is a template of the line {line}, so this filing does not use it."
                yield Finding.warning(text, code="unused-template", about=Source(file), values=[name])
        elif Path(name).name not in memoranda and not _is_included(name, texts):
            text = f"{file} replaces no bundled template. {_hint(folder, name, bundled)}"
            yield Finding.warning(text, code="unused-template", about=Source(file), values=[name])


def _is_included(name: str, texts: dict[tuple[Path, str], str]) -> bool:
    """Whether another template has the last part of its name, since a stylesheet may be imported by a relative path."""
    return any(Path(name).name in text for (_, other), text in texts.items() if other != name)


def _hint(folder: Path, name: str, bundled: list[str]) -> str:
    same_file = [known for known in bundled if Path(known).name == Path(name).name]
    meant = nearest(name, same_file or bundled, cutoff=0 if same_file else 0.85)
    return f"Is it {folder.name}/{meant}?" if meant else "No other template includes it, so it is not used."


def _names(folder: Path) -> list[str]:
    found = (path.relative_to(folder) for path in folder.rglob("*") if _SUFFIXES & {s.lower() for s in path.suffixes})
    return sorted(path.as_posix() for path in found if not any(part.startswith((".", "~$")) for part in path.parts))


def _text(path: Path) -> str:
    """A template's text, near enough in any encoding to find a file's name in. The renderer reports a bad one."""
    try:
        return (
            size_limits.read_bytes(path, path.name, size_limits.TEMPLATE_BYTES)
            .replace(b"\0", b"")
            .decode(errors="replace")
        )
    except InputError:
        return ""
