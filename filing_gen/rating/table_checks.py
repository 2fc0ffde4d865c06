"""What can be wrong with a manual's table, whatever the book: rows that overlap, gaps, and doubtful values."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from statistics import median

from filing_gen.figures import Finding
from filing_gen.inputs.errors import quoted
from filing_gen.inputs.values.codes import spelling_of

from .keys import Band, Key, KeyKind
from .lookup import NotRatedError
from .tables import RatingTable, TableRow

_DEFAULTS = (KeyKind.ALL_OTHER, KeyKind.ANY)
# A factor that is this many times the table's middle one has most likely lost its decimal point.
_SLIP = 50
_SHARES = {"credit": "-", "discount": "-", "surcharge": "+"}
_LARGEST_SHARE = Decimal("0.5")
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?-[A-Z][a-z]{2}|[A-Z][a-z]{2}-\d\d|\d\d?/\d\d?/\d{4}")


def table_problems(table: RatingTable) -> Iterator[Finding]:
    """The reasons why some risk could not be sure of its row."""
    if not table.keys and len(table.rows) > 1:
        text = "a table with no keys has one row. Add a column that says which risks each row is for"
        yield Finding.problem(text, code="repeated-row", source=table.rows[1].source)
        return
    groups: dict[tuple[object, ...], list[TableRow]] = {}
    for row in table.rows:
        groups.setdefault(tuple(map(_apart_from_bands, row.keys)), []).append(row)
    for rows in groups.values():
        yield from _overlap_problems(table, rows)
    yield from _amount_problems(table)


def _apart_from_bands(key: Key) -> object:
    if key.kind is KeyKind.CODE:
        return spelling_of(key.text) if _has_leading_zero(key) else key.meaning
    return KeyKind.ALL_OTHER if key.kind in _DEFAULTS else key.kind


def _has_leading_zero(key: Key) -> bool:
    """Whether a code is such as 01, which may be another than 1."""
    return key.text.startswith("0") and key.text[1:2].isdigit()


def _bands(row: TableRow) -> list[Band]:
    return [key.band for key in row.keys if key.kind is KeyKind.BAND and key.band]


def _overlap_problems(table: RatingTable, rows: Sequence[TableRow]) -> Iterator[Finding]:
    """The problems among rows whose keys are the same but for their bands."""
    still_open: list[TableRow] = []
    for row in sorted(rows, key=lambda row: [(band.low, band.is_over) for band in _bands(row)]):
        bands = _bands(row)
        still_open = [own for own in still_open if not (bands and _bands(own)[0].ends_before(bands[0]))]
        other = next((own for own in still_open if all(map(Band.overlaps, _bands(own), bands))), None)
        if other:
            yield _overlap_problem(table, other, row)
        else:
            still_open.append(row)


def _overlap_problem(table: RatingTable, first: TableRow, row: TableRow) -> Finding:
    place = f" in row {first.source.row}" if first.source and first.source != row.source else ""
    pairs = [(one, other) for one, other in zip(first.keys, row.keys, strict=True) if one.meaning != other.meaning]
    pairs = [(one, other) for one, other in pairs if one.kind is KeyKind.BAND]
    if not pairs:
        text = f"{row.label} is given twice: it is also{place or ' in this row'}"
        if any(not key.text for key in row.keys):
            text += ". Write the key in every row, in place of merged cells"
        return Finding.problem(text, code="repeated-row", source=row.source)
    one, other = pairs[0]
    text = f"the band {quoted(other.text)} overlaps {quoted(one.text)}{place}"
    if one.band and other.band and one.band.high == other.band.low:
        text += f". Say which has {other.band.low:,f}, as in '0 to under 10' or 'over 10 to 20'"
    elif " " not in one.text + other.text:
        heading = table.keys[row.keys.index(other)]
        text += f". If they are codes, write 'tables: {{{table.name}: {{codes: [{heading}]}}}}' in manual.yaml"
    return Finding.problem(text, code="overlapping-bands", source=row.source)


def _amount_problems(table: RatingTable) -> Iterator[Finding]:
    """The problems with a key that is interpolated, or that goes on for each further unit."""
    further = {at: row for row in table.rows for at, key in enumerate(row.keys) if key.kind is KeyKind.EACH_FURTHER}
    headings = {table.keys[at] for at in further} | ({table.lookup.interpolate} - {""})
    if len(headings) > 1:
        text = f"found both {' and '.join(sorted(headings))} going on between or past the rows, expected one key to"
        yield Finding.problem(text, code="invalid-setting", source=table.place)
    for heading in sorted(headings):
        edges = table.lookup.edges(heading)
        if len(edges) < (1 if further else 2):
            text = f"expected amounts under {heading}, to " + ("count further units from" if further else "interpolate")
            yield Finding.problem(text, code="invalid-setting", source=table.place)


def table_warnings(table: RatingTable, *, is_factor: bool) -> Iterator[Finding]:
    """The doubts about a table. `is_factor` marks one by which a premium is multiplied."""
    for at, heading in enumerate(table.keys):
        if heading != table.lookup.interpolate:
            yield from _gap_warnings(table, at)
        yield from _date_warnings(table, at)
    empty = [row for row in table.rows if "" in row.unrated.values()]
    if empty:
        more = f", nor for {len(empty) - 1:,} more" if len(empty) > 1 else ""
        text = f"there is no value for {empty[0].label}{more}, so such a risk is refused. Write N/A if that is meant."
        yield Finding.warning(text, code="empty-cell", source=empty[0].source, values=[row.label for row in empty])
    if is_factor:
        yield from _factor_warnings(table)
        yield from _share_warnings(table)


def _share_warnings(table: RatingTable) -> Iterator[Finding]:
    """A warning for credits or surcharges by which the premium is multiplied, as if they were factors."""
    sign = _SHARES.get(spelling_of(table.value_heading))
    largest = max(table.figures(), key=lambda figure: figure.value, default=None)
    if sign and largest and 0 < largest.value <= _LARGEST_SHARE:
        text = (
            f"the premium is multiplied by {largest}, under the heading {table.value_heading}. If that is a share of "
            f"the premium, write 'times: 1 {sign} {table.name}'."
        )
        yield Finding.warning(text, code="unusual-factor", source=largest.source, values=[largest.value, table.name])


def _date_warnings(table: RatingTable, at: int) -> Iterator[Finding]:
    """A warning for a date among keys that are numbers, since a spreadsheet makes one of a band such as 1-4."""
    if any(row.keys[at].band for row in table.rows):
        for row in (row for row in table.rows if _DATE.fullmatch(row.keys[at].text)):
            text = f"{quoted(row.keys[at].text)} is a date. If it was a band, write it as '1 to 4' and not as 1-4."
            yield Finding.warning(text, code="date-for-band", source=row.source, values=[table.name, row.keys[at].text])


def _gap_warnings(table: RatingTable, at: int) -> Iterator[Finding]:
    """The numbers under one key that fall between two rows, among rows whose other keys are the same."""
    if not any(row.keys[at].kind is KeyKind.BAND for row in table.rows):
        return
    groups: dict[tuple[object, ...], list[TableRow]] = {}
    for row in table.rows:
        groups.setdefault(row.meaning[:at] + row.meaning[at + 1 :], []).append(row)
    said = set()
    for rows in groups.values():
        if any(row.keys[at].kind in _DEFAULTS for row in rows):
            continue
        for below, above in _gaps([row.keys[at] for row in rows]):
            if (below, above) not in said and not _is_filled(table, at, below, above, rows[0]):
                said.add((below, above))
                text = (
                    f"there is a gap under {table.keys[at]}, between {quoted(below.text)} and {quoted(above.text)}. "
                    "A risk that falls in it is refused."
                )
                source = next(row.source for row in rows if row.keys[at] == above)
                values = [table.name, below.text, above.text]
                yield Finding.warning(text, code="gap-between-bands", source=source, values=values)


def _is_filled(table: RatingTable, at: int, below: Key, above: Key, row: TableRow) -> bool:
    """Whether a wider row, such as one for All other under another key, rates the middle of a gap."""
    if not (below.band and above.band):
        return False
    cells = [key.text for key in row.keys]
    for own, key in enumerate(row.keys):
        if key.kind is KeyKind.BAND and key.band:
            cells[own] = f"{key.band.high - 1 if key.band.low.is_infinite() else key.band.low:f}"
    cells[at] = f"{(below.band.high + above.band.low) / 2:f}"
    try:
        table.lookup.find(cells)
    except NotRatedError:
        return False
    return True


def _gaps(keys: Sequence[Key]) -> list[tuple[Key, Key]]:
    """The neighbors between which a number is missing, to the places that the bands are written to."""
    bands = [key for key in keys if key.kind is KeyKind.BAND]
    if not bands:
        return []
    spans = sorted(((key.band, key) for key in keys if key.band), key=lambda pair: (pair[0].low, -pair[0].high))
    reaching = spans[:1]
    for band, key in spans[1:]:
        if band.high > reaching[-1][0].high or reaching[-1][0].ends_before(band):
            reaching.append((band, key))
    unit = min(_last_place(end, key) for band, key in spans for end in (band.low, band.high) if end.is_finite())
    gaps = [(one[1], other[1]) for one, other in pairwise(reaching) if _is_gap(one[0], other[0], unit)]
    # Deductibles of 250, 500 and 1,000+ are a list of choices, and were never meant to meet.
    is_list = len(bands) == 1 and len(gaps) == len(reaching) - 1
    return [] if is_list else gaps


def _last_place(end: Decimal, key: Key) -> Decimal:
    return Decimal(1).scaleb(min(int(end.as_tuple().exponent), -2 if "%" in key.text else 0))


def _is_gap(below: Band, above: Band, unit: Decimal) -> bool:
    last = below.high - unit if below.is_under else below.high
    first = above.low + unit if above.is_over else above.low
    return first - last > unit


def _factor_warnings(table: RatingTable) -> Iterator[Finding]:
    rows = [row for row in table.rows if all(key.kind is not KeyKind.EACH_FURTHER for key in row.keys)]
    for coverage in table.coverages:
        factors = [row.values[coverage] for row in rows if coverage in row.values]
        usual = median([factor.value for factor in factors if factor.value > 0] or [Decimal(1)])
        for factor in factors:
            if factor.value < 0:
                text = f"the premium is multiplied by {factor}. For a credit, write 'times: 1 + {table.name}'."
            elif factor.value > _SLIP * usual:
                text = f"the factor {factor} is over {_SLIP} times the table's middle one, {usual:f}."
            else:
                continue
            yield Finding.warning(text, code="unusual-factor", source=factor.source, values=[factor.value, table.name])
