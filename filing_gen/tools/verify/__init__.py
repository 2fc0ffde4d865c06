"""Check a filing against a published circular: which of the circular's figures does it lack, or give differently?"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from filing_gen.calculation import Calculable, calculated
from filing_gen.figures import Figure, Source
from filing_gen.inputs import InputError

from .headings import Headings
from .printed import Printed
from .source import read_source
from .verdicts import Verdict, judge_page


@dataclass(frozen=True)
class Finding:
    """A figure of the source, with the line that it is on. Where it differs, `ours` is what the filing prints.

    `figure` is the filing's figure, unless it stands in a sentence.
    """

    page: int
    line: int
    printed: str
    verdict: Verdict
    context: str
    ours: str
    figure: Figure | None


@dataclass(frozen=True)
class Verification:
    """The result of checking a filing against a source.

    `findings` differ, are missing or are misplaced. The filing has the `unplaced` values, on unrelated pages. `unread`
    are the source's pages that have no text.
    """

    checked: int
    findings: Sequence[Finding]
    unplaced: Sequence[Finding] = field(repr=False)
    unread: Sequence[int]

    @property
    def agrees(self) -> bool:
        return not self.findings

    def as_json(self) -> dict[str, Any]:
        def entry(finding: Finding) -> dict[str, Any]:
            return {**vars(finding), "figure": finding.figure.id if finding.figure else None}

        return {
            "format": 1,
            "agrees": self.agrees,
            "checked": self.checked,
            "findings": [entry(finding) for finding in self.findings],
            "unplaced": [entry(finding) for finding in self.unplaced],
            "unread": list(self.unread),
        }


def verify(filing: Calculable, source: str | Path, *, pages: Collection[int] | None = None) -> Verification:
    """The filing checked against `source`, a PDF or a text file. `pages` are the numbers of those to check."""
    calculation, path = calculated(filing), Path(source)
    texts = read_source(path, pages)
    printed = Printed(calculation)
    headings = Headings(printed)
    found = [
        Finding(page, judged.line, judged.number.text, judged.verdict, judged.context, judged.ours, judged.figure)
        for page, text in texts.items()
        for judged in judge_page(printed, text, headings)
    ]
    if not found:
        raise InputError(
            f"{path.name} has no figures to check{' on those pages' if pages else ''}.",
            code="nothing-to-verify",
            about=Source(path.name),
        )
    return Verification(
        len(found),
        [finding for finding in found if finding.verdict in ("differs", "missing", "misplaced")],
        [finding for finding in found if finding.verdict == "unplaced"],
        [page for page, text in texts.items() if not text.strip()],
    )
