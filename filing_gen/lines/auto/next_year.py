"""A commercial auto filing rolled forward: what it revised becomes current, and its assumptions the prior ones."""

from collections.abc import Mapping
from typing import Any

from filing_gen.figures import FACTOR, Figure
from filing_gen.filing.roll_forward import (
    AT_THE_NEW_LEVEL,
    Roll,
    by_rules,
    clear,
    last_review_is_trend_date,
    rates_off_the_formula_stay,
    remind,
    result_becomes_input,
    results_are_not_reconstructed,
)
from filing_gen.inputs import Filing
from filing_gen.inputs.values.codes import Codes, code_ids
from filing_gen.lines.vehicles.coverage import loss_columns
from filing_gen.lines.vehicles.settings import ITEMS, LIABILITY_PARTS, short_name
from filing_gen.steps.yearly import YearTable

from .settings import AutoSettings

_AGES_COMPARED = 3


def _bring_to_level(roll: Roll[AutoSettings]) -> None:
    """Statewide amounts move with the coverage's change, and a territory's with its own loss cost."""
    settings, figures = roll.settings, roll.figures
    ids = code_ids(row.code("Territory", settings.territories.code_width) for row in roll.rows("current_loss_costs"))
    codes = Codes(ids)
    for key, coverages in settings.coverages.items():
        for coverage in coverages:
            stem, factor = f"{key}_{short_name(coverage)}", 1 + figures[f"{key}.{coverage}.change"]
            roll.draft.bring_to_level(f"{stem}_experience", ["Aggregate loss cost"], factor)
            if coverage == "liability" and (total := settings.liability(key).total_limits_loss_cost):
                roll.draft.carry(total, (total * factor).round(0))
            tables = filter(None, map(roll.filing.tables_read.get, (f"{stem}_territories", f"{stem}_detail")))
            for row in (row for table in tables for row in table.rows):
                name = f"territory_{ids[codes.matching(row.code('Territory'))[0]]}.{key}.{ITEMS[coverage]}"
                own = figures[f"manual.{name}"] / figures[f"current.{name}"]
                roll.scale([row], "Aggregate loss cost", own, places=0)
                roll.scale([row], "Underlying loss cost", own, places=2)


def _carry_shortfall(roll: Roll[AutoSettings]) -> None:
    keys = [f"{key}.{coverage}" for key, coverages in roll.settings.coverages.items() for coverage in coverages]
    changes = {key: roll.figures[f"{key}.change"] for key in keys}
    roll.carry_shortfall(changes, indicated="indicated_change", selected="filed_change")


def _carry_hired_autos(roll: Roll[AutoSettings]) -> None:
    hired, revised = roll.settings.manual.hired_autos, roll.figures.get("hired_autos.revised_average")
    if hired and hired.current_average and revised:
        roll.draft.carry(hired.current_average, revised)


def _record_revision(roll: Roll[AutoSettings]) -> None:
    stages = {
        "Indicated": roll.as_filed("statewide.indicated_change"),
        "Filed": roll.as_filed("statewide.change"),
        "Implemented": roll.figures["statewide.change"],
    }
    roll.record_revision({"All": stages})


def _keep_as_prior(roll: Roll[AutoSettings]) -> None:
    """The comparison with the prior review starts from liability's claim cost, so a filing without that keeps none."""
    if "bodily_injury.claim_cost.weighted" in roll.figures:
        roll.draft.set("prior", _as_prior(roll.filing, roll.figures))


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
        "data_through": max(YearTable(filing.table("liability_claim_cost")).rows),
        "state_claim_cost": {part: figures[f"state.{part}.claim_cost.fit.{points}"] for part in LIABILITY_PARTS},
        "claim_cost": {part: figures[f"{part}.claim_cost.weighted"] for part in LIABILITY_PARTS},
        "expense": dict(settings.expense),
        "classes": classes,
    }


def _factors(figures: Mapping[str, Figure], key: str, part: str) -> dict[str, Figure]:
    """The youngest factors to ultimate that the indication used, as they were printed."""
    start = f"{key}.{part}.development."
    multistate = f"{start}multistate.to_ultimate."
    ends = (name.removeprefix(multistate) for name in figures if name.startswith(multistate))
    ages = sorted(int(end) for end in ends if end.isdigit())[:_AGES_COMPARED]
    used = {age: figures.get(f"{start}to_ultimate.{age}", figures[f"{multistate}{age}"]) for age in ages}
    return {str(age): factor.round(FACTOR.places) for age, factor in used.items()}


roll_forward = by_rules(
    last_review_is_trend_date,
    clear("companion_filing", "remarks", "prior"),
    result_becomes_input("manual.territory_**", "current.territory_**"),
    rates_off_the_formula_stay("manual.", "current."),
    _carry_hired_autos,
    _bring_to_level,
    _carry_shortfall,
    _keep_as_prior,
    _record_revision,
    results_are_not_reconstructed,
    remind(
        "Set evaluation_date, and review the selected trends, the expense ratios and trend.frequency_comment.",
        AT_THE_NEW_LEVEL,
        "Give each class's total_limits_loss_cost and the trend's state_claims for the new year.",
        "When you enter new loss costs in a territories table, clear its benchmark columns.",
    ),
)
