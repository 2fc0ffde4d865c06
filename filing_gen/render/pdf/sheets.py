"""Which sheet of paper each part goes on. A short exhibit shares the sheet of what comes before it, if it fits."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from filing_gen.document import Kind, Outline

from .engine import Part

# Between two parts on one sheet, in points.
_GAP = 26.0
# A manual's pages are replaced one by one, so each starts a sheet unless it `follows_on`.
_SHARING = (Kind.EXHIBIT, Kind.MEMORANDUM)


class Place(NamedTuple):
    """The `position`th page of a part, from 0, moved down its sheet by `drop` points."""

    key: str
    position: int
    drop: float = 0.0


@dataclass(frozen=True)
class Paper:
    """One sheet, with what stands on it from the top down."""

    landscape: bool
    places: list[Place] = field(default_factory=list)


def impose(outline: Outline, parts: Mapping[str, Part], within: Sequence[Paper] = ()) -> list[Paper]:
    """The sheets that the parts go on. A part is only moved to share one, which costs no layout and no cache entry.

    Parts that are taken from `within` a whole share only the sheets that they share there.
    """
    pages = [(section.letter, page) for section in outline.sections for page in section.pages]
    groups = {page.key: (letter, page.kind in _SHARING, page.confidential) for letter, page in pages}
    following = {page.key for _, page in pages if page.kind in _SHARING or page.follows_on}
    papers: list[Paper] = []
    numbers = _numbers(within)
    for key, part in parts.items():
        if papers and key in following and part.landscape == (papers[-1].landscape,):
            last = papers[-1].places[-1]
            above, own = parts[last.key].extent, part.extent
            is_beside = groups.get(last.key) == groups[key] and numbers.get(last[:2]) == numbers.get((key, 0))
            if above and own and above.may_share and own.may_share and is_beside:
                drop = last.drop + above.end + _GAP - own.top
                if own.end + drop <= own.foot:
                    papers[-1].places.append(Place(key, 0, drop))
                    continue
        papers += [Paper(landscape, [Place(key, at)]) for at, landscape in enumerate(part.landscape)]
    return papers


def numbers_within(papers: Sequence[Paper], whole: Sequence[Paper]) -> list[int]:
    """The number that each sheet has in the whole. One that the whole lacks has that of the sheet before it."""
    known, numbers = _numbers(whole), [1]
    for paper in papers:
        numbers.append(known.get(paper.places[0][:2], numbers[-1]))
    return numbers[1:]


def _numbers(papers: Sequence[Paper]) -> dict[tuple[str, int], int]:
    return {(place.key, place.position): n for n, paper in enumerate(papers, 1) for place in paper.places}


def first_sheets(papers: Sequence[Paper]) -> dict[str, int]:
    """The number of the sheet on which each part starts, from 1."""
    return {place.key: n for n, paper in enumerate(papers, 1) for place in paper.places if not place.position}
