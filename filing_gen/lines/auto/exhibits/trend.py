"""Section C: liability, physical damage and OCN trend."""

from filing_gen.document import Page, Table
from filing_gen.document.worksheet import Worksheet
from filing_gen.figures.names import in_sentence
from filing_gen.lines.vehicles.exhibits.liability_trend import add_pure_premium, claim_cost_charts, claim_cost_table
from filing_gen.lines.vehicles.exhibits.physical_damage_trend import study_pages
from filing_gen.lines.vehicles.settings import NAMES

from ..review import StateReview
from ..settings import AutoSettings


def trend_exhibits(settings: AutoSettings, review: StateReview) -> list[Page]:
    """Claim cost, then frequency, deductibles and original cost new for each class."""
    by_class = [
        study_pages(own.support, prefix=f"{key}.", subtitle=f"{own.name}, multistate", note=settings.trend.data_note)
        for key, own in review.classes.items()
    ]
    studies = [page for runs in zip(*by_class, strict=True) for run in runs for page in run]
    return [*(_claim_cost_pages(settings, review) if review.claim_costs else []), *studies]


def _claim_cost_pages(settings: AutoSettings, review: StateReview) -> list[Page]:
    limit = f"${settings.basic_limit} limit"
    state = {key: cost.state for key, cost in review.claim_costs.items()}
    multistate = {key: cost.multistate for key, cost in review.claim_costs.items()}
    tables = [
        claim_cost_table(state, f"{settings.state_name}: average paid claim", []),
        claim_cost_table(multistate, "Multistate: average paid claim", [settings.trend.data_note]),
    ]
    return [
        Page("trend.claim_cost_data", "Liability claim cost", tables, f"State and multistate, {limit}"),
        claim_cost_charts("trend.claim_cost.charts", multistate, f"Multistate, {limit}"),
        claim_cost_charts("trend.claim_cost.state_charts", state, f"{settings.state_name}, {limit}"),
        Page("trend.claim_cost", "Liability trend", [_selection_table(settings, review)], limit),
    ]


def _selection_table(settings: AutoSettings, review: StateReview) -> Table:
    each = review.claim_costs.values()
    sheet = Worksheet([NAMES[key] for key in review.claim_costs])
    fit, state = "Growth of the fit in a year", settings.state_name
    sheet.add("state", f"Claim cost in {state}", [cost.state.annual_change for cost in each], words=fit)
    sheet.add("wider", "Claim cost, multistate", [cost.multistate.annual_change for cost in each], words=fit)
    sheet.add("claims", f"Claims in {state}, latest year", [cost.claims for cost in each])
    sheet.add("z", "Credibility", [cost.credibility for cost in each])
    sheet.add("claim_cost", "Weighted claim cost", [cost.annual_change for cost in each], formula=True, total=True)
    notes = {"state": "The fits are in [[trend.claim_cost_data]].", "z": "From [[credibility.trend]]."}
    for key, vehicles in review.classes.items():
        if trends := vehicles.support.liability_trends.values():
            line = add_pure_premium(sheet, trends, vehicles.name)
            if (source := settings.frequency_class(key)) != key:
                notes[line] = f"That of {in_sentence(settings.classes[source].name)}."
    return sheet.table("Annual trend", notes)
