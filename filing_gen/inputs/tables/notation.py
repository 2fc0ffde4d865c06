"""Whether a table writes 1,5 or 1.5, and 31/12 or 12/31, worked out from the cells that can be read only one way."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Protocol

from filing_gen.figures import Finding, Source
from filing_gen.inputs.errors import quoted
from filing_gen.inputs.files.grid import Grid, Line, Stored, StoredInstant
from filing_gen.inputs.schema import AMOUNT, NUMBER, ColumnKind, TableSpec
from filing_gen.inputs.values.dates import day_and_month, is_serial, parse_date
from filing_gen.inputs.values.numbers import COMMA, POINT, is_number, parse_number, parse_rate, plain

from .layout import Layout

_FROM_1900_TO_1904 = timedelta(1462)
Tally = Iterable[tuple[int, str, int]]
"""Cells of text: each one's column, its text, and how many cells it stands for."""


class Voters(Protocol):
    """The cells that have a say in a table's notation. Those that must vote alike may be given as one."""

    @property
    def may_have_commas(self) -> bool: ...

    def numbers(self, positions: Sequence[int]) -> Tally:
        """At least the cells that may be numbers with a point or a comma."""

    def dates(self, positions: Sequence[int]) -> Tally:
        """At least the cells that may be dates with the year last."""


@dataclass(frozen=True)
class _EveryCell:
    """The voters of a table whose rows are all at hand."""

    body: list[Line]

    @property
    def may_have_commas(self) -> bool:
        return any(COMMA in "".join(cells) for _, cells in self.body)

    def numbers(self, positions: Sequence[int]) -> Tally:
        for at in positions:
            column = (cells[at] for _, cells in self.body if at < len(cells))
            counts = Counter(cell for cell in column if cell and not isinstance(cell, Stored))
            yield from ((at, text, count) for text, count in counts.items())

    dates = numbers


