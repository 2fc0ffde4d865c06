"""Yearly amounts taken through a row of factors, and the columns that show it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import reduce
from operator import mul

from filing_gen.document.columns import Columns
from filing_gen.figures import DOLLARS, Figure, Format, Scope
from filing_gen.methods.by_year import ByYear


@dataclass(frozen=True)
class Adjustment:
    """A factor for each year. `label` heads its column, and `note` says where it comes from."""

    label: str
    factors: ByYear
    note: str = ""


@dataclass(frozen=True)
class Adjusted:
    """Adjusted amounts: the `amounts` times each of the `adjustments`, which are by key, are the `results`."""

    amounts: ByYear
    adjustments: Mapping[str, Adjustment]
    results: ByYear

    def add_to(self, columns: Columns, *, label: str, total: Figure | None = None) -> None:
        """Add a column for each factor, and one for the results."""
        for key, each in self.adjustments.items():
            columns.add(key, each.label, each.factors, note=each.note)
        if self.adjustments:
            columns.add("result", label, self.results, formula=True, total=total)


def compounded(start: Figure, adjustments: Sequence[Adjustment], year: date) -> Figure:
    """A year's amount times its factors, unnamed."""
    return reduce(mul, (each.factors[year] for each in adjustments), start)


def adjust(
    scope: Scope, amounts: ByYear, adjustments: Mapping[str, Adjustment], *, label: str, format: Format = DOLLARS
) -> Adjusted:
    """Each year's amount times its factors, rounded once. Ids are projected.<year>."""
    used = {key: each for key, each in adjustments.items() if each.factors}
    results = {
        year: scope.rounded(
            f"projected.{year.year}", compounded(amount, list(used.values()), year), f"{label}, {year.year}", format
        )
        for year, amount in amounts.items()
    }
    return Adjusted(amounts, used, results)
