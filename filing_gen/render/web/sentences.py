"""Links for the figures that sentences, notes and headings cite, which prose/citations.py has marked."""

import re
from collections.abc import Callable

from filing_gen.figures import Figure
from filing_gen.figures.citations import MARK, Citations, unmarked

_TAG = re.compile(r"(<[^>]*>)")
# Where a link would be shown as markup, or would stand within another.
_NO_LINKS = re.compile(r"<(a|svg|style|script|title)\b.*?</\1>", re.DOTALL | re.IGNORECASE)
_AFTER_POWER = re.compile(f"(</sup>(?:</span>)?)({MARK.pattern})")
_SIGNS = "+−-$"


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
            if words[0] in "+−-" and before[start - 1 : start] == words[0]:
                start -= 1
            before = before[:start] + link(figure, before[start:])
        pieces.append(before)
    return "".join(pieces) + text[done:]
