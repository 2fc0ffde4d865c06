"""Running heads and feet, in two layers that are laid over the finished parts.

The frame names the filing and is the same on every sheet. The labels change from sheet to sheet but name no filing,
so other states and revisions find them in the cache.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from filing_gen.document import Outline

from .engine import Part
from .part_maker import Press
from .sheets import Paper, numbers_within

_SHEETS_A_PART = 48


@dataclass(frozen=True)
class Sheet:
    """What the running heads say of one sheet. One that is shared is labeled for what stands at its top.

    `position` counts within the exhibit or memorandum, which has `of` sheets, and `number` within the whole PDF.
    Only the manual's sheets and `confidential` ones have an `edition`, which says so.
    """

    landscape: bool
    section: str
    label: str
    position: int
    of: int
    number: int | str
    edition: str = ""
    confidential: bool = False


class RunningHeads:
    """The two layers of a PDF's running heads. Both are ordered at once. `within` is the whole that it is from."""

    def __init__(
        self,
        outline: Outline,
        parts: Mapping[str, Part],
        papers: Sequence[Paper],
        press: Press,
        within: Sequence[Paper] = (),
    ) -> None:
        whole, render = within or papers, press.templates.render
        sheets = list(_sheets(outline, parts, papers, numbers_within(papers, whole)))
        self._frames = press.order(render("layout/running_heads.html", identity=outline.identity))
        self._labels = [
            press.order(render("layout/sheet_labels.html", sheets=sheets[at : at + _SHEETS_A_PART], total=len(whole)))
            for at in range(0, len(sheets), _SHEETS_A_PART)
        ]

    def layers(self) -> tuple[Part, list[Part]]:
        """A portrait and a landscape frame, and a page of labels for each sheet."""
        return self._frames(), [order() for order in self._labels]


def _sheets(
    outline: Outline, parts: Mapping[str, Part], papers: Sequence[Paper], numbers: Sequence[int]
) -> Iterator[Sheet]:
    sections = {page.key: section.name for section in outline.sections for page in section.pages}
    for at, (number, paper) in enumerate(zip(numbers, papers, strict=True)):
        # A page that runs longer than it does in the whole goes on from 12 to 12-2.
        repeats = at - numbers.index(number)
        key, position, _ = paper.places[0]
        page = outline.pages.get(key)
        yield Sheet(
            landscape=paper.landscape,
            section=sections.get(key, ""),
            label=f"Exhibit {outline.numbers[key]}" if key in outline.numbers else page.title if page else "Contents",
            position=position + 1,
            of=len(parts[key].landscape),
            number=f"{number}-{repeats + 1}" if repeats else number,
            edition=outline.legend(page) if page else "",
            confidential=bool(page and page.confidential),
        )
