"""Section C: liability, physical damage and OCN trend."""

from collections.abc import Mapping

from filing_gen.document import Page, Table, heading_row, total_row
from filing_gen.document.numbering import Rows
from filing_gen.steps.vehicles.exhibits.liability_trend import claim_cost_charts, claim_cost_table, frequency_pages
from filing_gen.steps.vehicles.exhibits.physical_damage_trend import deductible_trend_exhibit, ocn_exhibit
from filing_gen.steps.vehicles.settings import NAMES

from ..claim_cost import WeightedClaimCost
from ..review import Review
from ..settings import AutoSettings


def trend_exhibits(settings: AutoSettings, review: Review) -> list[Page]:
    note = settings.trend.data_note
    frequency, deductibles, ocn = [], [], []
    for key, vehicles in review.classes.items():
        support, subtitle = vehicles.support, f"{vehicles.name}, multistate"
        if support.frequencies:
            frequency += frequency_pages(f"{key}.trend.frequency", support.frequencies, subtitle, note)
        for coverage, trend in support.deductible_trends.items():
            deductibles.append(
                deductible_trend_exhibit(f"{key}.trend.{coverage}", NAMES[coverage], trend, subtitle, note)
            )
        if support.ocn_trends:
            ocn.append(ocn_exhibit(f"{key}.trend.ocn", support.ocn_trends, subtitle, note))
    return [*(_claim_cost_pages(settings, review) if review.claim_costs else []), *frequency, *deductibles, *ocn]


def _claim_cost_pages(settings: AutoSettings, review: Review) -> list[Page]:
    limit = f"${settings.basic_limit} limit"
    state = {key: cost.state for key, cost in review.claim_costs.items()}
    multistate = {key: cost.multistate for key, cost in review.claim_costs.items()}
    tables = [
        claim_cost_table(state, f"{settings.state_name}: average paid claim, in dollars", []),
        claim_cost_table(multistate, "Multistate: average paid claim, in dollars", [settings.trend.data_note]),
    ]
    return [
        Page("trend.claim_cost_data", "Liability claim cost", tables, f"State and multistate, {limit}"),
        claim_cost_charts("trend.claim_cost.charts", multistate, f"Multistate, {limit}"),
        claim_cost_charts("trend.claim_cost.state_charts", state, f"{settings.state_name}, {limit}"),
        Page("trend.claim_cost", "Liability trend", [_selection_table(settings, review, review.claim_costs)], limit),
    ]


def _selection_table(settings: AutoSettings, review: Review, costs: Mapping[str, WeightedClaimCost]) -> Table:
    each = costs.values()
    rows: Rows = [
        heading_row("Claim cost"),
        [f"(1) Annual change in {settings.state_name}", *(cost.state.annual_change for cost in each)],
        ["(2) Annual change, multistate", *(cost.multistate.annual_change for cost in each)],
        [f"(3) Claims in {settings.state_name}, latest year", *(cost.claims for cost in each)],
        ["(4) Credibility", *(cost.credibility for cost in each)],
        total_row("(5) Weighted change, (1) × (4) + (2) × [1 − (4)]", *(cost.annual_change for cost in each)),
    ]
    notes = [
        "(1) and (2) are from the fits in [[trend.claim_cost_data]]: the latest fitted point divided by the one a year "
        "before it, less 1. (4) is read from [[credibility.trend]]."
    ]
    for key, vehicles in review.classes.items():
        if trends := vehicles.support.liability_trends.values():
            rows += [
                heading_row(vehicles.name),
                ["(6) Annual change in frequency, as selected", *(trend.frequency for trend in trends)],
                total_row("(7) Pure premium trend, [1 + (5)] × [1 + (6)] − 1", *(t.pure_premium for t in trends)),
            ]
            if (source := settings.frequency_class(key)) != key:
                notes.append(f"(6) for {vehicles.name.lower()} is that of {settings.classes[source].name.lower()}.")
    return Table(["", *(NAMES[key] for key in costs)], rows, notes=notes)
