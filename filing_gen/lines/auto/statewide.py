"""Changes for groups of coverages, weighted by their aggregate loss costs."""

from collections.abc import Sequence
from dataclasses import dataclass

from filing_gen.amendment.revision import Coverage
from filing_gen.figures import CHANGE, DOLLARS, Figure, Scope, total
from filing_gen.filing.statewide import average_change
from filing_gen.lines.vehicles.settings import PHYSICAL_DAMAGE

from .review import StateReview


@dataclass(frozen=True)
class Group:
    """Coverages that have a subtotal: their aggregate loss cost and their indicated change."""

    name: str
    coverages: Sequence[Coverage]
    weight: Figure
    indicated: Figure


def form_groups(root: Scope, review: StateReview) -> dict[str, Group]:
    """The whole state, and each subtotal that would not merely repeat another line."""
    indications = {c.key: c.indicated for c in review.coverages if c.indicated}
    members = {**_subtotals(review), "statewide": ("Statewide", review.coverages)}
    groups = {}
    for key, (name, coverages) in members.items():
        at = root(key, name)
        weight = at.put("aggregate_loss_cost", total(c.weight for c in coverages), "aggregate loss cost", DOLLARS)
        indicated = at.rounded("indicated_change", average_change(coverages, indications), "indicated change", CHANGE)
        groups[key] = Group(name, coverages, weight, indicated)
    return groups


def _subtotals(review: StateReview) -> dict[str, tuple[str, list[Coverage]]]:
    """The name and coverages of each subtotal that has more than one coverage, and fewer than all."""
    everything = review.coverages
    members: dict[str, tuple[str, list[Coverage]]] = {}
    for key, vehicles in review.classes.items():
        damage = [c for coverage, c in vehicles.coverages.items() if coverage in PHYSICAL_DAMAGE]
        if len(damage) < len(vehicles.coverages):
            members[f"{key}.physical_damage"] = f"{vehicles.name}, physical damage", damage
        members[key] = vehicles.name, list(vehicles.coverages.values())
    liability = [v.coverages["liability"] for v in review.classes.values() if "liability" in v.coverages]
    if len(review.classes) > 1:
        members["statewide.liability"] = "All liability", liability
        members["statewide.physical_damage"] = "All physical damage", [c for c in everything if c not in liability]
    return {key: (name, own) for key, (name, own) in members.items() if 1 < len(own) < len(everything)}
