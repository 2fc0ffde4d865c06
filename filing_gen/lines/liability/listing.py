"""The manual's loss costs, listed for an insurer that adopts them."""

from filing_gen.filing.loss_costs import COVERAGE, ListedLossCost, LossCostList

from .classes.analysis import Pricing
from .classes.reading import ENTIRE_STATE
from .statewide import PREMISES_OPERATIONS, PRODUCTS_COMPLETED


def list_loss_costs(pricing: Pricing) -> LossCostList:
    """The loss costs by subline, class and territory. A class that is referred to the company has no entry."""
    names = {subline.key: of.name for of in (PREMISES_OPERATIONS, PRODUCTS_COMPLETED) for subline in of.sublines}
    entries = [
        ListedLossCost((name, code, "" if place == ENTIRE_STATE else place), priced.rated.current, priced.loss_cost)
        for key, name in names.items()
        for place in pricing[key].territories
        for code, priced in pricing[key].classes(place).items()
    ]
    premises, products = PREMISES_OPERATIONS.name, PRODUCTS_COMPLETED.name
    return LossCostList(
        (COVERAGE, "Class", "Territory"),
        sorted(entries, key=lambda entry: entry.key),
        names,
        aliases={"334": premises, "premises": premises, "336": products, "products": products},
        unit="for each unit of the class's premium base",
    )
