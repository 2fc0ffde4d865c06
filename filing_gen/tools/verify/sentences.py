"""Numbers in sentences, known by the words around them."""

from collections.abc import Sequence

from .headings import Whereabouts
from .matching import SourceLine
from .numbers import Number, Token
from .printed import Item, Printed

# Words and numbers in common on both sides of a number.
_ENOUGH, _CLEAR_LEAD = 3, 2
_LETTER = "cover_letter"

Identified = dict[tuple[int, int], Item]
"""What the filing prints in a number's place, by the number's line and its position among that line's numbers."""


def identify_sentences(
    printed: Printed, lines: Sequence[SourceLine], places: Sequence[Whereabouts], known: Identified
) -> Identified:
    """The filing's number for each that stands in a sentence like one of the filing's.

    Only under one of the filing's own titles, or in a letter before any, can the wording be expected to match.
    """
    stream = [token for line in lines for token in line.tokens]
    found: Identified = {}
    start = 0
    for line, place in zip(lines, places, strict=True):
        sentences = [s for page in place.pages or (_LETTER,) for s in printed.sentences.get(page, ())]
        positions = [start + at for at, token in enumerate(line.tokens) if isinstance(token, Number)]
        start += len(line.tokens)
        for at, position in enumerate(positions):
            if (line.position, at) in known:
                continue
            ours = _same_place(stream, position, line.numbers[at], sentences, _ENOUGH if place.pages else 2 * _ENOUGH)
            # A code that opens a line may belong to another column than the words before it.
            is_code = line.tokens[0] is line.numbers[at] and line.numbers[at].is_bare
            if ours and not is_code:
                found[line.position, at] = Item(ours)
    return found


def _same_place(
    stream: Sequence[Token], position: int, number: Number, sentences: Sequence[Sequence[Token]], enough: int
) -> Number | None:
    """The number with the most context in common. One that differs must fit clearly better than any that agrees."""
    best, most = None, enough - 1.0
    for sentence in sentences:
        for at, ours in enumerate(sentence):
            if isinstance(ours, Number) and ours.is_label == number.is_label:
                common = [*_common(stream, position, sentence, at, -1), *_common(stream, position, sentence, at, 1)]
                agrees = ours.key in number.keys
                if agrees or (ours.percent == number.percent and any(isinstance(token, str) for token in common)):
                    fit = len(common) + _CLEAR_LEAD - 0.5 if agrees else len(common)
                    best, most = (ours, fit) if fit > most else (best, most)
    return best


def _common(stream: Sequence[Token], position: int, sentence: Sequence[Token], at: int, step: int) -> list[Token]:
    """What both have next to the number, on one side. Other numbers may differ too, and are passed over."""
    common: list[Token] = []
    while 0 <= (position := position + step) < len(stream) and 0 <= (at := at + step) < len(sentence):
        theirs, ours = stream[position], sentence[at]
        if isinstance(theirs, Number) and isinstance(ours, Number):
            common += [ours] if ours.key in theirs.keys else []
        elif theirs == ours:
            common.append(ours)
        else:
            break
    return common
