"""What the line's tables have in common: rows found by their labels, and cells that stand in for missing data."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from filing_gen.figures import FACTOR, Figure, Finding, Format, Scope, Source, slug, weighted_average
from filing_gen.inputs import DataRow, DataTable, Filing, read_triangle
from filing_gen.inputs.tables.required import label_of
from filing_gen.methods.development import Triangle, name_triangle, triangle_ages
from filing_gen.steps.rescaling import Rescaling
from filing_gen.steps.yearly import YEAR_ENDING

from .settings import LiabilitySettings

LiabilityFiling = Filing[LiabilitySettings]
_RESCALING = Rescaling(given="_as_supplied", then="_benchmark_then", benchmark="benchmark")


class YearRows:
    """A table's rows by their labels and year. `labels` gives what each label column may hold."""

    def __init__(self, table: DataTable, labels: Mapping[str, Sequence[str]]) -> None:
        self.table = table
        self.rows = table.keyed(lambda row: (*(label_of(row, *pair) for pair in labels.items()), row.date(YEAR_ENDING)))

    def get(self, *key: str | date) -> DataRow | None:
        return self.rows.get(key)

    def need(self, *key: str | date) -> DataRow:
        if key not in self.rows:
            raise self.table.error(
                f"a row is missing: {', '.join(str(part).replace('_', ' ') for part in key)}", code="missing-row"
            )
        return self.rows[key]


def triangle_of(filing: LiabilityFiling, scope: Scope, name: str) -> Triangle:
    """A named triangle, complete from its first age to its latest diagonal."""
    table = filing.table(name)
    triangle = read_triangle(table)
    ages = triangle_ages(triangle)
    if any(later - age != 12 for age, later in pairwise(ages)):
        raise table.error("expected ages 12 months apart", code="uneven-ages")
    for older, (year, amounts) in enumerate(reversed(triangle.items())):
        if list(amounts) != ages[: older + 1]:
            raise table.error(
                f"expected amounts for {year} from {ages[0]} to {ages[: older + 1][-1]} months", code="hole-in-triangle"
            )
    return name_triangle(scope("triangle"), triangle)


@dataclass(frozen=True)
class StandIn:
    """A column of figures supplied for want of the data behind them.

    Beside it, "<column> benchmark" records a related figure as it was calculated when each was supplied. The supplied
    figure then moves in proportion to the benchmark.
    """

    column: str
    format: Format
    basis: str

    def read(self, scope: Scope, key: str, row: DataRow, label: str, benchmark: Figure | None) -> Figure:
        given = row.number(self.column)
        if benchmark is None:
            return scope.supplied(key, given, label, self.format, basis=self.basis)
        now = scope.rounded(f"{key}_benchmark", benchmark, f"{label}, benchmark", self.format)
        then = row.optional_number(f"{self.column} benchmark")
        if then is None:
            scope.warn(
                Finding.warning(
                    f"'{self.column}' has no benchmark beside it, so it will not follow a change in other "
                    f"data. Copy each from figures.json, where its id ends in {key}_benchmark.",
                    code="no-benchmark",
                    source=Source(row.file),
                    values=[self.column, key],
                )
            )
        return _RESCALING.follow(scope, key, label, self.format, given=given, then=then, now=now, basis=self.basis)


def detail_average(
    scope: Scope, table: DataTable | None, labels: Mapping[str, str], year: date, amount: str, factor: str
) -> Figure | None:
    """The average factor over a detail table's rows for one year, weighted by their amounts; None without any."""
    if table is None:
        return None
    amounts, factors = [], []
    for row in table.rows:
        if (
            row.date(YEAR_ENDING) == year
            and all(slug(row.text(c)) == key for c, key in labels.items())
            and row.has(factor)
        ):
            part = scope(f"{slug(factor)}_detail.{slug(row.text('Part'))}", row.text("Part"))
            amounts.append(part.put("amount", row.number(amount), amount.lower(), Format()))
            factors.append(part.put("factor", row.number(factor), factor.lower(), FACTOR))
    return weighted_average(factors, amounts) if amounts else None
