"""A commercial property filing rolled forward: what it revised becomes current, and its results the prior ones."""

from filing_gen.figures import Figure, slug
from filing_gen.filing.roll_forward import (
    Roll,
    as_printed,
    by_rules,
    clear,
    last_review_is_trend_date,
    remind,
    result_becomes_input,
)
from filing_gen.inputs import DataRow

from .comparison import AS_FILED
from .history import LABEL_COLUMNS
from .settings import PropertySettings
from .terms import COVERAGES, GROUP_1, GROUP_2, PARTS, TIME_ELEMENT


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


def _record_in_detail(roll: Roll[PropertySettings]) -> None:
    """Each history by rating group, category or symbol gets this revision, in rows like those of the one before."""
    for key in COVERAGES:
        name = f"{key}_history"
        if (table := roll.filing.optional_table(name)) is None:
            continue
        latest = max(row.date("Effective date") for row in table.rows)
        labels = [column for column in LABEL_COLUMNS if table.has(column)]
        columns = table.other_columns("Effective date", *labels)
        for row in (row for row in table.rows if row.date("Effective date") == latest):
            changes = {column: _change_for(roll, key, row, column) for column in columns}
            if any(changes.values()):
                own = {column: row.text(column) for column in labels}
                roll.draft.add_row(name, {"Effective date": roll.start, **own, **changes})
            if not all(change for column, change in changes.items() if row.has(column)):
                task = f"Complete {name} with this revision: some of its rows or columns match none of the filing's."
                if task not in roll.draft.tasks:
                    roll.draft.to_do(task)


def _change_for(roll: Roll[PropertySettings], key: str, row: DataRow, column: str) -> str | None:
    """This revision's change for one cell of a detailed history, as printed, or None if it has no such change."""
    figures, territory = roll.figures, row.text("Territory") if row.has("Territory") else ""
    if key == GROUP_2:
        risk = (territory, column, row.text("Symbol") if row.has("Symbol") else "")
        ids = [".".join((key, *map(slug, risk), stage)) for stage in ("achieved", "change")]
    else:
        group = f"{'group' if key == GROUP_1 else 'category'}_{slug(column.zfill(2))}"
        ids = [f"{key}.{group}.achieved", f"{key}.{group}.change"]
        if territory and key == GROUP_1:
            known = roll.filing.table("territories").by_code("Territory", 2)
            names = (territory.zfill(2), territory)
            code = next((code for code, own in known.items() if code in names or own.text("Name") in names), None)
            # The base territory's changes have no territory in their ids.
            ids = [f"{key}.territory_{slug(code)}.{group}.change", *ids] if code else []
    change = next((figures[id] for id in ids if id in figures), None)
    return as_printed(change) if change else None


def _carry_shortfall(roll: Roll[PropertySettings]) -> None:
    changes = {key: roll.figures[f"{key}.change"] for key in COVERAGES}
    roll.carry_shortfall(changes, indicated="indicated", selected="selected")


def _keep_as_prior(roll: Roll[PropertySettings]) -> None:
    figures, draft = roll.as_calculated, roll.draft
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
        "Monoline change": [1 + change for change in across("indicated")],
        AS_FILED: [1 + change for change in across("change")],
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
    _record_in_detail,
    _carry_shortfall,
    _keep_as_prior,
    remind(
        "When you enter new amounts in a records table, clear their basis columns.",
        "Set evaluation_date and each coverage's earned_risks, and review trend.study and the expense ratios.",
    ),
)
