"""Links for the figures in sentences, notes and headings.

Such text is plain by the time that it is in the outline. So the filing is calculated a second time with each printed
figure marked, and the marked text is used wherever it reads exactly as the real one. No figure is found by its value.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from filing_gen.document import Outline
from filing_gen.figures import Figure
from filing_gen.figures.citations import MARK, Citations, unmarked

_TAG = re.compile(r"(<[^>]*>)")
# Where a link would be shown as markup, or would stand within another.
_NO_LINKS = re.compile(r"<(a|svg|style|script|title)\b.*?</\1>", re.DOTALL | re.IGNORECASE)
_AFTER_POWER = re.compile(f"(</sup>(?:</span>)?)({MARK.pattern})")
_SIGNS = "+−-$"


@dataclass(frozen=True)
class MarkedFiling:
    """A filing's outline and figures, as calculated while `citations` was marking."""

    outline: Outline
    figures: Mapping[str, Figure]
    citations: Citations[Figure]

    def original(self, figure: Figure, figures: Mapping[str, Figure]) -> Figure:
        """The one of `figures` that this is the twin of, or else itself."""
        if self.figures.get(figure.id) is not figure:
            return figure
        original = figures.get(unmarked(figure.id), figure)
        return original if original.value == figure.value else figure


def with_marks(plain: str, marked: object) -> str:
    """`marked`, if it is `plain` but for its marks. A user's own character in their range is never taken for one."""
    if isinstance(marked, str) and unmarked(marked) == plain:
        return marked[:]
    return MARK.sub("\ufffd", plain)


def link_figures(markup: str, citations: Citations[Figure], link: Callable[[Figure, str], str]) -> str:
    """The markup with the words before each mark made a link. Words that a template has altered stay plain."""
    if not MARK.search(markup):
        return markup
    markup = _AFTER_POWER.sub(r"\2\1", markup)
    parts = _TAG.split(_NO_LINKS.sub(lambda found: unmarked(found[0]), markup))
    return "".join(unmarked(part) if at % 2 else _linked(part, citations, link) for at, part in enumerate(parts))


def _linked(text: str, citations: Citations[Figure], link: Callable[[Figure, str], str]) -> str:
    pieces, done = [], 0
    for mark in MARK.finditer(text):
        figure, words = citations[mark[0]]
        before, digits, done = text[done : mark.start()], words.lstrip(_SIGNS), mark.end()
        if digits and before[-len(digits) :].lower() == digits.lower():
            # A sentence may drop the sign, or add a dollar sign.
            start = len(before[: -len(digits)].removesuffix("$"))
            start -= words[0] in "+−-" and before[start - 1 : start] == words[0]
            before = before[:start] + link(figure, before[start:])
        pieces.append(before)
    return "".join(pieces) + text[done:]
