"""The estimates from yearly totals, and how they move the amounts that come from records."""

from filing_gen.document import Page, Table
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
    """Only where the estimates bear on the result."""
    _name_shares(review)
    tables = []
    for key, own in review.experience.items():
        if own.rescaled or own.estimated:
            note = (
                f"(2) is trended by (1), then smoothed as in [[{key}.excess]]. "
                f"(5) = (2) × (3) × (4) × {own.expense_factor}, the adjustment expense factor."
            )
            tables += [
                _table(
                    own, f"{COVERAGES[key]}: aggregate loss costs", "loss_costs", _LOSS_COSTS, "(4) = (1) × (2) × (3)."
                ),
                _table(own, f"{COVERAGES[key]}: adjusted losses", "losses", _LOSSES, note),
            ]
    return [Page("estimates", "Estimates from yearly totals", tables)] if tables else []


def _table(experience: AdjustedExperience, title: str, key: str, steps: dict[str, str], note: str) -> Table:
    columns, last = {**steps, f"{key}_estimate": "Estimate"}, len(steps) + 1
    if all(found(year, f"{key}.basis") for year in experience.years.values()):
        columns |= {f"{key}.given": "From records", f"{key}.basis": "Estimate on the same assumptions"}
        note += f" ({last + 3}) = ({last + 1}) × ({last}) ÷ ({last + 2}), which brings it to this filing's assumptions."
    columns[key] = "Used"
    return year_columns(experience, columns).table(title, [note])
