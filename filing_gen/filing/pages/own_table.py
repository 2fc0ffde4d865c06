"""A user's table as an exhibit. A number prints as it was written, and whatever might be misread stays text."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import takewhile
from typing import NamedTuple

from filing_gen.document import Cell, Row, Table, day_label, heading_row
from filing_gen.figures import Figure, Format, Origin, Scope, Source, slug
from filing_gen.inputs import InputError
from filing_gen.inputs.errors import quoted
from filing_gen.inputs.files.grid import Grid, Line, Stored, StoredMonth, Unreadable
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.settings.own_pages import OwnPage
from filing_gen.inputs.tables.table import DataTable

_NUMBER = re.compile(r"([-+−]?)(\$?)((?:0|[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d{0,14})?(?:\.(\d{1,20}))?)(%?)")
_OF_CODES = re.compile(r"\b(code|number|no\.?|id|year|class|zip|territory|zone)$", re.IGNORECASE)
_TOTAL = re.compile(r"((grand|statewide|overall) )?(sub)?totals?\b", re.IGNORECASE)
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
# More places than these are a formula's result, and were never meant to be read.
_MOST_PLACES = 6


class _Number(NamedTuple):
    value: Decimal
    format: Format

    @property
    def sort(self) -> tuple[bool, bool, bool]:
        """Numbers of one sort in a column print to the same places."""
        return self.format.percent, self.format.currency, abs(self.value) >= 1000


class _ColumnOfFile(NamedTuple):
    """A column's place and heading in the file, and its part of each figure's id and label."""

    at: int
    heading: str
    key: str
    label: str


def own_table(given: DataTable, page: OwnPage, scope: Scope, *, where: Source) -> Table:
    """Lines above the headings become its title, and lines of text below it notes. `where` is the place of `places`."""
    grid, headings = given.header.grid, given.header.notation.layout.headings
    start = next(at for at, (row, _) in enumerate(grid.lines) if row == given.rows[0].line)
    above, lines = grid.lines[: start - 1], grid.lines[start:]
    _refuse_unreadable(grid, [*above, *lines], headings)
    notes = list(takewhile(lambda line: _is_sentence(line, headings), reversed(lines[1:])))[::-1]
    lines = lines[: len(lines) - len(notes)]
    titles, labels = _titles_and_labels(above, headings)
    places = _places_by_column(page.places, headings, where)
    stub = min(page.label_columns, len(headings))
    names = _row_names(lines, list(headings)[: max(stub, 1)])
    columns = []
    for position, (at, heading) in enumerate(headings.items()):
        is_text = at not in places and (position < stub or bool(_OF_CODES.search(heading)))
        numbers = [None if is_text else _number(_at(line, at), grid) for line in lines]
        is_distinct = slug(heading) and [slug(other) for other in headings.values()].count(slug(heading)) == 1
        own = _ColumnOfFile(at, heading, slug(heading) if is_distinct else f"column_{position + 1}", labels[at])
        columns.append(_cells(scope, grid, own, list(zip(lines, numbers, names, strict=True)), places.get(at)))
    return Table(
        columns=list(labels.values()),
        rows=[_row(line, cells, headings) for line, cells in zip(lines, zip(*columns, strict=True), strict=True)],
        title=". ".join(titles),
        notes=[_filled(line)[0] for line in notes],
        stub=stub,
    )


def _titles_and_labels(above: Sequence[Line], headings: Mapping[int, str]) -> tuple[list[str], dict[int, str]]:
    """A line above the headings is a title if it has one cell. Otherwise its cells start the columns' labels."""
    upper = [line for line in above if len(_filled(line)) > 1]
    labels = {at: " ".join([*filter(None, (_at(line, at) for line in upper)), name]) for at, name in headings.items()}
    return [_filled(line)[0] for line in above if line not in upper], labels


def _refuse_unreadable(grid: Grid, lines: Sequence[Line], headings: Mapping[int, str]) -> None:
    for row, cells in lines:
        for at, cell in enumerate(cells):
            if isinstance(cell, Unreadable):
                raise InputError(f"{cell}", code="unreadable-cell", source=grid.source(row, at, headings.get(at, "")))


