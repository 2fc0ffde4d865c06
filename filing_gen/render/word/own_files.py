"""What a user's template folders hold for Word, and what in them Word cannot follow. It imports no Word library."""

import os
from collections.abc import Sequence
from pathlib import Path

from filing_gen.figures import FilingError, Finding, Source
from filing_gen.figures.findings import add_warning

FOLDER = "word"
_SUFFIXES = (".docx", ".dotx")
_STYLED = "Styles come from a reference document in templates/word/."
_PDF_ONLY = {
    "layout/style.css": _STYLED,
    "layout/custom.css": _STYLED,
    "layout/contents.html": "Word makes the contents from the headings.",
    "layout/sheet_labels.html": "Word numbers and labels its own sheets.",
    "layout/chart.html": "Word draws its own charts.",
    "layout/bar_chart.html": "Word draws its own charts.",
}


def find_reference(folders: Sequence[Path]) -> Path | None:
    """The Word file in word/, in the first of the folders that has one."""
    for folder in folders:
        found = [path for path in _word_files(folder / FOLDER) if path.resolve().is_relative_to(folder.resolve())]
        if len(found) > 1:
            names = " and ".join(path.name for path in found)
            raise FilingError(
                f"found {names}, expected one reference document.",
                code="several-references",
                source=Source(f"{folder.name}/{FOLDER}"),
            )
        if found:
            return found[0]
    return None


def left_out_of_word(folders: Sequence[Path]) -> list[Finding]:
    """A warning for each of the user's files that changes the PDF alone, or that was meant for Word and is not read."""
    warnings: dict[str, Finding] = {}
    for folder in folders:
        for name, instead in _PDF_ONLY.items():
            if (folder / name).is_file():
                add_warning(warnings, _unused(folder, name, f"is not used in the Word files. {instead}"))
        advice = f"A reference document is a .docx or .dotx file in {folder.name}/{FOLDER}/."
        for path in [*_word_files(folder), *_word_files(folder / FOLDER, (".doc", ".dot", ".docm", ".dotm", ".odt"))]:
            add_warning(warnings, _unused(folder, path.relative_to(folder).as_posix(), f"is not used. {advice}"))
    return list(warnings.values())


def _unused(folder: Path, name: str, why: str) -> Finding:
    file = f"{folder.name}/{name}"
    return Finding.warning(f"{file} {why}", code="not-used-in-word", about=Source(file), values=[name])


def _word_files(folder: Path, suffixes: tuple[str, ...] = _SUFFIXES) -> list[Path]:
    """A folder's Word files, without the one that Word keeps beside an open file."""
    _, _, names = next(os.walk(folder), ("", [], []))
    return [folder / n for n in sorted(names) if n.lower().endswith(suffixes) and not n.startswith(("~$", "."))]
