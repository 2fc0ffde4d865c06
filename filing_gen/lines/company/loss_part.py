"""One kind of loss: the tables and the settings with which it is read and projected."""

from collections.abc import Callable
from dataclasses import dataclass

from filing_gen.figures import Figure, Format, Scope
from filing_gen.figures.names import in_sentence
from filing_gen.inputs import DataRow
from filing_gen.inputs.tables.required import positive
from filing_gen.methods.by_year import ByYear
from filing_gen.steps.development.ultimate_settings import UltimateSettings
from filing_gen.steps.trend.settings import TrendSettings

from .reading import Tables, Years


@dataclass(frozen=True)
class LossPart:
    """What one kind of loss is read and projected with. The coverage's only kind has no `key`.

    `columns` is the table that may give its amounts and factors.
    """

    key: str
    name: str
    tables: Tables
    columns: Years | None
    development: UltimateSettings
    trend: TrendSettings

    def within(self, coverage: Scope) -> Scope:
        """The scope in which its figures are named."""
        return coverage(self.key, in_sentence(self.name)) if self.key else coverage

    def column(self, heading: str, format: Format, cell: Callable[[DataRow, str], Figure] = positive) -> ByYear:
        """One of its columns by year; empty if it is not given."""
        return self.columns.column(heading, format, cell) if self.columns else {}
