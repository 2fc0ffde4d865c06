"""Small pieces that the line's exhibits share."""

from collections.abc import Iterable

from filing_gen.document import Cell, Column, Kind, Page, Prose, Row
from filing_gen.figures import Scope

from ..review import Review
from ..terms import COVERAGES, PARTS

Rows = list[Row | list[Cell]]


def memorandum(review: Review, key: str, title: str, **context: object) -> Page:
    prose = Prose(f"property/{key}.html", {"review": review, "coverages": COVERAGES, "parts": PARTS, **context})
    return Page(f"memorandum.{key}", title, [prose], kind=Kind.MEMORANDUM)


def numbered(*columns: str | tuple[str, str], first: int = 1, under: tuple[str, ...] = ()) -> list[Column]:
    """Numbered columns from labels, each with its formula if it has one."""
    pairs = [(column, "") if isinstance(column, str) else column for column in columns]
    return [Column(label, under, number, formula) for number, (label, formula) in enumerate(pairs, first)]


def pick(scope: Scope, *keys: str) -> list[Cell]:
    """A row's figures by key. An empty key leaves its column blank."""
    return [scope[key] if key else None for key in keys]


def found(scope: Scope, key: str) -> Cell:
    """A figure that only some filings have."""
    return scope.ledger.figures.get(scope.prefix + key)


def lines(entries: Iterable[tuple[str, str, Cell]], first: int) -> Rows:
    """Numbered steps, each with its label, formula and value."""
    return [[f"({number})", *entry] for number, entry in enumerate(entries, first)]
