"""The two steps from the coverage indications to class loss costs. Only the second depends on the selected changes."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import Figure, Scope
from filing_gen.inputs import Limits

from .catalog import PRODUCTS_COLUMN
from .data import ClassData, subline_scope
from .differentials import Differentials, read_differentials
from .premises import analyse_premises
from .pricing import PricedSubline, price_subline
from .products import analyse_local, analyse_products
from .rated import read_estimates
from .reading import ENTIRE_STATE, PREMISES, PRODUCTS
from .subline import SublineAnalysis

Pricing = Mapping[str, PricedSubline]


@dataclass(frozen=True)
class Analysis:
    """The class data, and each subline's relative change analysis."""

    data: ClassData
    differentials: Differentials
    sublines: Mapping[str, SublineAnalysis]

    def __getitem__(self, subline: str) -> SublineAnalysis:
        return self.sublines[subline]


def analyse(scope: Scope, data: ClassData, factors: Mapping[str, Figure]) -> Analysis:
    """Every subline's relative change analysis.

    `factors` are 1 + each subline's indicated change for monoline and package policies together.
    """
    differentials, estimates = read_differentials(data, scope), read_estimates(data, scope)
    sublines = {key: analyse_premises(scope, data, key, factors[key], differentials, estimates) for key in PREMISES}
    sublines["products"] = analyse_products(scope, data, factors["products"], estimates)
    sublines["local"] = analyse_local(scope, data, factors["local"], estimates)
    _refuse_classes_rated_twice(data, [sublines[key] for key in PRODUCTS])
    return Analysis(data, differentials, sublines)


def price(scope: Scope, analysis: Analysis, selected: Mapping[str, Figure], limits: Limits) -> Pricing:
    """The class loss costs at each subline's selected statewide monoline change."""
    return {
        key: price_subline(
            subline_scope(scope, key),
            subline.territories,
            selected[key],
            limits,
            adopts=subline.indicated if subline.multistate_loss_costs else None,
        )
        for key, subline in analysis.sublines.items()
    }


def _refuse_classes_rated_twice(data: ClassData, sublines: list[SublineAnalysis]) -> None:
    table = data.catalog.loss_costs
    rated = [{key for group in subline.indices.values() for key in group.classes} for subline in sublines]
    for class_code, row in table.rows.items():
        if table.entry(class_code, ENTIRE_STATE) is None and sum(class_code in codes for codes in rated) != 1:
            problem = f"class {class_code} has a loss cost, so it must be in one of products_classes and local_classes"
            raise row.error(PRODUCTS_COLUMN, problem, code="conflicting-rows")
