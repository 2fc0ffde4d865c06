"""Section C: a subline's indication."""

from filing_gen.document import Cell, Page, Table, day_label, total_row
from filing_gen.document.numbering import Rows, numbered, numbered_lines
from filing_gen.figures import Figure

from ..review import Review
from ..settings import LiabilitySettings
from ..statewide import Statewide


def indication_exhibit(
    settings: LiabilitySettings, review: Review, statewide: Statewide, multistate_monoline: Figure | None
) -> Page:
    subline, indication, key = review.subline, review.indication, review.subline.key
    columns = [
        *numbered(
            "Accident year ending",
            "Aggregate loss costs at current level",
            "Basic limit incurred losses",
            "Year weight",
            ("Experience ratio", "(3) ÷ (2)"),
            "Incurred occurrences",
        ),
    ]
    rows: list[list[Cell]] = [
        [day_label(day), year.loss_costs, year.losses, year.weight, year.ratio, year.occurrences]
        for day, year in indication.years.items()
    ]
    notes = [
        f"(2) Exposures at today's ${settings.basic_limit} basic limit loss costs, developed and trended: "
        f"[[{key}.loss_costs]].",
        f"(3) With all loss adjustment expense, developed to ultimate and trended to {review.periods.future}, a year "
        f"after the assumed effective date of {review.periods.trend_date}: [[{key}.losses]].",
    ]
    source = "Multistate" if subline.is_multistate else settings.state_name
    experience = Table(columns, rows, f"{source} experience, monoline and multiline", notes)
    blocks = [experience, _steps(settings, review, statewide, multistate_monoline)]
    return Page(f"{key}.indication", "Indicated loss cost level change", blocks, subline.name)


def _steps(settings: LiabilitySettings, review: Review, statewide: Statewide, multistate: Figure | None) -> Table:
    indication, key = review.indication, review.subline.key
    steps: list[tuple[str, str, Figure]] = [("Weighted experience ratio", "Sum of (4) × (5)", indication.weighted)]
    relativities = f"[[{key}.relativities]]"
    if state := indication.complement:
        steps += [
            ("Expected experience ratio", "Net trend since the last review", state.expected),
            ("Credibility", f"√({state.occurrences} ÷ {state.standard}), at most 1", state.credibility),
            ("Credibility-weighted experience ratio", "(7) × (9) + (8) × [1 − (9)]", indication.factor),
            ("Indicated monoline and multiline change", "(10) − 1", indication.change),
        ]
        notes = [
            f"(8) The annual net trend factor, {state.net_trend} ([[premises.trend]]), to the power {state.years}: the "
            f"years from the last review, {settings.last_review_date}, to the assumed effective date.",
            f"(12) The indication after the relativities by type of policy and class group: {relativities}.",
        ]
    else:
        steps.append(("Indicated multistate monoline and multiline change", "(7) − 1", indication.change))
        assert multistate is not None
        steps.append(("Indicated multistate monoline change", "Relative change analysis", multistate))
        how = (
            "The multistate indication with the state's relativity, over the state's own mix of class groups."
            if review.subline.averages_states
            else "What the multistate class loss costs do to the state's level, given its own mix of classes."
        )
        notes = [f"(9) The indication after the relativities by type of policy and class group: {relativities}."]
        notes.append(f"(10) {how}")
    steps.append(("Indicated statewide monoline change", "Relative change analysis", statewide.indicated[key]))
    results = [("Selected statewide monoline change", "", statewide.selected[key])]
    if statewide.revision.is_amended:
        results.append(("Amended statewide monoline change", "", statewide.revision.changes[key]))
    rows: Rows = numbered_lines(steps, 7)
    rows += [total_row(f"({number})", *result) for number, result in enumerate(results, 7 + len(steps))]
    return Table(["Line", "Item", "Basis", "Value"], rows, "Indication", notes, stub=2)
