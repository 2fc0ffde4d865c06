"""Where the table is in a grid: below any title, and above any totals and footnotes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from filing_gen.figures import Finding, Source
from filing_gen.inputs.errors import InputError, Problems, quoted
from filing_gen.inputs.files.grid import Grid, Line, Unreadable, column_letters
from filing_gen.inputs.files.headings import CLAIM_HEADING, TRANSACTION_HEADING, age_in, count_headings
from filing_gen.inputs.schema import TableSpec, heading_key
from filing_gen.inputs.values.numbers import COMMA, POINT, is_number, parse_number
from filing_gen.inputs.values.scale import means_millions, scale_advice, scale_in

IN_THOUSANDS, IN_MILLIONS = "in-thousands", "in-millions"
_TITLE_LINES = 30
_TOTAL = re.compile(r"((grand|statewide|overall) )?(totals?|sum)( all( years)?)?:?|all years:?", re.IGNORECASE)
# A database's tools rule a line under the headings, and end with a count of the rows and the time.
_FOOTNOTE = re.compile(
    r"(sources?|notes?)\b|[*†#]|\(?\d+ rows?( affected| selected)?[).]$|completion time:", re.IGNORECASE
)
_RULE = re.compile(r"[-=]{3,}")


@dataclass(frozen=True)
class Layout:
    """A table within its grid. `headings` are by position, and a first column without one is under "".

    `around` is the text of the title and the footnotes.
    """

    headings: dict[int, str]
    body: list[Line]
    warnings: list[Finding]
    around: tuple[str, ...] = ()


def find_layout(grid: Grid, spec: TableSpec | None) -> Layout:
    """The headings and rows of the table that `spec` describes."""
    at = _header_index(grid.lines[:_TITLE_LINES], spec) if grid.lines else 0
    if len(grid.lines) < at + 2:
        raise InputError(
            "expected a row of headings and at least one row of data", code="empty-table", source=Source(grid.file)
        )
    header = _over_row_names(grid.lines[at], grid.lines[at + 1 :], spec) if grid.delimiter else grid.lines[at]
    body = _without_foot(grid.lines[at + 1 :], header, spec)
    problems = Problems()
    problems.add(*_overlong_lines(grid, header, body))
    problems.raise_any()
    headings = _headings(grid, header, body, problems, is_triangle=bool(spec and spec.is_triangle))
    problems.raise_any()
    title, foot = grid.lines[:at], [line for line in grid.lines[at + 1 :] if line[0] > body[-1][0]]
    words = [
        *(("the title", number, " ".join(cells)) for number, cells in title),
        *(("a heading", header[0], cell) for cell in header[1] if not (spec and heading_key(cell) in spec.headings)),
        *(("a note", number, cell) for number, cell in _beside(body, headings, spec)),
        *(("a footnote", number, " ".join(cells)) for number, cells in foot),
    ]
    scaled = {
        part: _scale_warning(part, scale, grid.source(number))
        for part, number, text in reversed(words)
        if (scale := scale_in(text))
    }
    return Layout(headings, body, [*scaled.values()], tuple(" ".join(cells) for _, cells in (*title, *foot)))


def _scale_warning(part: str, words: str, source: Source) -> Finding:
    code = IN_MILLIONS if means_millions(words) else IN_THOUSANDS
    return Finding.warning(f"{part} {scale_advice(words)}.", code=code, source=source, values=[part, words])


def _over_row_names(header: Line, rows: list[Line], spec: TableSpec | None) -> Line:
    """The headings, with a blank for the first column where R's write.table has left that one out."""
    if any(len(cells) != len(header[1]) + 1 for _, cells in rows):
        return header
    are_ages = spec and spec.is_triangle and all(age_in(cell) is not None for cell in header[1])
    are_numbered = len(rows) > 2 and all(cells[0] == str(at) for at, (_, cells) in enumerate(rows[:100], 1))
    return (header[0], ["", *header[1]]) if are_ages or are_numbered else header


def _beside(body: list[Line], headings: dict[int, str], spec: TableSpec | None) -> Iterator[tuple[int, str]]:
    """The words in the first rows that are in no column of the table's own."""
    own = {at for at, heading in headings.items() if spec and spec.kind(heading)}
    for number, cells in body[:_TITLE_LINES]:
        yield from ((number, cell) for at, cell in enumerate(cells) if at not in own and not cell.isdigit())


def _filled(cells: Sequence[str]) -> list[str]:
    return [cell for cell in cells if cell]


def _is_numeric(text: str) -> bool:
    return is_number(text, POINT) or is_number(text, COMMA)


def _header_index(lines: Sequence[Line], spec: TableSpec | None) -> int:
    """The first row with the most headings that are expected, or else the first that spans the table."""
    matches = [count_headings(_filled(cells), spec) for _, cells in lines]
    widths = [len(_filled(cells)) for _, cells in lines]
    if max(matches):
        return max(range(len(lines)), key=lambda at: (matches[at] if widths[at] > 1 else min(matches[at], 0.5), -at))
    at = next(at for at, width in enumerate(widths) if 2 * width > max(widths))
    while at + 2 < len(lines) and widths[at + 1] > widths[at] and not any(map(_is_numeric, lines[at + 1][1])):
        at += 1
    return at


