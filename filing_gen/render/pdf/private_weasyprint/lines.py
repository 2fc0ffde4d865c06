"""Lines of text that are broken and shaped once, however many parts or filings repeat them.

Importing this puts `_split` in the place of WeasyPrint's line breaker. It passes on any text whose style has not been
given a `Lines`, so other users of WeasyPrint in the process see no change.
"""

from collections import OrderedDict
from collections.abc import Hashable
from typing import Any

from weasyprint.layout import inline, preferred
from weasyprint.text.line_break import Layout, split_first_line

# More than one filing's worth of what the states of a batch have in common.
_MOST_LINES = 5000


class Lines:
    """What the line breaker answered, for styles that outlive their documents. The least recently used are dropped."""

    def __init__(self) -> None:
        self._answers: OrderedDict[Hashable, tuple[Any, ...]] = OrderedDict()

    def serve(self, style: Any) -> None:
        """Keeps the lines of elements in this style. The caller must keep the style for as long as this object."""
        style.anonymous_style.lines = self

    def split(self, text: str, style: Any, context: Any, *room: Any, **options: Any) -> tuple[Any, ...]:
        """The answer of WeasyPrint's `split_first_line`, which is asked only once."""
        key = (text, id(style), *room, *options.items())
        if key in self._answers:
            self._answers.move_to_end(key)
            return self._answers[key]
        answer: tuple[Any, ...] = split_first_line(text, style, context, *room, **options)
        self._answers[key] = answer
        answer[0].__class__ = _RepeatedLayout
        if len(self._answers) > _MOST_LINES:
            self._answers.popitem(last=False)
        return answer


class _RepeatedLayout(Layout):  # type: ignore[misc]
    """A line that stays shaped once it is drawn a second time. WeasyPrint would shape it afresh for each drawing."""

    _times_drawn = 0

    def reactivate(self, style: Any) -> None:
        self._times_drawn += 1
        if self._times_drawn <= 2:
            super().reactivate(style)

    def deactivate(self) -> None:
        if self._times_drawn < 2:
            super().deactivate()


def _split(text: str, style: Any, *arguments: Any, **options: Any) -> Any:
    split = style.lines.split if hasattr(style, "lines") else split_first_line
    return split(text, style, *arguments, **options)


inline.split_first_line = preferred.split_first_line = _split
