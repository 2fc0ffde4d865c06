"""An insurer's provisions for adjustment expense, underwriting expense and profit: given, or from their history."""

from dataclasses import dataclass
from datetime import date
from typing import Annotated, ClassVar

from pydantic import Field

from filing_gen.document import Table
from filing_gen.document.worksheet import Worksheet
from filing_gen.figures import ANNUAL_TREND, FACTOR, PERCENT, Figure, Scope, total, years_between
from filing_gen.inputs import (
    AnyState,
    Count,
    DataTable,
    Measured,
    Settings,
    Share,
    TrendRate,
    Yearly,
)
from filing_gen.inputs.settings.common import GrowthRate
from filing_gen.inputs.settings.explanations import Explains
from filing_gen.inputs.settings.inheritance import Inherited
from filing_gen.inputs.values import measures
from filing_gen.methods.trend import average_accident_date, trend_factor

from ..rounding import MONEY
from ..settings import missing_setting
from .investment import Investment
from .profit import Profit, ProfitRate, TargetReturn, profit_provision
from .profit_exhibits import profit_tables
from .provision_exhibits import provision_tables
from .provisions import ExpenseStudy, YearAverage, permissible_loss_ratio, study_expenses
from .unallocated import LOAD, LOSSES, PREMIUM, Unallocated, unallocated_history, unallocated_table

_Load = Yearly[Annotated[Figure, Measured(LOAD)] | None]
_Provision = Yearly[Annotated[Figure, Measured(measures.EXPENSE_RATIO.usually(0, 0.45))] | None]
_EXPLAINED = Explains(
    always=("average", "unallocated_average"),
    if_given=(
        "unallocated",
        "allocated",
        "unallocated_to_premium",
        "allocated_to_premium",
        "fixed",
        "fixed_per_exposure",
        "variable",
        "profit",
        "target_return",
        "trend",
        "indices",
    ),
)


class ExpenseIndices(Settings):
    """What a trend in fixed expense is weighted from."""

    wages: GrowthRate = Field(description="Annual change in an index of employment cost")
    prices: GrowthRate = Field(description="Annual change in an index of prices")
    salary_share: Share = Field(description="Share of fixed expense that is salaries")


class ExpenseSettings(Inherited):
    """The provisions for expense and profit. One that is given is used in place of what a table indicates."""

    alternatives: ClassVar = (
        (("unallocated",), ("unallocated_to_premium",)),
        (("allocated",), ("allocated_to_premium",)),
        (("fixed",), ("fixed_per_exposure",)),
        (("profit", "investment"), ("target_return",)),
        (("trend",), ("indices",)),
    )

    unallocated: _Load = Field(None, description="Unallocated adjustment expense, as a ratio to losses")
    allocated: _Load = Field(None, description="Allocated expense as a ratio to losses, if they do not include it")
    unallocated_to_premium: _Load = Field(None, description="Unallocated adjustment expense, as a ratio to premium")
    allocated_to_premium: _Load = Field(None, description="Allocated adjustment expense, as a ratio to premium")
    fixed: _Provision = Field(None, description="Fixed expense, as a ratio to premium")
    fixed_per_exposure: Yearly[Count | None] = Field(None, description="Fixed expense for each exposure, as projected")
    variable: _Provision = Field(None, description="Variable expense, as a ratio to premium")
    profit: ProfitRate | None = Field(None, description="Provision for underwriting profit and contingencies")
    investment: Investment | None = Field(None, description="What shows the return on surplus that this profit gives")
    target_return: TargetReturn | None = Field(None, description="What the profit provision is derived from instead")
    average: AnyState[YearAverage] = Field(
        "volume", title="Average of the expense ratios", description="How the years' expense ratios are averaged"
    )
    unallocated_average: AnyState[YearAverage] = Field(
        "volume", title="Average of the unallocated expense ratios", description="The same, for unallocated expense"
    )
    trend: Yearly[TrendRate | None] = Field(
        None,
        title="Annual trend in fixed expense",
        description="Annual trend in the table's fixed expense per exposure",
    )
    indices: Yearly[ExpenseIndices | None] = Field(None, description="What that trend is weighted from instead")
    reason: Annotated[str, _EXPLAINED] = Field(
        "", title="Reason for the expense provisions", description="Why the provisions are selected so"
    )


