"""A zone-rated filing rolled forward: what it revised becomes current."""

from filing_gen.filing.roll_forward import (
    AT_THE_NEW_LEVEL,
    Roll,
    by_rules,
    clear,
    column_becomes_current,
    last_review_is_trend_date,
    rates_off_the_formula_stay,
    remind,
    result_becomes_input,
    results_are_not_reconstructed,
)
from filing_gen.lines.vehicles.settings import COVERAGES, NAMES, short_name

from .settings import ZoneRatedSettings


def _bring_to_level(roll: Roll[ZoneRatedSettings]) -> None:
    """Multistate experience moves with the base loss costs, and the state's distribution with the state's change."""
    for key in COVERAGES:
        factor = roll.figures[f"{key}.change_factor"]
        roll.draft.bring_to_level(f"{short_name(key)}_experience", ["Aggregate loss cost"], factor)
        roll.draft.bring_to_level("zone_distribution", [NAMES[key]], 1 + roll.figures[f"{key}.state_change"])


def _carry_shortfall(roll: Roll[ZoneRatedSettings]) -> None:
    changes = {key: roll.figures[f"{key}.change_factor"] - 1 for key in COVERAGES}
    roll.carry_shortfall(changes, indicated="indicated_change", selected="filed_change")


def _remind_of_held_classes(roll: Roll[ZoneRatedSettings]) -> None:
    """A limit holds a primary and a fleet factor together, and the tables have no place for their product."""
    limit = roll.settings.amendment and roll.settings.amendment.limits.classes
    if limit and (limit.cap or limit.floor):
        roll.draft.to_do(
            "The current class factors are the class plan's revised ones, without the amendment's limit on classes. "
            "Correct primary_factors and fleet_factors for any that it held."
        )


def _no_change_at_the_new_bases(roll: Roll[ZoneRatedSettings]) -> None:
    """While the class plan stands still, the state moves exactly as the base loss costs do."""
    if not roll.settings.state_changes:
        return
    figures, draft = roll.figures, roll.draft
    for key in COVERAGES:
        draft.set(f"state_changes.{key}.change", "0.0%")
        aggregate = figures[f"{key}.state_aggregate"] * (1 + figures[f"{key}.state_change"])
        draft.set(f"state_changes.{key}.aggregate_loss_cost", aggregate.round(0))
        draft.set(f"state_changes.{key}.as_amended", None)
        for base in ("from_base", "at_base"):
            draft.set(f"state_changes.{key}.{base}", figures[f"{key}.base_loss_cost"])
    draft.set("state_changes.factor_total", None)
    draft.set("state_changes.measured", "false")
    draft.to_do("Under state_changes, enter the new year's aggregate loss costs, at the new level.")


roll_forward = by_rules(
    last_review_is_trend_date,
    clear("companion_filing", "credibility.prior_standards", *(f"base.{key}.off_balance" for key in COVERAGES)),
    result_becomes_input("*.base_loss_cost", "settings.base.*.current"),
    result_becomes_input("full_glass.base_loss_cost", "settings.full_glass.current_base"),
    rates_off_the_formula_stay("manual.", "current_manual."),
    _remind_of_held_classes,
    *(
        column_becomes_current(table, f"{NAMES[key]} revised", f"{NAMES[key]} current")
        for table in ("primary_factors", "fleet_factors", "metro_factors", "zone_combinations")
        for key in COVERAGES
    ),
    _bring_to_level,
    _carry_shortfall,
    _no_change_at_the_new_bases,
    results_are_not_reconstructed,
    remind(AT_THE_NEW_LEVEL, "Set evaluation_date, and review the selected trends and expense ratios."),
)