@dataclass(frozen=True)
class Notation:
    """How a table writes its numbers and dates. `voters` are needed where `layout` has only some of its rows."""

    grid: Grid
    layout: Layout
    spec: TableSpec | None
    voters: Voters | None = None
    _doubts: dict[str, Finding] = field(default_factory=dict, init=False, compare=False, repr=False)

    def number(self, text: str) -> Decimal:
        return plain(parse_number(text, self._mark_for(text)))

    def rate(self, text: str) -> Decimal:
        return plain(parse_rate(text, self._mark_for(text)))

    def respelt(self, text: str) -> str:
        """A number in plain digits, with the places and any percent sign that it was written with."""
        value = parse_number(text, self._mark_for(text))
        return f"{value.scaleb(2):f}%" if "%" in text else f"{value:f}"

    def _stored_date(self, text: Stored) -> date:
        day = parse_date(text)
        if self.grid.from_1904 and is_serial(text):
            day += _FROM_1900_TO_1904
            self._doubt(
                "date-system",
                "some dates are bare numbers, and the workbook uses the 1904 date system, so they are read by that. "
                "If they came from another workbook, they are four years late: format them as dates, and look.",
            )
        if isinstance(text, StoredInstant):
            self._doubt(
                "time-zone",
                "its dates are stored as moments, without the time zone in which they happened, so each is read as "
                "its day in UTC. Export them as dates if that may be another day.",
            )
        return day

    def date(self, text: str) -> date:
        parts = day_and_month(text)
        if parts is None:
            return self._stored_date(text) if isinstance(text, Stored) else parse_date(text)
        first, separator, second = parts
        day_first = self.day_first
        # Month first is the custom here, unless the table shows signs of another.
        is_foreign = separator == "." or self.grid.delimiter == ";" or self.decimal_mark == COMMA
        if day_first is None and is_foreign and first != second and max(first, second) <= 12:
            raise ValueError(f"found {quoted(text)}, which may have its day or its month first: write it as YYYY-MM-DD")
        return parse_date(text, bool(day_first))

    def _doubt(self, code: str, text: str) -> None:
        if code not in self._doubts:
            self._doubts[code] = Finding.warning(text, code=code, source=Source(self.grid.file), values=[])

    def _mark_for(self, text: str) -> str:
        if isinstance(text, Stored) or (COMMA not in text and POINT not in text):
            return POINT
        if self.decimal_mark is None and len(marks := _possible_marks(text)) != 1:
            if not marks:
                return POINT
            one, other = sorted(parse_number(text, mark) for mark in marks)
            raise ValueError(
                f"found {quoted(text)}, which could be {one} or {other}: "
                "save the table without thousands separators and with commas between cells, or as .xlsx"
            )
        return self.decimal_mark or _possible_marks(text)[0]

    @cached_property
    def decimal_mark(self) -> str | None:
        """The table's decimal mark, or None where it leaves that open."""
        delimiter, kinds = self.grid.delimiter, self._kinds
        if delimiter != ";" and not self._voters.may_have_commas:
            return POINT
        tally = self._voters.numbers([at for at, kind in kinds.items() if kind.is_numeric])
        cells = [(text, kinds[at], count) for at, text, count in tally if _possible_marks(text)]
        if delimiter != ";" and not any(COMMA in text for text, _, _ in cells):
            return POINT
        sure = _votes((_only_mark(text), count) for text, _, count in cells)
        votes = sure or _votes((self._likely_mark(text, kind), count) for text, kind, count in cells)
        if not votes:
            return None if delimiter in (";", "\t") else POINT
        # One 12,34 among whole numbers is likelier a slip than a custom.
        is_alone = sure.total() == 1 == len(cells)
        is_slip = is_alone and delimiter != ";" and cells[0][1].form not in ("factor", "rate")
        return COMMA if votes[COMMA] > votes[POINT] and not is_slip else POINT

    def _likely_mark(self, text: str, kind: ColumnKind) -> str:
        """What 1,234 or 1.234 must mean, from what its column holds; nothing if that does not settle it."""
        if kind.form in ("factor", "rate") or "%" in text:
            return COMMA if COMMA in text else POINT
        if COMMA in text and ("$" in text or (kind.form == "amount" and self.grid.delimiter != ";")):
            return POINT
        return ""

    @cached_property
    def day_first(self) -> bool | None:
        """Whether dates have the day first, or None where no date shows it."""
        days_first = sum(count for first, second, count in self._dates if first > 12 >= second)
        months_first = sum(count for first, second, count in self._dates if second > 12 >= first)
        return days_first > months_first if days_first or months_first else None

    def warnings(self) -> Iterator[Finding]:
        """Warnings of the choices that rest on few cells, once they have been made."""
        yield from self._doubts.values()
        if vars(self).get("day_first") and (
            unclear := {(day, month) for day, month, _ in self._dates if day != month and max(day, month) <= 12}
        ):
            yield Finding.warning(
                "its dates are read with the day first, since some can be read no other way.",
                code="day-first",
                source=Source(self.grid.file),
                values=[unclear],
            )

    @cached_property
    def _dates(self) -> list[tuple[int, int, int]]:
        """The first two numbers of each date such as 4/1/2022, and how many cells have them."""
        tally = self._voters.dates(list(self._kinds))
        return [(parts[0], parts[2], count) for _, text, count in tally if (parts := day_and_month(text))]

    @property
    def _voters(self) -> Voters:
        return self.voters or _EveryCell(self.layout.body)

    @property
    def _kinds(self) -> dict[int, ColumnKind]:
        """What each column holds, of those that may hold numbers or dates."""
        unknown = AMOUNT if self.spec and self.spec.is_triangle else NUMBER
        kinds = {at: (self.spec and self.spec.kind(name)) or unknown for at, name in self.layout.headings.items()}
        return {at: kind for at, kind in kinds.items() if kind.form not in ("text", "code")}


def _votes(cast: Iterable[tuple[str, int]]) -> Counter[str]:
    votes = Counter[str]()
    for mark, count in cast:
        if mark:
            votes[mark] += count
    return votes


def _only_mark(text: str) -> str:
    marks = _possible_marks(text)
    return marks[0] if len(marks) == 1 else ""


def _possible_marks(text: str) -> list[str]:
    """The decimal marks under which text that has a point or a comma is a number."""
    return [mark for mark in (POINT, COMMA) if is_number(text, mark)] if COMMA in text or POINT in text else []
