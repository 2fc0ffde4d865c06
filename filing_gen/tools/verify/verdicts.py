"""A verdict on each figure of a source page.

A number whose place is known, by its row's label or by the words around it, is compared with the filing's figure in
that place alone. The rest are looked for by value.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise
from typing import Literal

from filing_gen.figures import Figure

from .headings import Headings
from .identity import identify_rows, word_for_word
from .matching import SourceLine, match_lines, read_lines
from .numbers import Key, Number
from .printed import Item, Printed
from .sentences import identify_sentences

Verdict = Literal["agrees", "unplaced", "misplaced", "differs", "missing"]
_LEAST_TICKS = 3
_MOST_MISPLACED, _MATCHED_TO_MISPLACED = 3, 3
_LEAST_WORDS = 6
_ALL_BUT_EQUAL, _CLOSE, _SAME_SIZE = Decimal("0.01"), Decimal("0.1"), Decimal("0.5")


@dataclass(frozen=True)
class Judged:
    """A number of the source, with its verdict. `counterpart` is what the filing prints instead, where it differs."""

    line: int
    context: str
    number: Number
    verdict: Verdict
    counterpart: Item | None = None

    @property
    def figure(self) -> Figure | None:
        return self.counterpart.figure if self.counterpart else None

    @property
    def ours(self) -> str:
        return self.counterpart.number.text if self.counterpart else ""


def judge_page(printed: Printed, text: str, headings: Headings | None = None) -> list[Judged]:
    """The verdict on each figure of a page.

    A value that the filing has only on unrelated pages is suspect in a table that otherwise matches. Where there are
    many, it is the table's layout that could not be followed, and they are merely unplaced. `headings` carries an
    exhibit's name from one page to the next.
    """
    judged = list(_judge_numbers(printed, read_lines(text), headings or Headings(printed)))
    count = Counter(figure.verdict for figure in judged)
    if count["misplaced"] <= _MOST_MISPLACED and count["agrees"] >= _MATCHED_TO_MISPLACED * count["misplaced"]:
        return judged
    return [replace(figure, verdict="unplaced") if figure.verdict == "misplaced" else figure for figure in judged]


def _judge_numbers(printed: Printed, every_line: Sequence[SourceLine], headings: Headings) -> Iterator[Judged]:
    lines = [line for line in every_line if line.numbers]
    match_lines(printed, lines)
    places = headings.read(every_line)
    identified = identify_rows(printed, every_line, places)
    identified |= identify_sentences(printed, every_line, places, identified)
    pages = {row.page for line in lines for row in line.rows}
    nearby = {key for page in pages for row in printed.rows_by_page[page] for key in row.keys}
    scale, place_of = _axis_labels(lines), {line.position: p for line, p in zip(every_line, places, strict=True)}
    for line in lines:
        own = word_for_word(printed, line, place_of[line.position].pages)
        if own and not own.figures:
            continue
        for at in range(len(line.numbers)):
            if own and own.items[at].figure is None:
                continue
            if ours := identified.get((line.position, at)):
                yield from _judge_in_place(line, at, ours)
            else:
                yield from _judge_by_value(printed, line, at, nearby, is_on_axis=line.position in scale)


def _judge_in_place(line: SourceLine, at: int, ours: Item) -> Iterator[Judged]:
    """The verdict on a number whose place is known. A label that agrees needs none."""
    number = line.numbers[at]
    if not ours.agrees(number):
        yield Judged(line.position, line.text, number, "differs", ours)
    elif not number.is_label:
        yield Judged(line.position, line.text, number, "agrees")


def _judge_by_value(
    printed: Printed, line: SourceLine, at: int, nearby: set[Key], *, is_on_axis: bool
) -> Iterator[Judged]:
    """The verdict on a number whose place is not known, if it is a figure."""
    number = line.numbers[at]
    if number.is_label:
        return
    if item := line.altered.get(at) or (at in line.open and _counterpart(printed, line, at, nearby)):
        yield Judged(line.position, line.text, number, "differs", item)
    elif at not in line.open:
        if not (number.is_bare and line.is_prose):
            yield Judged(line.position, line.text, number, "agrees")
    elif _is_a_figure(line, number) and not is_on_axis:
        yield Judged(line.position, line.text, number, _look_further(printed, line, number, nearby))


def _counterpart(printed: Printed, line: SourceLine, at: int, nearby: set[Key]) -> Item | None:
    """The filing's figure that stands where this number does, and is of its kind and size."""
    number = line.numbers[at]
    if item := _in_the_same_sentence(printed, line, number):
        return item
    if not _is_surely_matched(line):
        return None
    is_last = _is_last_unmatched(line, at)
    # Otherwise it is more likely a column that the filing keeps in another table.
    if not is_last and (number.is_small or _is_printed(printed, number, nearby)):
        return None
    alike = [
        (gap if gap < _ALL_BUT_EQUAL else abs(place - at) + 1 + gap, position)
        for position, (place, item) in enumerate(line.spare)
        if number.is_written_like(item.number)
        and (gap := number.gap(item.number)) < (_SAME_SIZE if is_last or place == at else _CLOSE)
    ]
    return line.spare.pop(min(alike)[1])[1] if alike else None


