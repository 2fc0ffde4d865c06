"""Section C: a subline's indication."""

from filing_gen.document import Page, Table
from filing_gen.figures import Figure
from filing_gen.steps.indication import experience_table, indication_worksheet

from ..review import SublineReview
from ..settings import LiabilitySettings
from ..statewide import Statewide


def indication_exhibit(
    settings: LiabilitySettings, review: SublineReview, statewide: Statewide, multistate_monoline: Figure | None
) -> Page:
    """The exhibit that goes from the subline's experience to the state's monoline change."""
    subline, key = review.subline, review.subline.key
    experience = experience_table(
        review.indication.experience,
        title=f"{'Multistate' if subline.is_multistate else settings.state_name} experience, monoline and multiline",
        headings={"losses": "Basic limit incurred losses", "claims": "Incurred occurrences"},
        notes={
            "base": f"Exposures at the current ${settings.basic_limit} basic limit loss costs, developed and trended: "
            f"[[{key}.loss_costs]].",
            "losses": f"With all loss adjustment expense, developed to ultimate and trended to {review.periods.end}, "
            f"for an assumed effective date of {review.periods.trend_date}: [[{key}.losses]].",
        },
    )
    blocks = [experience, _steps(settings, review, statewide, multistate_monoline)]
    return Page(f"{key}.indication", "Indicated loss cost level change", blocks, subline.name)


def _steps(
    settings: LiabilitySettings, review: SublineReview, statewide: Statewide, multistate: Figure | None
) -> Table:
    found, subline, key = review.indication, review.subline, review.subline.key
    least = settings.minimum_credibility
    sheet = indication_worksheet(
        {"Value": found},
        counts=[("Occurrences in the years used", [found.occurrences]), ("For full credibility", [found.standard])],
        credibility_formula=True,
        minimum=(found.earned, least) if found.earned and least else None,
        change=f"Indicated {'multistate ' if subline.is_multistate else ''}monoline and multiline change",
    )
    relativities = f"After the relativities by type of policy and class group: [[{key}.relativities]]."
    if subline.is_multistate:
        sheet.add("multistate", "Indicated multistate monoline change", [multistate])
    sheet.add("state", "Indicated statewide monoline change", [statewide.indicated[key]])
    sheet.add("selected", "Selected statewide monoline change", [statewide.selected[key]], total=True)
    if (revision := statewide.revision).is_amended:
        sheet.add("applied", "Change applied", [revision.changes[key]])
        sheet.add("amended", "Amended statewide monoline change", [revision.final.coverage_changes[key]], total=True)
    in_state = (
        "The multistate indication with the state's relativity, over the state's own mix of class groups."
        if subline.averages_states
        else "What the multistate class loss costs do to the state's level, given its own mix of classes."
    )
    since = f"From the last review, {settings.last_review_date}, to the assumed effective date."
    notes = {
        "net_trend": "From [[premises.trend]].",
        "years": since if found.expectation and not found.expectation.years.calculated else "",
        "multistate": relativities,
        "applied": "From [[amendment]].",
        "amended": "What the proposed loss costs give, after caps, any limits and rounding.",
        "state": in_state if subline.is_multistate else relativities,
    }
    return sheet.table(notes=notes)
