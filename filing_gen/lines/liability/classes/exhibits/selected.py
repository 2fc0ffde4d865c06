"""What the exhibits are made from, with each selected change spread over class groups and territories."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import CHANGE, Figure, Scope

from ..analysis import Analysis, Pricing
from ..catalog import Catalog
from ..cells import GROUP, TERRITORY, Variable
from ..data import subline_scope
from ..reading import PREMISES

# Changes before capping, by subline and variable.
Spread = Mapping[tuple[str, Variable], Mapping[str, Figure]]


@dataclass(frozen=True)
class Results:
    analysis: Analysis
    final: Pricing
    filed: Pricing | None
    selected: Spread

    @property
    def catalog(self) -> Catalog:
        return self.analysis.data.catalog

    @property
    def outcomes(self) -> dict[str, Pricing]:
        """By the heading of the column that shows each one's changes after capping."""
        return {"": self.final} if self.filed is None else {"As filed": self.filed, "Amended": self.final}

    def group_name(self, subline: str, group: str) -> str:
        return f"{group} {self.catalog.groups[subline][group]}"


def spread_selections(scope: Scope, analysis: Analysis, pricing: Pricing) -> Spread:
    """A selected change moves every class group and territory in proportion."""
    spread = {}
    for key in PREMISES:
        subline, at = analysis[key], subline_scope(scope, key)("monoline")
        ratio = (1 + pricing[key].selected) / (1 + subline.indicated)
        for variable, changes in ((GROUP, subline.changes.groups), (TERRITORY, subline.territory_changes)):
            spread[key, variable] = {
                level: variable.scope(at, level).rounded(
                    "selected", (1 + change) * ratio - 1, "selected change before capping", CHANGE
                )
                for level, change in changes.items()
            }
    return spread
