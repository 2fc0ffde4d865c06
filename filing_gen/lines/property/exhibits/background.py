"""Section D: definitions, unadjusted experience and adjustment expense."""

from filing_gen.document import Page, Table, heading_row
from filing_gen.document.numbering import Rows
from filing_gen.steps.expense import expense_table

from ..expense import STATEMENT_LINES, expense_histories
from ..review import PropertyReview
from ..terms import COVERAGES, GROUP_1, SPECIAL
from .common import year_columns


def background_pages(review: PropertyReview) -> list[Page]:
    """The definitions, then the data as reported."""
    return [_rating_groups(review), _categories(review), _unadjusted(review), _expense(review)]


def _rating_groups(review: PropertyReview) -> Page:
    rows: Rows = []
    for group, name in review.plan(GROUP_1).names.items():
        rows.append(heading_row(f"Rating group {group}: {name}"))
        rows += [[code, own.description] for code, own in review.occupancies.items() if own.group == group]
    table = Table(["Class", "Occupancy"], rows, notes=["NOC: not otherwise classified."], panels=2)
    return Page(f"{GROUP_1}.definitions", "Rating group definitions", [table], COVERAGES[GROUP_1])


def _categories(review: PropertyReview) -> Page:
    plan = review.plan(SPECIAL)
    rows: Rows = [
        [code, plan.names[code], row.text("Definition"), ", ".join(row.text("Classes").replace(",", " ").split())]
        for code, row in review.filing.table(plan.table).by_code(plan.noun, 2).items()
    ]
    table = Table(["Category", "Name", "What it covers", "Classes listed"], rows, stub=2)
    return Page(f"{SPECIAL}.definitions", "Category definitions", [table], COVERAGES[SPECIAL])


def _unadjusted(review: PropertyReview) -> Page:
    headings = {"unadjusted_loss_costs": "Loss costs", "unadjusted_losses": "Incurred losses"}
    headings["unadjusted_ratio"] = "Experience ratio"
    tables = [
        year_columns(own, headings, formulas=["unadjusted_ratio"]).table(COVERAGES[key])
        for key, own in review.experience.items()
    ]
    return Page("unadjusted", "Unadjusted experience, as reported", tables)


def _expense(review: PropertyReview) -> Page:
    settings, histories = review.filing.settings, expense_histories(review.filing, review.scope)
    selected: Rows = [
        [COVERAGES[key], line, settings.coverage(key).adjustment_expense, review.experience[key].expense_factor]
        for line, keys in STATEMENT_LINES.items()
        for key in keys
    ]
    tables = [
        *(expense_table(history, f"{line}, countrywide direct business") for line, history in histories.items()),
        Table(["Coverage", "Based on", "Selected ratio", "Factor"], selected, "Selections", stub=2),
    ]
    return Page("expense", "Loss adjustment expense", tables)
