"""The search for totals and subtotals anywhere among the rows of a table that is read whole."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate, combinations
from math import comb

from filing_gen.figures import Finding
from filing_gen.inputs.errors import InputError
from filing_gen.inputs.schema import TEXT, ColumnKind, TableSpec, optional
from filing_gen.inputs.tables.table import DataRow, DataTable

from .segments import segment_of
from .totals import (
    A_TOTAL,
    ADDS_UP,
    KEPT,
    LEFT_OUT,
    NEARLY_ADDS_UP,
    doubtful_total,
    is_sum,
    is_total_label,
    may_mean_total,
    says_total,
)

# Round amounts such as 500, 300 and 200 add up by chance.
_DIGITS_BEYOND_CHANCE = 4
# In a group of at most so many rows, any two, three or four are tried as the parts of another.
_SMALL_GROUP, _FEW_PARTS = 12, (2, 3, 4)
# How far from the sum of the rest a row is still queried: if its label may mean a total, and if it is only last.
_NEAR_BY_LABEL, _NEAR_BY_PLACE = Decimal("0.05"), Decimal("0.03")


@dataclass(frozen=True, eq=False)
class _Row:
    """A row's numbers, and its labels by key column. A label that is empty, or no date where one is due, is None.

    `across` are the key columns across which the row may be a total, and `words` is what it has in them.
    """

    row: DataRow
    labels: dict[str, str | None]
    numbers: dict[str, Decimal]
    across: list[str]
    words: list[str]

    @property
    def is_called_total(self) -> bool:
        return any(map(is_total_label, self.words))

    @property
    def says_total(self) -> bool:
        return any(map(says_total, self.words))

    @property
    def has_name(self) -> bool:
        """Whether what it has in place of a label would do for a true row too, as Combined would for a level."""
        return any(self.labels[column] for column in self.across)


_Group = dict[str | None, _Row]
"""Rows that differ in one key, by their labels there."""


def _with_foot(table: DataTable) -> DataTable:
    """The table with the labelled totals at its foot, which were set aside unread, so that they are judged too."""
    if (foot := table.account.left_out.pop(A_TOTAL, None)) is None:
        return table
    lines = [line for line in table.header.grid.lines if line[0] in foot.lines]
    labelled = [DataRow(table.header, number, cells) for number, cells in lines if any(map(is_total_label, cells))]
    table.account.leave_out_lines(A_TOTAL, set(foot.lines) - {row.line for row in labelled})
    return table.with_rows(table.header, [*table.rows, *labelled])


class TotalsSearch:
    """The search in one table. A column of states, coverages or companies is a key, if rows differ only there."""

    def __init__(self, table: DataTable, spec: TableSpec) -> None:
        self._table = table = _with_foot(table)
        self._doubts: dict[_Row, Finding] = {}
        self._totals: set[_Row] = set()
        kinds = {column: kind for column in table.columns if column and (kind := spec.kind(column))}
        segments = {column: optional(TEXT) for column in table.other_columns(*spec.columns) if segment_of(column)}
        keys = {column: kinds[column] for column in list(spec.columns)[: spec.key] if column in kinds}
        keys = keys or {column: optional(kind) for column, kind in kinds.items() if not kind.is_numeric}
        are_alike = len({tuple(map(row.written, keys)) for row in table.rows}) < len(table.rows)
        self._keys = (keys | segments) if are_alike else keys
        self._numbers = [column for column, kind in kinds.items() if kind.is_numeric and column not in self._keys]
        self._amounts = [c for c in self._numbers if kinds[c].form == "amount" or c in (*spec.whole, "Exposure")]
        self._rows = [self._read(row) for row in table.rows]

    def without_totals(self) -> DataTable:
        """The table without its totals. A row that may be one, but may as well be true, stays."""
        self._totals = self._find_totals()
        self._table.account.leave_out_lines(A_TOTAL, (total.row.line for total in self._totals))
        return self._table.without(total.row for total in self._totals)

    def doubts_about(self, read: Iterable[DataRow]) -> list[Finding]:
        """The warnings about the totals, and about the rows that are read in the end and may be totals too."""
        lines = {row.line for row in read}
        self._query_sums([row for row in self._rows if row.row.line in lines and not row.says_total])
        return [doubt for row, doubt in self._doubts.items() if row in self._totals or row.row.line in lines]

    def _find_totals(self) -> set[_Row]:
        """The rows that are totals. The doubts about others are noted on the way."""
        suspects = [row for row in self._rows if row.across]
        plain = [row for row in self._rows if not row.across]
        totals = {row for row in suspects if self._adds_up(row, plain)}
        # A suspect that is no total, such as the level Total loss, may be a part of one.
        rest = [row for row in self._rows if row not in totals and not row.is_called_total]
        if not rest:
            return set()
        for row in suspects:
            if row not in totals and (self._adds_up(row, rest) or self._is_total_by_label(row)):
                totals.add(row)
        return totals

    def _read(self, row: DataRow) -> _Row:
        numbers = {}
        for column in self._numbers:
            try:
                numbers[column] = row.header.notation.number(row.written(column))
            except ValueError:
                continue
        labels = {column: _label(row, column, kind) for column, kind in self._keys.items()}
        lacking = [column for column in labels if labels[column] is None]
        worded = [column for column in labels if may_mean_total(row.written(column))]
        is_bare = len(lacking) == len(labels) or any(not self._keys[column].may_be_empty for column in lacking)
        across = [*worded, *lacking] if worded or is_bare else []
        words = [row.written(column) for column in across]
        # A row with a key of its own is data, even if its description is "Total".
        return _Row(row, labels, numbers, across, row.cells if across and not any(words) else words)

    def _adds_up(self, row: _Row, others: list[_Row]) -> bool:
        """Whether a suspect is the sum of its group among these rows, or of some that stand together beside it."""
        shared = [column for column in row.labels if column not in row.across]
        group = [
            other for other in others if other is not row and all(other.labels[c] == row.labels[c] for c in shared)
        ]
        if row.has_name and not row.says_total:
            return self._is_total_by_sum(row, group)
        least = 1 if row.says_total and len(group) == 1 else 2
        return any(self._sums(row, parts, least) for parts in _runs(row, group))

    def _is_total_by_sum(self, row: _Row, group: list[_Row]) -> bool:
        """Whether a row such as All or Combined is a total. A level may be called so, so round sums are queried."""
        if not (sums := self._sums(row, group)):
            return any(_digits(self._sums(row, parts)) >= _DIGITS_BEYOND_CHANCE for parts in _runs(row, group))
        if _digits(sums) >= _DIGITS_BEYOND_CHANCE:
            return True
        if group[0].row.line < row.row.line < group[-1].row.line:
            return False
        self._doubt(row, "is left out, since it is the sum of the other rows. If it is no total, call it otherwise.")
        return True

    def _is_total_by_label(self, row: _Row) -> bool:
        """Whether a row that does not add up is a total all the same. Words and amounts that disagree are queried."""
        has_amounts = any(row.numbers.get(column) for column in self._amounts)
        is_total = row.is_called_total or (row.says_total and not any(row.numbers.values()) and bool(self._numbers))
        if is_total and has_amounts:
            self._doubt(row, LEFT_OUT)
        elif row.says_total and not is_total and self._numbers:
            self._doubt(row, KEPT)
        return is_total

    def _sums(self, row: _Row, parts: Sequence[_Row], least: int = 2) -> list[Decimal]:
        """The amounts in which a row is the sum of these. Unless it says Total, its other numbers must suit one too."""
        has_amounts = any(row.numbers.get(column) for column in self._amounts)
        counted = self._numbers if row.says_total and not has_amounts else self._amounts
        sums = []
        for column, number in row.numbers.items():
            own = [part.numbers[column] for part in parts if column in part.numbers]
            adds = is_sum(number, sum(own, Decimal(0)), len(own))
            if adds and number and column in counted and sum(map(bool, own)) >= least:
                sums.append(number)
            elif not (row.says_total or adds or (own and min(own) <= number <= max(own))):
                return []
        return sums

    def _query_sums(self, rows: list[_Row]) -> None:
        """Query each row that has a name of its own, and yet is the sum of others in its group."""
        for column in (column for column, kind in self._keys.items() if kind.form in ("text", "code")):
            groups: dict[tuple[str | None, ...], list[_Row]] = {}
            for row in rows:
                groups.setdefault(tuple(row.labels[key] for key in self._keys if key != column), []).append(row)
            found: dict[str | None, list[tuple[_Row, bool, int]]] = {}
            for group in groups.values():
                for row, sums in self._sums_in(group):
                    found.setdefault(row.labels[column], []).append((row, row is group[-1], _digits(sums)))
            for alike in found.values():
                rows_alike, are_last, digits = zip(*alike, strict=True)
                if sum(digits) >= _DIGITS_BEYOND_CHANCE or all(are_last):
                    self._doubt(rows_alike[0], ADDS_UP, rows_alike[0].row.written(column))
            self._query_sums_of_a_few([group for group in groups.values() if 3 < len(group) <= _SMALL_GROUP], column)
            self._query_near_sums([group for group in groups.values() if len(group) > 2 and self._amounts], column)

    def _query_near_sums(self, groups: list[list[_Row]], column: str) -> None:
        """Query a row that is nearly the sum of the rest, if its label may mean a total or if it is last."""
        near: dict[str | None, list[_Row]] = {}
        for group in groups:
            for row in group:
                if (column in row.across or row is group[-1]) and self._is_near_sum(row, group, column):
                    near.setdefault(row.labels[column], []).append(row)
        queried = {row.labels[column] for row in self._doubts if row not in self._totals}
        for label, (first, *others) in near.items():
            is_usual = 2 * (1 + len(others)) > sum(group[-1].labels[column] == label for group in groups)
            if label not in queried and (column in first.across or is_usual):
                self._doubt(first, NEARLY_ADDS_UP, first.row.written(column))

    def _is_near_sum(self, row: _Row, group: list[_Row], column: str) -> bool:
        """Whether a row is within a few percent of the sum of the rest. An exact sum has been judged already."""
        amount, rest = self._telling_amount(group), [other for other in group if other is not row]
        parts = [part for other in rest if (part := other.numbers.get(amount))]
        total, within = sum(parts, Decimal(0)), _NEAR_BY_LABEL if column in row.across else _NEAR_BY_PLACE
        own = row.numbers.get(amount, Decimal(0))
        is_near = len(parts) > 1 and max(parts) < own and abs(own - total) <= within * total
        return is_near and not self._sums(row, rest)

    def _query_sums_of_a_few(self, groups: list[list[_Row]], column: str) -> None:
        """Query a row that is the sum of the same few others in every group, as in each year, or to many digits."""
        by_label: dict[str | None, list[_Group]] = {}
        for group in groups:
            labelled = {row.labels[column]: row for row in group}
            for label, row in labelled.items():
                if any(row.numbers.get(amount) for amount in self._amounts):
                    by_label.setdefault(label, []).append(labelled)
        for label, own in by_label.items():
            is_queried = any(group[label] in self._doubts for group in own)
            if not is_queried and (found := self._sum_of_a_few(label, own)):
                self._doubt(found, ADDS_UP, found.row.written(column))

    def _sum_of_a_few(self, label: str | None, groups: list[_Group]) -> _Row | None:
        """The first row of a label that is such a sum. Its parts are looked for in the first group and in the last."""
        # The more sets of rows are tried, the more digits must agree.
        enough = _DIGITS_BEYOND_CHANCE + len(str(sum(comb(len(groups[0]) - 1, count) for count in _FEW_PARTS)))
        for tried in groups if len(groups) == 1 else (groups[0], groups[-1]):
            for parts in self._few_that_add_up(label, tried):
                found = [
                    (group[label], sums)
                    for group in groups
                    if (sums := self._sums(group[label], [group[part] for part in parts if part in group]))
                ]
                digits = sum(_telling_digits(amount) for _, sums in found for amount in sums)
                if digits >= (_DIGITS_BEYOND_CHANCE if len(found) == len(groups) > 1 else enough):
                    return found[0][0]
        return None

    def _few_that_add_up(self, label: str | None, group: _Group) -> Iterator[tuple[str | None, ...]]:
        """The labels of each few rows of a group whose amounts add up to those of another."""
        column = self._telling_amount(list(group.values()))
        amounts = {own: amount for own, row in group.items() if (amount := row.numbers.get(column))}
        if (whole := amounts.pop(label, None)) is None:
            return
        # A row that is as large as the whole is no part of it, unless a credit brings the sum down.
        if all(amount > 0 for amount in amounts.values()):
            amounts = {own: amount for own, amount in amounts.items() if amount < whole}
        for count in _FEW_PARTS:
            for parts in combinations(amounts, count):
                total = sum((amounts[part] for part in parts), Decimal(0))
                if abs(whole - total) < count and is_sum(whole, total, count):
                    yield parts

    def _telling_amount(self, group: list[_Row]) -> str:
        """The column of amounts in which the rows differ most."""
        return max(self._amounts, key=lambda column: len({row.numbers.get(column) for row in group}))

    def _sums_in(self, group: list[_Row]) -> Iterator[tuple[_Row, list[Decimal]]]:
        """The largest row of a group if it is the sum of the others, or else any that is of those just above it."""
        if len(group) < 3 or not self._amounts:
            return
        column = self._telling_amount(group)
        amounts = [row.numbers.get(column, Decimal(0)) for row in group]
        largest = group[amounts.index(max(amounts))]
        if sums := self._sums(largest, [row for row in group if row is not largest]):
            yield largest, sums
            return
        running = [Decimal(0), *accumulate(amounts)]
        starts = {total: at for at, total in enumerate(running)}
        for at, row in enumerate(group):
            # Among many rows, some run adds up to one of them by chance, so more digits must agree.
            if (start := starts.get(running[at] - amounts[at], at)) < at - 1:
                sums = self._sums(row, group[start:at])
                if _digits(sums) >= _DIGITS_BEYOND_CHANCE + len(str(len(group))):
                    yield row, sums

    def _doubt(self, row: _Row, text: str, label: str = "") -> None:
        label = label or next(filter(may_mean_total, row.words), "")
        self._doubts[row] = doubtful_total(label, text, row.row.header.grid.source(row.row.line), row.numbers.values())


def _label(row: DataRow, column: str, kind: ColumnKind) -> str | None:
    try:
        if kind.form == "date":
            return str(row.date(column))
        return str(row.year(column)) if kind.form == "year" else row.written(column).casefold() or None
    except InputError:
        return None


def _digits(amounts: Iterable[Decimal]) -> int:
    """How many digits these amounts have, without the zeros that end them."""
    return sum(len(amount.normalize().as_tuple().digits) for amount in amounts)


def _telling_digits(amount: Decimal) -> int:
    """The same for one amount, of which the edge of a band, such as 250,001 or 249,999, has as few as 250,000."""
    return min(_digits([amount + step]) for step in (-1, 0, 1))


def _runs(row: _Row, group: list[_Row]) -> Iterator[Sequence[_Row]]:
    """The rows that one may be the total of: all its group, or some that stand together just above or below it."""
    yield group
    above = [part for part in group if part.row.line < row.row.line]
    below = group[len(above) :]
    for column, number in row.numbers.items():
        for side in (above[::-1], below):
            running = accumulate(part.numbers.get(column, Decimal(0)) for part in side)
            for count, total in enumerate(running, 1):
                if total and is_sum(number, total, count):
                    yield side[:count]
