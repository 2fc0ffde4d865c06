"""A commercial property filing rolled forward: what it revised becomes current, and its results the prior ones."""

from collections.abc import Mapping

from filing_gen.figures import Figure
from filing_gen.filing.pages.background import record_revision
from filing_gen.inputs import Draft
from filing_gen.inputs.draft import judged_needed
from filing_gen.steps.indication import carry_shortfall

from .settings import PropertyFiling
from .terms import COVERAGES, GROUP_2, PARTS, TIME_ELEMENT

_SUCCESSORS = {"current": "revised", "current_multiplier": "multiplier", "current_other": "indicated_other"}


def roll_forward(filing: PropertyFiling, figures: Mapping[str, Figure], draft: Draft) -> None:
    """Make this filing's revised loss costs and factors next year's current ones."""
    settings = filing.settings
    for key, figure in figures.items():
        stem, _, name = key.rpartition(".")
        if name in _SUCCESSORS and figure.source:
            draft.carry(figure, _successor(figures, stem, name))
    draft.set("reconstructed", [name for name in settings.reconstructed if name != "class_loss_costs"] or None)
    changes = {name: figures[f"{key}.change"] for key, name in COVERAGES.items()}
    draft.add_row("loss_cost_history", {"Effective date": settings.effective_date or settings.trend_date, **changes})
    overall = {**changes, "All coverages": figures["statewide.change"]}
    record_revision(filing, draft, {name: {"Implemented": change} for name, change in overall.items()})
    draft.set("last_review_date", settings.trend_date)
    for key in COVERAGES:
        draft.set(f"{key}.expected_ratio", None)
    needed = {key: judged_needed(figures, f"{key}.indicated", f"{key}.selected") for key in COVERAGES}
    carry_shortfall(draft, {key: (needed[key], figures[f"{key}.change"]) for key in COVERAGES})
    _keep_as_prior(filing, figures, draft)
    draft.to_do("When you enter new amounts in a records table, clear their basis columns.")
    draft.to_do("Set evaluation_date and each coverage's earned_risks, and review trend.study and the expense ratios.")
    draft.to_do("Add this revision to the histories by rating group and category.")


def _successor(figures: Mapping[str, Figure], stem: str, name: str) -> Figure:
    successor = figures[f"{stem}.{_SUCCESSORS[name]}"]
    if name != "current_other":
        return successor
    # Where a cap held the whole loss cost down, its two parts give way alike.
    revised = figures[f"manual.{GROUP_2}.{stem.partition('.hurricane.')[2]}.revised"]
    return (successor * revised / figures[f"{stem}.indicated"]).round(3)


def _keep_as_prior(filing: PropertyFiling, figures: Mapping[str, Figure], draft: Draft) -> None:
    monoline = f"relativity.policy_{filing.settings.monoline_policy}"

    def across(name: str) -> list[Figure]:
        return [figures[f"{key}.{name}"] for key in COVERAGES]

    relativities = [figures[f"{key}.{monoline}.{'normalized' if key == GROUP_2 else 'balanced'}"] for key in COVERAGES]
    measures = {
        "Weighted experience ratio": across("indication.weighted_ratio"),
        "Credibility": across("indication.credibility"),
        "Expected experience ratio": across("indication.expected_ratio"),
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
    draft.set("prior_review", None)
    draft.set("prior_review", {"change": figures["statewide.change"], "filed": "true"})
