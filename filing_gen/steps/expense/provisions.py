"""Underwriting expense: fixed and variable provisions from several years of expenses.

    study = study_expenses(scope("expense"), filing.table("expenses"), average="volume")
    permissible = permissible_loss_ratio(scope("expense"), study.variable, profit.provision)
    tables = provision_tables(study)

`EXPENSES` describes the table. The profit provision is in `profit`.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from filing_gen.checks.results import warn_if_unusual
from filing_gen.figures import (
    COUNT,
    DOLLARS,
    PERCENT,
    WHOLE_PERCENT,
    CalculationError,
    Figure,
    Scope,
    average,
    equal,
    total,
)
from filing_gen.figures.names import in_sentence
from filing_gen.inputs import DataRow, DataTable, TableSpec, columns
from filing_gen.inputs.schema import TEXT, YEAR, optional
from filing_gen.inputs.tables.required import positive
from filing_gen.inputs.values import measures
from filing_gen.inputs.values.codes import name_ids

from ..rounding import MONEY
from ..settings import IN_SETTINGS

YearAverage = Literal["volume", "simple", "latest"]
EXPENSES = TableSpec(
    "expenses",
    "Underwriting expenses by category and calendar year, each with the premium that it is measured against",
    {
        "Category": TEXT,
        "Year": YEAR,
        "Expenses": columns.EXPENSE,
        "Premium": columns.VOLUME,
        "Fixed share": optional(columns.same_for(columns.SHARE, "Category")),
        "Exposure": optional(columns.VOLUME),
    },
    key=2,
    when="to calculate the expense provisions",
    yearly=True,
)
_CATEGORY_RATIO = measures.EXPENSE_RATIO.usually(0, 0.35)
_PERMISSIBLE = measures.Measure("share", "a permissible loss ratio", usual=(0.4, 1.05))


@dataclass(frozen=True)
class Category:
    """One kind of expense, by calendar year. Its `ratio` to premium is split into `fixed` and `variable`.

    Where fixed expense is measured `per_exposure`, it has no ratio.
    """

    expenses: Mapping[int, Figure]
    premium: Mapping[int, Figure]
    ratios: Mapping[int, Figure]
    ratio: Figure
    fixed_share: Figure
    fixed: Figure | None
    variable: Figure
    exposures: Mapping[int, Figure]
    per_exposure: Mapping[int, Figure]


@dataclass(frozen=True)
class ExpenseStudy:
    """The categories by name, and their totals. Fixed expense is either a ratio, or an amount for each year."""

    categories: Mapping[str, Category]
    average: YearAverage
    fixed: Figure | None
    variable: Figure
    per_exposure: Mapping[int, Figure]

    @property
    def years(self) -> list[int]:
        """Every year that some category has."""
        return sorted({year for category in self.categories.values() for year in category.ratios})

    @property
    def years_differ(self) -> bool:
        """Whether any category lacks one of them."""
        return any(list(category.ratios) != self.years for category in self.categories.values())


def study_expenses(scope: Scope, table: DataTable, *, average: YearAverage = "volume") -> ExpenseStudy:
    """The fixed and variable expense that a table of several years indicates.

    With an Exposure column, fixed expense is measured for each exposure and not as a ratio to premium.
    Ids are fixed, variable, per_exposure.<year>, and those below category.<name>.
    """
    grouped: dict[str, list[DataRow]] = {}
    keys = name_ids(row.code("Category") for row in table.rows)
    for row in table.rows:
        grouped.setdefault(keys[row.code("Category")], []).append(row)
    by_exposure = any(row.has("Exposure") for row in table.rows)
    years = sorted({row.year("Year") for row in table.rows})
    categories = {}
    for key, rows in grouped.items():
        name, by_year = rows[0].text("Category"), {row.year("Year"): row for row in rows}
        if len(by_year) < len(rows):
            raise table.error(f"expected only one row of {name} for each year", code="repeated-row")
        _warn_of_missing_years(scope, table, name, by_year, years)
        at = scope(f"category.{key}", in_sentence(name))
        categories[name] = _category(at, dict(sorted(by_year.items())), average, by_exposure=by_exposure)
    each = categories.values()
    fixed = [category.fixed for category in each if category.fixed]
    per_exposure = _per_exposure(scope, table, [category.per_exposure for category in each if category.per_exposure])
    return ExpenseStudy(
        categories=categories,
        average=average,
        fixed=scope.put("fixed_total", total(fixed), "fixed expense, all categories", PERCENT) if fixed else None,
        variable=scope.put("variable_total", total(c.variable for c in each), "variable, all categories", PERCENT),
        per_exposure=per_exposure,
    )


def _warn_of_missing_years(
    scope: Scope, table: DataTable, name: str, own: Collection[int], years: Sequence[int]
) -> None:
    """A category may start later than the others. One that skips a year, or stops early, may have lost a row."""
    if missing := [str(year) for year in years if year > min(own) and year not in own]:
        scope.warn(
            f"{table.file} has no row of {name} for {', '.join(missing)}, so it is measured over its other years.",
            code="missing-year",
            about=table.source,
            values=[name, missing],
        )


def _per_exposure(scope: Scope, table: DataTable, categories: Sequence[Mapping[int, Figure]]) -> dict[int, Figure]:
    """The total fixed expense per exposure, in each year that all the categories with a fixed share have."""
    if not categories:
        return {}
    if not (years := [year for year in categories[0] if all(year in each for each in categories)]):
        text = "expected a year that every category with a fixed share has, to measure fixed expense per exposure"
        raise table.error(text, code="missing-year")
    sums = {year: total(each[year] for each in categories) for year in years}
    return {y: scope.put(f"per_exposure.{y}", sums[y], f"fixed expense per exposure, {y}", MONEY) for y in years}


def average_ratio(
    amounts: Mapping[int, Figure], bases: Mapping[int, Figure], ratios: Mapping[int, Figure], how: YearAverage
) -> Figure:
    """The years' totals divided, the mean of their ratios, or the latest ratio. It is unnamed."""
    if how == "volume":
        return total(amounts.values()) / total(bases.values())
    return average(ratios.values()) if how == "simple" else ratios[max(ratios)]


