"""The executive summary, and the supplement that compares this review with the last."""

from dataclasses import replace

from filing_gen.amendment.revision import Revision
from filing_gen.document import Column, Kind, Page, Table, day_label, heading_row, total_row
from filing_gen.document.numbering import Rows
from filing_gen.figures import CHANGE, date_figure
from filing_gen.figures.names import in_sentence
from filing_gen.filing.pages.background import background

from ..comparison import (
    PROTECTION_COLUMNS,
    Comparison,
    compare_with_prior,
    former_category_changes,
    read_protection_factors,
)
from ..pricing import Pricing
from ..review import PropertyReview
from ..terms import COVERAGES, PARTS, SPECIAL
from .changes import coverage_table
from .common import review_memorandum

_TRENDS = {
    "adjustment": "Loss trend adjustment",
    "loss": "Total loss trend",
    "premium": "Premium trend",
    "net": "Net trend",
}


def summary_page(review: PropertyReview, revision: Revision[Pricing]) -> Page:
    """Its `beyond_limit` lists, by coverage, the classes whose indications pass the filing's own limit."""
    beyond = {
        key: [code for code, held in own.capped.items() if str(held.calculated or held) != str(own.indicated[code])]
        for key, own in review.classes.items()
    }
    page = review_memorandum(
        review,
        "summary",
        "Executive summary",
        changes=coverage_table(review, revision),
        trends=_trend_table(review, None),
        **background(review.filing, review.scope),
        beyond_limit=beyond,
        capped=[in_sentence(review.plan(key).names[code]) for key, codes in beyond.items() for code in codes],
        latest_year=date_figure(max(max(own.years) for own in review.experience.values())),
    )
    return replace(page, key="summary", kind=Kind.SUMMARY)


def _trend_table(review: PropertyReview, comparison: Comparison | None) -> Table:
    """The table of annual trends. With a comparison, the prior review's rates come first."""
    reviews = [("Prior review",), ("This review",)] if comparison else [()]
    columns = [Column("Annual rate"), *(Column(name, under) for under in reviews for name in PARTS.values())]
    before = list(comparison.external.values()) if comparison else []
    rows: Rows = [["External indices", *(prior for prior, _ in before), *review.trends.external.values()]]
    if comparison:
        rows.append(["Change, in points", *[None] * len(PARTS), *(move for _, move in before)])
    rates = [comparison.annual, review.trends.annual] if comparison else [review.trends.annual]
    for name, heading in _TRENDS.items():
        rows.append(heading_row(heading))
        rows += [[title, *(of[key, part][name] for of in rates for part in PARTS)] for key, title in COVERAGES.items()]
    return Table(columns, rows)


def supplement_pages(review: PropertyReview, revision: Revision[Pricing]) -> list[Page]:
    """Each page is there only if the filing has its data."""
    pages = [_comparison_page(review, revision)] if review.filing.settings.prior_review else []
    former = former_category_changes(review, revision.final.detail.classes[SPECIAL])
    factors = read_protection_factors(review)
    events = review.filing.optional_table("catastrophes")
    storms: Rows = [
        [day_label(r.date("From")), day_label(r.date("To")), r.text("Perils")] for r in (events.rows if events else ())
    ]
    tables = {
        "former": Table(
            ["Former category", "Name", "Change"], [[*name, change] for name, change in former.items()], stub=2
        ),
        "protection": Table(["Protection class", *PROTECTION_COLUMNS], [[code, *own] for code, own in factors.items()]),
        "catastrophes": Table(["From", "To", "Perils"], storms),
    }
    if any(table.rows for table in tables.values()):
        shown = {name: table if table.rows else None for name, table in tables.items()}
        pages.append(review_memorandum(review, "further_information", "Further information for insurers", **shown))
    return pages


def _comparison_page(review: PropertyReview, revision: Revision[Pricing]) -> Page:
    comparison, prior, filed = compare_with_prior(review), review.filing.settings.prior_review, revision.filed
    assert prior is not None
    changes: Rows = [
        [COVERAGES[key], own.prior_change, filed.coverage_changes[key]] for key, own in comparison.coverages.items()
    ]
    overall = review.scope.put("prior.change", prior.change, "prior review's change", CHANGE)
    changes.append(total_row("All coverages", overall, filed.statewide_change))
    factors: Rows = [
        [COVERAGES[key], own.prior_expense, review.experience[key].expense_factor, own.trend_change]
        for key, own in comparison.coverages.items()
    ]
    expense = [Column(label, ("Adjustment expense factor",)) for label in ("Prior review", "This review")]
    measures = {
        key: Table(
            ["Measure", "Prior review", "This review", "Ratio"],
            [[name, measure.prior, measure.current, measure.ratio] for name, measure in own.measures.items()],
        )
        for key, own in comparison.coverages.items()
    }
    return review_memorandum(
        review,
        "comparison",
        "Comparison with the prior review",
        comparison=comparison,
        amended=revision.is_amended,
        changes=Table(["Coverage", "Prior review", "This review"], changes),
        trends=_trend_table(review, comparison),
        factors=Table(["Coverage", *expense, "Change in average loss trend"], factors),
        **measures,
    )
