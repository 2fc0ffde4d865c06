"""Where something was given: a file, and a line, a cell or a setting in it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

SET_OPTION = "--set "


@dataclass(frozen=True)
class Source:
    """Where an input stands. `cell` is a column's heading, or a workbook's sheet and cell. `key` is a setting's.

    `line` and `cell` are what is printed. To find the place again, a table's row or cell also has its `row`, and a cell
    its column's `heading`, whatever the kind of file.

    >>> print(Source("mine/filing.yaml", 12, key="trend.annual"))
    mine/filing.yaml, line 12: trend.annual
    """

    file: str = ""
    line: int = 0
    cell: str = ""
    key: str = ""
    row: int = field(default=0, compare=False, repr=False)
    heading: str = field(default="", compare=False, repr=False)
    is_cell: bool = field(default=False, compare=False, repr=False)
    """Whether it is one cell of a table, and not a whole row or a sum of rows."""

    @property
    def is_option(self) -> bool:
        """Whether it was given with --set, which stands in the place of a file."""
        return self.file.startswith(SET_OPTION)

    @property
    def is_table(self) -> bool:
        """Whether it is in a file of data, and not among the settings."""
        is_setting = self.key or self.is_option or self.file in ("", DEFAULT.file) or self.file.endswith(".yaml")
        return not is_setting

    def __str__(self) -> str:
        place = self.file + (f", line {self.line}" if self.line else "") + (f", {self.cell}" if self.cell else "")
        if self.key in ("", self.cell) or self.file == SET_OPTION + self.key:
            return place
        return f"{place}: {self.key}" if place else self.key


DEFAULT = Source("default")
"""The source of a setting that the filing does not give."""


def keyed(source: Source | None, key: str) -> Source:
    """The source of a setting, with its dotted key."""
    return replace(source or Source(), key=key)
