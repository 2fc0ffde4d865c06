"""The underwriting profit provision: given, or derived from a target return on equity and investment income."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from filing_gen.checks.results import warn_if_unusual
from filing_gen.figures import PERCENT, Figure, Scope
from filing_gen.inputs import Measured, Settings, Share, setting
from filing_gen.inputs.values.measures import Measure

from ..settings import missing_setting

_PROFIT = Measure("rate", "a profit provision", "5%", (-0.5, 0.6), (-0.1, 0.25))
ProfitRate = Annotated[Figure, Measured(_PROFIT)]
"""A provision for profit, which may be below zero where investment income is high."""
_Return = Annotated[Figure, Measured(Measure("rate", "a yearly return", "4%", (0, 0.6), (0, 0.25)))]
_Leverage = Annotated[Figure, Measured(Measure("number", "a ratio", "1.50", (0, 20), (0.3, 4), above_zero=True))]
_Funds = Annotated[Figure, Measured(Measure("number", "a ratio", "0.90", (0, 20), (0, 5)))]


class TargetReturn(Settings):
    """What a profit provision is derived from."""

    on_equity: _Return = Field(description="Target return on equity, after tax")
    premium_to_surplus: _Leverage = Field(description="Ratio of premium to surplus")
    investment_yield: _Return = Field(description="Yield on invested assets, before tax")
    reserves_to_premium: _Funds = Field(description="Invested loss and premium reserves, for each dollar of premium")
    tax_rate: Share = setting("21%", "Tax rate on underwriting profit")
    investment_tax_rate: Share | None = Field(None, description="Tax rate on investment income, if it is another")


@dataclass(frozen=True)
class Profit:
    """The `provision` for profit, as a ratio to premium.

    A derived one has a `target`, and the return `needed` and the `investment` income, both after tax and to premium.
    """

    provision: Figure
    target: TargetReturn | None = None
    needed: Figure | None = None
    investment: Figure | None = None


def profit_provision(scope: Scope, given: Figure | None, target: TargetReturn | None = None) -> Profit:
    """The provision, as given or derived. Ids are profit and, if derived, needed_return and investment_income."""
    if target is None:
        if given is None:
            raise missing_setting("expense.profit is missing: give it, even if 0%, or expense.target_return")
        return Profit(scope.put("profit", given, "profit provision", PERCENT))
    label = "return needed after tax, as a ratio to premium"
    needed = scope.rounded("needed_return", target.on_equity / target.premium_to_surplus, label, PERCENT)
    invested = target.reserves_to_premium + 1 / target.premium_to_surplus
    income = invested * target.investment_yield * (1 - (target.investment_tax_rate or target.tax_rate))
    income = scope.rounded("investment_income", income, "investment income after tax, as a ratio to premium", PERCENT)
    provision = scope.rounded("profit", (needed - income) / (1 - target.tax_rate), "profit provision", PERCENT)
    return Profit(warn_if_unusual(scope, provision, _PROFIT), target, needed, income)