@dataclass(frozen=True)
class OnPremium:
    """Adjustment expense that is a share of premium, and so joins the variable `underwriting` expense."""

    underwriting: Figure
    allocated: Figure | None
    unallocated: Figure | None


@dataclass(frozen=True)
class FixedTrend:
    """The trend of the `latest` year's fixed expense per exposure, at an annual `rate` for so many `years`."""

    latest: Figure
    rate: Figure
    years: Figure
    factor: Figure


@dataclass(frozen=True)
class Provisions:
    """The provisions that are used. Fixed expense is a ratio, `fixed`, or an amount, `per_exposure`, or neither.

    `unallocated` is a load on losses. `variable` includes any adjustment expense that is `on_premium`.
    """

    settings: ExpenseSettings
    history: Unallocated | None
    unallocated: Figure | None
    study: ExpenseStudy | None
    fixed: Figure | None
    per_exposure: Figure | None
    trend: FixedTrend | None
    variable: Figure
    on_premium: OnPremium | None
    profit: Profit
    permissible: Figure

    @property
    def underwriting(self) -> Figure:
        """Variable expense, without any adjustment expense that is counted in it."""
        return self.on_premium.underwriting if self.on_premium else self.variable


def select_provisions(
    scope: Scope,
    settings: ExpenseSettings,
    *,
    expenses: DataTable | None,
    unallocated: DataTable | None,
    writing_date: Figure,
) -> Provisions:
    """The provisions, from the settings and the tables. Fixed expense per exposure is trended to `writing_date`.

    Ids are unallocated, fixed or fixed_per_exposure, variable, profit and permissible.
    """
    history = _history(scope, settings, unallocated)
    load = settings.unallocated or (history.average if history and history.losses else None)
    study = study_expenses(scope, expenses, average=settings.average) if expenses else None
    variable = settings.variable or (study.variable if study else None)
    if variable is None:
        raise missing_setting("expense.variable is missing: give it, even if 0%, or the table expenses")
    fixed, amount, trend = settings.fixed, settings.fixed_per_exposure, None
    if study and not (fixed or amount):
        fixed = study.fixed
        if study.per_exposure:
            trend = _fixed_trend(scope, settings, study, writing_date)
            amount = trend.latest * trend.factor
    if on_premium := _on_premium(scope, settings, history, variable):
        variable = total(filter(None, [on_premium.underwriting, on_premium.allocated, on_premium.unallocated]))
    variable = scope.put("variable", variable, "variable expense provision", PERCENT)
    fixed = fixed and scope.put("fixed", fixed, "fixed expense provision", PERCENT)
    as_ratio = _underwriting_ratio(variable, on_premium, fixed, per_exposure=amount)
    profit = profit_provision(scope, settings.profit, settings.target_return or settings.investment, expenses=as_ratio)
    return Provisions(
        settings=settings,
        history=history,
        unallocated=load and scope.put("unallocated", load, "unallocated expense, as a ratio to losses", PERCENT),
        study=study,
        fixed=fixed,
        per_exposure=amount and scope.rounded("fixed_per_exposure", amount, "fixed expense per exposure", MONEY),
        trend=trend,
        variable=variable,
        on_premium=on_premium,
        profit=profit,
        permissible=permissible_loss_ratio(scope, variable, profit.provision),
    )


def _underwriting_ratio(
    variable: Figure, on_premium: OnPremium | None, fixed: Figure | None, *, per_exposure: Figure | None
) -> Figure | None:
    """All underwriting expense, if it is one ratio to premium. Adjustment expense is reserved with the losses."""
    underwriting = on_premium.underwriting if on_premium else variable
    if fixed:
        return underwriting + fixed
    return None if per_exposure else underwriting


