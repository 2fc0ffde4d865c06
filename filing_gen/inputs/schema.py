"""What a line expects of its tables. It drives the checks, the reading of unclear cells and the reference."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from functools import cached_property, lru_cache
from typing import Any, Literal

from .values.measures import Measure, Span

Form = Literal["text", "code", "date", "year", "number", "amount", "factor", "rate"]


@dataclass(frozen=True)
class Steady:
    """How little a column moves from period to period.

    A value may stand out once it is `swing` times its neighbors, or they are `swing` times it. Values that are both
    under `floor` count only in a very steady series. With `may_drop`, a low value is no surprise.
    """

    swing: float
    floor: float = 0
    may_drop: bool = False


@dataclass(frozen=True)
class ColumnKind:
    """What a column holds.

    `optional` lets the column be absent and its cells empty; `may_be_empty` only the second. `words` are entries that
    may stand in place of a number. `listed_in` names the table whose first column must have each code.
    `measure` is what a number means, and gives its range. `part_of`, `near` and `weighted_by` name another
    column of the row. `is_past` marks the date of a change that was made before this one. A factor that `settles` comes
    nearer to 1 from each column to the next. The module `columns` has the usual kinds of number.

    `row_total` and `same_for` declare what the line's own step insists on, so that the workbook can check it too: the
    range in which the row's columns of that kind add up, and the column whose rows of one code give one value.
    """

    form: Form
    optional: bool = False
    may_be_empty: bool = False
    words: tuple[str, ...] = ()
    width: int = 0
    listed_in: str = ""
    measure: Measure | None = None
    steady: Steady | None = None
    part_of: str = ""
    near: str = ""
    weighted_by: str = ""
    is_past: bool = False
    settles: bool = False
    row_total: Span | None = None
    same_for: str = ""

    @property
    def is_numeric(self) -> bool:
        return self.form in ("number", "amount", "factor", "rate")


TEXT = ColumnKind("text")
DATE = ColumnKind("date")
YEAR = ColumnKind("year")
NUMBER = ColumnKind("number")
AMOUNT = ColumnKind("amount", measure=Measure("amount", "an amount"))
"""Whole dollars or a count."""
FACTOR = ColumnKind("factor")
"""Well under 1,000, so that 1,234 can only be a decimal."""
RATE = ColumnKind("rate")


def measured(measure: Measure, form: Form | None = None) -> ColumnKind:
    """A column of numbers of one meaning. Give `form` where they are not written as their kind mostly is."""
    forms: dict[str, Form] = {"factor": "factor", "rate": "rate", "share": "rate", "amount": "amount"}
    return ColumnKind(form or forms.get(measure.kind, "number"), measure=measure)


def code(width: int = 0, listed_in: str = "") -> ColumnKind:
    return ColumnKind("code", width=width, listed_in=listed_in)


def optional(kind: ColumnKind) -> ColumnKind:
    return replace(kind, optional=True, may_be_empty=True)


def or_empty(kind: ColumnKind, *words: str) -> ColumnKind:
    return replace(kind, may_be_empty=True, words=words)


@dataclass(frozen=True)
class Covers:
    """A table needs a row for each code that the table `codes_in` has in the `column` that they share.

    The row needs something under the heading `entry`, if one is named. `excused` gives a filing's codes that need none.
    """

    column: str
    codes_in: str
    entry: str = ""
    excused: Callable[[Any], Collection[str]] | None = None


@dataclass(frozen=True)
class Repeats:
    """A table's `column` is the same amount as the column `other` of the table `table`, to within a `tolerance`.

    Each is added up by the labels in `by`, and by year if both have years. With `rows_with`, only the rows that have
    something in that column count. A `table` that starts with * starts as this one's name does. Of a triangle no column
    is named, and its latest diagonal is meant. One that `may_be_other_data` is held to agree only if it mostly does.
    """

    column: str
    table: str
    other: str = ""
    by: tuple[str, ...] = ()
    rows_with: str = ""
    tolerance: float = 0.01
    may_be_other_data: bool = False


@dataclass(frozen=True)
class AsSent:
    """Where a table is in someone else's `file`, as the group of settings at the key `setting` says.

    `columns` has, for each of our headings, theirs or else a letter, as in "column D".
    """

    setting: str
    file: str
    sheet: str
    columns: Mapping[str, str]


@dataclass(frozen=True)
class FromExtracts:
    """How a `table` of one kind is drawn from an insurer's extracts.

    `amount` is our name for the losses or claims in it. `coverage` has the key of each label that its rows may have
    under Coverage, and is empty if the filing names no coverages. One that `is_needed` is never passed over.
    Experience that `may_give_claims` is of a coverage whose claims need not be those of its triangle.
    """

    table: Literal["experience", "triangle", "loss_trend", "premium_trend"]
    amount: str = ""
    coverage: tuple[str, ...] = ()
    is_needed: bool = False
    may_give_claims: bool = False

    @property
    def extract(self) -> str:
        """The extract that the table cannot be drawn without, by its key under `extracts`."""
        return "premium" if self.table in ("experience", "premium_trend") else "losses"


@dataclass(frozen=True)
class TableSpec:
    """Tables of one layout.

    `names` has spaces between names, and braces as a shell has: "{otc,collision}_experience zones". No two rows may
    share their first `key` columns. `others` says what any further columns are, and what they hold. `when` is for a
    table that not every filing has, and completes "Give it". `yearly` marks one that needs new data for each year's
    review. `any_state` marks one that is kept with a state's own tables, yet may rightly be the same in another.
    `whole` names the columns whose shares add to 100%. `covers` are the rows that other tables call for.
    `repeats` are the amounts that another table has too. `may_fall` marks a triangle whose amounts are not cumulative.
    `is_large` marks one of policy rows: only its first rows may be read, and the step that sums it checks its cells.
    `has_totals` marks one that is only printed, in which a total is a row like any other. `names_other_states` marks
    one whose rows are all wanted, whatever state a further column gives them. `multistate` names those of the tables
    that are about several states together, and so are never cut to the filing's state. In it, * stands for any text.
    `falls_back_on` names the table that is read where the filing does not give this one. `summed_from`
    is the last word of the table that has the same amounts in more detail, and `from_extracts` another way to do
    without it. `called` has, by the key of a label under Coverage, the words that stand for it in a table's name.
    `other_headings` has, by its key, another usual heading for a column.
    """

    names: str
    about: str
    columns: Mapping[str, ColumnKind] = field(default_factory=dict)
    key: int = 1
    others: tuple[str, ColumnKind] | None = None
    when: str = ""
    yearly: bool = False
    any_state: bool = False
    is_triangle: bool = False
    dated_like: str = ""
    whole: tuple[str, ...] = ()
    covers: tuple[Covers, ...] = ()
    is_large: bool = False
    repeats: tuple[Repeats, ...] = ()
    as_sent: AsSent | None = None
    has_totals: bool = False
    names_other_states: bool = False
    multistate: str = ""
    falls_back_on: str = ""
    summed_from: str = ""
    from_extracts: FromExtracts | None = None
    called: Mapping[str, str] = field(default_factory=dict)
    may_fall: bool = False
    other_headings: Mapping[str, str] = field(default_factory=dict)

    @property
    def is_optional(self) -> bool:
        """A `when` that starts "to" offers something. Any other names the settings under which it is needed."""
        return self.when.startswith("to ")

    @property
    def may_be_large(self) -> bool:
        """Whether its file may hold millions of rows: of policies, or of claims to draw a triangle from."""
        return self.is_large or self.is_triangle

    @cached_property
    def tables(self) -> tuple[str, ...]:
        return tuple(name for pattern in self.names.split() for name in _expand(pattern))

    @cached_property
    def headings(self) -> Mapping[str, str]:
        """Each column's heading by its key."""
        return {heading_key(heading): heading for heading in self.columns}

    def is_multistate(self, table: str) -> bool:
        return any(fnmatchcase(table, name) for pattern in self.multistate.split() for name in _expand(pattern))

    def kind(self, heading: str) -> ColumnKind | None:
        if known := self.headings.get(heading_key(heading)):
            return self.columns[known]
        return self.others[1] if self.others else None