def _without_foot(lines: list[Line], header: Line, spec: TableSpec | None) -> list[Line]:
    """The rows without totals and footnotes, or headings that are repeated further down as on printed pages."""
    body = [line for line in lines if line[1] != header[1] or line is lines[0]]
    if len(body) > 1 and all(map(_RULE.fullmatch, _filled(body[0][1]))):
        del body[0]
    first_key = next(iter(spec.headings), None) if spec else None
    keys = [at for at, heading in enumerate(header[1]) if heading_key(heading) == first_key]
    totals: list[Line] = []
    while len(body) > 1:
        cells = body[-1][1]
        # A row with a key of its own is data, even if its description is "Total".
        has_key = any(at < len(cells) and cells[at] and not _TOTAL.fullmatch(cells[at]) for at in keys)
        if _is_footnote(body[-1], body[-2]):
            body.pop()
        elif not has_key and _is_total(cells, body[:-1]):
            totals.insert(0, body.pop())
        else:
            break
    return [*body, *totals] if _is_summed(header[1], spec) else body


def _is_summed(headings: list[str], spec: TableSpec | None) -> bool:
    """Whether the rows are policies or claims. Their totals stay, to be held against the sum of all the rows."""
    keys = map(heading_key, headings)
    are_claims = any(CLAIM_HEADING.fullmatch(key) or TRANSACTION_HEADING.fullmatch(key) for key in keys)
    return bool(spec and (spec.is_large or (spec.is_triangle and are_claims)))


def _is_footnote(line: Line, above: Line) -> bool:
    filled = _filled(line[1])
    if any(map(_is_numeric, filled[1:])) or isinstance(filled[0], Unreadable):
        return False
    set_apart = line[0] > above[0] + 1 and len(filled) == 1 and len(re.findall(r"[A-Za-z]{2,}", filled[0])) > 2
    is_scale = len(filled) == 1 and bool(scale_in(filled[0]))
    return set_apart or is_scale or bool(_FOOTNOTE.match(filled[0]) and (len(filled) == 1 or ":" in filled[0]))


def _is_total(cells: list[str], above: list[Line]) -> bool:
    words = [cell for cell in _filled(cells) if not _is_numeric(cell) and not isinstance(cell, Unreadable)]
    if words:
        return bool(any(map(_TOTAL.fullmatch, words)) and all(_TOTAL.fullmatch(w) or len(w) == 1 for w in words))
    # A row without its label is a total only if it adds up.
    first = next(at for at, cell in enumerate(above[-1][1]) if cell)
    if len(above) < 2 or any(cells[: first + 1]):
        return False
    try:
        return all(
            parse_number(cell) == sum(parse_number(row[at]) for _, row in above if any(row[at : at + 1]))
            for at, cell in enumerate(cells)
            if cell
        )
    except ValueError:
        return False


def _overlong_lines(grid: Grid, header: Line, body: list[Line]) -> list[Finding]:
    """A comma within a number moves every later cell along, so that each would be read as its neighbor."""
    width = len(header[1])
    longer = [(number, cells) for number, cells in body if len(cells) > width] if grid.delimiter else []
    return [
        Finding.problem(
            f"found {len(cells)} cells under {width} headings. "
            f"Put quotation marks around a cell that has '{grid.delimiter}' in it",
            code="uneven-row",
            source=grid.source(number),
        )
        for number, cells in longer
        if any(cells[width:]) or (len(longer) < len(body) and re.search(r"\d,\d{3}\b", grid.delimiter.join(cells)))
    ]


def _headings(grid: Grid, header: Line, body: list[Line], problems: Problems, *, is_triangle: bool) -> dict[int, str]:
    number, cells = header
    headings = {at: cell for at, cell in enumerate(cells) if cell}
    seen: dict[str, int] = {}
    for at, heading in headings.items():
        if isinstance(heading, Unreadable):
            problems.add(Finding.problem(f"{heading}", code="unreadable-cell", source=grid.source(number, at)))
        elif (first := seen.setdefault(heading_key(heading), at)) != at:
            places = f"{column_letters(first)} and {column_letters(at)}"
            problems.add(
                Finding.problem(
                    f"the heading {quoted(heading)} is given twice, in columns {places}",
                    code="repeated-heading",
                    source=grid.source(number),
                )
            )
    start, end = min(headings), max(headings)
    # A row of factors under a triangle may end in a tail, which has no heading.
    rows = [line for line in body if not (is_triangle and not re.search(r"\d{3}", _filled(line[1])[0]))]
    # Workings that stand apart from the table, and notes beside it, are not data.
    for at in range(start, end + 2):
        if at not in headings:
            stray = next(((n, row[at]) for n, row in rows if at < len(row) and _is_numeric(row[at])), None)
            if stray:
                problems.add(
                    Finding.problem(
                        f"found {quoted(stray[1])} in a column that has no heading",
                        code="missing-heading",
                        source=grid.source(stray[0], at),
                    )
                )
    if start and any(any(row[start - 1 : start]) for _, row in body):
        return {start - 1: "", **headings}
    return headings
