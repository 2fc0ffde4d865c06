"""A manual's table from its file: which columns are keys and which are values, as a list or as a grid."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from filing_gen.figures import Figure, Format
from filing_gen.figures.names import capitalized
from filing_gen.inputs import DataRow, DataTable, InputError, TableSpec
from filing_gen.inputs.errors import Problems, quoted
from filing_gen.inputs.files.grid import Grid
from filing_gen.inputs.schema import NUMBER, TEXT, heading_key
from filing_gen.inputs.tables.table import table_from
from filing_gen.inputs.values.codes import code_in, spelt_out

from .keys import Key, KeyKind, amount_in, code_key, read_key
from .lookup import Lookup
from .settings import TableSettings
from .tables import EVERY_COVERAGE, RatingTable, TableRow

VALUE_HEADINGS = ("Value", "Factor", "Rate")
# Each of these might be a key too, so it holds the values only where it is the last column.
_OTHER_VALUE_HEADINGS = (
    *("Relativity", "Base rate", "Loss cost", "Premium", "Amount"),
    *("Charge", "Fee", "Credit", "Discount", "Surcharge"),
)
_DESCRIPTIONS = ("Description", "Note", "Notes", "Comment", "Comments")
_COVERAGE_KEYS = ("coverage", "peril")
_ENDS = (("from", "to"), ("min", "max"), ("minimum", "maximum"), ("low", "high"))
_USUAL_PLACES = 6
_TITLE_LINES = 30


@dataclass(frozen=True)
class _KeyColumn:
    """A key's heading, with the column that holds it, or the two that hold the ends of its bands."""

    heading: str
    column: str
    upper_column: str = ""


def open_table(
    grid: Grid, name: str, settings: TableSettings, coverages: Sequence[str], gives: Sequence[str] = ()
) -> DataTable:
    """The rows of a manual's table, by the reader of every other table."""
    if settings.across:
        spec = TableSpec(name, "", key=0, others=("", NUMBER))
    else:
        values = filter(None, (settings.value, *VALUE_HEADINGS, *_OTHER_VALUE_HEADINGS, *coverages))
        kinds = dict.fromkeys(values, NUMBER) | dict.fromkeys(gives, TEXT)
        # Only the headings that it has, lest a row with keys such as Fire and Premium be taken for them.
        lines = [cells for _, cells in grid.lines[:_TITLE_LINES] if _among(cells, list(kinds))]
        top = next((cells for cells in lines if sum(map(bool, cells)) > 1), list(kinds))
        spec = TableSpec(name, "", {own: kinds[own] for own in _among(list(kinds), top)}, key=0, others=("", TEXT))
    try:
        return table_from(grid, name, spec)
    except InputError as error:
        if not settings.across or error.findings[0].code != "repeated-heading" or not error.findings[0].source:
            raise
        return _with_signs_spelt(grid, error.findings[0].source.row, name, spec)


def _with_signs_spelt(grid: Grid, line: int, name: str, spec: TableSpec) -> DataTable:
    """A grid whose headings differ only in their signs, as <25 and 25+ do. Its own grid keeps them as written."""
    lines = [(number, list(map(spelt_out, cells)) if number == line else cells) for number, cells in grid.lines]
    table = table_from(replace(grid, lines=lines), name, spec)
    return table.under(replace(table.header, grid=grid))


