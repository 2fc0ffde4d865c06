"""The executive summary and the actuarial memorandum."""

from collections.abc import Mapping

from filing_gen.amendment.revision import Revision
from filing_gen.document import Page, Table, total_row
from filing_gen.document.numbering import Rows
from filing_gen.document.pages import executive_summary, memorandum
from filing_gen.figures import is_part
from filing_gen.steps.book import Impact, rate_information
from filing_gen.steps.expense.provision_exhibits import AVERAGE_WORDS
from filing_gen.steps.expense.selected import Provisions

from ..pricing import Priced, Program
from ..rates.total_caps import cap_key, caps_of
from ..review import CoverageIndication


def summary_page(program: Program, changes: Table, impact: Impact | None) -> Page:
    """What is asked for, and the few figures that it rests on."""
    context = {
        "reviews": list(program.reviews.values()),
        "overall": program,
        "changes": changes,
        "information": rate_information(impact.overall, impact.by_company) if impact else None,
    }
    return executive_summary("company/summary", context)


def changes_table(program: Program, revision: Revision[Priced], *, in_thousands: bool) -> Table:
    """Each coverage's premium, its indicated and proposed changes, and what the last of those comes to in dollars."""
    shown, priced = revision.history, revision.final.detail
    rows: Rows = [
        [
            review.name,
            program.volumes[key],
            review.indicated,
            *(outcome.coverage_changes.get(key) for outcome in shown.values()),
            priced.dollars[key],
        ]
        for key, review in program.reviews.items()
    ]
    if program.unreviewed:
        rows.append(["Not reviewed", program.unreviewed, "N/A", *["N/A"] * len(shown), priced.unreviewed_dollars])
    if has_several := len(rows) > 1:
        changes = (outcome.statewide_change for outcome in shown.values())
        rows.append(total_row("All coverages", program.premium, program.indicated, *changes, priced.total_dollars))
    headings = [f"{heading} change" for heading in shown] if revision.is_amended else ["Proposed change"]
    note = _premium_note(program, has_several=has_several)
    if in_thousands:
        note += " Amounts are in thousands of dollars."
    columns = ["Coverage", "Premium at current rates", "Indicated change", *headings, "Change in premium"]
    return Table(columns, rows, notes=[note])


def _premium_note(program: Program, *, has_several: bool) -> str:
    """What the premium is, and how coverages share it."""
    given = {bool(program.policies or review.settings.in_force.premium) for review in program.reviews.values()}
    has_part = any(is_part(review.years.days[-1]) for review in program.reviews.values())
    sources = {True: "that in force", False: "the part year's, at an annual rate" if has_part else "the latest year's"}
    source = " or else ".join(words for is_in_force, words in sources.items() if is_in_force in given)
    note = f"The premium is {source}, and weights the changes." if has_several else f"The premium is {source}."
    if program.unreviewed:
        note += " The manual's other coverages count as having no indicated change, and their rates are not scaled."
    if has_several and program.policies and program.policies.manuals.is_given and program.policies.has_additions:
        note += " Coverages share a policy's fees and minimums in proportion to their premium."
    elif has_several and program.policies and program.policies.settings.minimum_premium:
        note += " A policy's coverages share its minimum premium in proportion to their premium."
    return note


def memoranda(
    reviews: Mapping[str, CoverageIndication],
    revision: Revision[Priced],
    shared: Provisions | None,
    program: Program,
    countrywide: Mapping[str, object],
) -> list[Page]:
    """One for each coverage. Only the first explains the methods and the provisions that are shared."""
    first_sharing = next((review for review in reviews.values() if review.provisions is shared), None)
    return [
        memorandum(
            "company/memorandum",
            review.name if review.prefix else "Methods and assumptions",
            {
                "review": review,
                "countrywide": countrywide.get(key),
                "rate": revision.final.detail.rates.get(key),
                "unmeasured": program.manuals.unmeasured if program.manuals else (),
                "caps": {name: revision.ranges.own[cap_key(review, name)] for name in caps_of(review)},
                "is_first": key == next(iter(reviews)),
                "expense_page": "expense" if review.provisions is shared else f"{review.prefix}expense",
                "explained_under": first_sharing.name
                if first_sharing and review.provisions is shared and review is not first_sharing
                else "",
                "averages": AVERAGE_WORDS,
            },
            key=f"{review.prefix}memorandum",
        )
        for key, review in reviews.items()
    ]
