"""Compare two revisions of a filing, each a filing folder or a built one."""

from pathlib import Path
from typing import Any

from filing_gen.calculation import Calculable, Calculation, calculated
from filing_gen.figures import Source
from filing_gen.inputs import InputError
from filing_gen.inputs.settings.layers import FILING_FILE
from filing_gen.render.figures_json import FILE_NAME
from filing_gen.tools.snapshot import Snapshot, read_snapshot, snapshot_of

from .comparing.attribution import attribute
from .comparing.comparison import RevisionComparison
from .comparing.figures import figure_changes, headline_changes
from .comparing.inputs import input_changes
from .comparing.pages import page_changes
from .comparing.report import as_json


class Difference(RevisionComparison):
    """A comparison of two revisions that can be written out."""

    def as_json(self) -> dict[str, Any]:
        """What `diff --json` prints."""
        return as_json(self)

    def write(self, folder: str | Path) -> tuple[Path, ...]:
        """Write redline.pdf and redline.xlsx."""
        from .redline import write_redline

        return write_redline(self, Path(folder))


def diff(old: Calculable, new: Calculable, *, attribution: bool = True) -> Difference:
    """Compare two revisions. `attribution` recalculates the filing once for each changed input."""
    (was, before), (now, after) = _open(old), _open(new)
    figures = figure_changes(was, now)
    remarks = []
    if not (was.pages and now.pages):
        remarks.append(f"A {FILE_NAME} holds no pages, so only figures are compared.")
    steps = None
    if attribution and figures:
        if not (before and after):
            remarks.append("The move is not attributed to inputs, which takes both filing folders.")
        elif before.filing.settings.line != after.filing.settings.line:
            remarks.append("The move is not attributed to inputs, because the filings are for different lines.")
        else:
            steps = attribute(before, after)
    inputs = input_changes(was, now, figures, before, after)
    return Difference(
        old=was.filing,
        new=now.filing,
        headline=headline_changes(was, now),
        inputs=inputs.each,
        listed_inputs=inputs.listed,
        figures=figures,
        pages=page_changes(was, now, figures),
        attribution=steps,
        remarks=remarks,
    )


def _open(given: Calculable) -> tuple[Snapshot, Calculation | None]:
    if isinstance(given, str | Path) and not (Path(given) / FILING_FILE).is_file():
        return read_snapshot(_built_file(Path(given))), None
    calculation = calculated(given)
    return snapshot_of(calculation), calculation


def _built_file(path: Path) -> Path:
    """A figures.json itself, its folder, or the output folder of a single build."""
    if path.is_file():
        return path
    found = next(filter(None, (sorted(path.glob("*/" * depth + FILE_NAME)) for depth in range(3))), [])
    if len(found) == 1:
        return found[0]
    if found:
        folders = ", ".join(str(file.parent) for file in found)
        raise InputError(
            f"{path} holds several built filings. Name one of: {folders}",
            code="several-filings",
            about=Source(str(path)),
        )
    raise InputError(
        f"{path} is neither a filing nor a built folder: it has no {FILING_FILE} and no {FILE_NAME}.",
        code="missing-filing",
        about=Source(str(path)),
    )
