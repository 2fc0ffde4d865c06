"""The tables of the provisions for underwriting expense."""

from filing_gen.document import Column, Table, heading_row, total_row
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import Rows

from .provisions import ExpenseStudy

AVERAGE_WORDS = {
    "volume": "the ratio of the years' totals",
    "simple": "the mean of the years' ratios",
    "latest": "the latest year's ratio",
}


def provision_tables(study: ExpenseStudy) -> list[Table]:
    """The years' expenses, then each category's ratio split into fixed and variable."""
    each = study.categories
    split = Columns(each, "Category")
    ratios = {name: c.ratio for name, c in each.items()}
    split.add("ratio", "Ratio to premium", ratios, note=f"For each category, {AVERAGE_WORDS[study.average]}.")
    split.add("share", "Share that is fixed", {name: c.fixed_share for name, c in each.items()})
    fixed = {name: c.fixed for name, c in each.items() if c.fixed}
    split.add("fixed", "Fixed", fixed, formula=True, total=study.fixed)
    variable = {name: c.variable for name, c in each.items()}
    split.add("variable", "Variable", variable, formula=True, total=study.variable)
    return [_history(study), split.table("Fixed and variable expense")]


def _history(study: ExpenseStudy) -> Table:
    rows: Rows = []
    for name, c in study.categories.items():
        rows += [heading_row(name), ["Expenses", *c.expenses.values()], ["Premium", *c.premium.values()]]
        rows.append(["Ratio to premium", *c.ratios.values()])
        if c.per_exposure:
            rows += [["Exposures", *c.exposures.values()], ["Fixed share, per exposure", *c.per_exposure.values()]]
    rows += [total_row("Fixed expense per exposure", *study.per_exposure.values())] if study.per_exposure else []
    years = next(iter(study.categories.values())).ratios
    return Table(["", *(Column(str(year), ("Calendar year",)) for year in years)], rows, "Underwriting expenses")