def _is_surely_matched(line: SourceLine) -> bool:
    """Whether the line shares two sizable numbers, or a whole label, with the rows that it was matched to."""
    matched = [number for at, number in enumerate(line.numbers) if at not in line.open and not number.is_small]
    return len(matched) >= 2 or any(row.words and row.words <= line.words for row in line.rows)


def _is_last_unmatched(line: SourceLine, at: int) -> bool:
    """Whether the number is the only figure of its line that is left over, and the rows have one left for it."""
    number = line.numbers[at]
    has_place = len(line.numbers) > 3 and any(
        place == at and number.gap(item.number) < _CLOSE for place, item in line.spare
    )
    return sum(not other.is_label for other in line.open.values()) == 1 and (len(line.spare) == 1 or has_place)


def _is_printed(printed: Printed, number: Number, nearby: set[Key]) -> bool:
    """Whether the number is on the pages that match the source's, or anywhere if that could hardly be chance."""
    return any(key in nearby or (number.is_distinctive and key in printed.rows_by_key) for key in number.keys)


def _in_the_same_sentence(printed: Printed, line: SourceLine, number: Number) -> Item | None:
    """The filing's number in a passage that has the line's very words, with another number in them."""
    if len(line.words) < _LEAST_WORDS or number.is_bare:
        return None
    items = [item for passage in printed.passages if line.words <= passage.words for item in passage.items]
    if any(item.number.gap(number) == 0 for item in items):
        return None
    others = [i for i in items if number.is_written_like(i.number) and not any(map(i.agrees, line.numbers))]
    return min(others, key=lambda item: number.gap(item.number), default=None)


def _is_a_figure(line: SourceLine, number: Number) -> bool:
    """Whether it is a figure. A bare whole number is as likely a rule, page or age, unless it is among others."""
    if not number.is_bare:
        return True
    return number.digits >= 3 and not line.is_prose and sum(not n.is_label and n.digits >= 3 for n in line.numbers) > 1


def _look_further(printed: Printed, line: SourceLine, number: Number, nearby: set[Key]) -> Verdict:
    keys = [*number.keys]
    if line.is_prose and isinstance(number.key, Decimal):
        # A sentence gives a decrease without its sign.
        keys.append(-number.key)
    if _is_printed(printed, number, nearby) or not nearby.isdisjoint(keys):
        return "agrees"
    if not (any(key in printed.rows_by_key for key in keys) or printed.calculates(number)):
        return "missing"
    return "unplaced" if line.is_prose else "misplaced"


def _axis_labels(lines: Sequence[SourceLine]) -> set[int]:
    """The positions of the lines that are a chart's scale: each holds one of some evenly spaced numbers."""
    alone = [
        (line.position, key)
        for line in lines
        if len(line.numbers) == 1 and isinstance(key := line.numbers[0].key, Decimal)
    ]
    scale = set()
    for run in (alone[at : at + _LEAST_TICKS] for at in range(len(alone) - _LEAST_TICKS + 1)):
        steps = {above - below for (_, above), (_, below) in pairwise(run)}
        if len(steps) == 1 and steps.pop():
            scale |= {position for position, _ in run}
    return scale
