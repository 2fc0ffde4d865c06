"""Which of the filing's pages and tables a source's lines stand under, where the source gives their titles."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from .matching import SourceLine
from .numbers import Key, keys_of
from .printed import Printed

_MOST_TITLE_LINES = 4
_CONTINUED = "continued"
# A title without an exhibit's number could be anyone's, unless the sheet is set as ours are.
_OUR_FOOT = re.compile(r" · .* Page \d+ of \d+$")


@dataclass(frozen=True)
class Whereabouts:
    """The keys of the pages that have the last title read, and the last of their tables' titles since."""

    pages: tuple[str, ...] = ()
    table: tuple[Key, ...] = ()


class Headings:
    """A reader of a source's titles, which is given its pages in order."""

    def __init__(self, printed: Printed) -> None:
        self._printed = printed
        self._place = Whereabouts()
        self._pages: dict[tuple[Key, ...], list[str]] = defaultdict(list)
        for page, title in printed.titles.items():
            self._pages[title].append(page)

    def read(self, lines: Sequence[SourceLine]) -> list[Whereabouts]:
        """Each line's place. The last page's place holds only if this one's running head says that it continues."""
        # A draft's mark stands above the running head.
        if not any(_CONTINUED in line.words for line in lines[:2]):
            self._place = Whereabouts()
        is_ours = any(_OUR_FOOT.search(line.text) for line in lines[-_MOST_TITLE_LINES:])
        keys, places = [keys_of(line.tokens) for line in lines], []
        for at in range(len(lines)):
            self._place = self._place_at(keys, at, is_ours)
            places.append(self._place)
        return places

    def _place_at(self, keys: Sequence[tuple[Key, ...]], at: int, is_ours: bool) -> Whereabouts:
        """The page or table whose title starts on this line, or else the place of the line before."""
        longest_first = [run for run in _runs(keys[at : at + _MOST_TITLE_LINES]) if run][::-1]
        pages = next((self._pages[run] for run in longest_first if run in self._pages), [])
        above = keys[at - 1] if at else ()
        if numbered := [page for page in pages if above == ("exhibit", self._printed.numbers.get(page, "").lower())]:
            return Whereabouts(tuple(numbered))
        # A side heading may share the title's line.
        ends = [keys[at][start:] for start in range(1, len(keys[at]) - 2)] if is_ours else []
        if title := self._table_title([*longest_first, *ends]):
            return Whereabouts(self._place.pages, title)
        if pages and is_ours and pages[0] not in self._printed.numbers:
            return Whereabouts(tuple(pages))
        return self._place

    def _table_title(self, readings: Sequence[tuple[Key, ...]]) -> tuple[Key, ...] | None:
        """The first of the readings that is the title of a table on the present pages."""
        titles = {table.title for page in self._place.pages for table in self._printed.tables[page]}
        return next((reading for reading in readings if reading in titles), None)


def _runs(lines: Sequence[tuple[Key, ...]]) -> Iterator[tuple[Key, ...]]:
    """The first line, then the first two, and so on, since a title may be wrapped."""
    run: tuple[Key, ...] = ()
    for line in lines:
        run += line
        yield run[:-1] if run[-1:] == (_CONTINUED,) else run


def pages_by_code(printed: Printed, lines: Sequence[SourceLine]) -> set[str]:
    """The filing's pages whose title has a code, as in "Territory 101", that these lines give, and no other like it."""
    given: dict[Key, set[Key]] = defaultdict(set)
    for line in lines:
        for word, code in _codes(keys_of(line.tokens)):
            given[word].add(code)
    return {page for page, title in printed.titles.items() if any(given[w] == {code} for w, code in _codes(title))}


def _codes(keys: Sequence[Key]) -> Iterator[tuple[Key, Key]]:
    for word, code in pairwise(keys):
        if isinstance(word, str) and word.isalpha() and str(code).isdigit():
            yield word, code