class TableReader:
    """The reader of one table. `gives` are the headings of the values that a manual looks up in it."""

    def __init__(
        self, table: DataTable, settings: TableSettings, coverages: Sequence[str], gives: Sequence[str] = ()
    ) -> None:
        self._table, self._settings, self._coverages = table, settings, coverages
        positions = table.header.positions
        columns = sorted(table.columns, key=lambda column: positions[heading_key(column)])
        above = [cells for number, cells in table.header.grid.lines if number < table.rows[0].line]
        top = next(cells for cells in reversed(above) if re.search(r"\w", "".join(cells)))
        is_whole = len(top) > max(positions.values())
        self._written = {column: top[positions[heading_key(column)]] if is_whole else column for column in columns}
        self._descriptions = _among(columns, _DESCRIPTIONS)
        self._rest = [column for column in columns if column not in self._descriptions]
        self._words = {heading: column for heading in gives if (column := self._column_giving(heading))}
        self._rest = [column for column in self._rest if column not in self._words.values()]

    def read(self) -> RatingTable:
        across = self._settings.across
        top_keys, values = (self._top_keys(), {}) if across else ({}, self._value_columns())
        keys = self._key_columns([own for own in self._rest if own not in (*top_keys, *values.values())])
        headings = (*(key.heading for key in keys), *([across] if across else []))
        rows, problems = list[TableRow](), Problems()
        for row in self._table.rows:
            with problems.gathered():
                own = tuple(self._key(row, key) for key in keys)
                if across:
                    rows += [self._row(row, (*own, key), {EVERY_COVERAGE: at}) for at, key in top_keys.items()]
                else:
                    rows.append(self._row(row, own, values))
        problems.raise_any()
        _align_places([figure for row in rows for figure in row.values.values()])
        for heading in self._settings.codes:
            self._key_named(heading, headings, "codes")
        interpolate = self._key_named(self._settings.interpolate, headings, "interpolate")
        return RatingTable(
            self._table.name,
            headings,
            tuple(rows),
            Lookup(headings, [row.keys for row in rows], interpolate),
            coverages=(EVERY_COVERAGE,) if across else tuple(values),
            coverage_key=self._coverage_key(headings, rows),
            across=across,
            title=self._settings.title,
            value_heading=values.get(EVERY_COVERAGE, ""),
            source=self._settings.source,
            place=self._table.source,
            is_in_points=any(map(self._is_in_points, values.values())),
        )

    def _is_in_points(self, column: str) -> bool:
        cells = [row.text(column) for row in self._table.rows]
        has_bare = any(re.search("[1-9]", cell) and "%" not in cell for cell in cells)
        return has_bare and bool(re.search("%|percent", self._written[column], re.IGNORECASE))

    def _column_giving(self, heading: str) -> str:
        """The column of codes for a value: the one of its own heading, or else a Value that is not all numbers."""
        if own := _among(self._rest, [heading]):
            return own[0]
        for column in _among(self._rest, [self._settings.value or "Value"]):
            if any(row.has(column) and amount_in(row.written(column)) is None for row in self._table.rows):
                return column
        return ""

    def _value_columns(self) -> dict[str, str]:
        """The heading of each coverage's values."""
        if self._settings.value and not self._table.has(self._settings.value):
            raise self._table.header.missing(self._settings.value)
        found = {name: own[0] for name in self._coverages if (own := _among(self._rest, [name]))}
        for_all = _among(self._rest, [self._settings.value] if self._settings.value else VALUE_HEADINGS)
        if len(for_all) > 1:
            text = f"found values under both {for_all[0]} and {for_all[1]}, expected one column of them"
            raise self._table.error(text, code="repeated-heading")
        if not (found or for_all):
            for_all = _among(self._rest[-1:], _OTHER_VALUE_HEADINGS)
        if not (found or for_all or self._words):
            each = ", or a column for each coverage" if self._coverages else ""
            raise self._table.error(
                f"expected its values under Value, Factor or Rate{each}. For a grid, name the key along its top in "
                f"manual.yaml, as in 'tables: {{{self._table.name}: {{across: Construction}}}}'. For a table of codes, "
                f"write 'values: {{{self._rest[-1] if self._rest else 'Territory'}: {self._table.name}}}'",
                code="missing-column",
            )
        return {**found, EVERY_COVERAGE: for_all[0]} if for_all else found

    def _top_keys(self) -> dict[str, Key]:
        """A grid's keys along the top, by column. Those down its side are first, and are the ones that `down` names."""
        down = self._settings.down or self._rest[:1]
        for heading in down:
            if not self._table.has(heading):
                raise self._table.header.missing(heading)
        sides = self._key_columns(self._rest[:2])[:1] if not self._settings.down else []
        side = [*_among(self._rest, down), *(key.upper_column for key in sides)]
        try:
            return {own: self._read(self._written[own], self._settings.across) for own in self._rest if own not in side}
        except ValueError as error:
            raise self._table.error(str(error), code="unreadable-cell") from None

    def _key_columns(self, columns: Sequence[str]) -> list[_KeyColumn]:
        """The keys. Two columns such as "Age from" and "Age to" are the ends of one key's bands."""
        if "" in columns:
            raise self._table.error("its first column has no heading: name the key there", code="missing-heading")
        keys = [_band_columns(column, columns) or _KeyColumn(self._side_heading(column), column) for column in columns]
        return [key for key in keys if key.column not in {other.upper_column for other in keys}]

    def _side_heading(self, column: str) -> str:
        """A key's heading. A grid's corner may name both of its keys, as "Protection class / Construction" does."""
        written = self._written[column].replace("_", " ")
        corner = re.fullmatch(r"(.+?) ?[/\\] ?(.+)", written)
        return corner[1] if corner and heading_key(corner[2]) == heading_key(self._settings.across) else written

    def _key(self, row: DataRow, key: _KeyColumn) -> Key:
        text = row.text(key.column)
        try:
            if key.upper_column:
                return _band_key(text, row.text(key.upper_column), key.heading)
            return self._read(text, key.heading)
        except ValueError as error:
            raise row.error(key.column, str(error), code="unreadable-cell") from None

    def _read(self, text: str, heading: str) -> Key:
        key = read_key(code_in(text), heading)
        return code_key(key.text) if key.kind is KeyKind.BAND and _among([heading], self._settings.codes) else key

    def _row(self, row: DataRow, keys: tuple[Key, ...], columns: Mapping[str, str]) -> TableRow:
        values, unrated = {}, {}
        for coverage, column in columns.items():
            # Words in place of a value are meant. A cell with a digit in it is a number, or a slip.
            if any(character.isdigit() for character in row.text(column)):
                values[coverage] = _figure(row, column)
            else:
                unrated[coverage] = row.text(column)
        words = {heading: row.code(column) for heading, column in self._words.items()}
        description = "; ".join(filter(None, map(row.text, self._descriptions)))
        return TableRow(keys, values, words, unrated, description, row.header.grid.source(row.line))

    def _key_named(self, heading: str, headings: Sequence[str], setting: str) -> str:
        if not heading or (found := _among(headings, [heading])):
            return found[0] if heading else ""
        text = f"'{setting}' names {quoted(heading)}, expected one of the table's keys: {', '.join(headings)}"
        raise self._table.error(text, code="missing-column")

    def _coverage_key(self, headings: Sequence[str], rows: Sequence[TableRow]) -> str:
        """The key that names the manual's own coverages, in a table with a row for each."""
        for at, heading in enumerate(headings):
            if heading_key(heading) in _COVERAGE_KEYS and _among((row.keys[at].text for row in rows), self._coverages):
                return heading
        return ""


