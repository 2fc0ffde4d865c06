"""Benefit and wage levels: factors that take each year to a later level through the changes between."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import reduce
from itertools import pairwise
from operator import mul

from filing_gen.document import Table
from filing_gen.document.columns import Columns
from filing_gen.figures import CHANGE, FACTOR, PERCENT, Figure, Scope, slug
from filing_gen.figures.names import in_sentence
from filing_gen.inputs import DataRow, DataTable, TableSpec, columns
from filing_gen.inputs.schema import code, measured, optional
from filing_gen.inputs.values import measures
from filing_gen.methods.by_year import ByYear

PROJECTED = "Projected"
_BENEFITS, _WAGES, _FEES, _SHARE, _OTHER = _HEADINGS = (
    "Benefit change",
    "Wage effect",
    "Fee schedule change",
    "Share on schedule",
    "Other change",
)
_KINDS = {_SHARE: columns.SHARE, **dict.fromkeys((_WAGES, _OTHER), measured(measures.INFLATION))}
BENEFIT_LEVELS = TableSpec(
    "benefit_levels",
    "Each accident year's changes in the cost of benefits, then a row, Projected, for those up to the new rates",
    {"Period": code(), **{name: optional(_KINDS.get(name, columns.CHANGE)) for name in _HEADINGS}},
    when="to bring losses to the future level of benefits",
    yearly=True,
)


@dataclass(frozen=True)
class BenefitLevels:
    """The changes in the cost of benefits, and the factors that they give.

    `given` are by heading and then period. A period's `combined` change counts in every earlier year's factor.
    """

    given: Mapping[str, Mapping[str, Figure]]
    combined: Mapping[str, Figure]
    by_period: Mapping[str, Figure]
    factors: ByYear

    @property
    def causes(self) -> list[str]:
        """What the changes are in, for prose."""
        words = {_BENEFITS: "benefits", _WAGES: "wages", _FEES: "the fee schedule", _OTHER: "other costs"}
        return [words[name] for name in self.given if name in words]


def later_changes(scope: Scope, changes: Mapping[str, Figure], *, key: str, label: str) -> dict[str, Figure]:
    """Each period's factor for later changes: the product of 1 + each of them. Ids are <key>.<period>."""
    periods = list(changes)
    factors = {periods[-1]: scope.put(f"{key}.{slug(periods[-1])}", 1, f"{label}, {periods[-1]}", FACTOR)}
    for period, later in reversed(list(pairwise(periods))):
        factor = factors[later] * (1 + changes[later])
        factors[period] = scope.rounded(f"{key}.{slug(period)}", factor, f"{label}, {period}", FACTOR)
    return {period: factors[period] for period in periods}


def benefit_levels(scope: Scope, table: DataTable, years: Sequence[date]) -> BenefitLevels:
    """Each year's factor to the projected level. Ids are <heading>.<period>, combined.<period> and factor.<period>."""
    rows = _rows_by_period(table, years)
    given = {
        name: {
            period: scope.put(
                f"{slug(name)}.{slug(period)}",
                row.rate(name),
                f"{in_sentence(name)}, {period}",
                PERCENT if name == _SHARE else CHANGE,
            )
            for period, row in rows.items()
        }
        for name in _headings_used(table)
    }
    combined = {}
    for period in rows:
        change = _combined({name: changes[period] for name, changes in given.items()})
        combined[period] = scope.rounded(f"combined.{slug(period)}", change, f"combined change, {period}", CHANGE)
    factors = later_changes(scope, combined, key="factor", label="benefit level factor")
    return BenefitLevels(given, combined, factors, {year: factors[str(year.year)] for year in years})


def _rows_by_period(table: DataTable, years: Sequence[date]) -> dict[str, DataRow]:
    """The rows from the first year of the experience on, with the projected one last."""
    found = table.keyed(lambda row: PROJECTED if slug(row.text("Period")) == "projected" else str(row.year("Period")))
    known = [int(period) for period in found if period != PROJECTED]
    periods = [*map(str, range(years[0].year, max([years[-1].year, *known]) + 1)), PROJECTED]
    if missing := [period for period in periods if period not in found]:
        raise table.error(f"expected a row for {', '.join(missing)}, even if its changes are 0%", code="missing-year")
    return {period: found[period] for period in periods}


def _headings_used(table: DataTable) -> list[str]:
    headings = [name for name in _HEADINGS if any(row.has(name) for row in table.rows)]
    schedule = {_FEES, _SHARE, _OTHER}
    if not headings or ({_FEES, _SHARE} & set(headings) and not schedule <= set(headings)):
        raise table.error(
            f"expected {_BENEFITS} or {_WAGES}, or all of {_FEES}, {_SHARE} and {_OTHER}", code="missing-column"
        )
    return headings


def _combined(changes: dict[str, Figure]) -> Figure:
    """One period's changes compounded, once the fee schedule's has been averaged with the other change."""
    if _FEES in changes:
        share = changes.pop(_SHARE)
        changes[_OTHER] = changes.pop(_FEES) * share + changes[_OTHER] * (1 - share)
    return reduce(mul, (1 + change for change in changes.values())) - 1


def benefit_table(levels: BenefitLevels) -> Table:
    """Each period's changes, their combination, and the factor to the projected level."""
    table = Columns(levels.combined, "Accident year")
    for name, changes in levels.given.items():
        table.add(name, name, changes)
    table.add("combined", "Combined change", levels.combined, formula=True)
    note = f"The product of 1 + {table.numbers['combined']} for every later row."
    table.add("factor", "Benefit level factor", levels.by_period, note=note)
    return table.table("Benefit levels")
