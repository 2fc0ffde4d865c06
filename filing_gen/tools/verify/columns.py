"""Which of a table's columns a run of source lines shows, and in what order."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from .matching import SourceLine
from .numbers import REDLINE, Key, keys_of
from .printed import PrintedTable
from .runs import Entry, Run

Layout = Sequence[int | None]
"""For each of the source's columns, the table's; None where it has no such column."""

_MOST_AGREE = 0.6
_CURRENT, _REVISED = {"current", "present"}, {"revised", "proposed"}


def columns_of(entry: Entry, layout: Layout) -> list[int | None] | None:
    """The column of each of the entry's numbers, or None if it has too many or too few to tell."""
    columns = [column for column in layout if column is None or column in entry.row.figures]
    return columns if len(columns) == len(entry.numbers) else None


def agreement(run: Run, layout: Layout) -> int:
    """How many numbers agree under a layout."""
    return sum(
        column is not None and entry.row.figures[column].agrees(number)
        for entry in run
        for column, number in zip(columns_of(entry, layout) or (), entry.values, strict=False)
    )


def own_layout(run: Run) -> Layout | None:
    """The table's columns in their own order: all, those of a clean manual page, or a stretch of a wide table."""
    every = sorted({column for entry in run for column in entry.row.figures})
    widest = max(len(entry.numbers) for entry in run)
    stretches = [every[start : start + widest] for start in range(len(every) - widest + 1)]
    # A figure among the labels is repeated with each stretch.
    stretches += [[every[0], *stretch[1:]] for stretch in stretches[1:]]
    table = run[0].row.table
    clean = [column for column in every if not (table and column in table.struck)]
    layouts = (every, clean, *stretches)
    fitting = [layout for layout in layouts if 2 * sum(bool(columns_of(e, layout)) for e in run) > len(run)]
    return max(fitting, key=lambda layout: agreement(run, layout), default=None)


def learned_layout(run: Run) -> Layout:
    """The table's column for each of the source's columns.

    Each source column is the table's column with which most of its rows agree.
    """
    layout: list[int | None] = []
    lengths = Counter(len(entry.numbers) for entry in run)
    usual, count = lengths.most_common(1)[0]
    # Where rows are of one length, the odd one has a gap. A triangle's are of every length, and start alike.
    voters = [entry for entry in run if len(entry.numbers) == usual] if 2 * count > len(run) else run
    for position in range(max(len(entry.numbers) for entry in voters)):
        given = [(entry.row, entry.values[position]) for entry in voters if position < len(entry.numbers)]
        votes = Counter(c for row, number in given for c, item in row.figures.items() if item.agrees(number))
        after = next((column for column in reversed(layout) if column is not None), -1)
        needed = max(2, min(_MOST_AGREE * len(given), len(given) - 2))
        likely = [column for column in votes if votes[column] >= needed and column not in layout]
        layout.append(max(likely, key=lambda c: (votes[c], c > after, -abs(c - after)), default=None))
    return layout


def has_own_headings(table: PrintedTable, layout: Layout, above: Sequence[SourceLine]) -> bool:
    """Whether a line above ends each column's heading with the table's own word, in the same order."""
    words = [table.labels[column][-1] for column in layout if column is not None and table.labels[column]]
    is_telling = len(words) > 1 and all(left != right for left, right in pairwise(words))
    return is_telling and any(_has_in_order(keys_of(line.tokens), words) for line in above)


def _has_in_order(keys: Sequence[Key], words: Sequence[Key]) -> bool:
    remaining = iter(keys)
    return all(word in remaining for word in words)


def as_headed(table: PrintedTable, layout: Layout, run: Run, above: Sequence[SourceLine]) -> Layout:
    """The layout, with current and revised columns in the order that the source's headings declare."""
    current_first = True if REDLINE.search(run[0].line.text) else _current_is_first(above)
    ordered = list(layout)
    for left, right in pairwise(range(len(table.labels))):
        ours = [_CURRENT.intersection(table.labels[left]), _REVISED.intersection(table.labels[right])]
        if all(ours) and current_first is not None and left in layout and right in layout:
            first, second = sorted([layout.index(left), layout.index(right)])
            ordered[first], ordered[second] = (left, right) if current_first else (right, left)
    return ordered


def _current_is_first(above: Sequence[SourceLine]) -> bool | None:
    for line in reversed(above):
        words = [word in _CURRENT for word in line.tokens if isinstance(word, str) and word in _CURRENT | _REVISED]
        if words and 2 * sum(words) == len(words) and not line.text.endswith("."):
            return words[0]
    return None