def _among(columns: Sequence[str] | Iterator[str], headings: Sequence[str]) -> list[str]:
    """The columns that have one of some headings, in any case or spacing."""
    keys = set(map(heading_key, headings))
    return [column for column in columns if heading_key(column) in keys]


def _band_columns(column: str, columns: Sequence[str]) -> _KeyColumn | None:
    """The key whose bands start in this column and end in another."""
    words = column.split()
    for lower, upper in _ENDS:
        for end, rest in ((words[-1], words[:-1]), (words[0], words[1:])):
            heading = " ".join(rest)
            others = _among(columns, [f"{heading} {upper}", f"{upper} {heading}"])
            if rest and others and heading_key(end) == lower:
                return _KeyColumn(capitalized(heading), column, others[0])
    return None


def _band_key(low: str, high: str, heading: str) -> Key:
    """The key for a band's two ends. One that is left empty, or is words such as "and over", is open."""
    if amount_in(low) is None and not high:
        return read_key(low, heading)
    is_open = not any(character.isdigit() for character in high)
    text = f"{low} or more" if is_open else f"{low} to {high}" if low else f"up to {high}"
    key = read_key(text)
    if key.kind is not KeyKind.BAND:
        raise ValueError(f"found {quoted(low)} and {quoted(high)}, expected the lower and upper ends of a band")
    return replace(key, text=low) if low == high else key


def _figure(row: DataRow, column: str) -> Figure:
    figure, text = row.number(column), row.text(column)
    figure.format = format_as_written(row.header.notation.respelt(text), currency="$" in text)
    return figure


def format_as_written(digits: str, *, currency: bool = False) -> Format:
    """The format that shows a number with every place that it was written with, and any percent sign."""
    places = max(0, -int(Decimal(digits.removesuffix("%")).as_tuple().exponent))
    return Format(places, percent=digits.endswith("%"), currency=currency)


def _align_places(figures: Sequence[Figure]) -> None:
    """Give a table's values the same places, since a workbook drops the zeros of 1.00."""
    for is_percent in (False, True):
        formats = {own: own.format for own in figures if own.format and own.format.percent == is_percent}
        most = min(max((format.places for format in formats.values()), default=0), _USUAL_PLACES)
        if most == 1 and not is_percent:
            most = 2
        for figure, format in formats.items():
            figure.format = replace(format, places=max(format.places, most))
