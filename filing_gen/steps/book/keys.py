"""The keys that say which rate a row takes: matching them as they were written, and naming them."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TypeVar

from filing_gen.figures import slug
from filing_gen.filing.loss_costs import COVERAGE, Key
from filing_gen.inputs.errors import nearest, quoted
from filing_gen.inputs.tables.large_table import match_key

COMPANY = "Company"
_MOST_LISTED = 8
K = TypeVar("K", Key, str)


class UnknownKeyError(LookupError):
    """A row that has no rate. `column` is empty where each value is known, but not their combination."""

    def __init__(self, column: str, problem: str) -> None:
        super().__init__(problem)
        self.column, self.problem = column, problem


def plain_key(text: str) -> str:
    """A value without its case, its spacing, or the zeros that a spreadsheet drops."""
    return match_key(" ".join(text.removeprefix("'").replace("_", " ").split()))


class KeyFinder:
    """The matcher of a row's cells to the key of its rate.

    `levels` are each column's values, and `rated` the combinations that have a rate, unless all do.
    A column that is empty for the whole of a coverage does not apply to it, whatever the row has there.
    """

    def __init__(
        self, levels: Mapping[str, Sequence[str]], rated: Collection[Key] | None, aliases: Mapping[str, str], noun: str
    ) -> None:
        self.columns, self._levels, self._noun = tuple(levels), levels, noun
        self._rated = None if rated is None else set(rated)
        self._known = {
            column: {plain_key(alias): value for alias, value in aliases.items() if value in values}
            | {plain_key(value): value for value in values}
            for column, values in levels.items()
        }
        self._applying: dict[str, set[str]] = {}
        if rated and COVERAGE in levels:
            for key in rated:
                used = self._applying.setdefault(key[self.columns.index(COVERAGE)], set())
                used.update(column for column, value in zip(self.columns, key, strict=True) if value)

    def find(self, written: Mapping[str, str]) -> Key:
        """The key for a row's cells, by column. A column that the row lacks has only one level."""
        applying = self._applying.get(self._value(COVERAGE, written)) if self._applying else None
        key = tuple(self._value(c, written) if applying is None or c in applying else "" for c in self.columns)
        if self._rated is not None and key not in self._rated:
            raise UnknownKeyError("", f"there is no {self._noun} for {key_words(self.columns, key)}")
        return key

    def _value(self, column: str, written: Mapping[str, str]) -> str:
        if column not in written:
            return self._levels[column][0]
        if (value := self._known[column].get(plain_key(written[column]))) is not None:
            return value
        levels = [level for level in self._levels[column] if level]
        listed = f": {'; '.join(levels)}" if len(levels) <= _MOST_LISTED else f", such as {levels[0]}"
        near = not written[column].isdigit() and nearest(written[column], levels)
        problem = f"found {quoted(written[column])}, expected one that has a {self._noun}"
        raise UnknownKeyError(column, problem + (f". Is it '{near}'?" if near else listed))


def key_words(columns: Sequence[str], key: Key) -> str:
    """A key as a sentence gives it: "Liability, territory 101". A code needs its column's name, and a name does not."""
    words = [
        f"{column.lower()} {value}" if len(value) < 4 or not value[:3].replace(" ", "").isalpha() else value
        for column, value in zip(columns, key, strict=True)
        if value
    ]
    return ", ".join(words) or "all risks"


def key_ids(keys: Iterable[K]) -> dict[K, str]:
    """For each key or value, a part of an id that no other has, though they differ only as A+ and A- do."""
    ids: dict[K, str] = {}
    counts: dict[str, int] = {}
    for key in keys:
        parts = [key] if isinstance(key, str) else key
        name = ".".join(filter(None, map(slug, parts))) or "all"
        counts[name] = counts.get(name, 0) + 1
        ids[key] = name if counts[name] == 1 else f"{name}__{counts[name]}"
    return ids
