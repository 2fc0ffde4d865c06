"""What a column holds, in a summary that is as easily had from a million rows as from ten."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from filing_gen.inputs.errors import quoted
from filing_gen.inputs.files.grid import Unreadable
from filing_gen.inputs.files.headings import valuation_in
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.values.numbers import COMMA, POINT, is_number

MOST_VALUES = 100
"""Enough for every state, so that the filing's own is among them however few its rows."""
NUMBERS, DATES, CATEGORIES = "numbers", "dates", "a few repeated values"
_FEW, _MOST_LISTED, _WORDS_OF_A_SENTENCE = 25, 8, 5
_FEW_KINDS, _OFTEN = 5, 10
MISSING = {"", "-", "–", "—", ".", "na", "n/a", "<na>", "nan", "nat", "null", "\\n", "(blank)"}
"""An empty cell, and in lower case the marks that people and programs put in one."""
_NOTHING = {*MISSING, "#n/a"}
_FOR_PEOPLE = re.compile(
    r".*(name|note|comment|remark|description|memo|address|source|insured|policyholder|claimant)s?\d?"
)
_OF_A_KIND = re.compile(r"type|transaction|status|record")
_OF_CATEGORIES = re.compile(
    r"proposed|revised|selected|^new|(type|status|program|product|segment|tier|form|basis|region|scenario|version)$"
)
_ROW_NUMBER = re.compile(r"|x|obs|index|row(id|no|num|number)?|unnamed\d+|indexlevel\d+")
_TIME_OF_DAY = re.compile(r"[ T]\d\d?:\d\d.*")


@dataclass(frozen=True)
class ColumnProfile:
    """A column in summary.

    `filled` counts its cells that are not empty, and `distinct` their different texts, if only roughly. `values` has
    the commonest `MOST_VALUES` of those texts, each with its count.
    """

    heading: str
    filled: int
    distinct: int
    values: Mapping[str, int]

    @property
    def holds(self) -> str:
        """NUMBERS, DATES or CATEGORIES, which may bear on a result. Empty for names, free text and row numbers."""
        values = {
            text: count
            for text, count in self.values.items()
            if text and text.lower() not in _NOTHING and not isinstance(text, Unreadable)
        }
        cells = sum(values.values())
        if 2 * sum(count for text, count in values.items() if _is_number(text)) >= cells > 0:
            return "" if self.numbers_the_rows else NUMBERS
        if 2 * sum(count for text, count in values.items() if valuation_in(_TIME_OF_DAY.sub("", text))) >= cells > 0:
            return DATES
        return CATEGORIES if values and self._are_categories(values) else ""

    def _are_categories(self, values: Mapping[str, int]) -> bool:
        heading, cells = heading_key(self.heading), sum(values.values())
        words = [len(text.split()) for text in values]
        if _FOR_PEOPLE.fullmatch(heading) and not _OF_A_KIND.search(heading):
            # Payment, Reserve and Recovery are kinds of row, though their column is called Description.
            are_kinds = 1 < len(values) <= _FEW_KINDS and max(words) == 1 and cells >= _OFTEN * len(values)
            return are_kinds and heading in ("description", "source")
        if 2 * sum(count >= _WORDS_OF_A_SENTENCE for count in words) > len(words):
            return False
        # Fifty territories are few among a million policies, and three policies may each have one of their own.
        are_few = self.distinct <= max(_FEW, self.filled // 20)
        return are_few and (cells > len(values) or bool(_OF_CATEGORIES.search(heading)))

    @property
    def numbers_the_rows(self) -> bool:
        """Whether the column is only the count of rows that an export adds."""
        is_counter = all(text.isdigit() and count == 1 for text, count in self.values.items())
        return is_counter and bool(_ROW_NUMBER.fullmatch(heading_key(self.heading)))


def profile_of(heading: str, cells: Iterable[str]) -> ColumnProfile:
    """The profile of a column whose cells are at hand."""
    counts = Counter(cell for cell in cells if cell)
    commonest = sorted(counts.items(), key=lambda item: (-item[1], item[0]))[:MOST_VALUES]
    return ColumnProfile(heading, counts.total(), len(counts), dict(commonest))


def some_of(values: Iterable[str]) -> str:
    """The first few of a column's values, as a message lists them."""
    listed = ["an error" if isinstance(text, Unreadable) else quoted(text) for text in sorted(set(values))]
    more = f" and {len(listed) - _MOST_LISTED:,} more" if len(listed) > _MOST_LISTED else ""
    return ", ".join(listed[:_MOST_LISTED]) + more


def _is_number(text: str) -> bool:
    return is_number(text, POINT) or is_number(text, COMMA)
