"""A coverage's tables, and the columns of its experience."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date

from filing_gen.figures import Figure, Format, Scope, slug
from filing_gen.inputs import DataRow, DataTable, Filing
from filing_gen.inputs.tables.required import positive
from filing_gen.steps.adjusted_amounts import ByYear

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
        """Its own table of that name, or None."""
        return self.filing.optional_table(self.prefix + name)

    def optional(self, name: str) -> DataTable | None:
        """Its own table or else, of a kind that coverages share, the filing's."""
        return self.own(name) or (self.filing.optional_table(name) if name in _SHARED else None)

    def needed(self, name: str) -> DataTable:
        """A table whose absence is a problem."""
        return self.filing.table(self.prefix + name)

    def of_part(self, key: str) -> "Tables":
        """Those of a part of the losses."""
        return Tables(self.filing, f"{self.prefix}{key}_")


@dataclass
class Years:
    """A table with a row for each year, whose columns are named when they are first asked for, and then `read`."""

    scope: Scope
    table: DataTable
    read: dict[str, ByYear] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.rows = self.table.by_date("Year ending")
        if not self.rows:
            raise self.table.error("expected a row for each year", code="missing-row")
        for year, row in self.rows.items():
            if year.month != self.days[-1].month:
                raise row.error(
                    "Year ending",
                    f"found {year}, expected whole years that end as {self.days[-1]} does",
                    code="years-differ",
                )

    @property
    def days(self) -> list[date]:
        """The last day of each year, earliest first."""
        return list(self.rows)

    def has(self, heading: str) -> bool:
        """Whether any year has something in a column."""
        return any(row.has(heading) for row in self.rows.values())

    def column(
        self,
        heading: str,
        format: Format,
        cell: Callable[[DataRow, str], Figure] = positive,
        *,
        blank_is_nil: bool = False,
    ) -> ByYear:
        """A column by year, or nothing if it is absent or empty. Ids are <heading>.<year>."""
        if heading not in self.read:
            self.read[heading] = {
                year: self.scope.put(
                    f"{slug(heading)}.{year.year}",
                    0 if blank_is_nil and not row.has(heading) else cell(row, heading),
                    f"{heading.lower()}, {year.year}",
                    format,
                )
                for year, row in (self.rows.items() if self.has(heading) else ())
            }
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
