"""A manual's table: rows of keys, each with a value for all coverages or for each."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property

from filing_gen.figures import Figure, Source
from filing_gen.inputs.errors import quoted
from filing_gen.inputs.schema import heading_key

from .keys import Key, code_key
from .lookup import Found, Lookup, NotRatedError

EVERY_COVERAGE = ""
"""Stands for the coverage of a value that serves them all, and for that of a manual which names none."""


@dataclass(frozen=True, eq=False)
class TableRow:
    """A table's row. A grid has one for each of its cells.

    `values` are by coverage. `words` are its other cells by heading: codes, such as a ZIP code's territory.
    `unrated` has, by coverage, what stands in place of a value, such as "Refer to company".
    """

    keys: tuple[Key, ...]
    values: Mapping[str, Figure]
    words: Mapping[str, str] = field(default_factory=dict)
    unrated: Mapping[str, str] = field(default_factory=dict)
    description: str = ""
    source: Source | None = None

    @property
    def label(self) -> str:
        """Its keys as they were written: "1 to 4, Frame"."""
        return ", ".join(key.text or "(blank)" for key in self.keys)

    @property
    def meaning(self) -> tuple[object, ...]:
        """A value that is equal for the same row of two editions."""
        return tuple(key.meaning for key in self.keys)


@dataclass(frozen=True, eq=False)
class RatingTable:
    """A table of a manual. `keys` are the headings of its keys, and `lookup` finds a risk's row by them.

    `coverages` are those that have a column of values, or just EVERY_COVERAGE. `coverage_key` is the key, if any, that
    names the coverage being rated, and is no column of the book. A grid has the key `across` along its top. `source`
    says, for the pages, where the values come from, and `place` is the table's file. It `is_in_points` if its
    heading says percent and its values are bare numbers.
    """

    name: str
    keys: tuple[str, ...]
    rows: tuple[TableRow, ...]
    lookup: Lookup
    coverages: tuple[str, ...] = (EVERY_COVERAGE,)
    coverage_key: str = ""
    across: str = ""
    title: str = ""
    value_heading: str = "Factor"
    source: str = ""
    place: Source | None = None
    is_in_points: bool = False

    @classmethod
    def of(
        cls, name: str, keys: Sequence[str], values: Mapping[tuple[str, ...], Figure], title: str = ""
    ) -> "RatingTable":
        """A table that is made in code, whose keys are all codes."""
        rows = tuple(TableRow(tuple(map(code_key, own)), {EVERY_COVERAGE: value}) for own, value in values.items())
        return cls(name, tuple(keys), rows, Lookup(keys, [row.keys for row in rows]), title=title or name)

    @cached_property
    def columns(self) -> tuple[str, ...]:
        """The keys that a risk must give."""
        return tuple(key for key in self.keys if key != self.coverage_key)

    @property
    def is_by_coverage(self) -> bool:
        """Whether its value depends on the coverage."""
        return bool(self.coverage_key) or any(self.coverages)

    def find(self, cells: Sequence[str], coverage: str = EVERY_COVERAGE) -> Found:
        """Where a risk stands, from its cell for each of the `columns`. Only a `coverage_key` needs the coverage."""
        given = dict(zip(self.columns, cells, strict=True))
        coverage = self._spellings.get(heading_key(coverage), coverage)
        try:
            return self.lookup.find([given.get(key, coverage) for key in self.keys])
        except NotRatedError as error:
            raise NotRatedError(error.column, f"in the table {self.name}, {error.problem}") from None

    @cached_property
    def _spellings(self) -> dict[str, str]:
        """How the `coverage_key` writes each coverage: Wind/hail for wind_hail."""
        at = self.keys.index(self.coverage_key) if self.coverage_key else None
        return {} if at is None else {heading_key(row.keys[at].text): row.keys[at].text for row in self.rows}

    def value(self, position: int, coverage: str = EVERY_COVERAGE) -> Figure:
        """The value in a row. One that is empty, or is words, rates no risk."""
        row, column = self.rows[position], self.column_for(coverage)
        if column not in row.values:
            whose = f" for {coverage}" if column else ""
            problem = f"in the table {self.name}, {row.label or 'the row'} has no value{whose}"
            raise NotRatedError(
                self.columns[0] if len(self.columns) == 1 else "",
                f"{problem}: found {quoted(row.unrated.get(column, ''))}",
            )
        return row.values[column]

    def code(self, position: int, heading: str) -> str:
        """The code that a row gives for one of the manual's values, such as a ZIP code's territory."""
        words = self.rows[position].words
        return next(code for own, code in words.items() if heading_key(own) == heading_key(heading))

    def edges(self, column: str) -> list[Decimal]:
        """The numbers at which a column's row may change, rising. All numbers between two of them are found alike."""
        return self.lookup.edges(column)

    def key_text(self, heading: str, key: Key) -> str:
        """A key as a page prints it. Amounts that a workbook holds as bare numbers are given their commas."""
        if key.text.isdecimal() and heading in self._round_amounts:
            return f"{int(key.text):,}"
        if key.text.isdecimal() and heading == self.lookup.interpolate and len(key.text) > 4:
            return f"{int(key.text):,}"
        return key.text or "(blank)"

    @cached_property
    def _round_amounts(self) -> set[str]:
        """The keys that are limits or the like. Codes and years are not all round, or are short and equally long."""
        found = set()
        for at, heading in enumerate(self.keys):
            texts = {row.keys[at].text for row in self.rows if row.keys[at].text.isdecimal()}
            lengths = set(map(len, texts))
            is_round = all(text == str(int(text)) and int(text) % 50 == 0 for text in texts)
            if texts and is_round and (len(lengths) > 1 or min(lengths) > 5):
                found.add(heading)
        return found

    def column_for(self, coverage: str) -> str:
        """Which of its `coverages` has a coverage's values."""
        return coverage if coverage in self.coverages else EVERY_COVERAGE

    def figures(self) -> Iterator[Figure]:
        return (value for row in self.rows for value in row.values.values())

    def with_values(self, value_of: Callable[[TableRow, str, Figure], Figure]) -> "RatingTable":
        """The table with the same `lookup`, and each value replaced, given its row, its coverage and itself."""
        rows = (
            replace(row, values={coverage: value_of(row, coverage, old) for coverage, old in row.values.items()})
            for row in self.rows
        )
        return replace(self, rows=tuple(rows))
