"""A commercial property filing rolled forward: what it revised becomes current, and its results the prior ones."""

from filing_gen.figures import Figure
from filing_gen.filing.roll_forward import (
    Roll,
    by_rules,
    clear,
    last_review_is_trend_date,
    remind,
    result_becomes_input,
)

from .settings import PropertySettings
from .terms import COVERAGES, GROUP_2, PARTS, TIME_ELEMENT


def _carry_wind_parts(roll: Roll[PropertySettings]) -> None:
    """The part of a wind loss cost that is not for hurricanes. Where a cap held the whole down, both give way alike."""
    figures = roll.figures
    for key, figure in figures.items():
        stem, _, name = key.rpartition(".")
        if name == "current_other" and figure.source:
            revised = figures[f"manual.{GROUP_2}.{stem.partition('.hurricane.')[2]}.revised"]
            other = figures[f"{stem}.indicated_other"] * revised / figures[f"{stem}.indicated"]
            roll.draft.carry(figure, other.round(3))


def _class_loss_costs_are_known(roll: Roll[PropertySettings]) -> None:
    """Next year's current loss costs are this year's results, and so no longer reconstructed."""
    still = [name for name in roll.settings.reconstructed if name != "class_loss_costs"]
    roll.draft.set("reconstructed", still or None)


def _record_revision(roll: Roll[PropertySettings]) -> None:
    changes = {name: roll.figures[f"{key}.change"] for key, name in COVERAGES.items()}
    roll.draft.add_row("loss_cost_history", {"Effective date": roll.start, **changes})
    overall = {**changes, "All coverages": roll.figures["statewide.change"]}
    roll.record_revision({name: {"Implemented": change} for name, change in overall.items()})


def _carry_shortfall(roll: Roll[PropertySettings]) -> None:
    changes = {key: roll.figures[f"{key}.change"] for key in COVERAGES}
    roll.carry_shortfall(changes, indicated="indicated", selected="selected")


def _keep_as_prior(roll: Roll[PropertySettings]) -> None:
    figures, draft = roll.figures, roll.draft
    monoline = f"relativity.policy_{roll.settings.monoline_policy}"

    def across(name: str) -> list[Figure]:
        return [figures[f"{key}.{name}"] for key in COVERAGES]

    relativities = [figures[f"{key}.{monoline}.{'normalized' if key == GROUP_2 else 'balanced'}"] for key in COVERAGES]
    measures = {
        "Weighted experience ratio": across("indication.weighted_ratio"),
        "Credibility": across("indication.credibility"),
        "Expected experience ratio": [
            figures.get(f"{key}.indication.expected_with_shortfall") or figures[f"{key}.indication.expected_ratio"]
            for key in COVERAGES
        ],
        "Coverage change": across("indication.factor"),
        "Monoline relativity": [relativity.round(3) for relativity in relativities],
        "Monoline change": [1 + change for change in across("change")],
        "Adjustment expense factor": across("expense_factor"),
        "Average trend factor": [factor.round(4) for factor in across("indication.average_trend")],
    }
    draft.put_table("prior_review", ["Measure", *COVERAGES.values()], [[name, *own] for name, own in measures.items()])
    rows: list[list[Figure | str]] = [
        [
            name,
            part_name,
            str(figures[f"index.{part}.trend"]),
            figures[f"{key}.adjustment.{part}.final"],
            figures[f"exposure.{part}.selected" if part == TIME_ELEMENT else f"{key}.premium.{part}.selected"],
        ]
        for key, name in COVERAGES.items()
        for part, part_name in PARTS.items()
    ]
    columns = ["Coverage", "Part", "External trend", "Loss trend adjustment", "Premium trend"]
    draft.put_table("prior_trends", columns, rows)
    draft.set("prior_review", {"change": figures["statewide.change"], "filed": "true"})


roll_forward = by_rules(
    last_review_is_trend_date,
    clear("prior_review", *(f"{key}.expected_ratio" for key in COVERAGES)),
    result_becomes_input("**.revised", "**.current"),
    result_becomes_input("**.multiplier", "**.current_multiplier"),
    _carry_wind_parts,
    _class_loss_costs_are_known,
    _record_revision,
    _carry_shortfall,
    _keep_as_prior,
    remind(
        "When you enter new amounts in a records table, clear their basis columns.",
        "Set evaluation_date and each coverage's earned_risks, and review trend.study and the expense ratios.",
        "Add this revision to the histories by rating group and category.",
    ),
)