def _on_premium(
    scope: Scope, settings: ExpenseSettings, history: Unallocated | None, variable: Figure
) -> OnPremium | None:
    allocated = settings.allocated_to_premium
    unallocated = settings.unallocated_to_premium or (history.average if history and history.premium else None)
    if not (allocated or unallocated):
        return None
    label = "expense, as a ratio to premium"
    return OnPremium(
        scope.put("underwriting", variable, "variable underwriting expense", PERCENT),
        allocated and scope.put("allocated_to_premium", allocated, f"allocated {label}", PERCENT),
        unallocated and scope.put("unallocated_to_premium", unallocated, f"unallocated {label}", PERCENT),
    )


def _history(scope: Scope, settings: ExpenseSettings, table: DataTable | None) -> Unallocated | None:
    if table is None:
        return None
    on = LOSSES if settings.unallocated else PREMIUM if settings.unallocated_to_premium else ""
    at = scope("history", "unallocated expense")
    return unallocated_history(at, table, settings.unallocated_average, selected_on=on)


def _fixed_trend(scope: Scope, settings: ExpenseSettings, study: ExpenseStudy, end: Figure) -> FixedTrend:
    rate = settings.trend
    if mix := settings.indices:
        rate = mix.wages * mix.salary_share + mix.prices * (1 - mix.salary_share)
    if rate is None:
        raise missing_setting("expense.trend is missing: fixed expense per exposure needs it, even if 0%")
    rate, year = (
        scope.rounded("trend_rate", rate, "annual trend in fixed expense", ANNUAL_TREND),
        max(study.per_exposure),
    )
    span = years_between(average_accident_date(date(year, 12, 31)), end)
    span = scope.rounded("trend_years", span, "years of trend in fixed expense", FACTOR)
    factor = scope.rounded("trend_factor", trend_factor(rate, span), "trend factor of fixed expense", FACTOR)
    return FixedTrend(study.per_exposure[year], rate, span, factor)


def provisions_tables(found: Provisions) -> list[Table]:
    """The support for each provision that has any, then the provisions."""
    tables = provision_tables(found.study) if found.study else []
    if found.history:
        tables.append(unallocated_table(found.history, found.settings.unallocated_average))
    sheet, trend, mix = Worksheet(), found.trend, found.settings.indices
    sheet.add("allocated", "Allocated adjustment expense, as a ratio to losses", [found.settings.allocated])
    sheet.add("unallocated", "Unallocated adjustment expense, as a ratio to losses", [found.unallocated])
    if trend:
        sheet.add("latest", "Fixed expense per exposure, latest year", [trend.latest])
        if mix:
            sheet.add("wages", "Annual change in employment cost", [mix.wages])
            sheet.add("prices", "Annual change in prices", [mix.prices])
            sheet.add("share", "Share of expense that is salaries", [mix.salary_share])
        sheet.add("rate", "Annual trend", [trend.rate], formula=True)
        sheet.add("years", "Years to the average date of writing", [trend.years])
        sheet.add("factor", "Trend factor", [trend.factor], formula=True)
    sheet.add("amount", "Fixed expense per exposure", [found.per_exposure], formula=True)
    sheet.add("fixed", "Fixed expense, as a ratio to premium", [found.fixed])
    if shares := found.on_premium:
        sheet.add("underwriting", "Variable underwriting expense", [shares.underwriting])
        sheet.add("allocated_share", "Allocated adjustment expense, as a ratio to premium", [shares.allocated])
        sheet.add("unallocated_share", "Unallocated adjustment expense, as a ratio to premium", [shares.unallocated])
    sheet.add("variable", "Variable expense", [found.variable], formula=bool(shares))
    sheet.add("profit", "Profit and contingencies", [found.profit.provision])
    sheet.add("left", "Variable permissible loss ratio", [found.permissible], formula=True, total=True)
    return [*tables, *profit_tables(found.profit), sheet.table("Provisions")]
