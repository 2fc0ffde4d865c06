"""Numbered columns and lines, which an exhibit's formulas and notes refer to."""

from collections.abc import Iterable

from filing_gen.document import Cell, Column, Row

Rows = list[Row | list[Cell]]


def numbered(*columns: str | tuple[str, str], first: int = 1, under: tuple[str, ...] = ()) -> list[Column]:
    """Numbered columns from labels, each with its formula if it has one."""
    pairs = [(column, "") if isinstance(column, str) else column for column in columns]
    return [Column(label, under, number, formula) for number, (label, formula) in enumerate(pairs, first)]


def numbered_lines(entries: Iterable[tuple[str, str, Cell]], first: int) -> Rows:
    """Numbered steps, each with its label, formula and value."""
    return [[f"({number})", *entry] for number, entry in enumerate(entries, first)]
