"""The levels of one rating variable: their rows of the table, and the ids of their figures."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from filing_gen.figures import Figure, Format, Scope, slug
from filing_gen.inputs import DataRow
from filing_gen.inputs.tables.required import not_negative, positive
from filing_gen.inputs.values.codes import level_ids

ByLevel = Mapping[str, Figure]


@dataclass(frozen=True)
class Levels:
    """A rating variable's rows, by level. `variable` is its name, as the table has it."""

    variable: str
    scope: Scope
    rows: Mapping[str, DataRow]

    @cached_property
    def ids(self) -> Mapping[str, str]:
        """Each level's part of an id."""
        return level_ids(self.rows)

    def has(self, column: str) -> bool:
        return any(row.has(column) for row in self.rows.values())

    def at(self, level: str) -> Scope:
        return self.scope(self.ids[level], level)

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


def relativity(row: DataRow, column: str) -> Figure:
    """A cell's relativity, which is above zero. A zero is mostly the coefficient of a model's base level."""
    if row.number(column).value == 0:
        problem = (
            f"found '{row.text(column)}', expected more than zero. If these are a model's coefficients, they are the "
            "logarithms of relativities: give EXP of each, which is 1 here"
        )
        raise row.error(column, problem, code="impossible-value")
    return positive(row, column)
