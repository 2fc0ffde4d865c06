"""The executive summary."""

from collections.abc import Mapping

from filing_gen.document import Page, Table, day_label, total_row
from filing_gen.document.numbering import Rows
from filing_gen.document.pages import executive_summary
from filing_gen.filing.statewide import change_table
from filing_gen.lines.vehicles.coverage import CoverageReview
from filing_gen.lines.vehicles.settings import COVERAGES, NAMES

from ..rating import ZoneRating
from ..settings import ZoneRatedSettings

_AGGREGATE = "Aggregate loss cost at current level"


def summary_page(settings: ZoneRatedSettings, reviews: Mapping[str, CoverageReview], rating: ZoneRating) -> Page:
    """The changes in the state and multistate, the support for any departure, and the trends."""
    prior, weight = settings.credibility.prior_standards, (_AGGREGATE, rating.state_aggregate)
    departures = [c for c in rating.revision.coverages if c.indicated and c.filed.value != c.indicated.value]
    context = {
        "state_changes": change_table(rating.revision, weight=weight, title="Changes in the state"),
        "multistate_changes": _multistate_changes(reviews, rating),
        "standards": prior
        and Table(
            ["Coverage", "Prior review", "This review"],
            [[NAMES[key], prior[key], settings.credibility.standards[key].full] for key in COVERAGES],
        ),
        "departures": [coverage.name.lower() for coverage in departures],
        "departed": [(coverage, reviews[coverage.key].indication) for coverage in departures],
        "trends": _trends(reviews),
        "latest_year": day_label(max(reviews["liability"].indication.ratios)),
        "rating": rating,
    }
    return executive_summary("zone_rated/summary", context)


def _trends(reviews: Mapping[str, CoverageReview]) -> Table:
    rows: Rows = [
        [NAMES[part], losses.projection.trend, review.ocn_trend or "N/A"]
        for review in reviews.values()
        for part, losses in review.losses.items()
    ]
    return Table(["Annual trend", "Losses", "Original cost new"], rows)


def _multistate_changes(reviews: Mapping[str, CoverageReview], rating: ZoneRating) -> Table:
    revision = rating.revision
    applied = [revision.changes] if revision.is_amended else []
    rows: Rows = [
        [c.name, reviews[c.key].latest_loss_cost, c.indicated, c.filed, *(changes[c.key] for changes in applied)]
        for c in revision.coverages
    ]
    overall = [outcome.detail.multistate_change for outcome in revision.outcomes.values()]
    rows.append(total_row("All coverages", rating.multistate_aggregate, rating.multistate_indicated, *overall))
    headings = [revision.filed_heading, "Change applied"] if revision.is_amended else ["Filed"]
    return Table(["Coverage", _AGGREGATE, "Indicated", *headings], rows, "Multistate changes")
