"""Fit a table to the page. The PDF engine would cut off a wide one in silence, so it is shrunk or split here."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from filing_gen.document import Table
from filing_gen.figures import FilingError

from .metrics import ems, longest_word, tie_numerals
from .panels import panel_rows
from .redlines import OpenedTable, open_redlines
from .table_columns import CLOSE_PADDING, PADDING, MeasuredColumn, measure_column

# Sizes of type in points, each with the padding between columns, in the order that they are tried.
_SETTINGS = ((8.5, PADDING), (8.0, PADDING), (8.0, CLOSE_PADDING))
PANEL_GAP = 12.0
_MOST_STRETCH = 4.5


@dataclass(frozen=True)
class Piece:
    """Some of a table's columns and rows, by position. Widths are in points."""

    columns: Sequence[int]
    widths: Sequence[float]
    rows: Sequence[int]


@dataclass(frozen=True)
class FittedTable:
    """A table cut into pieces that fit the page. Each band is a row of pieces set side by side."""

    opened: OpenedTable
    measured: Sequence[MeasuredColumn]
    font_size: float
    bands: Sequence[Sequence[Piece]]
    padding: float = PADDING

    @property
    def is_whole(self) -> bool:
        """Whether it stands in one piece at full size."""
        return self.font_size == _SETTINGS[0][0] and len(self.bands) == 1


def fit_table(given: Table, width: float, height: float, taken: float = 0.0) -> FittedTable:
    """The table at the largest size that fits, in panels or split if need be.

    `taken` is how much of the sheet's height stands above the table.
    """
    opened = open_redlines(given)
    table = opened.table
    measured = [measure_column(table, position) for position in range(len(table.columns))]
    least = _with_room_for_spanners(table, [column.least for column in measured])
    every_column, every_row = range(len(measured)), range(len(table.rows))
    for panels in range(table.panels, 0, -1):
        room = (width - PANEL_GAP * (panels - 1)) / panels
        for size, padding in _SETTINGS:
            needed = [width - PADDING + padding for width in least]
            if sum(needed) * size <= room:
                widths = _widths(measured, needed, every_column, room, size, fill=panels > 1 or padding < PADDING)
                runs = panel_rows(table, measured, widths, size, panels, height, taken) if panels > 1 else [every_row]
                pieces = [Piece(every_column, widths, rows) for rows in runs]
                bands = [pieces[at : at + panels] for at in range(0, len(pieces), panels)]
                return FittedTable(opened, measured, size, bands, padding)
    size = _SETTINGS[1][0]
    bands = [
        [Piece(columns, _widths(measured, least, columns, width, size, fill=True), _rows_in(table, columns))]
        for columns in _split_columns(opened, least, width / size)
    ]
    return FittedTable(opened, measured, size, bands)


def _with_room_for_spanners(table: Table, least: list[float]) -> list[float]:
    for level in reversed(table.spanners()):
        start = 0
        for label, count in level:
            needed = max(longest_word(tie_numerals(label), True), ems(label, True) / 1.8) + PADDING + 0.1
            short = max(0.0, needed - sum(least[start : start + count])) / count
            least[start : start + count] = [width + short for width in least[start : start + count]]
            start += count
    return least


def _widths(
    measured: Sequence[MeasuredColumn], least: list[float], columns: Sequence[int], room: float, size: float, fill: bool
) -> list[float]:
    """The columns' widths in points.

    Spare room goes first to text that would wrap, then evenly. A small table is not stretched out of reach.
    """
    wanted = [max(0.0, measured[at].ideal - max(least[at], measured[at].least)) for at in columns]
    spare = room / size - sum(least[at] for at in columns)
    share = min(1.0, spare / sum(wanted)) if any(wanted) else 0.0
    spare -= share * sum(wanted)
    stretch = spare / len(columns)
    if not fill and (stretch - _MOST_STRETCH) * len(columns) * size > room / 4:
        stretch = _MOST_STRETCH
    return [(least[at] + share * more + stretch) * size for at, more in zip(columns, wanted, strict=True)]


def _split_columns(opened: OpenedTable, least: list[float], room: float) -> list[list[int]]:
    """The columns of each piece of a wide table: as few as will fit, about equally wide, each with the row labels."""
    table = opened.table
    stub = list(range(table.stub))
    room -= sum(least[: table.stub])
    rest = range(table.stub, len(least))
    if not rest or max(least[table.stub :]) > room:
        raise FilingError(
            f"The table '{table.title or table.columns[0].label}' has an entry too wide for the page.",
            code="table-too-wide",
        )

    def pack(limit: float, groups: list[list[int]]) -> list[list[int]]:
        pieces: list[list[int]] = []
        for group in groups:
            if not pieces or sum(least[at] for at in pieces[-1] + group) > limit:
                pieces.append([])
            pieces[-1] += group
        return pieces

    groups = _kept_together(table, least, room)
    pieces = pack(room, groups)
    limit = room
    while limit > 1 and len(narrower := pack(limit - 1, groups)) == len(pieces):
        pieces, limit = narrower, limit - 1
    return [stub + piece for piece in pieces]


def _kept_together(table: Table, least: list[float], room: float) -> list[list[int]]:
    """The columns after the row labels, in groups. Those under one heading are a group, if they fit in `room`."""
    groups = []
    for under, run in groupby(range(table.stub, len(least)), lambda at: table.columns[at].under):
        columns = list(run)
        if under and sum(least[at] for at in columns) <= room:
            groups.append(columns)
        else:
            groups += [[at] for at in columns]
    return groups


def _rows_in(table: Table, columns: Sequence[int]) -> list[int]:
    """The rows that a piece with these columns shows.

    A triangle's young years have nothing at the older ages, and are left out there.
    """
    return [
        at
        for at, row in enumerate(table.rows)
        if row.style == "heading"
        or any(row.cells[column] is not None for column in columns[table.stub :])
        or all(cell is None for cell in row.cells[table.stub :])
    ]
