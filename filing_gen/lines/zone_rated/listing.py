"""The manual's loss costs, listed for an insurer that adopts them."""

from filing_gen.filing.loss_costs import COVERAGE, ListedLossCost, LossCostList
from filing_gen.lines.vehicles.settings import COVERAGES, ITEMS

from .loss_costs import MANUAL_COLUMNS
from .rating import ZoneRating


def list_loss_costs(rating: ZoneRating) -> LossCostList:
    """The loss costs by coverage, the zone of garaging and the other zone."""
    rated = rating.revision.final.detail
    names = {column: column.replace("_", " ").capitalize() for column in MANUAL_COLUMNS}
    entries = [
        ListedLossCost((name, garaging.code, zone.code), rating.current_manual[garaging][zone][column], costs[column])
        for column, name in names.items()
        for garaging, zones in rated.manual.items()
        for zone, costs in zones.items()
    ]
    plan = [*rating.plan.primary.values(), *rating.plan.fleet.values()]
    is_revised = any(own[key, "revised"].value != own[key, "current"].value for own in plan for key in COVERAGES)
    return LossCostList(
        (COVERAGE, "Garaging zone", "Zone"),
        entries,
        {key: names[ITEMS[key]] for key in COVERAGES},
        revises_factors=is_revised or bool(rated.class_factors),
    )
