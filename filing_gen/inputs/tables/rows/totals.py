"""Totals and subtotals among a table's rows, known by their labels and by their arithmetic."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate

from filing_gen.figures import Finding
from filing_gen.inputs.errors import InputError, quoted
from filing_gen.inputs.schema import ColumnKind, TableSpec
from filing_gen.inputs.tables.table import DataRow, DataTable

A_TOTAL = "totals of other rows"
TOTAL_LABEL = r"(?i)((grand|statewide|overall|state|sub)[ -]?)?(totals?|sum)( all( years)?)?:?|all years:?"
_SURELY = re.compile(TOTAL_LABEL)
_PROBABLY = re.compile(r"\b(sub-?)?totals?\b|^sum of\b", re.IGNORECASE)
_POSSIBLY = re.compile(
    r"all(?! others?\b)\b.*|.*\b(combined|overall|statewide|countrywide|aggregate|averages?|avg|tot|ttl)\b.*"
    r"|_all_|\(all\)",
    re.IGNORECASE,
)
# Round amounts such as 500, 300 and 200 add up by chance.
_DIGITS_BEYOND_CHANCE = 4


def is_total_label(text: str) -> bool:
    """Whether a cell can only be the label of a total."""
    return bool(_SURELY.fullmatch(text))


def adds_up(amounts: Sequence[Decimal], sums: Sequence[Decimal], rows: int) -> bool:
    """Whether each of a row's amounts is the sum of so many rows, as nearly as their rounding allows."""
    return any(amounts) and all(_is_sum(amount, total, rows) for amount, total in zip(amounts, sums, strict=True))


def _is_sum(amount: Decimal, total: Decimal, rows: int) -> bool:
    unit = Decimal(1).scaleb(min(int(amount.as_tuple().exponent), 0))
    return abs(amount - total) <= min(unit * (rows + 1) / 2, abs(amount) / 2000)


@dataclass(frozen=True)
class _Row:
    """A row's labels, of which one that is empty or cannot be what its column holds is None, and its numbers."""

    row: DataRow
    labels: dict[str, str | None]
    numbers: dict[str, Decimal]


def without_totals(table: DataTable, spec: TableSpec) -> DataTable:
    """The table without its totals. A row that may be one, but may as well be true, stays and is queried."""
    if spec.has_totals:
        return table
    rows = _Rows(table, spec)
    totals = rows.totals()
    table.account.leave_out_lines(A_TOTAL, (row.line for row in totals))
    table.doubts.extend(rows.doubts)
    return table.without(totals)


