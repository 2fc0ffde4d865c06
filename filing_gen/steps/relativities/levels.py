"""The levels of one rating variable: their rows of the table, and the ids of their figures."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from filing_gen.figures import Figure, Format, Scope, slug
from filing_gen.inputs import DataRow
from filing_gen.inputs.tables.required import not_negative

ByLevel = Mapping[str, Figure]


@dataclass(frozen=True)
class Levels:
    """A rating variable's rows, by level. `variable` is its name, as the table has it."""

    variable: str
    scope: Scope
    rows: Mapping[str, DataRow]

    def has(self, column: str) -> bool:
        return any(row.has(column) for row in self.rows.values())

    def at(self, level: str) -> Scope:
        return self.scope(level_key(level), level)

    def read(self, column: str, format: Format, cell: Callable[[DataRow, str], Figure] = not_negative) -> ByLevel:
        """A column's figures, named. There are none if it is blank for every level."""
        if not self.has(column):
            return {}
        return {
            level: self.at(level).put(slug(column), cell(row, column), column.lower(), format)
            for level, row in self.rows.items()
        }

    def rounded(self, key: str, label: str, format: Format, figures: ByLevel) -> ByLevel:
        """A calculated figure for each level, rounded and named."""
        return {level: self.at(level).rounded(key, figure, label, format) for level, figure in figures.items()}


def level_key(level: str) -> str:
    """A level in an id. Signs are spelt, so that 25, <25 and 25+ stay apart."""
    for sign, word in (("<", " under "), (">", " over "), ("+", " plus "), ("=", " at ")):
        level = level.replace(sign, word)
    return slug(level) or "blank"
