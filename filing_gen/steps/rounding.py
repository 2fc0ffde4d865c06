"""Rounding as a setting: whether figures are carried as they are printed, and to how many places."""

import re
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Literal

from pydantic import Field

from filing_gen.figures import CHANGE, FACTOR, PERCENT, Figure, Format, Scope, Source
from filing_gen.inputs import Settings

MONEY = Format(2, currency=True)
"""An amount for one exposure or one claim."""
_IDS = {
    "link_ratios": r"development\.ratio\.",
    "link_averages": r"development\.average\.",
    "link_products": r"development\.to_ultimate\.",
    "rate_levels": r"\.level\.",
    "trend_rates": r"trend\.(projected_)?rate$",
    "trend_years": r"trend\.\w*years",
    "loss_ratios": r"(indication|losses)\.(ratio\.|average$)",
}
Unrounded = Literal[
    "link_ratios", "link_averages", "link_products", "rate_levels", "trend_rates", "trend_years", "loss_ratios"
]


class Rounding(Settings):
    """How figures are carried from step to step."""

    carry: Literal["full", "printed"] = Field("full", description="Whether each step's result is carried as printed")
    factor_places: int = Field(3, ge=2, le=6, description="Decimal places of factors")
    percent_places: int = Field(1, ge=1, le=4, description="Decimal places of percentages")
    unrounded: list[Unrounded] = Field([], description="What is carried in full although the rest is as printed")


@dataclass(frozen=True)
class _Carried(Scope):
    rounding: Rounding = field(default_factory=Rounding.model_construct)
    cells: dict[tuple[Source, Decimal], Figure] = field(default_factory=dict)

    def __call__(self, key: object, label: str = "") -> Scope:
        return replace(self, prefix=f"{self.prefix}{key}.", title=self._label(label))

    def scratch(self) -> Scope:
        return carried(super().scratch(), self.rounding)

    def put(self, key: str, figure: Figure | int, label: str, format: Format) -> Figure:
        if isinstance(figure, int) or figure.id or not figure.source:
            return super().put(key, figure, label, self._own(format))
        # Coverages may share a table. Its cell is then one input, so that an edit in the workbook reaches them all.
        cell = figure.source, figure.value
        named = super().put(key, self.cells.get(cell, figure), label, self._own(format))
        self.cells.setdefault(cell, named)
        return named

    def rounded(self, key: str, figure: Figure, label: str, format: Format, *, kind: str = "") -> Figure:
        is_spared = any(re.search(_IDS[kind], self.prefix + key) for kind in self.rounding.unrounded)
        if self.rounding.carry == "printed" and not is_spared and (not figure.id or figure.operation):
            figure = figure.round(self._own(format).decimals)
        return self.put(key, figure, label, format)

    def _own(self, format: Format) -> Format:
        if format is FACTOR:
            return replace(format, places=self.rounding.factor_places)
        return replace(format, places=self.rounding.percent_places) if format in (PERCENT, CHANGE) else format


def carried(scope: Scope, rounding: Rounding) -> Scope:
    """A scope in which, and below which, `rounded` rounds only as the settings say."""
    return _Carried(scope.ledger, scope.selections, scope.prefix, scope.title, rounding)
