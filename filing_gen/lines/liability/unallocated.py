"""Unallocated loss adjustment expense (ULAE), as a load on losses and allocated expense."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import DOLLARS, FACTOR, PERCENT, Figure, Scope, average

from .tables import LiabilityFiling


@dataclass(frozen=True)
class ExpenseYear:
    losses: Figure
    allocated: Figure
    unallocated: Figure
    base: Figure
    ratio: Figure


@dataclass(frozen=True)
class Unallocated:
    years: Mapping[str, ExpenseYear]
    mean: Figure
    selected: Figure
    factor: Figure


def unallocated_expense(filing: LiabilityFiling, scope: Scope) -> Unallocated:
    scope = scope("ulae", "Unallocated expense")
    years = {}
    for year, row in sorted(filing.table("adjustment_expense").by_code("Year").items()):
        at = scope(year, year)
        losses = at.put("losses", row.number("Losses"), "losses", DOLLARS)
        allocated = at.put("allocated", row.number("Allocated expense"), "allocated expense", DOLLARS)
        unallocated = at.put("unallocated", row.number("Unallocated expense"), "amount", DOLLARS)
        base = at.put("base", losses + allocated, "losses and allocated expense", DOLLARS)
        ratio = at.rounded("ratio", unallocated / base, "ratio", PERCENT)
        years[year] = ExpenseYear(losses, allocated, unallocated, base, ratio)
    mean = scope.rounded("mean", average(year.ratio for year in years.values()), "mean ratio", PERCENT)
    selected = scope.put("selected", filing.settings.unallocated_ratio, "selected ratio", PERCENT)
    return Unallocated(years, mean, selected, scope.put("factor", 1 + selected, "factor", FACTOR))
