"""Which figure a number in a sentence is. Text is plain, except within `Citations.marking`.

There, a figure prints with one private character after it, which survives f-strings and templates and names the figure.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Generic, TypeVar

# A Figure, whose module imports this one.
F = TypeVar("F")

_FIRST, _LAST = 0xF0000, 0x10FFFD
MARK = re.compile(f"[{chr(_FIRST)}-{chr(_LAST)}]")


class Citations(Generic[F]):
    """The figures that were printed while it was marking.

    >>> from filing_gen.figures import constant
    >>> citations, two = Citations(), constant(2)
    >>> with citations.marking():
    ...     sentence = f"1 + 1 = {two}"
    >>> unmarked(sentence), citations[sentence[-1]] == (two, "2")
    ('1 + 1 = 2', True)
    """

    def __init__(self) -> None:
        self._marks: dict[tuple[F, str], str] = {}
        self._cited: dict[str, tuple[F, str]] = {}

    def __getitem__(self, mark: str) -> tuple[F, str]:
        """The figure, and the words that it printed as."""
        return self._cited[mark]

    @contextmanager
    def marking(self) -> Iterator[None]:
        """Mark each figure that is printed within the block, in this thread alone."""
        token = _MARKING.set(self)
        try:
            yield
        finally:
            _MARKING.reset(token)

    def marked(self, figure: F, words: str) -> str:
        """The words with their mark, for as long as there are marks to give."""
        if (figure, words) not in self._marks and (code := _FIRST + len(self._marks)) <= _LAST:
            self._marks[figure, words], self._cited[chr(code)] = chr(code), (figure, words)
        return _Marked(words + self._marks.get((figure, words), ""))


_MARKING: ContextVar[Citations[Any] | None] = ContextVar("marking", default=None)


def cite(figure: object, words: str) -> str:
    """The words that stand for a figure."""
    citations = _MARKING.get()
    return words if citations is None else citations.marked(figure, words)


def unmarked(text: str) -> str:
    """The text as it is printed."""
    return MARK.sub("", text)


class _Marked(str):
    """A figure's words with their mark. Two figures that print alike still compare alike."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, str) and str.__eq__(unmarked(self), unmarked(other))

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return str.__hash__(unmarked(self))
