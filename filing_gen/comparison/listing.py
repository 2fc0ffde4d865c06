"""The table in which any list of changes is printed."""

from collections.abc import Sequence

from filing_gen.document import Table

from .revised import RevisedInput
from .words import in_series

_MOST_LINES_OF_A_TABLE = 10


def lines_of(inputs: Sequence[RevisedInput], most: int = _MOST_LINES_OF_A_TABLE) -> list[RevisedInput]:
    """The inputs as they are listed. A table is given by cell, or else by column, if `most` lines will hold that."""
    lines: list[RevisedInput] = []
    for given in inputs:
        ways = [given.finest, given.parts] if given.is_table else []
        lines += next((way for way in ways if 0 < len(way) <= most), [given])
    return lines


def inputs_table(inputs: Sequence[RevisedInput], was: str, now: str, title: str = "") -> Table:
    """The inputs side by side under the headings given, with the amendments that changed each if they are known."""
    rows = [[*line.cells, amendments_of(line)] for line in lines_of(inputs)]
    if any(given.rounds for given in inputs):
        return Table(["Input", was, now, "Changed in"], rows, title)
    return Table(["Input", was, now], [row[:3] for row in rows], title)


def amendments_of(given: RevisedInput) -> str:
    """The amendments that changed an input, in words."""
    if not given.rounds:
        return ""
    return f"Amendment{'s' if len(given.rounds) > 1 else ''} {in_series(map(str, given.rounds))}"
