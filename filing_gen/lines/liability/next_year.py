"""A general liability filing rolled forward: this review becomes the last one."""

from filing_gen.figures import Figure
from filing_gen.filing.roll_forward import (
    AT_THE_NEW_LEVEL,
    Roll,
    a_year_later,
    by_rules,
    clear,
    last_review_is_effective_date,
    remind,
    result_becomes_input,
)

from .settings import LiabilitySettings
from .statewide import SUMMARY_ORDER, Combination
from .sublines import FRINGE, MAIN_TYPES, SUBLINES


def _record_revision(roll: Roll[LiabilitySettings]) -> None:
    changes = {}
    for part in SUMMARY_ORDER:
        keys = ("indicated", "change") if isinstance(part, Combination) else ("monoline.indicated", "capped_change")
        indicated, final = (f"{part.key}.{key}" for key in keys)
        changes[part.name] = {
            "Indicated": roll.as_filed(indicated),
            "Selected": roll.as_filed(final),
            "Implemented": roll.figures[final],
        }
    roll.record_revision(changes)


def _carry_shortfall(roll: Roll[LiabilitySettings]) -> None:
    """The multistate sublines are fully credible, and so have no complement to carry a shortfall."""
    changes = {s.key: roll.figures[f"{s.key}.capped_change"] for s in SUBLINES if not s.is_multistate}
    roll.carry_shortfall(changes, indicated="monoline.indicated", selected="selected")


def _drop_estimates(roll: Roll[LiabilitySettings]) -> None:
    """They were worked back from this year's results, and say nothing of next year's."""
    if "class_group_estimates" in roll.draft.tables:
        roll.draft.remove_table("class_group_estimates")
        roll.draft.to_do("Add the table class_exposures: last year's stand-ins for it no longer apply.")


def _bring_to_level(roll: Roll[LiabilitySettings]) -> None:
    """The multistate sublines' experience moves by the multistate change, and not by the state's."""
    figures, draft = roll.figures, roll.draft
    for subline in SUBLINES:
        key = subline.key
        names = ("multistate.capped_change", "monoline.multistate", "capped_change")
        factor = 1 + next(figures[f"{key}.{name}"] for name in names if f"{key}.{name}" in figures)
        for table in (f"{key}_loss_costs", f"{key}_loss_cost_detail"):
            draft.bring_to_level(table, ["Loss costs"], factor)


def _start_the_comparison(roll: Roll[LiabilitySettings]) -> None:
    """This review's trends and package factors become the prior ones, in a filing that compares its reviews."""
    if not roll.filing.optional_table("review_comparison"):
        return
    figures, draft = roll.figures, roll.draft
    rows: list[list[Figure | str | None]] = [
        [
            f"Prior {kind.name.lower()} severity",
            *(figures.get(f"{s.key}.severity.{kind.key}.selected") for s in SUBLINES),
        ]
        for kind in (*MAIN_TYPES, FRINGE)
    ]
    latest = {s.key: figures[f"{s.key}.experience_end"].day.year for s in SUBLINES}
    packages = (figures[f"{key}.loss_costs.multiline.{year}.package_factor"] for key, year in latest.items())
    rows.append(["Prior package factor", *packages])
    draft.put_table("review_comparison", ["Item", *(s.short for s in SUBLINES)], rows)
    for name in ("experience_comparison", "development_comparison", "supplement_remarks"):
        draft.remove_table(name)


roll_forward = by_rules(
    last_review_is_effective_date,
    a_year_later("multistate_trend_date"),
    clear("classes.unapproved_local_change"),
    *(result_becomes_input(f"{s.key}.class_*.loss_cost", f"{s.key}.class_*.current") for s in SUBLINES),
    *(result_becomes_input(f"{s.key}.*.class_*.loss_cost", f"{s.key}.*.class_*.current") for s in SUBLINES),
    _bring_to_level,
    _carry_shortfall,
    _record_revision,
    _start_the_comparison,
    _drop_estimates,
    remind(
        "Review the class caps and their exceptions.",
        AT_THE_NEW_LEVEL,
        "Extend the cells, classes and frequency data at the new loss costs: each moves by its own change.",
        "Review the selected trends and ULAE ratio.",
        "Renew each supplied factor and ALAE amount, and the benchmark beside it.",
    ),
)
