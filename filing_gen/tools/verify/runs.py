"""Runs of source lines whose labels follow the rows of one of the filing's tables. Values play no part."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from .matching import SourceLine
from .numbers import Key, Number, keys_of
from .printed import PrintedRow, PrintedTable

# Wrapped labels and heading rows come between one row's line and the next.
_MOST_LINES_BETWEEN = 6


@dataclass(frozen=True)
class Entry:
    """A line, or one panel's part of it, read as a row. `numbers` are positions among the line's numbers."""

    at: int
    line: SourceLine
    index: int
    row: PrintedRow
    numbers: Sequence[int]
    is_labelled: bool

    @property
    def values(self) -> list[Number]:
        return [self.line.numbers[at] for at in self.numbers]

    @property
    def spots(self) -> list[tuple[int, int]]:
        return [(self.line.position, at) for at in self.numbers]


Run = list[Entry]


class _Label(NamedTuple):
    """Where the label of the table's `row`th row starts and ends among a line's tokens."""

    start: int
    end: int
    row: int


def find_runs(table: PrintedTable, lines: Sequence[SourceLine], passed_over: Collection[int]) -> list[Run]:
    """Every run of lines that follows the table's rows. Runs may overlap."""
    by_label: dict[Key | None, list[int]] = defaultdict(list)
    for index, row in enumerate(table.rows):
        label: set[Key | None] = {key for cell in row.label for key in cell}
        for key in label or {None}:
            by_label[key].append(index)
    dates = _dates_by_year(by_label)
    runs: list[Run] = []
    ends: dict[int, list[Run]] = defaultdict(list)
    for at, line in enumerate(lines):
        keys = keys_of(line.tokens)
        keys = (dates.get(keys[0], keys[0]), *keys[1:]) if keys else keys
        for entry in list(_entries(table, by_label, at, line, keys)) if line.numbers and at not in passed_over else ():
            before = ends[entry.index - 1]
            near = [run for run in before if 0 < at - run[-1].at <= _MOST_LINES_BETWEEN + 1]
            run = max(near, key=lambda run: (run[-1].at, len(run)), default=None)
            if run is None:
                runs.append(run := [])
            else:
                before[:] = [other for other in before if other is not run]
            run.append(entry)
            ends[entry.index].append(run)
    return runs


def _dates_by_year(labels: Collection[Key | None]) -> dict[Key, Key]:
    """Each date among the labels by its year, since a source may give the year alone. Empty if years repeat."""
    dates = [label for label in labels if isinstance(label, str) and label.count("/") == 2]
    by_year: dict[Key, Key] = {Decimal(century + date[-2:]): date for date in dates for century in ("19", "20")}
    return by_year if len(by_year) == 2 * len(dates) and by_year.keys().isdisjoint(labels) else {}


def _entries(
    table: PrintedTable, by_label: dict[Key | None, list[int]], at: int, line: SourceLine, keys: Sequence[Key]
) -> Iterator[Entry]:
    numbered = [position for position, token in enumerate(line.tokens) if isinstance(token, Number)]
    found = _labels_in(table, by_label, keys)
    if table.has_panels:
        # With no label, a panel is known only by its count of numbers.
        width = len(table.labels)
        found += [_Label(start, start, index) for start in numbered[::width] for index in by_label[None]]
    if not found and not line.is_prose:
        is_bare = not line.words and not line.numbers[0].is_label
        found = [_Label(0, 0, index) for index in (range(len(table.rows)) if is_bare else by_label[None])]
    for label in found:
        numbers = _numbers_after(label, found, table, line, numbered)
        entry = Entry(at, line, label.row, table.rows[label.row], numbers, label.end > label.start)
        if numbers and (entry.is_labelled or _is_written_alike(entry)):
            yield entry


def _labels_in(table: PrintedTable, by_label: dict[Key | None, list[int]], keys: Sequence[Key]) -> list[_Label]:
    """The rows' labels that a line has. Of those that start at one place, only the longest."""
    starts = range(len(keys)) if table.has_panels else (0,)
    found = [
        _Label(start, end, index)
        for start in starts
        for index in by_label.get(keys[start], ())
        if (end := _label_end(table.rows[index].label, keys, start))
    ]
    longest = {label.start: label.end for label in sorted(found)}
    return [label for label in found if label.end == longest[label.start]]


def _numbers_after(
    label: _Label, labels: Sequence[_Label], table: PrintedTable, line: SourceLine, numbered: Sequence[int]
) -> list[int]:
    """The line's figures from this label to the next. `numbered` has each number's position among the tokens."""
    row, length = table.rows[label.row], len(line.tokens)
    following = (o.start for o in labels if o.start >= label.end + len(row.figures) and o.start > label.start)
    stop = min(following, default=length)
    numbers = _figures_among(line, [n for n, position in enumerate(numbered) if label.end <= position < stop], row)
    if table.has_panels and stop == length and len(numbers) > len(row.figures):
        # The next panel's heading row may follow.
        last_figure = numbered[numbers[len(row.figures) - 1]]
        if any(isinstance(token, str) for token in line.tokens[last_figure:]):
            return numbers[: len(row.figures)]
    return numbers


def _is_written_alike(entry: Entry) -> bool:
    """Whether the numbers have the places and the dates that the row's figures have, in any order."""
    forms = {(item.number.places, item.number.is_label) for item in entry.row.figures.values()}
    return all((number.places, number.is_label) in forms for number in entry.values)


def _label_end(label: Sequence[tuple[Key, ...]], keys: Sequence[Key], start: int) -> int:
    """Where a row's label ends in a line, or 0. Of a cell that is wrapped, the line has only the start or the end."""
    end = start
    for cell in label:
        parts = (part for length in range(len(cell), 0, -1) for part in (cell[:length], cell[-length:]))
        part = next((part for part in parts if tuple(keys[end : end + len(part)]) == part), ())
        if not part and end == start and cell is label[-1]:
            return 0
        end += len(part)
    is_code = len(label) > 1 and tuple(keys[start : start + len(label[0])]) == label[0]
    goes_on = end < len(keys) and str(keys[end]).isalpha() and len(str(keys[end])) > 1
    is_code = is_code and not str(keys[-1]).isalpha()
    return end if end > start and (is_code or not goes_on or part == label[-1]) else 0


def _figures_among(line: SourceLine, numbers: list[int], row: PrintedRow) -> list[int]:
    """The numbers that are figures, and not part of the row's text such as a formula or a limit in a name."""
    text = [item.number.key for item in row.items if not item.figure]
    has_dates = any(item.number.is_label for item in row.figures.values())
    kept = [at for at in numbers if has_dates or not isinstance(line.numbers[at].key, str)]
    for at in list(kept):
        if len(kept) > len(row.figures) and line.numbers[at].key in text:
            text.remove(line.numbers[at].key)
            kept.remove(at)
    return kept
