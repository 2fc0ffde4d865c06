"""The estimates from yearly totals, and how they move the amounts that come from records."""

from filing_gen.document import Page, Table, day_label
from filing_gen.document.numbering import Rows, numbered

from ..experience import Experience
from ..review import Review
from ..terms import COVERAGES
from .common import found, pick

_LOSS_COSTS = {"unadjusted_loss_costs": "Unadjusted", "on_level": "On-level factor", "premium_trend": "Premium trend"}
_LOSSES = {
    "severity_trend": "Severity trend",
    "smoothed": "Smoothed losses",
    "frequency_trend": "Frequency trend",
    "development": "Development",
}


def estimate_pages(review: Review) -> list[Page]:
    """Only where the estimates bear on the result."""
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


def _table(experience: Experience, title: str, key: str, steps: dict[str, str], note: str) -> Table:
    columns, last = {**steps, f"{key}_estimate": "Estimate"}, len(steps) + 1
    if all(found(year, f"{key}.basis") for year in experience.years.values()):
        columns |= {f"{key}.given": "From records", f"{key}.basis": "Estimate at that time"}
        note += f" ({last + 3}) = ({last + 1}) × ({last}) ÷ ({last + 2})."
    columns[key] = "Used"
    rows: Rows = [[day_label(day), *pick(year, *columns)] for day, year in experience.years.items()]
    return Table(["Year ending", *numbered(*columns.values())], rows, title, [note])
