"""How two versions of a table differ: cell by cell where that is short, and otherwise by column or as a whole."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from filing_gen.inputs.fingerprints import spelt

from .revised import NONE, RevisedInput
from .tables import StatedTable, table_title
from .words import in_series

_BLANK = "Blank"
_MOST_COLUMNS_NAMED = 6
Cell = tuple[str, str]


def revised_table(name: str, old: StatedTable | None, new: StatedTable | None) -> RevisedInput | None:
    """The difference between two versions of a table, or None if they hold the same."""
    id, title = f"table.{name}", table_title(name)
    if old is None or new is None:
        return RevisedInput(id, title, *((NONE, "Added") if new else ("As submitted", "Withdrawn")))
    if old.digest or new.digest:
        return None if old.digest == new.digest else RevisedInput(id, title, "As submitted", "Replaced")
    was, now = old.cells, new.cells
    cells = [
        cell
        for cell in {**now, **was}
        if was.get(cell) != now.get(cell) and spelt(was.get(cell, "")) != spelt(now.get(cell, ""))
    ]
    if not cells:
        return None
    return _replaced(RevisedInput(id, title, "As submitted", "Replaced"), old, new, cells)


def _replaced(whole: RevisedInput, old: StatedTable, new: StatedTable, cells: Sequence[Cell]) -> RevisedInput:
    """A table with a count of the `cells` that differ, and with those as its parts."""
    rows_was, rows_now = ({row for row, _ in side.cells} for side in (old, new))
    rows = rows_was ^ rows_now
    edited = [cell for cell in cells if cell[0] not in rows]
    parts = [*_by_column(whole, old, new, edited), *_by_row(whole, old, new, [c for c in cells if c[0] in rows])]
    summary = [f"{_counted(len(edited), 'entry', 'entries')} changed"] if edited else []
    if edited and not new.is_triangle and len(columns := dict.fromkeys(c for _, c in edited)) <= _MOST_COLUMNS_NAMED:
        summary[0] += f" under {in_series(columns)}"
    for what, own in (("added", rows & rows_now), ("removed", rows & rows_was)):
        if own:
            summary.append(f"{_counted(len(own), 'row', 'rows')} {what}")
    return replace(whole, now=f"Replaced, with {', and '.join(summary)}", parts=tuple(parts))


def _counted(count: int, one: str, several: str) -> str:
    return f"{count:,} {one if count == 1 else several}"


def _part(whole: RevisedInput, place: str, was: str, now: str, sources: tuple[str, ...]) -> RevisedInput:
    return RevisedInput(f"{whole.id}.{place}", f"{whole.label}: {place}", was, now, sources=sources)


def _sources(old: StatedTable, new: StatedTable, cells: Sequence[Cell]) -> tuple[str, ...]:
    return tuple(side.sources[cell] for side in (new, old) for cell in cells if cell in side.sources)


def _by_column(
    whole: RevisedInput, old: StatedTable, new: StatedTable, edited: Sequence[Cell]
) -> Iterator[RevisedInput]:
    """The cells that differ in the rows that both have. Several in one column are the parts of a line for it."""
    columns: dict[str, list[Cell]] = {}
    for cell in edited:
        columns.setdefault(cell[1], []).append(cell)
    for column, cells in columns.items():
        heading = f"{column} months" if new.is_triangle else column
        each = [
            _part(whole, f"{heading} for {cell[0]}", _held(old, [cell]), _held(new, [cell]), _sources(old, new, [cell]))
            for cell in cells
        ]
        was, now = _held(old, cells) or "As submitted", _held(new, cells) or "Revised"
        together = _part(whole, f"{heading}, in {len(cells):,} rows", was, now, _sources(old, new, cells))
        if len(each) == 1:
            yield each[0]
        else:
            is_one_change = _held(old, cells) and _held(new, cells)
            yield together if is_one_change else replace(together, parts=tuple(each))


def _held(table: StatedTable, cells: Sequence[Cell]) -> str:
    """What some cells all hold, or nothing if they differ."""
    held = {table.cells.get(cell, _BLANK) for cell in cells}
    return held.pop() if len(held) == 1 else ""


def _by_row(whole: RevisedInput, old: StatedTable, new: StatedTable, cells: Sequence[Cell]) -> Iterator[RevisedInput]:
    """The rows that only one of them has. Several that are added, or removed, are the parts of one line."""
    for side, was, now in ((new, NONE, "Added"), (old, "As submitted", "Removed")):
        rows: dict[str, list[Cell]] = {}
        for cell in cells:
            if cell in side.cells:
                rows.setdefault(cell[0], []).append(cell)
        each = [_part(whole, f"row for {row}", was, now, _sources(old, new, own)) for row, own in rows.items()]
        if len(each) > 1:
            yield replace(_part(whole, f"{len(each):,} rows {now.lower()}", was, now, ()), parts=tuple(each))
        else:
            yield from each
