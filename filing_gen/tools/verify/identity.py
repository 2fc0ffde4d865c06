"""Rows that their label and their title identify, to be compared column by column.

Agreeing values only say which table a run of lines is, and which columns it shows. Once that is settled, a line is the
row that its label names, so a figure that is right for another row, column or territory is still wrong.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from .columns import Layout, agreement, as_headed, columns_of, has_own_headings, learned_layout, own_layout
from .headings import Whereabouts, pages_by_code
from .matching import SourceLine
from .printed import Item, Printed, PrintedRow, PrintedTable
from .runs import Run, find_runs
from .sentences import Identified

_HEADING_LINES = 12
_LEAST_SHARED = 0.5


@dataclass(frozen=True)
class _Reading:
    """A run of lines read as a table's rows, with which it has `shared` values in common.

    `titled` is 1 under the title of the table's page, and 2 under the table's own too.
    """

    table: PrintedTable
    run: Run
    titled: int
    shared: int

    @property
    def size(self) -> int:
        return sum(len(entry.numbers) for entry in self.run)


def identify_rows(printed: Printed, lines: Sequence[SourceLine], places: Sequence[Whereabouts]) -> Identified:
    """The filing's figure for each number in a row that can be identified.

    The best reading of each run of lines is taken first: by title, then by the rows that it accounts for.
    """
    found: Identified = {}
    taken = []
    for reading in sorted(_readings(printed, lines, places), key=_rank, reverse=True):
        run = [entry for entry in reading.run if not any(spot in found for spot in entry.spots)]
        if 2 * len(run) <= len(reading.run) or not (reading.titled or reading.shared):
            continue
        above = lines[max(0, run[0].at - _HEADING_LINES) : run[0].at]
        layout = as_headed(reading.table, _layout(replace(reading, run=run), above), run, above)
        table = reading.table
        if not reading.titled and any(layout):
            table = _named_by_code(printed, table, pages_by_code(printed, lines[: run[0].at]))
            # With neither a title nor a label, only its values say that a line is this row.
            run = [e for e in run if e.is_labelled or 2 * agreement([e], layout) > len(e.numbers)]
        found |= _figures_of(table, run, layout)
        if reading.titled and layout:
            taken.append(reading)
    for reading in taken:
        found |= _mislabelled(reading, lines, found)
        found = _coded_headings(reading, lines) | found
    return found


def _readings(printed: Printed, lines: Sequence[SourceLine], places: Sequence[Whereabouts]) -> Iterator[_Reading]:
    """Every run of lines that follows a table of the pages that the source names, or whose rows it has."""
    pages = [page for place in dict.fromkeys(places) for page in place.pages]
    pages += [row.page for line in lines for row in line.rows if row.table]
    repeated = {at: word_for_word(printed, line, places[at].pages) for at, line in enumerate(lines) if line.numbers}
    only_words = {at for at, row in repeated.items() if row and not row.figures}
    for table in dict.fromkeys(table for page in pages for table in printed.tables[page]):
        for run in find_runs(table, lines, only_words | _others_lines(table, places)):
            yield _reading(table, run, places)


def _rank(reading: _Reading) -> tuple[int, int, int]:
    """Higher for a better reading: the longest under a title, and then those with the most values in common."""
    return len(reading.run) if reading.titled else 0, reading.titled, reading.shared


def _figures_of(table: PrintedTable, run: Run, layout: Layout) -> Identified:
    """The table's figure for each number of the run."""
    found: Identified = {}
    for entry in run:
        figures = table.rows[entry.index].figures
        for spot, column in zip(entry.spots, columns_of(entry, layout) or (), strict=False):
            if column is not None and column in figures:
                found[spot] = figures[column]
    return found


def word_for_word(printed: Printed, line: SourceLine, pages: Sequence[str]) -> PrintedRow | None:
    """The row that the line repeats exactly. The codes in its text are then not another row's figures."""
    keys = [number.key for number in line.numbers]
    rows = (row for row in printed.rows_by_key.get(keys[0], ()) if row.table and row.page in pages and row.words)
    return next((row for row in rows if row.words == line.words and [i.number.key for i in row.items] == keys), None)


