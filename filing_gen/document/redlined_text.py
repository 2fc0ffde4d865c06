"""A manual's words in two editions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import groupby
from typing import Literal

from .outline import Prose

Run = tuple[Literal["same", "deleted", "inserted"], str]
_NEW_PARAGRAPH = "\n"


@dataclass(frozen=True)
class RedlinedText(Prose):
    """Paragraphs with what is deleted struck out and what is inserted underlined. Make one with `redlined_text`.

    The `remark`, such as "New rule.", is left out of a clean page.
    """

    current: Sequence[str] = ()
    revised: Sequence[str] = ()
    remark: str = ""


def redlined_text(current: Sequence[str], revised: Sequence[str], remark: str = "") -> RedlinedText:
    """The block for some paragraphs as they are and as they are to be."""
    words = groupby(_words(current, revised), lambda run: run[1] == _NEW_PARAGRAPH)
    paragraphs = [
        [(kind, " ".join(word for _, word in same)) for kind, same in groupby(paragraph, lambda run: run[0])]
        for is_break, paragraph in words
        if not is_break
    ]
    context = {"paragraphs": paragraphs, "remark": remark}
    return RedlinedText("layout/redlined_text.html", context, current=current, revised=revised, remark=remark)


def _words(current: Sequence[str], revised: Sequence[str]) -> Iterator[Run]:
    old, new = ([word for text in side for word in (*text.split(), _NEW_PARAGRAPH)] for side in (current, revised))
    for change, old_start, old_end, new_start, new_end in SequenceMatcher(None, old, new, False).get_opcodes():
        if change == "equal":
            yield from (("same", word) for word in new[new_start:new_end])
        else:
            yield from (("deleted", word) for word in old[old_start:old_end])
            yield from (("inserted", word) for word in new[new_start:new_end])
