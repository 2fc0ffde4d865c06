"""Find each line of a source page in the filing, whatever the two layouts.

A line is matched to the filing's rows by its numbers, its words and the rows that matched the line before. A number
that then stands out against a row's own figure is given differently, even if the filing prints it somewhere else.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise
from typing import Literal

from filing_gen.figures import Figure

from .numbers import Number, numbers_in, words_in
from .printed import Item, Printed, PrintedRow

Verdict = Literal["agrees", "elsewhere", "differs", "missing"]
# Evidence for a row is counted in matching numbers.
_WORDS_WEIGHT, _ORDER_WEIGHT, _SAME_PAGE_WEIGHT, _ENOUGH = 1.6, 1.4, 0.2, 2.3
_COMMONPLACE = 150
_LEAST_TICKS = 3


@dataclass(frozen=True)
class Judged:
    """`figure` is the filing's, where it differs."""

    line: int
    context: str
    number: Number
    verdict: Verdict
    figure: Figure | None = None


@dataclass
class _Line:
    """`open` are the numbers that no row accounts for, by position, and `spare` what the matched rows have left."""

    position: int
    text: str
    numbers: Sequence[Number]
    words: frozenset[str]
    is_prose: bool
    open: dict[int, Number]
    rows: list[PrintedRow] = field(default_factory=list)
    spare: list[tuple[float, Item]] = field(default_factory=list)


def judge_page(printed: Printed, text: str) -> Iterator[Judged]:
    lines = [line for position, raw in enumerate(text.splitlines(), 1) if (line := _read_line(position, raw)).numbers]
    pages: Counter[str] = Counter()
    recent: list[PrintedRow] = []
    for line in lines:
        _match(printed, line, recent, pages)
        pages.update(row.page for row in line.rows)
        recent = line.rows or [row.following for row in recent if row.following] * (not line.is_prose)
    nearby = [row for page in pages for row in printed.rows_by_page[page]]
    on_pages = {key for row in nearby for key in row.keys}
    ticks = _axis_labels(lines)
    for line in lines:
        for at, number in enumerate(line.numbers):
            if number.is_label:
                continue
            if at not in line.open:
                if not (number.is_bare and line.is_prose):
                    yield Judged(line.position, line.text, number, "agrees")
            elif figure := _counterpart(printed, line, at):
                yield Judged(line.position, line.text, number, "differs", figure)
            elif _is_a_figure(line, number) and (at, line.position) not in ticks:
                yield Judged(line.position, line.text, number, _look_further(printed, line, number, on_pages))


def _read_line(position: int, text: str) -> _Line:
    numbers, words = numbers_in(text), words_in(text)
    ends_in_number = bool(numbers) and text.rstrip().endswith(numbers[-1].text)
    is_prose = len(words) > 2 * len(numbers) + 2 and not (ends_in_number and len(words) <= 12)
    return _Line(position, " ".join(text.split()), numbers, frozenset(words), is_prose, dict(enumerate(numbers)))


def _match(printed: Printed, line: _Line, recent: Sequence[PrintedRow], pages: Counter[str]) -> None:
    """Takes the best row, then the best for what is left, since a line may hold several panels' rows."""
    expected = [row.following for row in recent if row.following]
    postings = [printed.rows_by_key.get(number.key, []) for number in line.numbers]
    found = [row for rows in postings if len(rows) <= _COMMONPLACE for row in rows]
    found = found or min(filter(None, postings), key=len, default=[])
    # A row whose only figure differs can be found by its words alone.
    by_words = [row for page in pages for row in printed.rows_by_page[page] if row.words and row.words <= line.words]
    candidates = dict.fromkeys([*expected, *found, *by_words])
    while line.open and candidates:
        keys = Counter(number.key for number in line.open.values())

        def evidence(row: PrintedRow, keys: Counter[Decimal | str] = keys) -> float:
            shared = sum(min(count, row.keys[key]) for key, count in keys.items() if key in row.keys)
            words = _word_share(line, row)
            if not shared and words < 1:
                return 0
            order = _ORDER_WEIGHT * (row in expected) + _SAME_PAGE_WEIGHT * (row.page in pages)
            return shared + _WORDS_WEIGHT * words + order - len(row.items) / 1000

        best = max(candidates, key=evidence)
        if evidence(best) < _ENOUGH:
            return
        del candidates[best]
        _take(line, best)


