"""A commercial auto filing rolled forward: what it revised becomes current, and its assumptions the prior ones."""

from collections.abc import Mapping
from typing import Any

from filing_gen.figures import Figure, slug
from filing_gen.filing.pages.background import record_revision
from filing_gen.inputs import Draft, Filing
from filing_gen.inputs.draft import AT_THE_NEW_LEVEL, judged_needed
from filing_gen.lines.vehicles.coverage import loss_columns
from filing_gen.lines.vehicles.settings import ITEMS, LIABILITY_PARTS, short_name
from filing_gen.steps.indication import carry_shortfall
from filing_gen.steps.trend.series import YEAR_ENDING

from .settings import AutoSettings

_AGES_COMPARED = 3


def roll_forward(filing: Filing[AutoSettings], figures: Mapping[str, Figure], draft: Draft) -> None:
    """Make this filing's revised loss costs and trends next year's current and prior ones."""
    settings = filing.settings
    draft.set("last_review_date", settings.trend_date)
    for key in ("companion_filing", "remarks"):
        draft.set(key, None)
    for code in filing.table("current_loss_costs").by_code("Territory", settings.territories.code_width):
        for key, coverages in settings.coverages.items():
            for name in (f"territory_{slug(code)}.{key}.{ITEMS[coverage]}" for coverage in coverages):
                draft.carry(figures[f"current.{name}"], figures[f"manual.{name}"])
    _bring_to_level(filing, figures, draft)
    keys = [f"{key}.{coverage}" for key, coverages in settings.coverages.items() for coverage in coverages]
    needed = {key: judged_needed(figures, f"{key}.indicated_change", f"{key}.filed_change") for key in keys}
    carry_shortfall(draft, {key: (needed[key], figures[f"{key}.change"]) for key in keys})
    hired = settings.manual.hired_autos
    if hired and hired.current_average and "hired_autos.revised_average" in figures:
        draft.carry(hired.current_average, figures["hired_autos.revised_average"])
    draft.set("prior", None)
    if "bodily_injury.claim_cost.weighted" in figures:
        draft.set("prior", _as_prior(filing, figures))
    filed = figures.get("filed.statewide.change", figures["statewide.change"])
    stages = {"Indicated": figures["statewide.indicated_change"], "Filed": filed}
    record_revision(filing, draft, {"All": {**stages, "Implemented": figures["statewide.change"]}})
    draft.to_do("Set evaluation_date, and review the selected trends, the expense ratios and trend.frequency_comment.")
    draft.to_do(AT_THE_NEW_LEVEL)
    draft.to_do("Give each class's total_limits_loss_cost and the trend's state_claims for the new year.")
    draft.to_do("When you enter new loss costs in a territories table, clear its benchmark columns.")


def _bring_to_level(filing: Filing[AutoSettings], figures: Mapping[str, Figure], draft: Draft) -> None:
    """Statewide amounts move with the coverage's change, and a territory's with its own loss cost."""
    settings = filing.settings
    for key, coverages in settings.coverages.items():
        for coverage in coverages:
            stem, factor = f"{key}_{short_name(coverage)}", 1 + figures[f"{key}.{coverage}.change"]
            draft.bring_to_level(f"{stem}_experience", ["Aggregate loss cost"], factor)
            if coverage == "liability" and (total := settings.liability(key).total_limits_loss_cost):
                draft.carry(total, (total * factor).round(0))
            for table in filter(None, map(filing.tables_read.get, (f"{stem}_territories", f"{stem}_detail"))):
                for row in table.rows:
                    code = row.code("Territory", settings.territories.code_width)
                    name = f"territory_{slug(code)}.{key}.{ITEMS[coverage]}"
                    own = figures[f"manual.{name}"] / figures[f"current.{name}"]
                    for column, places in (("Aggregate loss cost", 0), ("Underlying loss cost", 2)):
                        if row.has(column):
                            draft.set_cell(row, column, (row.number(column) * own).round(places))


def _as_prior(filing: Filing[AutoSettings], figures: Mapping[str, Figure]) -> dict[str, Any]:
    settings = filing.settings
    points = settings.trend.fits.liability
    classes: dict[str, dict[str, Any]] = {}
    for key, coverages in settings.coverages.items():
        own = classes.setdefault(key, {})
        for coverage in coverages:
            if coverage == "liability":
                rates = dict(settings.frequency_trend(key))
                classes.setdefault(settings.frequency_class(key), {})["frequency"] = rates
                own["development"] = {part: _factors(figures, key, part) for part in loss_columns(coverage)}
            else:
                own[coverage] = {
                    "loss_trend": figures[f"{key}.{coverage}.trend.pure_premium"],
                    "original_cost_new": figures[f"{key}.{coverage}.ocn.selected"],
                }
    return {
        "data_through": max(filing.table("liability_claim_cost").by_date(YEAR_ENDING)),
        "state_claim_cost": {part: figures[f"state.{part}.claim_cost.fit.{points}"] for part in LIABILITY_PARTS},
        "claim_cost": {part: figures[f"{part}.claim_cost.weighted"] for part in LIABILITY_PARTS},
        "expense": dict(settings.expense),
        "classes": classes,
    }


def _factors(figures: Mapping[str, Figure], key: str, part: str) -> dict[str, Figure]:
    """The youngest factors to ultimate that the indication used."""
    start = f"{key}.{part}.development."
    multistate = f"{start}multistate.to_ultimate."
    ends = (name.removeprefix(multistate) for name in figures if name.startswith(multistate))
    ages = sorted(int(end) for end in ends if end.isdigit())[:_AGES_COMPARED]
    return {str(age): figures.get(f"{start}to_ultimate.{age}", figures[f"{multistate}{age}"]) for age in ages}