def permissible_loss_ratio(scope: Scope, *provisions: Figure, key: str = "permissible") -> Figure:
    """What is left of a dollar of premium after the provisions. That nothing is left is refused."""
    left = scope.put(key, 1 - total(provisions), "permissible loss ratio", PERCENT)
    if left.value <= 0:
        raise CalculationError(
            f"the provisions for expense and profit, {' + '.join(map(str, provisions))}, leave no premium for losses.",
            code="no-premium-left",
            source=IN_SETTINGS,
        )
    return warn_if_unusual(scope, left, _PERMISSIBLE)


def _category(at: Scope, rows: Mapping[int, DataRow], how: YearAverage, *, by_exposure: bool) -> Category:
    expenses = {
        y: at.put(f"expenses.{y}", row.number("Expenses"), f"expenses, {y}", DOLLARS) for y, row in rows.items()
    }
    premium = {y: at.put(f"premium.{y}", positive(row, "Premium"), f"premium, {y}", DOLLARS) for y, row in rows.items()}
    ratios = {
        y: at.rounded(f"ratio.{y}", expenses[y] / premium[y], f"ratio to premium, {y}", PERCENT, kind="expense_ratios")
        for y in rows
    }
    ratio = at.rounded(
        "ratio", average_ratio(expenses, premium, ratios, how), "ratio to premium", PERCENT, kind="expense_ratios"
    )
    warn_if_unusual(at, ratio, _CATEGORY_RATIO)
    share = at.put("fixed_share", _fixed_share(list(rows.values())), "share that is fixed", WHOLE_PERCENT)
    exposures, per_exposure = {}, {}
    for y, row in rows.items() if by_exposure and share.value else ():
        exposures[y] = at.put(f"exposure.{y}", positive(row, "Exposure"), f"exposure, {y}", COUNT)
        amount = expenses[y] * share / exposures[y]
        per_exposure[y] = at.rounded(f"per_exposure.{y}", amount, f"fixed expense per exposure, {y}", MONEY)
    if by_exposure and not share.value:
        at.check("no share is fixed, since no exposures were read", equal(share, 0))
    return Category(
        expenses=expenses,
        premium=premium,
        ratios=ratios,
        ratio=ratio,
        fixed_share=share,
        fixed=None
        if by_exposure
        else at.rounded("fixed", ratio * share, "fixed expense ratio", PERCENT, kind="expense_ratios"),
        variable=at.rounded("variable", ratio * (1 - share), "variable expense ratio", PERCENT, kind="expense_ratios"),
        exposures=exposures,
        per_exposure=per_exposure,
    )


def _fixed_share(rows: list[DataRow]) -> Figure | int:
    given = [row for row in rows if row.has("Fixed share")]
    for row in given[1:]:
        if row.rate("Fixed share").value != given[0].rate("Fixed share").value:
            raise row.error(
                "Fixed share",
                f"expected {given[0].text('Fixed share')}, as in the category's other rows",
                code="rows-disagree",
            )
    return given[0].rate("Fixed share") if given else 0
