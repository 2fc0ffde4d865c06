"""Powers in a table's words, written `x^n` or `x^(a + b)`."""

import re
from collections.abc import Iterator

_CARET = re.compile(r"(?<=\S) ?\^ ?(?=[(\[]|[−+-]?\.?\w)")
_WORD = re.compile(r"[−+-]?\.?\w+(?:[.,]\d+)*%?")
_COLUMN_NUMBER = re.compile(r"\(\d+[a-z]?\)")


def split_powers(text: str) -> Iterator[tuple[str, bool]]:
    """The text in runs, each with whether it is an exponent.

    Brackets that only hold an exponent together are dropped, but not those of a column's number.

    >>> list(split_powers("(1)^(2) × 1.05^(n ÷ 12)"))
    [('(1)', False), ('(2)', True), (' × 1.05', False), ('n ÷ 12', True)]
    """
    done = 0
    for caret in _CARET.finditer(text):
        if caret.start() < done or not (exponent := _exponent_at(text, caret.end())):
            continue
        yield text[done : caret.start()], False
        is_grouped = exponent[0] in "([" and not _COLUMN_NUMBER.fullmatch(exponent)
        yield exponent[1:-1] if is_grouped else exponent, True
        done = caret.end() + len(exponent)
    if text[done:]:
        yield text[done:], False


def _exponent_at(text: str, start: int) -> str:
    """The exponent that begins at `start`, or nothing where a bracket is never closed."""
    if word := _WORD.match(text, start):
        return word[0]
    depth = 0
    for at in range(start, len(text)):
        if text[at] in "([":
            depth += 1
        elif text[at] in ")]":
            depth -= 1
        if not depth:
            return text[start : at + 1]
    return ""
