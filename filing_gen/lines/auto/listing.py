"""The manual's loss costs, listed for an insurer that adopts them."""

from filing_gen.filing.loss_costs import COVERAGE, ListedLossCost, LossCostList
from filing_gen.lines.vehicles.settings import ITEMS

from .rating import AutoRating


def list_loss_costs(rating: AutoRating) -> LossCostList:
    """The loss costs by coverage, class and territory. A class may be written by its name or its key."""
    plan, revised = rating.plan, rating.revision.final.detail
    names = plan.item_names(every_limit=True)
    entries = []
    for item, name in names.items():
        for key, vehicles in plan.classes.items():
            for code, costs in revised.manual.items():
                if item in costs[key]:
                    cost = rating.current[code][key][item], costs[key][item]
                    entries.append(ListedLossCost((name, vehicles.name, code), *cost))
                elif item == "pip" and (kept := plan.unrevised_pip.get(code, {}).get(key)):
                    entries.append(ListedLossCost((name, vehicles.name, code), kept, kept))
    if hired := revised.hired_autos:
        current = (hired.current_average * hired.share).round(3)
        entries.append(ListedLossCost(("Hired autos liability", "", ""), current, hired.loss_cost))
    limit, manual = f"At the ${rating.settings.basic_limit} limit", rating.settings.manual
    damage = f"With a ${manual.deductible} deductible, for this vehicle: {manual.base_vehicle}."
    return LossCostList(
        (COVERAGE, "Class", "Territory"),
        entries,
        {c.key: names[ITEMS[c.key.partition(".")[2]]] for c in rating.revision.coverages},
        aliases={**names, **{key: vehicles.name for key, vehicles in plan.classes.items()}},
        notes={
            "Liability": f"{limit}.",
            "Specified causes of loss": f"For this vehicle: {manual.base_vehicle}.",
            "Comprehensive": damage,
            "Collision": damage,
            "Hired autos liability": f"{limit}, for each $100 of the cost of hire.",
        },
    )
