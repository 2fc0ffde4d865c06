"""The loss cost multiplier that a company's indication supports.

An indication of rates gives the multiplier that brings about its change, on top of the bureau's change in loss costs.
An indication of loss costs gives that change itself, and the multiplier then comes from its provisions.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from filing_gen.amendment.limits import held
from filing_gen.checks.results import warn_if_unusual
from filing_gen.figures import CHANGE, FACTOR, PERCENT, Figure, Scope, choose, equal, total
from filing_gen.figures.names import in_sentence
from filing_gen.inputs import AnyState, InputError, Limit, Measured, Yearly, setting
from filing_gen.inputs.settings.explanations import Explains
from filing_gen.inputs.settings.inheritance import Inherited
from filing_gen.inputs.values import measures
from filing_gen.steps.expense.multiplier import (
    MODIFICATION,
    Expenses,
    Modification,
    MultiplierValue,
    formula_multiplier,
    provision_name,
)
from filing_gen.steps.expense.provisions import permissible_loss_ratio
from filing_gen.steps.expense.selected import Provisions
from filing_gen.steps.settings import IN_SETTINGS, missing_setting

_Change = Annotated[Figure, Measured(measures.CHANGE)]


class MultiplierSettings(Inherited):
    """The multiplier of a company whose rates are a bureau's loss costs times one."""

    current: MultiplierValue | None = Field(None, description="Current loss cost multiplier")
    indication_of: AnyState[Literal["rates", "loss-costs"]] = Field(
        "rates", title="What the indication measures", description="Whether the indication is of rates or of loss costs"
    )
    loss_cost_change: Yearly[_Change | None] = Field(
        None, description="Change in the loss costs that are adopted, on the company's business"
    )
    modification: Modification | None = Field(
        None, description="Loss cost modification, with an indication of loss costs; 1.000 unless set"
    )
    support: Annotated[str, Explains(if_given=("modification",))] = Field(
        "", title="Support for the loss cost modification", description="Why the loss costs are modified"
    )
    expenses: Expenses = setting({}, "Provisions for expense and profit, with an indication of loss costs")
    round_expense_multiplier: AnyState[bool] = Field(
        False,
        title="Expense multiplier rounded before the modification",
        description="Whether 1 ÷ expected loss ratio is rounded to three places before the modification",
    )

    @property
    def is_of_loss_costs(self) -> bool:
        return self.indication_of == "loss-costs"


@dataclass(frozen=True)
class IndicatedMultiplier:
    """The `indicated` multiplier, and the `rate_change` that it makes with the change in loss costs.

    The `provisions`, by name, leave the expected `loss_ratio`. Only an indication of loss costs has a `modification`.
    """

    settings: MultiplierSettings
    current: Figure
    loss_cost_change: Figure
    provisions: Mapping[str, Figure]
    loss_ratio: Figure
    modification: Figure | None
    expense_multiplier: Figure | None
    indicated: Figure
    rate_change: Figure


@dataclass(frozen=True)
class ProposedMultiplier:
    """The multiplier that is `selected`, the rate change `achieved` by it, and the `modification` that it implies."""

    selected: Figure
    change: Figure
    achieved: Figure
    modification: Figure


def indicate_multiplier(
    scope: Scope, settings: MultiplierSettings, change: Figure, provisions: Provisions, fixed: Figure | None
) -> IndicatedMultiplier | None:
    """The multiplier that the indicated `change` supports, if the filing has one. `fixed` is that expense's ratio."""
    if settings.current is None:
        if settings.model_fields_set:
            raise missing_setting("multiplier.current is missing: give the multiplier now in force")
        return None
    current = scope.put("current", settings.current, "current multiplier", FACTOR)
    if settings.is_of_loss_costs:
        return _from_provisions(scope, settings, current, change, provisions)
    _refuse_idle(
        settings, ("modification", "expenses", "round_expense_multiplier"), "the indication gives the multiplier"
    )
    if settings.loss_cost_change is None:
        raise missing_setting("multiplier.loss_cost_change is missing: give it, even if 0%")
    moved = scope.put("loss_cost_change", settings.loss_cost_change, "change in loss costs", CHANGE)
    named = {"Fixed expense": fixed, "Variable underwriting expense": provisions.underwriting}
    named["Profit"] = provisions.profit.provision
    provided = {name: figure for name, figure in named.items() if figure}
    loss_ratio = permissible_loss_ratio(scope, *provided.values(), key="expected_loss_ratio")
    indicated = scope.rounded("indicated", current * (1 + change) / (1 + moved), "indicated multiplier", FACTOR)
    return IndicatedMultiplier(settings, current, moved, provided, loss_ratio, None, None, indicated, change)


def _from_provisions(
    scope: Scope, settings: MultiplierSettings, current: Figure, change: Figure, provisions: Provisions
) -> IndicatedMultiplier:
    _refuse_idle(settings, ("loss_cost_change",), "the indication gives the change in loss costs")
    loaded = (provisions.underwriting, provisions.profit.provision, provisions.fixed, provisions.per_exposure)
    if any(provision and provision.value for provision in loaded):
        raise InputError(
            "an indication of loss costs provides for no underwriting expense or profit: give 0% for those under "
            "expense, and the multiplier's under multiplier.expenses",
            code="conflicting-settings",
            source=IN_SETTINGS,
        )
    if settings.expenses.profit is None:
        raise missing_setting("multiplier.expenses.profit is missing: give it, even if 0%, with the expenses")
    provided = {
        provision_name(key): scope.put(f"expense.{key}", figure, in_sentence(provision_name(key)), PERCENT)
        for key, figure in settings.expenses.given.items()
    }
    loss_ratio = permissible_loss_ratio(scope, total(provided.values()), key="expected_loss_ratio")
    modification = scope.put("modification", settings.modification or 1, "loss cost modification", FACTOR)
    expense, formula = formula_multiplier(
        scope, modification, loss_ratio, rounds_first=settings.round_expense_multiplier
    )
    rate_change = scope.rounded("rate_change", (1 + change) * formula / current - 1, "indicated rate change", CHANGE)
    return IndicatedMultiplier(
        settings, current, change, provided, loss_ratio, modification, expense, formula, rate_change
    )


def _refuse_idle(settings: MultiplierSettings, names: tuple[str, ...], why: str) -> None:
    if idle := [name for name in names if settings.gives(name)]:
        text = f"multiplier.{idle[0]} has no effect with indication_of: {settings.indication_of}, since {why}"
        raise InputError(text, code="conflicting-settings", source=IN_SETTINGS)


def propose_multiplier(
    scope: Scope, found: IndicatedMultiplier, change: Figure, limit: Limit | None
) -> ProposedMultiplier:
    """The multiplier that comes nearest to a change in rates, within any limit on that. Its id is selected."""
    level = found.current / (1 + found.loss_cost_change)
    # A change that is carried as printed would not give the indicated multiplier back exactly.
    its_change = (found.modification and found.rate_change.calculated) or found.rate_change
    wanted = choose(equal(change, its_change), found.indicated, level * (1 + change))
    selected = held(wanted.round(FACTOR.places), level, limit, FACTOR.places)
    selected = scope.put("selected", selected, "proposed multiplier", FACTOR)
    implied = scope.rounded("implied_modification", selected * found.loss_ratio, "implied modification", FACTOR)
    return ProposedMultiplier(
        selected,
        scope.rounded("change", selected / found.current - 1, "change in the multiplier", CHANGE),
        (1 + found.loss_cost_change) * selected / found.current - 1,
        warn_if_unusual(scope, implied, MODIFICATION),
    )
