"""Whether a table writes 1,5 or 1.5, and 31/12 or 12/31, worked out from the cells that can be read only one way."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from filing_gen.figures import Finding, Source
from filing_gen.inputs.errors import quoted
from filing_gen.inputs.files.grid import Grid, Stored
from filing_gen.inputs.schema import AMOUNT, NUMBER, ColumnKind, TableSpec
from filing_gen.inputs.values.dates import day_and_month, parse_date
from filing_gen.inputs.values.numbers import COMMA, POINT, is_number, parse_number, parse_rate, plain

from .layout import Layout

_HAS_COMMA = re.compile(r"\d,\d")


@dataclass(frozen=True)
class Notation:
    grid: Grid
    layout: Layout
    spec: TableSpec | None

    def number(self, text: str) -> Decimal:
        return plain(parse_number(text, self._mark_for(text)))

    def rate(self, text: str) -> Decimal:
        return plain(parse_rate(text, self._mark_for(text)))

    def respelt(self, text: str) -> str:
        """A number in plain digits, with the places and any percent sign that it was written with."""
        value = parse_number(text, self._mark_for(text))
        return f"{value.scaleb(2):f}%" if "%" in text else f"{value:f}"

    def date(self, text: str) -> date:
        parts = day_and_month(text)
        if parts is None:
            return parse_date(text)
        first, separator, second = parts
        day_first = self.day_first
        # Month first is the custom here, unless the table shows signs of another.
        is_foreign = separator == "." or self.grid.delimiter == ";" or self.decimal_mark == COMMA
        if day_first is None and is_foreign and first != second and max(first, second) <= 12:
            raise ValueError(f"found {quoted(text)}, which may have its day or its month first: write it as YYYY-MM-DD")
        return parse_date(text, bool(day_first))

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
        delimiter = self.grid.delimiter
        if delimiter != ";" and not any(_HAS_COMMA.search(" ".join(cells)) for _, cells in self.layout.body):
            return POINT
        cells = [(text, kind) for text, kind in self._cells() if kind.is_numeric and _possible_marks(text)]
        sure = [(marks[0], text) for text, _ in cells if len(marks := _possible_marks(text)) == 1]
        votes = Counter(mark for mark, _ in sure) or Counter(self._likely_marks(cells))
        if not votes:
            return None if delimiter in (";", "\t") else POINT
        # One 12,34 among whole numbers is likelier a slip than a custom.
        is_slip = len(sure) == 1 == len(cells) and delimiter != ";" and cells[0][1].form not in ("factor", "rate")
        return COMMA if votes[COMMA] > votes[POINT] and not is_slip else POINT

    def _likely_marks(self, cells: Iterable[tuple[str, ColumnKind]]) -> Iterator[str]:
        """What 1,234 and 1.234 must mean, from what their columns hold."""
        for text, kind in cells:
            if kind.form in ("factor", "rate") or "%" in text:
                yield COMMA if COMMA in text else POINT
            elif COMMA in text and ("$" in text or (kind.form == "amount" and self.grid.delimiter != ";")):
                yield POINT

    @cached_property
    def day_first(self) -> bool | None:
        """Whether dates have the day first, or None where no date shows it."""
        dates = [parts for text, _ in self._cells() if (parts := day_and_month(text))]
        days_first = sum(first > 12 >= second for first, _, second in dates)
        months_first = sum(second > 12 >= first for first, _, second in dates)
        return days_first > months_first if days_first or months_first else None

    def warnings(self) -> Iterator[Finding]:
        """Warnings of the choices that rest on few cells, once they have been made."""
        if vars(self).get("day_first"):
            parts = filter(None, (day_and_month(text) for text, _ in self._cells()))
            if unclear := {(day, month) for day, _, month in parts if day != month and max(day, month) <= 12}:
                yield Finding.warning(
                    "its dates are read with the day first, since some can be read no other way.",
                    code="day-first",
                    source=Source(self.grid.file),
                    values=[unclear],
                )

    def _cells(self) -> Iterator[tuple[str, ColumnKind]]:
        unknown = AMOUNT if self.spec and self.spec.is_triangle else NUMBER
        for at, heading in self.layout.headings.items():
            declared = self.spec.kind(heading) if self.spec else None
            kind = declared or unknown
            if kind.form not in ("text", "code"):
                for _, cells in self.layout.body:
                    if at < len(cells) and cells[at] and not isinstance(cells[at], Stored):
                        yield cells[at], kind


def _possible_marks(text: str) -> list[str]:
    """The decimal marks under which text that has a point or a comma is a number."""
    return [mark for mark in (POINT, COMMA) if is_number(text, mark)] if COMMA in text or POINT in text else []
