"""A zone-rated filing rolled forward: what it revised becomes current."""

from collections.abc import Mapping

from filing_gen.figures import Figure
from filing_gen.inputs import Draft, Filing
from filing_gen.inputs.draft import AT_THE_NEW_LEVEL, judged_needed
from filing_gen.lines.vehicles.settings import COVERAGES, NAMES, short_name
from filing_gen.steps.indication import carry_shortfall

from .settings import ZoneRatedSettings


def roll_forward(filing: Filing[ZoneRatedSettings], figures: Mapping[str, Figure], draft: Draft) -> None:
    """Make the revised bases and factors next year's current ones."""
    settings = filing.settings
    draft.set("last_review_date", settings.trend_date)
    draft.set("companion_filing", None)
    draft.set("credibility.prior_standards", None)
    for key in COVERAGES:
        draft.carry(settings.base[key].current, figures[f"{key}.base_loss_cost"])
        draft.set(f"base.{key}.off_balance", None)
        draft.bring_to_level(f"{short_name(key)}_experience", ["Aggregate loss cost"], figures[f"{key}.change_factor"])
        draft.bring_to_level("zone_distribution", [NAMES[key]], 1 + figures[f"{key}.state_change"])
    needed = {key: judged_needed(figures, f"{key}.indicated_change", f"{key}.filed_change") for key in COVERAGES}
    carry_shortfall(draft, {key: (needed[key], figures[f"{key}.change_factor"] - 1) for key in COVERAGES})
    if settings.full_glass:
        draft.carry(settings.full_glass.current_base, figures["full_glass.base_loss_cost"])
        draft.settings.get("reconstructed", {}).pop("full_glass.current_base", None)
    for name in ("primary_factors", "fleet_factors", "metro_factors", "zone_combinations"):
        for row in filing.table(name).rows:
            for key in COVERAGES:
                draft.copy_cell(row, f"{NAMES[key]} revised", to=f"{NAMES[key]} current")
    if settings.state_changes:
        _no_change_at_the_new_bases(figures, draft)
    draft.to_do(AT_THE_NEW_LEVEL)
    draft.to_do("Set evaluation_date, and review the selected trends and expense ratios.")


def _no_change_at_the_new_bases(figures: Mapping[str, Figure], draft: Draft) -> None:
    """While the class plan stands still, the state moves exactly as the base loss costs do."""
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