def triangle(names: str, about: str, *, dated_like: str = "", when: str = "") -> TableSpec:
    """A triangle's layout. Bare years end as those of the table `dated_like` do, or else on December 31."""
    return TableSpec(names, about, when=when, yearly=True, is_triangle=True, dated_like=dated_like)


def with_multistate(names: str, *specs: TableSpec) -> tuple[TableSpec, ...]:
    """A line's layouts, with the tables of these names marked as being about several states together."""
    return tuple(replace(spec, multistate=names) for spec in specs)


def with_coverages_called(labels: Mapping[str, str], specs: Iterable[TableSpec]) -> tuple[TableSpec, ...]:
    """A line's layouts, with the labels under Coverage that are not the very words of its tables' names."""
    called = {heading_key(label): words for label, words in labels.items()}
    return tuple(replace(spec, called=called) for spec in specs)


def _expand(pattern: str) -> list[str]:
    braces = re.search(r"\{(.*?)\}", pattern)
    if braces is None:
        return [pattern]
    return [name for part in braces[1].split(",") for name in _expand(pattern.replace(braces[0], part, 1))]


@lru_cache(maxsize=4096)
def heading_key(heading: str) -> str:
    """A heading without its case, spacing and punctuation, or the leading zeros that a spreadsheet drops."""
    text = re.sub(r"(?<=\d),(?=\d{3})", "", heading.casefold())
    text = re.sub(r"(?<![\d.])0+(?=\d)", "", text)
    return re.sub(r"(?<=\d)([\W_]+)(?=\d)|[\W_]+", lambda match: "_" if match[1] else "", text)
