"""Running heads and feet, in two layers that are laid over the finished parts.

The frame names the filing and is the same on every sheet. The labels change from sheet to sheet but name no filing,
so other states and revisions find them in the cache.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.document import Outline

from .engine import Part
from .press import Press

_SHEETS_A_PART = 48


@dataclass(frozen=True)
class Sheet:
    """`position` counts within the exhibit or memorandum, which has `of` sheets, and `number` within the PDF."""

    landscape: bool
    section: str
    label: str
    position: int
    of: int
    number: int


class RunningHeads:
    def __init__(self, outline: Outline, parts: Mapping[str, Part], press: Press) -> None:
        sheets, render = _sheets(outline, parts), press.templates.render
        self._frames = press.order(render("layout/running_heads.html", identity=outline.identity))
        self._labels = [
            press.order(render("layout/sheet_labels.html", sheets=sheets[at : at + _SHEETS_A_PART], total=len(sheets)))
            for at in range(0, len(sheets), _SHEETS_A_PART)
        ]

    def layers(self) -> tuple[Part, list[Part]]:
        """A portrait and a landscape frame, and a page of labels for each sheet."""
        return self._frames(), [order() for order in self._labels]


def _sheets(outline: Outline, parts: Mapping[str, Part]) -> list[Sheet]:
    sections = {page.key: section.name for section in outline.sections for page in section.pages}
    sheets: list[Sheet] = []
    for key, part in parts.items():
        title = outline.pages[key].title if key in outline.pages else "Contents"
        label = f"Exhibit {outline.numbers[key]}" if key in outline.numbers else title
        for position, landscape in enumerate(part.landscape, 1):
            sheets.append(
                Sheet(landscape, sections.get(key, ""), label, position, len(part.landscape), len(sheets) + 1)
            )
    return sheets
