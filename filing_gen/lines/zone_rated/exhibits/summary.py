"""The executive summary."""

from collections.abc import Mapping

from filing_gen.document import Page, Table, day_label, total_row
from filing_gen.document.numbering import Rows
from filing_gen.document.pages import executive_summary
from filing_gen.steps.vehicles.coverage import CoverageReview
from filing_gen.steps.vehicles.settings import NAMES

from ..rating import Rating
from ..settings import COVERAGES, ZoneRatedSettings

_AGGREGATE = "Aggregate loss cost at current level"


def summary_page(settings: ZoneRatedSettings, reviews: Mapping[str, CoverageReview], rating: Rating) -> Page:
    prior = settings.credibility.prior_standards
    context = {
        "state_changes": _state_changes(rating),
        "multistate_changes": _multistate_changes(reviews, rating),
        "standards": prior
        and Table(
            ["Coverage", "Prior", "Revised"],
            [[NAMES[key], prior[key], settings.credibility.standards[key].full] for key in COVERAGES],
        ),
        "departures": [
            c.name.lower() for c in rating.revision.coverages if c.indicated and c.filed.value != c.indicated.value
        ],
        "latest_year": day_label(max(reviews["liability"].indication.ratios)),
        "rating": rating,
    }
    return executive_summary("zone_rated/summary", context)


def _state_changes(rating: Rating) -> Table:
    outcomes = rating.revision.outcomes
    rows: Rows = [
        [c.name, c.weight, *(outcome.coverage_changes[c.key] for outcome in outcomes.values())]
        for c in rating.revision.coverages
    ]
    rows.append(total_row("All coverages", rating.state_aggregate, *(o.statewide_change for o in outcomes.values())))
    return Table(["Coverage", _AGGREGATE, *outcomes], rows, "Changes in the state")


def _multistate_changes(reviews: Mapping[str, CoverageReview], rating: Rating) -> Table:
    revision = rating.revision
    rows: Rows = [
        [
            c.name,
            reviews[c.key].latest_loss_cost,
            c.indicated,
            c.filed,
            *[revision.changes[c.key]] * revision.is_amended,
        ]
        for c in revision.coverages
    ]
    overall = [outcome.detail.multistate_change for outcome in revision.outcomes.values()]
    rows.append(total_row("All coverages", rating.multistate_aggregate, rating.multistate_indicated, *overall))
    return Table(["Coverage", _AGGREGATE, "Indicated", *revision.outcomes], rows, "Multistate changes")
