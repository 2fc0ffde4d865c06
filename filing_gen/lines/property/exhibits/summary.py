"""The executive summary, and the supplement that compares this review with the last."""

from collections.abc import Callable
from dataclasses import replace

from filing_gen.document import Cell, Column, Kind, Page, Table, day_label, heading_row, total_row
from filing_gen.document.numbering import Rows
from filing_gen.figures import CHANGE, date_figure
from filing_gen.filing.background import background
from filing_gen.filing.revision import Revision

from ..comparison import (
    PROTECTION_COLUMNS,
    Comparison,
    compare_with_prior,
    former_category_changes,
    read_protection_factors,
)
from ..rating.pricing import Pricing
from ..review import Review
from ..terms import COVERAGES, PARTS, SPECIAL
from ..trend.combined import PartTrend
from .changes import coverage_table
from .common import review_memorandum

_TRENDS: dict[str, tuple[str, Callable[[PartTrend], Cell]]] = {
    "adjustment": ("Loss trend adjustment", lambda trend: trend.adjustment.final),
    "loss": ("Total loss trend", lambda trend: trend.loss),
    "premium": ("Premium trend", lambda trend: trend.premium.selected),
    "net": ("Net trend", lambda trend: trend.net),
}


def summary_page(review: Review, revision: Revision[Pricing]) -> Page:
    page = review_memorandum(
        review,
        "summary",
        "Executive summary",
        changes=coverage_table(review, revision),
        trends=_trend_table(review, None),
        **background(review.filing, review.scope),
        capped=[
            own.plan.names[c].lower()
            for own in review.classes.values()
            for c in own.capped
            if str(own.capped[c]) != str(own.indicated[c])
        ],
        latest_year=date_figure(max(max(own.years) for own in review.experience.values())),
    )
    return replace(page, key="summary", kind=Kind.SUMMARY)


def _trend_table(review: Review, comparison: Comparison | None) -> Table:
    current = ("This review",) if comparison else ()
    columns = [Column("Annual rate"), *(Column(name, current) for name in PARTS.values())]
    rows: Rows = [["External indices", *review.trends.external.values()]]
    if comparison:
        columns += [Column(name, ("Prior review",)) for name in PARTS.values()]
        rows = [
            [
                "External indices",
                *review.trends.external.values(),
                *(prior for prior, _ in comparison.external.values()),
            ],
            ["Change from the prior review, in points", *(move for _, move in comparison.external.values())],
        ]
    for name, (heading, read) in _TRENDS.items():
        rows.append(heading_row(heading))
        for key, coverage in COVERAGES.items():
            prior = [at[name] for at in comparison.coverages[key].trends.values()] if comparison else []
            rows.append([coverage, *map(read, review.trends.coverages[key].values()), *prior])
    return Table(columns, rows)


def supplement_pages(review: Review, revision: Revision[Pricing]) -> list[Page]:
    pages = [_comparison_page(review, revision)] if review.filing.settings.prior_review else []
    former = former_category_changes(review, revision.final.detail.classes[SPECIAL])
    factors = read_protection_factors(review)
    events = review.filing.optional_table("catastrophes")
    tables = {
        "former": Table(["Former category", "Change"], [[name, change] for name, change in former.items()]),
        "protection": Table(["Protection class", *PROTECTION_COLUMNS], [[code, *own] for code, own in factors.items()]),
        "catastrophes": Table(
            ["From", "To", "Perils"],
            [
                [day_label(r.date("From")), day_label(r.date("To")), r.text("Perils")]
                for r in (events.rows if events else ())
            ],
        ),
    }
    if any(table.rows for table in tables.values()):
        shown = {name: table if table.rows else None for name, table in tables.items()}
        pages.append(review_memorandum(review, "further_information", "Further information for insurers", **shown))
    return pages


def _comparison_page(review: Review, revision: Revision[Pricing]) -> Page:
    comparison, prior, filed = compare_with_prior(review), review.filing.settings.prior_review, revision.filed
    assert prior is not None
    changes: Rows = [
        [COVERAGES[key], filed.coverage_changes[key], own.prior_change] for key, own in comparison.coverages.items()
    ]
    changes.append(
        total_row(
            "All coverages",
            filed.statewide_change,
            review.scope.put("prior.change", prior.change, "prior review's change", CHANGE),
        )
    )
    factors: Rows = [
        [COVERAGES[key], review.experience[key].expense_factor, own.prior_expense, own.trend_change]
        for key, own in comparison.coverages.items()
    ]
    expense = [Column(label, ("Adjustment expense factor",)) for label in ("This review", "Prior review")]
    measures = {
        key: Table(
            ["Measure", "This review", "Prior review", "Ratio"],
            [[name, measure.current, measure.prior, measure.ratio] for name, measure in own.measures.items()],
        )
        for key, own in comparison.coverages.items()
    }
    return review_memorandum(
        review,
        "comparison",
        "Comparison with the prior review",
        comparison=comparison,
        amended=revision.is_amended,
        changes=Table(["Coverage", "This review", "Prior review"], changes),
        trends=_trend_table(review, comparison),
        factors=Table(["Coverage", *expense, "Change in average loss trend"], factors),
        **measures,
    )