def _word_share(line: _Line, row: PrintedRow) -> float:
    """Of a row's label in the line, or of the line in a passage. Only a line's first row is known by its words."""
    among = row.words if row.is_table else line.words
    if line.rows or not among or (row.is_table and line.is_prose and 2 * len(row.words) < len(line.words)):
        return 0
    return len(row.words & line.words) / len(among)


def _take(line: _Line, row: PrintedRow) -> None:
    """Strikes off what the row accounts for, and notes where in the line each of its other figures would stand."""
    placed: dict[int, int] = {}
    for exactly in (True, False):
        reached = -1
        for position, item in enumerate(row.items):
            if position not in placed:
                fits = [at for at, n in line.open.items() if (n.key == item.number.key if exactly else item.agrees(n))]
                if fits:
                    placed[position] = next((at for at in fits if at > reached), fits[0])
                    del line.open[placed[position]]
            reached = placed.get(position, reached)
    line.rows.append(row)
    for position, item in enumerate(row.items):
        if item.figure and position not in placed:
            anchor = min(placed, key=lambda known: abs(known - position), default=None)
            at = len(line.numbers) - len(row.items) + position if anchor is None else placed[anchor] + position - anchor
            line.spare.append((at, item))


def _counterpart(printed: Printed, line: _Line, at: int) -> Figure | None:
    """The matched rows' figure that stands where this number does, and is of its kind and size."""
    number = line.numbers[at]
    alike = [(abs(place - at), item) for place, item in line.spare if _is_alike(number, item.number, place == at)]
    if not alike or _stands_with_its_labels(printed, line, number):
        return None
    _, item = min(alike, key=lambda found: (found[0], _gap(number, found[1].number)))
    line.spare = [spare for spare in line.spare if spare[1] is not item]
    return item.figure


def _gap(one: Number, other: Number) -> Decimal:
    assert isinstance(one.key, Decimal) and isinstance(other.key, Decimal)
    return abs(one.key - other.key) / (max(abs(one.key), abs(other.key)) or 1)


def _is_alike(number: Number, other: Number, in_place: bool) -> bool:
    if isinstance(other.key, str) or number.places != other.places or (number.percent and not other.percent):
        return False
    if number.is_bare and number.digits < 3:
        return in_place and other.digits <= 3 and _gap(number, other) < Decimal("0.5")
    return in_place or _gap(number, other) < Decimal("0.1")


def _stands_with_its_labels(printed: Printed, line: _Line, number: Number) -> bool:
    """Whether another table has the number in a row of the same year or code: then only the layouts differ."""
    labels = {n.key for n in line.numbers if n is not number and (n.is_label or (n.is_bare and n.digits >= 3))}
    pages = {row.page for row in line.rows}
    return any(
        row not in line.rows
        and row.is_table
        and (row.page in pages or number.digits >= 4)
        and row.items[0].figure is None
        and row.items[0].number.key in labels
        for row in printed.rows_by_key.get(number.key, [])
    )


def _is_a_figure(line: _Line, number: Number) -> bool:
    """A bare whole number is as likely to be a rule, a page or an age, unless it is among other figures."""
    if not number.is_bare:
        return True
    return number.digits >= 3 and not line.is_prose and sum(not n.is_label and n.digits >= 3 for n in line.numbers) > 1


def _look_further(printed: Printed, line: _Line, number: Number, on_pages: set[Decimal | str]) -> Verdict:
    keys = [number.key]
    if isinstance(number.key, Decimal) and (line.is_prose or number.sign_is_open):
        # A sentence gives a decrease without its sign.
        keys.append(-number.key)
    if not on_pages.isdisjoint(keys):
        return "agrees"
    return "elsewhere" if any(key in printed.rows_by_key for key in keys) or printed.calculates(number) else "missing"


def _axis_labels(lines: Sequence[_Line]) -> set[tuple[int, int]]:
    """A chart's scale is read as lines that start with evenly spaced numbers."""
    starts = [
        (line.position, line.numbers[0].key)
        for line in lines
        if len(line.numbers) == 1 and isinstance(line.numbers[0].key, Decimal)
    ]
    ticks = set()
    for run in (starts[at : at + _LEAST_TICKS] for at in range(len(starts) - _LEAST_TICKS + 1)):
        steps = {Decimal(above) - Decimal(below) for (_, above), (_, below) in pairwise(run)}
        if len(steps) == 1 and steps.pop():
            ticks |= {(0, position) for position, _ in run}
    return ticks
