"""Running heads and feet, in two layers that are laid over the finished parts.

The frame names the filing and is the same on every sheet. The labels change from sheet to sheet but name no filing,
so other states and revisions find them in the cache.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from filing_gen.document import Kind, Outline

from .engine import Part
from .part_maker import Press
from .sheets import Paper

_SHEETS_A_PART = 48


@dataclass(frozen=True)
class Sheet:
    """What the running heads say of one sheet. One that is shared is labeled for what stands at its top.

    `position` counts within the exhibit or memorandum, which has `of` sheets, and `number` within the PDF.
    Only the manual's sheets have an `edition`.
    """

    landscape: bool
    section: str
    label: str
    position: int
    of: int
    number: int
    edition: str = ""


class RunningHeads:
    """The two layers of a PDF's running heads. Both are ordered at once."""

    def __init__(self, outline: Outline, parts: Mapping[str, Part], papers: Sequence[Paper], press: Press) -> None:
        sheets, render = list(_sheets(outline, parts, papers)), press.templates.render
        self._frames = press.order(render("layout/running_heads.html", identity=outline.identity))
        self._labels = [
            press.order(render("layout/sheet_labels.html", sheets=sheets[at : at + _SHEETS_A_PART], total=len(sheets)))
            for at in range(0, len(sheets), _SHEETS_A_PART)
        ]

    def layers(self) -> tuple[Part, list[Part]]:
        """A portrait and a landscape frame, and a page of labels for each sheet."""
        return self._frames(), [order() for order in self._labels]


def _sheets(outline: Outline, parts: Mapping[str, Part], papers: Sequence[Paper]) -> Iterator[Sheet]:
    sections = {page.key: section.name for section in outline.sections for page in section.pages}
    for number, paper in enumerate(papers, 1):
        key, position, _ = paper.places[0]
        page = outline.pages.get(key)
        yield Sheet(
            landscape=paper.landscape,
            section=sections.get(key, ""),
            label=f"Exhibit {outline.numbers[key]}" if key in outline.numbers else page.title if page else "Contents",
            position=position + 1,
            of=len(parts[key].landscape),
            number=number,
            edition=page.edition or outline.identity.edition if page and page.kind is Kind.MANUAL else "",
        )
