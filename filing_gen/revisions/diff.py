"""Compare two revisions of a filing, each a filing folder or a built one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from filing_gen.calculation import Calculable, Calculation, calculated
from filing_gen.document import Kind
from filing_gen.inputs import InputError
from filing_gen.inputs.layers import FILING_FILE
from filing_gen.render.figures_json import FILE_NAME

from .comparing.attribution import Step, attribute
from .comparing.figures import FigureChange, InputChange, figure_changes, headline_changes, input_changes
from .comparing.pages import PageChange, page_changes
from .snapshot import Snapshot, StoredIdentity, read_snapshot, snapshot_of

_MANUAL_WORDS = {"new": "new", "changed": "replaced", "deleted": "deleted"}


@dataclass(frozen=True)
class Difference:
    """`pages` has every page, whether it changed or not. `remarks` say what could not be compared, and why.

    `attribution` is None unless both revisions are filings of one line, whose inputs can be exchanged.
    """

    old: StoredIdentity
    new: StoredIdentity
    headline: Sequence[FigureChange]
    inputs: Sequence[InputChange] = field(repr=False)
    figures: Mapping[str, FigureChange] = field(repr=False)
    pages: Sequence[PageChange] = field(repr=False)
    attribution: Sequence[Step] | None
    remarks: Sequence[str]

    @property
    def same(self) -> bool:
        return not (self.figures or self.inputs or self.changed_pages)

    @property
    def changed_pages(self) -> list[PageChange]:
        return [page for page in self.pages if page.status != "same"]

    @property
    def manual_pages(self) -> dict[str, list[PageChange]]:
        """Under "new", "replaced" and "deleted"."""
        manual = [page for page in self.pages if page.kind is Kind.MANUAL]
        return {word: [page for page in manual if page.status == status] for status, word in _MANUAL_WORDS.items()}

    @property
    def unprinted(self) -> list[FigureChange]:
        """The changes to figures that no table or chart shows."""
        printed = {change.id for page in self.pages for change in page.figures}
        return [change for key, change in self.figures.items() if key not in printed]

    def as_json(self) -> dict[str, Any]:
        from .comparing.report import as_json

        return as_json(self)

    def write(self, folder: str | Path) -> tuple[Path, ...]:
        """Write redline.pdf and redline.xlsx."""
        from .redline import write_redline

        return write_redline(self, Path(folder))


def diff(old: Calculable, new: Calculable, *, attribution: bool = True) -> Difference:
    """`attribution` recalculates the filing once for each changed input."""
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
    return Difference(
        was.filing,
        now.filing,
        headline_changes(was, now),
        input_changes(was, now, figures),
        figures,
        page_changes(was, now, figures),
        steps,
        remarks,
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
        raise InputError(f"{path} holds several built filings. Name one of: {folders}")
    raise InputError(f"{path} is neither a filing nor a built folder: it has no {FILING_FILE} and no {FILE_NAME}.")
