"""The executive summary and the actuarial memorandum."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from filing_gen.document import Page, Table, total_row
from filing_gen.document.numbering import Rows
from filing_gen.document.pages import executive_summary, memorandum
from filing_gen.figures import CHANGE, DOLLARS, Figure, Scope, total, weighted_average
from filing_gen.filing.revision import Revision
from filing_gen.steps.expense.provision_exhibits import AVERAGE_WORDS

from ..pricing import Priced
from ..review import Review


@dataclass(frozen=True)
class Overall:
    """A year's `premium` at current rates, and the `indicated` change, for all coverages."""

    premium: Figure
    indicated: Figure


def overall_change(scope: Scope, reviews: Mapping[str, Review]) -> Overall:
    """Ids are statewide.premium and statewide.indicated."""
    volumes = [review.indication.volume for review in reviews.values()]
    changes = [review.indication.change for review in reviews.values()]
    combined = weighted_average(changes, volumes) if changes[1:] else changes[0]
    return Overall(
        scope.put("statewide.premium", total(volumes), "overall premium at current rates", DOLLARS),
        scope.rounded("statewide.indicated", combined, "overall indicated change", CHANGE),
    )


def changes_table(
    reviews: Mapping[str, Review], revision: Revision[Priced], overall: Overall, *, in_thousands: bool
) -> Table:
    """Each coverage's premium, its indicated and proposed changes, and what the last of those comes to in dollars."""
    shown, priced = revision.history, revision.final.detail
    rows: Rows = [
        [
            review.name,
            review.indication.volume,
            review.indication.change,
            *(outcome.coverage_changes.get(key) for outcome in shown.values()),
            priced.dollars[key],
        ]
        for key, review in reviews.items()
    ]
    if rows[1:]:
        changes = (outcome.statewide_change for outcome in shown.values())
        rows.append(total_row("All coverages", overall.premium, overall.indicated, *changes, priced.total_dollars))
    headings = [f"{heading} change" for heading in shown] if revision.is_amended else ["Proposed change"]
    given = [bool(review.settings.in_force.premium) for review in reviews.values()]
    source = (
        "that in force"
        if all(given)
        else "that in force, or else the latest year's"
        if any(given)
        else "the latest year's"
    )
    note = f"The premium is {source}{', and weights the changes' * bool(rows[1:])}."
    columns = ["Coverage", "Premium at current rates", "Indicated change", *headings, "Change in premium"]
    return Table(columns, rows, notes=[note + " Amounts are in thousands of dollars." * in_thousands])


def summary_page(reviews: Mapping[str, Review], revision: Revision[Priced], overall: Overall, changes: Table) -> Page:
    """What is asked for, and the few figures that it rests on."""
    return executive_summary(
        "company/summary", {"reviews": list(reviews.values()), "overall": overall, "changes": changes}
    )


def memoranda(reviews: Mapping[str, Review], revision: Revision[Priced], sharing: Collection[str]) -> list[Page]:
    """One for each coverage. Only the first explains the methods and the provisions that are shared."""
    return [
        memorandum(
            "company/memorandum",
            review.name if review.prefix else "Methods and assumptions",
            {
                "review": review,
                "rate": revision.final.detail.rates.get(key),
                "is_first": key == next(iter(reviews)),
                "expense_page": "expense" if key in sharing else f"{review.prefix}expense",
                "averages": AVERAGE_WORDS,
            },
            key=f"{review.prefix}memorandum",
        )
        for key, review in reviews.items()
    ]
