"""The manual's loss costs, listed for an insurer that adopts them."""

from filing_gen.filing.loss_costs import COVERAGE, Key, ListedLossCost, LossCostList

from .pricing import Pricing
from .rating.loss_costs import CONSTRUCTIONS, LossCost
from .review import PropertyReview
from .terms import COVERAGES, GROUP_1, GROUP_2, SPECIAL


def list_loss_costs(review: PropertyReview, pricing: Pricing) -> LossCostList:
    """The loss costs with their territory multipliers.

    A category stands under Class, and a symbol under Construction.
    """

    def by_territory(coverage: str, costs: dict[Key, LossCost]) -> list[ListedLossCost]:
        plan, revised = review.plan(coverage), pricing.classes[coverage].levels.multipliers
        return [
            ListedLossCost(
                (COVERAGES[coverage], code if plan.has_territories else "", *key),
                cost.current,
                cost.revised,
                times=(territory.multiplier, revised[code]),
            )
            for code, territory in plan.territories.items()
            for key, cost in costs.items()
        ]

    entries = [
        *by_territory(GROUP_1, {tuple(entry): cost for entry, cost in pricing.class_loss_costs.items()}),
        *(
            ListedLossCost((COVERAGES[GROUP_2], risk.territory, "", risk.part, risk.symbol), cost.current, cost.revised)
            for risk, cost in pricing.wind.loss_costs.items()
        ),
        *by_territory(SPECIAL, {(code, "", ""): cost for code, cost in pricing.category_loss_costs.items()}),
    ]
    return LossCostList(
        (COVERAGE, "Territory", "Class", "Part", "Construction"),
        entries,
        COVERAGES,
        aliases={**COVERAGES, **{code: name for name, codes in CONSTRUCTIONS.items() for code in codes.split(", ")}},
        unit="per $100 of insurance",
    )
