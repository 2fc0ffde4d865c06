"""The manual's loss costs, listed for an insurer that adopts them."""

from collections.abc import Iterable

from filing_gen.filing.loss_costs import COVERAGE, ListedLossCost, LossCostList

from .classes.analysis import Pricing
from .classes.reading import ENTIRE_STATE, PREMISES, PRODUCTS
from .statewide import PREMISES_OPERATIONS, PRODUCTS_COMPLETED


def list_loss_costs(pricing: Pricing, territories: Iterable[str]) -> LossCostList:
    """By subline, class and territory. A class that is referred to the company has no entry."""
    groups = (PREMISES_OPERATIONS.name, PREMISES, territories), (PRODUCTS_COMPLETED.name, PRODUCTS, [ENTIRE_STATE])
    entries = [
        ListedLossCost(
            (name, code, "" if territory == ENTIRE_STATE else territory), priced.rated.current, priced.loss_cost
        )
        for name, sublines, places in groups
        for territory in places
        for key in sublines
        for code, priced in pricing[key].classes(territory).items()
    ]
    premises, products = PREMISES_OPERATIONS.name, PRODUCTS_COMPLETED.name
    return LossCostList(
        (COVERAGE, "Class", "Territory"),
        sorted(entries, key=lambda entry: entry.key),
        {key: name for name, sublines, _ in groups for key in sublines},
        aliases={"334": premises, "premises": premises, "336": products, "products": products},
        unit="for each unit of the class's premium base",
    )