def _cells(
    scope: Scope,
    grid: Grid,
    column: _ColumnOfFile,
    rows: Sequence[tuple[Line, _Number | None, tuple[str, str]]],
    places: int | None,
) -> list[Cell]:
    """A column's cells. Each row has its line, its number if it holds one, and its key and name."""
    formats = _formats([number for _, number, _ in rows if number], places)
    cells: list[Cell] = []
    for line, number, (key, name) in rows:
        if number is None:
            cells.append(_text(_at(line, column.at)))
            continue
        format = replace(number.format, places=formats[number.sort])
        figure = Figure(number.value, origin=Origin.INPUT, source=grid.source(line[0], column.at, column.heading))
        named = scope.put(f"{key}.{column.key}", figure, f"{name}, {column.label}", format)
        # An input is usually widened to all its places, but here the user has said how it prints.
        named.format = format
        cells.append(named)
    return cells


def _at(line: Line, position: int) -> str:
    return line[1][position] if position < len(line[1]) else ""


def _filled(line: Line) -> list[str]:
    return [cell for cell in line[1] if cell]


def _is_sentence(line: Line, headings: Mapping[int, str]) -> bool:
    """Words that stand alone at the start of a line."""
    first = next(at for at, cell in enumerate(line[1]) if cell)
    is_alone = len(headings) > 1 and len(_filled(line)) == 1 and first <= min(headings)
    return is_alone and bool(re.search(r"[^\W\d]{2}", line[1][first]))


def _row(line: Line, cells: Sequence[Cell], headings: Mapping[int, str]) -> Row:
    if _is_sentence(line, headings):
        return heading_row(_filled(line)[0])
    return Row(cells, "total" if _TOTAL.match(_filled(line)[0]) else "body")


def _row_names(lines: Sequence[Line], positions: Sequence[int]) -> list[tuple[str, str]]:
    """Each row's part of an id, and its label. They follow its words, so that a new row renames no other."""
    seen: Counter[str] = Counter()
    names = []
    for line in lines:
        label = " ".join(filter(None, (_text(_at(line, at)) for at in positions)))
        seen[key := slug(label) or "row"] += 1
        names.append((key if seen[key] == 1 else f"{key}.{seen[key]}", label or "row"))
    return names


def _places_by_column(places: Mapping[str, int], headings: Mapping[int, str], where: Source) -> dict[int, int]:
    positions = {heading_key(heading): at for at, heading in headings.items()}
    for heading in places:
        if heading_key(heading) not in positions:
            known = ", ".join(map(quoted, headings.values()))
            raise InputError(
                f"found {quoted(heading)}, expected one of the table's headings: {known}",
                code="missing-column",
                source=where,
            )
    return {positions[heading_key(heading)]: count for heading, count in places.items()}


def _text(cell: str) -> str | None:
    if isinstance(cell, Stored) and _ISO_DATE.fullmatch(cell):
        day = date.fromisoformat(cell)
        return f"{day:%m/%Y}" if isinstance(cell, StoredMonth) else day_label(day)
    return str(cell) or None


def _number(cell: str, grid: Grid) -> _Number | None:
    found = _NUMBER.fullmatch(cell)
    # Where semicolons part the cells, a comma may be the decimal mark.
    if not found or not found[3] or (grid.delimiter == ";" and not found[3].isdigit()):
        return None
    sign, currency, digits, decimals, percent = found.groups("")
    value = Decimal(digits.replace(",", "")).scaleb(-2 if percent else 0)
    format = Format(len(decimals), percent=bool(percent), signed=sign == "+", currency=bool(currency))
    return _Number(-value if sign in ("-", "−") else value, format)


def _formats(numbers: Sequence[_Number], asked: int | None) -> dict[tuple[bool, bool, bool], int]:
    """The places of each sort of number in a column: the most that one has, since Excel drops trailing zeros."""
    most: dict[tuple[bool, bool, bool], int] = {}
    for number in numbers:
        most[number.sort] = max(most.get(number.sort, 0), number.format.places)
    for sort, places in most.items():
        percent, _, is_large = sort
        usual = 1 if percent else 0 if is_large else 3
        most[sort] = asked if asked is not None else places if places <= _MOST_PLACES else usual
    return most
