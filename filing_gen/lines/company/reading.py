"""A coverage's tables, and the columns of its experience."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import Figure, Format, Scope, slug
from filing_gen.inputs import DataRow, DataTable, Filing
from filing_gen.inputs.tables.required import positive
from filing_gen.methods.by_year import ByYear
from filing_gen.steps.countrywide.weighing import Wider
from filing_gen.steps.yearly import YearTable

from .settings import CompanySettings
from .table_specs import SHARED

_SHARED = {spec.names for spec in SHARED}


@dataclass(frozen=True)
class Tables:
    """The tables whose names start with `prefix`, with what the countrywide experience adds to them as `wider`."""

    filing: Filing[CompanySettings]
    prefix: str = ""
    wider: Wider | None = None

    def own(self, name: str) -> DataTable | None:
        """The coverage's or part's own table of that name, or None."""
        return self.filing.optional_table(self.prefix + name)

    def optional(self, name: str) -> DataTable | None:
        """The table of that name: its own or else, of a kind that coverages share, the filing's."""
        return self.own(name) or (self.filing.optional_table(name) if name in _SHARED else None)

    def needed(self, name: str) -> DataTable:
        """A table whose absence is a problem."""
        return self.filing.table(self.prefix + name)

    def years(self, scope: Scope, table: DataTable) -> "Years":
        """A table of experience, whose last year may be a part if the filing says so."""
        settings = self.filing.settings
        return Years(scope, table, settings.evaluation_date.day if settings.part_year else None)

    def of_part(self, key: str) -> "Tables":
        """The tables of a part of the losses."""
        return Tables(self.filing, f"{self.prefix}{key}_", self.wider.parts.get(key) if self.wider else None)


class Years(YearTable):
    """A table of years, whose columns are named when they are first asked for, and then kept in `read`."""

    def __init__(self, scope: Scope, table: DataTable, part_valued: date | None = None) -> None:
        super().__init__(table, part_valued)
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
