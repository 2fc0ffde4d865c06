"""Attributes that a released version's objects had, which a user's template may still read.

Only templates see these. When an attribute is renamed or moved, add a line here; tests/released/ names what is missing.
"""

from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any, NamedTuple


def _average_name(average: Any) -> str:
    """The name that filing.yaml gives a way of averaging link ratios, such as volume-3."""
    if average.is_best_three_of_five:
        return "best-3-of-5"
    kind = "volume" if average.by_volume else "geometric" if average.is_geometric else "simple"
    if kind == "simple" and average.drop_high == average.drop_low == 1:
        kind = "ex-high-low"
    return f"{kind}-{average.years}" if average.years else kind


def _amount_years(trend: Any) -> dict[int, dict[str, object]]:
    return {
        year: {
            "increase": increase,
            "written": trend.written[year],
            "projected": trend.projected[year],
            "earned": trend.earned[year],
        }
        for year, increase in trend.increases.items()
    }


def _trends_by_coverage(trends: Any) -> dict[str, dict[str, dict[str, object]]]:
    coverages: dict[str, dict[str, dict[str, object]]] = {}
    for (coverage, part), annual in trends.annual.items():
        coverages.setdefault(coverage, {})[part] = {
            "index": trends.indices.parts[part],
            "adjustment": trends.study.adjustments[coverage][part],
            "premium": trends.amounts.premium[coverage][part],
            "loss": annual["loss"],
            "net": annual["net"],
        }
    return coverages


class _Tariff(NamedTuple):
    """Current and proposed prices: the rate for each key, the charge on a policy for each company, and the minimum."""

    rates: tuple[tuple[Decimal, Decimal], ...]
    charges: tuple[tuple[int, ...], ...]
    minimum: tuple[int, ...]


def _tariff(premiums: Any) -> _Tariff:
    def dollars(both: Any) -> tuple[int, ...]:
        return tuple(int(amount.round(0).value) for amount in both) if both else (0, 0)

    plan, book = premiums.plan, premiums.book
    rates = [plan.rates[key] for key in book.keys if key in plan.rates]
    return _Tariff(
        tuple((rate.current.value, rate.proposed.value) for rate in rates),
        tuple(dollars(plan.charges.get(company)) for company in book.companies),
        dollars(plan.minimum and plan.minimum.both),
    )


# By the name of today's class and the former attribute: how to get what it held.
FORMER_ATTRIBUTES: Mapping[tuple[str, str], Callable[[Any], object]] = {
    ("AmountTrend", "years"): _amount_years,
    ("AppliedChanges", "multiplier_changes"): lambda applied: applied.levels.multiplier_changes,
    ("AppliedChanges", "multipliers"): lambda applied: applied.levels.multipliers,
    ("AppliedChanges", "room"): lambda applied: applied.levels.room,
    ("ClassPlan", "pip_classes"): lambda plan: [
        key for key in plan.classes if any(key in costs for costs in plan.unrevised_pip.values())
    ],
    ("ClassPlan", "summarized"): lambda plan: list(plan.item_names()),
    ("ExpenseReview", "key"): lambda review: review.selected.id.removesuffix(".expense.selected"),
    ("Group", "key"): lambda group: group.weight.id.removesuffix(".aggregate_loss_cost"),
    ("LinkRatios", "average_name"): lambda links: _average_name(links.average),
    ("LinkRatios", "trim_four"): lambda links: links.average.is_best_three_of_five and links.average.drop_from == 4,
    ("Plan", "prefix"): lambda plan: plan.key,
    ("Premiums", "tariff"): _tariff,
    # A year of excess losses is now a scope, which names a regional ratio only for wind.
    ("Scope", "regional_ratio"): lambda year: None,
    ("Trends", "coverages"): _trends_by_coverage,
}


def former_attribute(owner: object, name: str, missing: object) -> object:
    """What the attribute of that name used to hold, or `missing` if there was none."""
    for kind in type(owner).__mro__:
        if read := FORMER_ATTRIBUTES.get((kind.__name__, name)):
            return read(owner)
    return missing