class _Rows:
    """The search for one table's totals."""

    def __init__(self, table: DataTable, spec: TableSpec) -> None:
        self.doubts: list[Finding] = []
        self._kinds = {column: kind for column in table.columns if column and (kind := spec.kind(column))}
        keys = [column for column in list(spec.columns)[: spec.key] if table.has(column)]
        self._keys = keys or [column for column, kind in self._kinds.items() if not kind.is_numeric]
        self._amounts = [
            column
            for column, kind in self._kinds.items()
            if kind.form == "amount" or column in spec.whole or (kind.form == "number" and column == "Exposure")
        ]
        self._may_lack = {column for column in self._keys if self._kinds[column].may_be_empty or not keys}
        self._rows = [self._read(row) for row in table.rows]

    def totals(self) -> list[DataRow]:
        """The rows that are totals. The doubts about others are noted on the way."""
        suspects = {id(row): columns for row in self._rows if (columns := self._total_columns(row))}
        plain = [row for row in self._rows if id(row) not in suspects]
        totals = [row for row in self._rows if id(row) in suspects and self._is_total(row, suspects[id(row)], plain)]
        self._query_sums(plain)
        return [total.row for total in totals]

    def _read(self, row: DataRow) -> _Row:
        numbers = {}
        for column, kind in self._kinds.items():
            if kind.is_numeric and column not in self._keys and row.written(column):
                try:
                    numbers[column] = row.header.notation.number(row.written(column))
                except ValueError:
                    continue
        return _Row(row, {column: _label(row, column, self._kinds[column]) for column in self._keys}, numbers)

    def _total_columns(self, row: _Row) -> list[str]:
        """The key columns across which a row may be a total: those with such a word, or with no label."""
        lacking = [column for column, label in row.labels.items() if label is None]
        worded = [
            column
            for column in row.labels
            if _PROBABLY.search(text := row.row.written(column)) or is_total_label(text) or _POSSIBLY.fullmatch(text)
        ]
        is_bare = len(lacking) == len(row.labels) or not self._may_lack.issuperset(lacking)
        return [*worded, *lacking] if worded or is_bare else []

    def _is_total(self, row: _Row, across: list[str], plain: list[_Row]) -> bool:
        shared = {column: label for column, label in row.labels.items() if column not in across}
        parts = [other for other in plain if all(other.labels[column] == shared[column] for column in shared)]
        if not parts:
            return False
        texts = [row.row.written(column) for column in across]
        # A row with a key of its own is data, even if its description is "Total".
        return self._judge(row, texts if any(texts) else row.row.cells, parts)

    def _judge(self, row: _Row, texts: list[str], parts: list[_Row]) -> bool:
        """Whether a row with these words is a total of these parts. Words and sums that disagree are queried."""
        sure = next(filter(is_total_label, texts), "")
        probable = next(filter(_PROBABLY.search, texts), "")
        has_word = bool(sure or probable)
        for run in _runs(row, parts):
            if self._sums(row, run, least=1 if has_word and len(parts) == 1 else 2, is_labelled=has_word):
                return True
        has_amounts = any(row.numbers.get(column) for column in self._amounts)
        if sure and has_amounts:
            self._doubt(row, sure, "is left out as a total, but is not the sum of the other rows. Is one missing?")
        elif probable and not sure and has_amounts and None not in row.labels.values():
            self._doubt(row, probable, "is read like any other, since it is not the sum of other rows. Is it a total?")
        return bool(sure)

    def _sums(self, row: _Row, parts: Sequence[_Row], *, least: int, is_labelled: bool) -> list[Decimal]:
        """The amounts in which a row is the sum of these. Without a label, its other numbers must suit a total too."""
        if len(parts) < least:
            return []
        sums = []
        for column, number in row.numbers.items():
            own = [part.numbers[column] for part in parts if column in part.numbers]
            is_sum = bool(number) and _is_sum(number, sum(own, Decimal(0)), len(own))
            if is_sum and (is_labelled or column in self._amounts) and sum(map(bool, own)) >= least:
                sums.append(number)
            elif not (is_labelled or is_sum or (own and min(own) <= number <= max(own))):
                return []
        return sums

    def _query_sums(self, plain: list[_Row]) -> None:
        """Query each row that has a name of its own, and yet is the sum of the rest of its group."""
        for column in self._keys:
            if self._kinds[column].form not in ("text", "code"):
                continue
            groups: dict[tuple[str | None, ...], list[_Row]] = {}
            for row in plain:
                groups.setdefault(tuple(row.labels[key] for key in self._keys if key != column), []).append(row)
            found: dict[str | None, list[tuple[_Row, bool, list[Decimal]]]] = {}
            for group in groups.values():
                for row, sums in self._sums_in(group):
                    found.setdefault(row.labels[column], []).append((row, row is group[-1], sums))
            for label, alike in found.items():
                digits = sum(len(amount.normalize().as_tuple().digits) for *_, sums in alike for amount in sums)
                if digits >= _DIGITS_BEYOND_CHANCE or all(is_last for _, is_last, _ in alike):
                    advice = "If it is their total, delete it or call it Total, since it now counts beside them."
                    self._doubt(alike[0][0], label or "", f"is the sum of other rows. {advice}")

    def _sums_in(self, group: list[_Row]) -> Iterator[tuple[_Row, list[Decimal]]]:
        """The largest row of a group, if it is the sum of all the others, and any that is of those just above it."""
        column = next((column for column in self._amounts if len({row.numbers.get(column) for row in group}) > 1), "")
        if not column or len(group) < 3:
            return
        amounts = [row.numbers.get(column, Decimal(0)) for row in group]
        largest = group[amounts.index(max(amounts))]
        if sums := self._sums(largest, [row for row in group if row is not largest], least=2, is_labelled=False):
            yield largest, sums
            return
        start, running = 0, [Decimal(0), *accumulate(amounts)]
        for at, row in enumerate(group):
            if at > start + 1 and amounts[at] == running[at] - running[start]:
                sums = self._sums(row, group[start:at], least=2, is_labelled=False)
                if sum(len(amount.normalize().as_tuple().digits) for amount in sums) >= _DIGITS_BEYOND_CHANCE:
                    yield row, sums
                    start = at + 1

    def _doubt(self, row: _Row, label: str, text: str) -> None:
        self.doubts.append(
            Finding.warning(
                f"the row {quoted(label)} {text}",
                code="doubtful-total",
                source=row.row.header.grid.source(row.row.line),
                values=[label, list(row.numbers.values())],
            )
        )


def _label(row: DataRow, column: str, kind: ColumnKind) -> str | None:
    try:
        if kind.form == "date":
            return str(row.date(column))
        return str(row.year(column)) if kind.form == "year" else row.written(column).casefold() or None
    except InputError:
        return None


def _runs(row: _Row, parts: list[_Row]) -> Iterator[Sequence[_Row]]:
    """The rows that one may be the total of: all its group, or some that stand together just above or below it."""
    yield parts
    above = [part for part in parts if part.row.line < row.row.line]
    below = parts[len(above) :]
    for column in row.numbers:
        for side in (above[::-1], below):
            running = accumulate(part.numbers.get(column, Decimal(0)) for part in side)
            for count, total in enumerate(running, 1):
                if total and _is_sum(row.numbers[column], total, count):
                    yield side[:count]
