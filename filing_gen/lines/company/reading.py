"""A coverage's tables, and the columns of its experience."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from filing_gen.figures import Figure, Format, Scope, slug
from filing_gen.inputs import DataRow, DataTable, Filing
from filing_gen.inputs.tables.required import positive
from filing_gen.methods.by_year import ByYear
from filing_gen.steps.yearly import YearTable

from .settings import CompanySettings
from .table_specs import SHARED

_SHARED = {spec.names for spec in SHARED}
_MEANT_TO_COUNT = re.compile(r"loss|lae\b|\bcat|ultimate|excess|weight|factor|level|trend|\b[lc]df", re.IGNORECASE)


@dataclass(frozen=True)
class Tables:
    """The tables whose names start with `prefix`."""

    filing: Filing[CompanySettings]
    prefix: str = ""

    def own(self, name: str) -> DataTable | None:
        """The coverage's or part's own table of that name, or None."""
        return self.filing.optional_table(self.prefix + name)

    def optional(self, name: str) -> DataTable | None:
        """The table of that name: its own or else, of a kind that coverages share, the filing's."""
        return self.own(name) or (self.filing.optional_table(name) if name in _SHARED else None)

    def needed(self, name: str) -> DataTable:
        """A table whose absence is a problem."""
        return self.filing.table(self.prefix + name)

    def of_part(self, key: str) -> "Tables":
        """The tables of a part of the losses."""
        return Tables(self.filing, f"{self.prefix}{key}_")


class Years(YearTable):
    """A table of whole years, whose columns are named when they are first asked for, and then kept in `read`."""

    def __init__(self, scope: Scope, table: DataTable) -> None:
        super().__init__(table)
        self.refuse_part_years()
        self.scope = scope
        self.read: dict[str, ByYear] = {}

    def column(
        self,
        heading: str,
        format: Format,
        cell: Callable[[DataRow, str], Figure] = positive,
        *,
        blank_is_nil: bool = False,
    ) -> ByYear:
        """A column by year, or nothing if it is absent or empty. Ids are <heading>.<year>."""

        def value(row: DataRow, heading: str) -> Figure | int:
            return 0 if blank_is_nil and not row.has(heading) else cell(row, heading)

        if heading not in self.read:
            at = self.scope(slug(heading), heading.lower())
            self.read[heading] = self.figures(at, heading, format, value) if self.has(heading) else {}
        return self.read[heading]

    def warn_of_unread(self) -> None:
        """Warn of each column that nothing was calculated from, where the actuary may believe that it counts."""
        spec = self.table.header.notation.spec
        known = list(spec.columns) if spec else []
        for heading in known[1:]:
            if heading not in self.read and self.has(heading):
                self._warn_of_column(heading, "is not used, given the other inputs")
        for heading in self.table.other_columns(*known) if known else ():
            if _MEANT_TO_COUNT.search(heading) and "ratio" not in heading.lower() and self.has(heading):
                self._warn_of_column(heading, "has no meaning here, so it is not used")

    def _warn_of_column(self, heading: str, why: str) -> None:
        text = f"the column '{heading}' {why}."
        self.scope.warn(text, code="unused-column", source=self.table.source, values=[heading])
