"""The estimates from yearly totals, and how they move the amounts that come from records."""

from filing_gen.document import Page, Table
from filing_gen.document.numbering import sentences
from filing_gen.figures import WHOLE_PERCENT, Origin, total

from ..experience import AdjustedExperience
from ..review import PropertyReview
from ..terms import COVERAGES, coverage_scope
from .common import found, year_columns

_LOSS_COSTS = {"unadjusted_loss_costs": "Unadjusted", "on_level": "On-level factor", "premium_trend": "Premium trend"}
_LOSSES = {
    "severity_trend": "Severity trend",
    "smoothed": "Smoothed losses",
    "frequency_trend": "Frequency trend",
    "development": "Development",
}


def _name_shares(review: PropertyReview) -> None:
    """What yearly totals give as a share of what the records give, which the memorandum quotes."""
    for key, own in review.experience.items():
        for amount in ("loss_costs", "losses"):
            used = own.column(amount)
            if any((f.calculated or f).origin is Origin.SUPPLIED for f in used) and any(f.value for f in used):
                label = f"{amount.replace('_', ' ')} from yearly totals, as a share of those from records"
                share = total(own.column(f"{amount}_estimate")) / total(used)
                at = coverage_scope(review.scope, key)("experience")
                at.put(f"{amount}_estimate_share", share, label, WHOLE_PERCENT)


def estimate_pages(review: PropertyReview) -> list[Page]:
    """The exhibit of the estimates, if they bear on the result."""
    _name_shares(review)
    tables = []
    for key, own in review.experience.items():
        if own.rescaled or own.estimated:
            tables.append(_table(own, f"{COVERAGES[key]}: aggregate loss costs", "loss_costs", _LOSS_COSTS))
            tables.append(_table(own, f"{COVERAGES[key]}: adjusted losses", "losses", _LOSSES, f"{key}.excess"))
    return [Page("estimates", "Estimates from yearly totals", tables)] if tables else []


def _table(experience: AdjustedExperience, title: str, key: str, steps: dict[str, str], smoothed_in: str = "") -> Table:
    """The estimate of one amount, and the amount used. For losses, `smoothed_in` is the key of their excess exhibit."""
    headings = {**steps, f"{key}_estimate": "Estimate"}
    is_rescaled = all(found(year, f"{key}.basis") for year in experience.years.values())
    if is_rescaled:
        headings |= {f"{key}.given": "From records", f"{key}.basis": "Estimate on the same assumptions"}
    table = year_columns(experience, {**headings, key: "Used"})
    at = table.numbers
    if smoothed_in:
        parts = [
            f"{at['smoothed']} is trended by {at['severity_trend']}, then smoothed as in [[{smoothed_in}]].",
            table.equation(f"{key}_estimate", ", the adjustment expense factor"),
        ]
    else:
        parts = [table.equation(f"{key}_estimate")]
    if is_rescaled:
        parts.append(table.equation(key, ", which brings it to this filing's assumptions"))
    return table.table(title, [sentences(*parts)])
