"""A general liability filing rolled forward: this review becomes the last one."""

from collections.abc import Mapping

from filing_gen.figures import Figure, add_months
from filing_gen.filing.pages.background import record_revision
from filing_gen.inputs import Draft
from filing_gen.inputs.draft import AT_THE_NEW_LEVEL, judged_needed
from filing_gen.steps.indication import carry_shortfall

from .classes.next_year import roll_classes_forward
from .statewide import SUMMARY_ORDER, Combination
from .sublines import FRINGE, MAIN_TYPES, SUBLINES
from .tables import LiabilityFiling


def roll_forward(filing: LiabilityFiling, figures: Mapping[str, Figure], draft: Draft) -> None:
    """Make this filing next year's prior review, and its loss costs the current ones."""
    settings = filing.settings
    draft.set("last_review_date", settings.effective_date or settings.trend_date)
    if settings.multistate_trend_date:
        draft.set("multistate_trend_date", add_months(settings.multistate_trend_date, 12))
    changes = {}
    for part in SUMMARY_ORDER:
        keys = ("indicated", "change") if isinstance(part, Combination) else ("monoline.indicated", "capped_change")
        indicated, final = (figures[f"{part.key}.{key}"] for key in keys)
        selected = figures.get(f"filed.{part.key}.{keys[1]}", final)
        changes[part.name] = {"Indicated": indicated, "Selected": selected, "Implemented": final}
    record_revision(filing, draft, changes)
    # The multistate sublines are fully credible, and so have no complement to carry a shortfall.
    in_state = [subline.key for subline in SUBLINES if not subline.is_multistate]
    needed = {key: judged_needed(figures, f"{key}.monoline.indicated", f"{key}.selected") for key in in_state}
    carry_shortfall(draft, {key: (needed[key], figures[f"{key}.capped_change"]) for key in in_state})
    roll_classes_forward(figures, draft)
    if filing.optional_table("review_comparison"):
        _start_the_comparison(figures, draft)
    _bring_to_level(figures, draft)
    draft.to_do(AT_THE_NEW_LEVEL)
    draft.to_do("Extend the cells, classes and frequency data at the new loss costs: each moves by its own change.")
    draft.to_do("Review the selected trends and ULAE ratio.")
    draft.to_do("Renew each supplied factor and ALAE amount, and the benchmark beside it.")


def _bring_to_level(figures: Mapping[str, Figure], draft: Draft) -> None:
    """The multistate sublines' experience moves by the multistate change, and not by the state's."""
    for subline in SUBLINES:
        key = subline.key
        names = ("multistate.capped_change", "monoline.multistate", "capped_change")
        factor = 1 + next(figures[f"{key}.{name}"] for name in names if f"{key}.{name}" in figures)
        for table in (f"{key}_loss_costs", f"{key}_loss_cost_detail"):
            draft.bring_to_level(table, ["Loss costs"], factor)


def _start_the_comparison(figures: Mapping[str, Figure], draft: Draft) -> None:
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