def _others_lines(table: PrintedTable, places: Sequence[Whereabouts]) -> set[int]:
    """The lines that stand under the title of another table of its page."""
    return {
        at
        for at, place in enumerate(places)
        if table.title and table.page in place.pages and place.table not in ((), table.title)
    }


def _mislabelled(reading: _Reading, lines: Sequence[SourceLine], found: Identified) -> Identified:
    """The figures for lines in or next to a run that have the form of the row that is due, under another label."""
    more: Identified = {}
    for entry, step in ((entry, step) for entry in reading.run for step in (-1, 1)):
        if 0 <= entry.at + step < len(lines) and 0 <= entry.index + step < len(reading.table.rows):
            line, row = lines[entry.at + step], reading.table.rows[entry.index + step]
            spots = [(line.position, at) for at in range(len(line.numbers))]
            is_alike = len(spots) == len(row.items) > 1 and line.words == row.words
            if is_alike and not any(spot in found for spot in spots) and not _is_another_row(line, reading.table):
                more |= zip(spots, row.items, strict=True)
    return more


def _coded_headings(reading: _Reading, lines: Sequence[SourceLine]) -> Identified:
    """The code that is due in each column heading, where codes are not in the table's order."""
    order = [label[0] for label in reading.table.labels if len(label) == 1]
    more: Identified = {}
    for line in lines[max(0, reading.run[0].at - 2) : reading.run[0].at]:
        keys = {number.key for number in line.numbers}
        if len(keys) == len(line.numbers) > 2 and all(order.count(key) == 1 for key in keys):
            due = sorted(line.numbers, key=lambda number: order.index(number.key))
            more |= {(line.position, at): Item(n) for at, n in enumerate(due) if n is not line.numbers[at]}
    return more


def _is_another_row(line: SourceLine, table: PrintedTable) -> bool:
    keys = [number.key for number in line.numbers]
    return any([item.number.key for item in row.items][-len(keys) :] == keys for row in table.rows)


def _reading(table: PrintedTable, run: Run, places: Sequence[Whereabouts]) -> _Reading:
    place = places[run[0].at]
    shared = sum(number.key in entry.row.keys for entry in run for number in entry.values)
    fits = any(entry.is_labelled for entry in run) or 2 * shared > sum(len(entry.numbers) for entry in run)
    titled = 0
    if table.page in place.pages and fits and (not table.title or table.title == place.table):
        titled = 2 if table.title else 1
    return _Reading(table, run, titled, shared)


def _layout(reading: _Reading, above: Sequence[SourceLine]) -> Layout:
    """The run's columns: in the table's order under the filing's own title or headings, or else as values show."""
    run, own = reading.run, own_layout(reading.run)
    is_alike = reading.shared > _LEAST_SHARED * reading.size
    is_whole = all(len(entry.numbers) == len(entry.row.figures) for entry in run)
    if own and reading.titled and (is_alike or (is_whole and (len(run) > 1 or len(reading.table.rows) == 1))):
        return own
    if own and is_alike and len(run) > 1 and has_own_headings(reading.table, own, above):
        return own
    learned = learned_layout(run) if is_alike or len(run) > 2 else []
    is_ragged = len({len(entry.numbers) for entry in run}) > 2
    return own if own and is_ragged and is_alike and agreement(run, own) >= 0.9 * reading.size else learned


def _named_by_code(printed: Printed, table: PrintedTable, coded: set[str]) -> PrintedTable:
    """The like table of the page whose code the source gives, such as another territory's."""
    position = printed.tables[table.page].index(table)
    alike = [
        other
        for page in coded
        for other in printed.tables[page][position : position + 1]
        if other.labels == table.labels and [row.label for row in other.rows] == [row.label for row in table.rows]
    ]
    return alike[0] if len(alike) == 1 else table
