"""What the exhibits are made from, with each selected change spread over class groups and territories."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.amendment.limits import limits_by_level
from filing_gen.figures import CHANGE, Figure, Scope
from filing_gen.steps.figure_sets import Each
from filing_gen.steps.rating_variables import RatingVariable

from ..analysis import Analysis, Pricing
from ..catalog import Catalog
from ..cells import GROUP, TERRITORY
from ..data import subline_scope
from ..pricing import PricedClass
from ..reading import PREMISES

# Changes before capping, by subline and variable.
Spread = Mapping[tuple[str, RatingVariable], Mapping[str, Figure]]


@dataclass(frozen=True)
class ClassResults:
    """The analysis with its loss costs: `final` is what takes effect, and `filed` is given only for an amendment."""

    analysis: Analysis
    final: Pricing
    filed: Pricing | None
    selected: Spread

    @property
    def catalog(self) -> Catalog:
        return self.analysis.data.catalog

    @property
    def outcomes(self) -> dict[str, Pricing]:
        """The outcomes, by the heading of the column that shows each one's changes after capping."""
        return {"": self.final} if self.filed is None else {"Selected": self.filed, "Amended": self.final}

    @property
    def selected_heading(self) -> str:
        """Of a column of the changes that the loss costs give."""
        return "Amended" if self.filed else "Selected"

    @property
    def applied_heading(self) -> str:
        """Of a column of the changes that the loss costs are made from."""
        return "Applied" if self.filed else "Selected"

    @property
    def is_limited(self) -> bool:
        """Whether an amendment limits each class's change."""
        amendment = self.analysis.data.filing.settings.amendment
        return bool(amendment and {"class", "combined"} & limits_by_level(amendment.limits).keys())

    def classes(self, territory: str) -> dict[str, PricedClass]:
        """A territory's classes in order of code. Those of the entire state are products and completed operations."""
        return dict(sorted(item for priced in self.final.values() for item in priced.classes(territory).items()))

    def group_cells(self, subline: str, group: str) -> tuple[str, str]:
        """A class group's code and name, which are two columns."""
        return group, self.catalog.groups[subline][group]


def class_results(scope: Scope, analysis: Analysis, final: Pricing, filed: Pricing | None) -> ClassResults:
    """A selected change moves every class group and territory in proportion."""
    _warn_of_idle_selections(scope)
    spread = {}
    for key in PREMISES:
        subline, at = analysis[key], subline_scope(scope, key)("monoline")
        ratio = (1 + final[key].selected) / (1 + subline.indicated)
        for variable, changes in ((GROUP, subline.changes.groups), (TERRITORY, subline.territory_changes)):
            moved = {level: (1 + change) * ratio - 1 for level, change in changes.items()}
            each = Each(at, variable.scope)
            spread[key, variable] = each.rounded("selected", moved, "selected change before capping", CHANGE)
    return ClassResults(analysis, final, filed, spread)


# Figures that only report a result, each with the one to select in order to move the loss costs.
_REPORTS = {
    r"(mc|olt)\.monoline\.(group_\w+)\.(indicated|selected)": r"\1.relativity.\2.balanced",
    r"olt\.monoline\.(territory_\w+)\.(indicated|selected)": r"olt.relativity.\1.balanced",
    r"(products|local)\.monoline\.(group_\w+)\.indicated": r"\1.\2.relative_change",
    r"manual\.\w+\.(class_\w+)": r"the loss_cost of \1",
}


def _warn_of_idle_selections(scope: Scope) -> None:
    """Warn of a selection that changes a printed entry and no loss cost."""
    for key in scope.selections:
        for pattern, instead in _REPORTS.items():
            if found := re.fullmatch(pattern, key):
                scope.warn(
                    f"Selecting {key} changes only that entry. To carry it through, select {found.expand(instead)}.",
                    code="selection-not-carried",
                    about=scope.selections[key].source,
                    values=[key, scope.selections[key].value],
                )
