"""A table in a layout that is not the user's to change, such as a bureau's, whose columns are chosen by settings."""

import re
from collections.abc import Sequence
from dataclasses import replace

from filing_gen.figures import Source
from filing_gen.inputs.errors import InputError, nearest, quoted
from filing_gen.inputs.files.grid import Grid, Line, column_letters
from filing_gen.inputs.schema import AsSent, TableSpec, heading_key
from filing_gen.inputs.values.numbers import COMMA, POINT, is_number

_BY_LETTER = re.compile(r"column ([a-z]{1,2})", re.IGNORECASE)
_TITLE_LINES, _HEADING_LINES, _MOST_LISTED = 30, 3, 20


def with_our_headings(grid: Grid, spec: TableSpec, sent: AsSent) -> Grid:
    """The file with one row of headings, ours on the columns that are chosen. Its cells keep their places."""
    top = _lines_above_data(grid, spec, sent)
    positions = {ours: _position(grid, top, sent, ours) for ours in sent.columns}
    if len(set(positions.values())) < len(positions):
        raise InputError(
            f"two of {', '.join(positions)} are given the same column",
            code="repeated-heading",
            source=Source(grid.file),
            key=f"{sent.setting}.columns",
        )
    repeated, chosen = [cells for _, cells in top], list(positions.values())
    body = [line for line in grid.lines[len(top) :] if _is_data(line, chosen) and line[1] not in repeated]
    header = top[-1][0] if top else 0, _headings(top, body, positions)
    # Each line above is made one cell, as a title is, or the upper half of a heading could pass for one of ours.
    titles = [(number, [" ".join(filter(None, cells))]) for number, cells in top[:-1]]
    return replace(grid, lines=[*titles, header, *body])


def _cell(cells: Sequence[str], at: int) -> str:
    return cells[at] if at < len(cells) else ""


def _lettered(written: str) -> int | None:
    """The position that "column D" names, or None for a heading."""
    found = _BY_LETTER.fullmatch(written)
    return next(at for at in range(27 * 26) if column_letters(at) == found[1].upper()) if found else None


def _headed(lines: Sequence[Line], heading: str) -> list[int]:
    """The positions that have a heading at the foot of these lines. It may be spread over several, as in print."""
    last = [cells for _, cells in lines[-_HEADING_LINES:]]
    found = []
    for at in range(max(map(len, last), default=0)):
        parts = [part for cells in last if (part := _cell(cells, at))]
        runs = [" ".join(parts[start:end]) for end in range(len(parts) + 1) for start in range(end)]
        if heading_key(heading) in map(heading_key, runs):
            found.append(at)
    return found


def _lines_above_data(grid: Grid, spec: TableSpec, sent: AsSent) -> list[Line]:
    """The title and the headings: the fewest lines that have every heading, or else those above the first number."""
    lines = grid.lines[:_TITLE_LINES]
    headings = [theirs for theirs in sent.columns.values() if _lettered(theirs) is None]
    found = [sum(bool(_headed(lines[:count], heading)) for heading in headings) for count in range(len(lines) + 1)]
    count = found.index(max(found))
    if count:
        return lines[:count]
    numeric = [_lettered(theirs) for ours, theirs in sent.columns.items() if spec.columns[ours].is_numeric]
    for count, (_, cells) in enumerate(lines):
        amounts = [_cell(cells, at) for at in numeric if at is not None] or cells[1:]
        if any(is_number(cell, POINT) or is_number(cell, COMMA) or cell.lower() == "(a)" for cell in amounts):
            return lines[:count]
    return lines[:1]


def _position(grid: Grid, top: Sequence[Line], sent: AsSent, ours: str) -> int:
    theirs = sent.columns[ours]
    if (at := _lettered(theirs)) is not None:
        if any(_cell(cells, at) for _, cells in grid.lines[len(top) :]):
            return at
        problem = f"there is nothing in {theirs}, which is given for {ours}"
    elif len(found := _headed(top, theirs)) == 1:
        return found[0]
    elif found:
        letters = [column_letters(at) for at in found]
        problem = (
            f"the heading {quoted(theirs)} is in columns {' and '.join(letters)}. Name the one that you mean, as in "
            f"'{ours}: column {letters[0]}'. A list that is printed in panels must first be made one list"
        )
    else:
        there = [cell for cell in top[-1][1] if cell] if top else []
        near = nearest(theirs, there)
        hint = f"Is it '{near}'?" if near else f"Found {', '.join(map(quoted, there[:_MOST_LISTED])) or 'none'}"
        problem = f"no column is headed {quoted(theirs)}, which is given for {ours}. {hint}"
    raise InputError(problem, code="missing-column", source=Source(grid.file), key=f"{sent.setting}.columns")


def _is_data(line: Line, chosen: Sequence[int]) -> bool:
    """Whether a row is more than words on their own, such as the title of a section or the rest of a description."""
    filled = [cell for cell in line[1] if cell]
    is_words = len(filled) == 1 and re.search(r"[^\W\d]{3}", filled[0])
    return any(_cell(line[1], at) for at in chosen) and not is_words


def _headings(top: Sequence[Line], body: Sequence[Line], positions: dict[str, int]) -> list[str]:
    """Our headings for the columns that are chosen, and for each other one its own, or else its letter."""
    ours = {at: heading for heading, at in positions.items()}
    taken, headings = {"", *map(heading_key, positions)}, []
    for at in range(max((len(cells) for _, cells in body), default=0)):
        theirs = _cell(top[-1][1], at) if top else ""
        if heading_key(theirs) in taken and (theirs or any(_cell(cells, at) for _, cells in body)):
            theirs = f"column {column_letters(at)}"
        headings.append(ours.get(at, theirs))
        taken.add(heading_key(headings[-1]))
    return headings
