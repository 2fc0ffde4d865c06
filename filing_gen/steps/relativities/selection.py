"""Each level's selected relativity, and the average effect of the selections."""

from filing_gen.figures import CHANGE, Figure, Format, Scope, all_of, equal, total, weighted_average
from filing_gen.methods.capping import limit_loss_cost

from .levels import ByLevel, Levels, relativity
from .settings import VariableSettings


def select_relativity(
    levels: Levels, level: str, settings: VariableSettings, current: Figure, indicated: Figure | None
) -> Figure:
    """A level's relativity: the user's, or else the indicated one within the limits, or else the current one."""
    row, cap, floor = levels.rows[level], settings.cap, settings.floor
    chosen = current
    if row.has("Selected"):
        chosen = relativity(row, "Selected")
    elif indicated:
        chosen = limit_loss_cost(indicated.round(settings.places), current, cap, floor, settings.places)
    selected = levels.at(level).put("selected", chosen, "selected relativity", Format(settings.places))
    if selected.value <= 0:
        raise row.error(
            "Losses",
            "the relativity comes to nothing: give a standard of credibility, or a floor",
            code="zero-relativity",
        )
    change = selected.value / current.value - 1
    if (cap and round(change - cap.value, 9) > 0) or (floor and round(change - floor.value, 9) < 0):
        levels.scope.warn(
            f"{levels.variable} {level} moves by {CHANGE.text(change)}, beyond its limit.",
            code="beyond-limit",
            source=row.source("Selected"),
            values=[levels.variable, level, change, cap, floor],
        )
    return selected


def average_move(scope: Scope, current: ByLevel, selected: ByLevel, *, premium: ByLevel, exposures: ByLevel) -> Figure:
    """The average selected relativity over the average current one. Without weights, none may change."""
    if premium:
        return weighted_average([selected[level] / current[level] for level in current], premium.values())
    if exposures:
        weights = exposures.values()
        return weighted_average(selected.values(), weights) / weighted_average(current.values(), weights)
    scope.check(
        "no relativity changes, since there is nothing to weight them",
        all_of(equal(selected[level], current[level]) for level in current),
    )
    return total(selected.values()) / total(current.values())
