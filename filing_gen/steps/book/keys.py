"""The keys that say which rate a row takes: matching them as they were written, and naming them."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property

from filing_gen.figures import Finding, Source
from filing_gen.figures.names import in_sentence
from filing_gen.filing.loss_costs import COVERAGE, Key
from filing_gen.inputs.errors import nearest, quoted
from filing_gen.inputs.tables.account.profile import some_of
from filing_gen.inputs.values.codes import Codes, plain_code, spelling_of, without_suffix

COMPANY = "Company"
KEY_NUMBER = "Number of the key"
"""The heading under which a loaded book has the position of each row's key among the book's keys."""
Levels = Mapping[str, Sequence[str]]
"""The values that each key column may hold."""
_MOST_LISTED = 8
_ZERO_FIRST = re.compile(r"'?0[0-9]")


class UnknownKeyError(LookupError):
    """A row that has no rate. `column` is empty where each value is known, but not their combination."""

    def __init__(self, column: str, problem: str) -> None:
        super().__init__(problem)
        self.column, self.problem = column, problem


class KeyFinder:
    """The matcher of a row's cells to the key of its rate.

    `levels` are each column's values, and `rated` the combinations that have a rate, unless all do. `unrated`
    says why some others have none.
    Where every combination of a coverage's own levels has a rate, `applying` gives those levels in place of `rated`.
    A column that is empty for the whole of a coverage does not apply to it, whatever the row has there.
    """

    def __init__(
        self,
        levels: Mapping[str, Sequence[str]],
        rated: Collection[Key] | None,
        aliases: Mapping[str, str],
        noun: str,
        unrated: Mapping[Key, str] | None = None,
        *,
        applying: Mapping[str, Levels] | None = None,
    ) -> None:
        self.columns, self._levels, self._noun = tuple(levels), levels, noun
        self._rated = None if rated is None else set(rated)
        self._unrated = unrated or {}
        self._codes = {column: Codes(values, aliases) for column, values in levels.items()}
        self._taken_as: dict[str, dict[str, str]] = {column: {} for column in levels}
        self._respelt: dict[Key, Key] = {}
        self._own_levels = applying or {}
        self._applying = {coverage: {COVERAGE, *own} for coverage, own in self._own_levels.items()}
        if rated and COVERAGE in levels:
            for key in rated:
                used = self._applying.setdefault(key[self.columns.index(COVERAGE)], set())
                used.update(column for column, value in zip(self.columns, key, strict=True) if value)

    def find(self, written: Mapping[str, str]) -> Key:
        """The key for a row's cells, by column. A column that the row lacks has only one level."""
        applying = self._applying.get(self._value(COVERAGE, written)) if self._applying else None
        key = tuple(self._value(c, written) if applying is None or c in applying else "" for c in self.columns)
        other = self._with_rate(key)
        if other == key:
            return key
        if other is None or key in self._unrated:
            problem = f"there is no {self._noun} for {key_words(self.columns, key)}"
            raise UnknownKeyError("", f"{problem}. {self._unrated[key]}" if key in self._unrated else problem)
        self._respelt[key] = other
        return other

    def _with_rate(self, key: Key) -> Key | None:
        """The key if it has a rate, or else the one that has and is only spelt another way."""
        if self._own_levels:
            own = self._own_levels[key[self.columns.index(COVERAGE)]]
            found = [_among(own[c], value) if c in own else [value] for c, value in zip(self.columns, key, strict=True)]
            return tuple(values[0] for values in found) if all(len(values) == 1 for values in found) else None
        if self._rated is None or key in self._rated:
            return key
        return self._by_plain_key.get(tuple(map(plain_code, key)))

    def warnings(self, file: str) -> Iterator[Finding]:
        """The doubts about the cells of a file, once `find` has matched them all."""
        for code, text, values in self._doubts():
            yield Finding.warning(text, code=code, source=Source(file), values=values)

    def _doubts(self) -> Iterator[tuple[str, str, list[str]]]:
        for column, taken in self._taken_as.items():
            pairs = sorted(taken.items())
            if bare := [f"{cell} as {code}" for cell, code in pairs if self._codes[column].with_suffix(cell)]:
                text = f"under {column}, a code that lacks the bureau's suffix is rated as the one that has it"
                yield "missing-suffix", f"{text}: {some_of(bare)}.", [column, *bare]
            if not any(map(_ZERO_FIRST.match, taken)):
                alike = self._codes[column].alike
                twins = [f"{c} is not {z}" for _, c in pairs for z in alike(c) if z != c and _ZERO_FIRST.match(z)]
                if twins:
                    text = f"no code under {column} starts with a zero, as if a spreadsheet had dropped them"
                    yield "dropped-zeros", f"{text}. Among the {self._noun}s, {some_of(twins)}.", [column, *twins]
        for key, other in sorted(self._respelt.items()):
            written, meant = key_words(self.columns, key), key_words(self.columns, other)
            text = f"there is no {self._noun} for {written}, so it is rated as {meant}."
            yield "respelt-code", text, [written, meant]

    @cached_property
    def _by_plain_key(self) -> dict[Key, Key]:
        """The rated keys without their zeros, since a table may have 01 in one row and 1 in another for one territory.

        There are none if two rates differ only so: the codes are then not the same.
        """
        keys = {tuple(map(plain_code, key)): key for key in self._rated or ()}
        return keys if len(keys) == len(self._rated or ()) else {}

    def _value(self, column: str, written: Mapping[str, str]) -> str:
        if column not in written:
            return self._levels[column][0]
        cell, taken = written[column], self._taken_as[column]
        value = self._codes[column].find(cell)
        if value is None and len(suffixed := self._codes[column].with_suffix(cell)) == 1:
            value = suffixed[0]
        if value is None:
            raise UnknownKeyError(column, self._why_unknown(column, cell))
        taken[cell] = value
        return value

    def _why_unknown(self, column: str, cell: str) -> str:
        if alike := self._codes[column].alike(cell):
            return f"found {quoted(cell)}, which could be {' or '.join(alike)}: write it as the {self._noun}s do"
        if suffixed := self._codes[column].with_suffix(cell):
            return f"found {quoted(cell)}, which lacks the bureau's suffix: write {' or '.join(suffixed)}"
        levels = [level for level in self._levels[column] if level]
        problem = f"found {quoted(cell)}, expected one that has a {self._noun}"
        if bare := self._codes[column].find(without_suffix(cell)):
            return f"{problem}. Is it '{bare}', without the suffix?"
        if not spelling_of(cell).isdigit() and (near := nearest(cell, levels)):
            return f"{problem}. Is it '{near}'?"
        return problem + (f": {'; '.join(levels)}" if len(levels) <= _MOST_LISTED else f", such as {levels[0]}")


def _among(levels: Sequence[str], value: str) -> list[str]:
    return [value] if value in levels else [level for level in levels if plain_code(level) == plain_code(value)]


def key_words(columns: Sequence[str], key: Key) -> str:
    """A key as a sentence gives it: "Liability, territory 101". A code needs its column's name, and a name does not."""
    words = [
        f"{in_sentence(column)} {value}" if len(value) < 4 or not value[:3].replace(" ", "").isalpha() else value
        for column, value in zip(columns, key, strict=True)
        if value
    ]
    return ", ".join(words) or "all risks"
