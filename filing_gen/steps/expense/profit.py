"""The underwriting profit provision: given, or derived from a target return on equity and investment income."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from filing_gen.checks.results import warn_if_unusual
from filing_gen.figures import PERCENT, Figure, Scope
from filing_gen.inputs import Measured
from filing_gen.inputs.values.measures import Measure

from ..settings import missing_setting
from .investment import Investment, Reserves, YearlyReturn, measure_reserves

_PROFIT = Measure("rate", "a profit provision", "5%", (-0.5, 0.6), (-0.1, 0.25))
ProfitRate = Annotated[Figure, Measured(_PROFIT)]
"""A provision for profit, which may be below zero where investment income is high."""
_RiskLoad = Annotated[Figure, Measured(Measure("share", "a risk load", "2%", (0, 0.6), (0, 0.25)))]


class TargetReturn(Investment):
    """What a profit provision is derived from."""

    on_equity: YearlyReturn = Field(description="Target return on equity, after tax")
    risk_load: _RiskLoad | None = Field(None, description="Load for risk and contingencies, as a ratio to premium")


@dataclass(frozen=True)
class Income:
    """Investment income after tax, and the `reserves` that earn it beside surplus, both as ratios to premium.

    Reserves that are measured in `parts` have `loss_reserves`, at an expected `loss_ratio`.
    """

    earned: Figure
    reserves: Figure
    parts: Reserves | None = None
    loss_ratio: Figure | None = None
    loss_reserves: Figure | None = None


@dataclass(frozen=True)
class Profit:
    """The `provision` for profit, as a ratio to premium.

    One that has `support` has the `income` that follows, and the return `on_surplus` that the two give. A derived one
    has a `target`, the return `needed` as a ratio to premium, and with a risk load the provision `before_risk`.
    If another is selected in its place, the return rests on the income `at_selected`.
    """

    provision: Figure
    support: Investment | None = None
    income: Income | None = None
    on_surplus: Figure | None = None
    target: TargetReturn | None = None
    needed: Figure | None = None
    before_risk: Figure | None = None
    at_selected: Income | None = None

    @property
    def investment(self) -> Figure | None:
        """Investment income after tax, as a ratio to premium."""
        income = self.at_selected or self.income
        return income.earned if income else None


def profit_provision(
    scope: Scope, given: Figure | None, support: Investment | None = None, *, expenses: Figure | None = None
) -> Profit:
    """The provision, as given or derived from a target. `expenses` are all the others, as a ratio to premium.

    Ids are profit and, with support, investment_income and return_on_surplus.
    """
    if isinstance(support, TargetReturn):
        return _derive(scope, support, expenses)
    if given is None:
        raise missing_setting("expense.profit is missing: give it, even if 0%, or expense.target_return")
    provision = scope.put("profit", given, "profit provision", PERCENT)
    if support is None:
        return Profit(provision)
    income = _income(scope, support, measure_reserves(scope, support), expenses and 1 - expenses - provision)
    return Profit(provision, support, income, _on_surplus(scope, support, provision, income))


def _derive(scope: Scope, target: TargetReturn, expenses: Figure | None) -> Profit:
    label = "return needed after tax, as a ratio to premium"
    needed = scope.rounded("needed_return", target.on_equity / target.premium_to_surplus, label, PERCENT)
    parts, left = measure_reserves(scope, target), None
    if parts and expenses:
        left = _loss_ratio_at_target(target, parts, needed, expenses)
    income = _income(scope, target, parts, left)
    provision, before_risk = (needed - income.earned) / (1 - target.tax_rate), None
    if target.risk_load:
        before_risk = scope.rounded("profit_before_risk", provision, "profit provision before the risk load", PERCENT)
        provision = before_risk + target.risk_load
    provision = warn_if_unusual(scope, scope.rounded("profit", provision, "profit provision", PERCENT), _PROFIT)
    at_selected = None
    is_selected = provision.calculated or (before_risk and before_risk.calculated)
    if is_selected and parts and expenses and not target.loss_ratio:
        # Another provision leaves another loss ratio, and so other reserves.
        at = scope("at_selected", "at the selected profit")
        at_selected = _income(at, target, parts, 1 - expenses - provision)
    on_surplus = _on_surplus(scope, target, provision, at_selected or income)
    return Profit(provision, target, income, on_surplus, target, needed, before_risk, at_selected)


def _loss_ratio_at_target(target: TargetReturn, parts: Reserves, needed: Figure, expenses: Figure) -> Figure:
    """What expense and profit leave. The profit depends on what loss reserves earn, so the two are solved as one."""
    kept = 1 - target.tax_rate
    other_income = (parts.unearned + 1 / target.premium_to_surplus) * target.net_yield
    left = 1 - expenses - (needed - other_income) / kept
    if target.risk_load:
        left -= target.risk_load
    return left / (1 - parts.to_losses * target.net_yield / kept)


def _income(scope: Scope, support: Investment, parts: Reserves | None, left: Figure | None) -> Income:
    """`left` is what expense and profit leave of the premium, if that is known."""
    reserves, loss_ratio, loss_reserves = support.reserves_to_premium, None, None
    if parts:
        if (loss_ratio := support.loss_ratio or left) is None:
            raise missing_setting(
                "the loss_ratio for investment income is missing: expense is not one ratio to premium here"
            )
        loss_ratio = scope.rounded("funds_loss_ratio", loss_ratio, "expected loss ratio", PERCENT)
        label = "loss reserves, as a ratio to premium"
        loss_reserves = scope.rounded("loss_funds", parts.to_losses * loss_ratio, label, PERCENT)
        reserves = scope.put(
            "funds", parts.unearned + loss_reserves, "invested reserves, as a ratio to premium", PERCENT
        )
    assert reserves
    invested = reserves + 1 / support.premium_to_surplus
    earned = invested * support.investment_yield * (1 - (support.investment_tax_rate or support.tax_rate))
    earned = scope.rounded("investment_income", earned, "investment income after tax, as a ratio to premium", PERCENT)
    return Income(earned, reserves, parts, loss_ratio, loss_reserves)


def _on_surplus(scope: Scope, support: Investment, provision: Figure, income: Income) -> Figure:
    earned = (provision * (1 - support.tax_rate) + income.earned) * support.premium_to_surplus
    return scope.rounded("return_on_surplus", earned, "expected return on surplus, after tax", PERCENT)
