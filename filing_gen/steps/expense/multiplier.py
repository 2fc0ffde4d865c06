"""A loss cost multiplier: its provisions, and the formula that a company's filing and an adoption share."""

from dataclasses import replace
from typing import Annotated

from pydantic import Field

from filing_gen.figures import FACTOR, Figure, Scope
from filing_gen.inputs import Measured
from filing_gen.inputs.settings.inheritance import Inherited
from filing_gen.inputs.values import measures
from filing_gen.inputs.values.measures import Measure

from .profit import ProfitRate

MultiplierValue = Annotated[Figure, Measured(Measure("factor", "a loss cost multiplier", "1.400", (0.2, 20), (0.8, 3)))]
MODIFICATION = Measure("factor", "a modification", "0.950", (0.2, 5), (0.6, 1.6))
Modification = Annotated[Figure, Measured(MODIFICATION)]
Provision = Annotated[Figure, Measured(measures.EXPENSE_RATIO.usually(0, 0.3))]
_Overhead = Annotated[Figure, Measured(measures.EXPENSE_RATIO.usually(0, 0.2))]
_Taxes = Annotated[Figure, Measured(replace(measures.EXPENSE_RATIO, noun="a provision for taxes", usual=(0, 0.12)))]


class Expenses(Inherited):
    """Provisions, as ratios to premium."""

    commission: Provision | None = Field(None, description="Commission and brokerage")
    other_acquisition: _Overhead | None = Field(None, description="Other acquisition expense")
    general: _Overhead | None = Field(None, description="General expense")
    taxes: _Taxes | None = Field(None, description="Taxes, licenses and fees")
    other: _Overhead | None = Field(None, description="Other expense")
    profit: ProfitRate | None = Field(None, description="Underwriting profit and contingencies")

    @property
    def given(self) -> dict[str, Figure]:
        """The provisions that are given, by key, with profit last."""
        return {key: getattr(self, key) for key in type(self).model_fields if getattr(self, key)}


def provision_name(key: str) -> str:
    """What an exhibit calls one of the `Expenses`."""
    return str(Expenses.model_fields[key].description)


def formula_multiplier(
    scope: Scope, modification: Figure, loss_ratio: Figure, *, rounds_first: bool
) -> tuple[Figure | None, Figure]:
    """Any expense multiplier that is rounded first, and the modification over the expected loss ratio."""
    expense = (
        scope.rounded("expense_multiplier", 1 / loss_ratio, "expense multiplier", FACTOR) if rounds_first else None
    )
    formula = modification * expense if expense else modification / loss_ratio
    return expense, scope.rounded("formula", formula, "formula loss cost multiplier", FACTOR)
