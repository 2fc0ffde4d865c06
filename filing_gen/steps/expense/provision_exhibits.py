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
    years = study.years
    for name, c in study.categories.items():
        lines = {"Expenses": c.expenses, "Premium": c.premium, "Ratio to premium": c.ratios}
        if c.per_exposure:
            lines |= {"Exposures": c.exposures, "Fixed share, per exposure": c.per_exposure}
        rows.append(heading_row(name))
        rows += [[label, *map(cells.get, years)] for label, cells in lines.items()]
    if study.per_exposure:
        rows.append(total_row("Fixed expense per exposure", *map(study.per_exposure.get, years)))
    return Table(["", *(Column(str(year), ("Calendar year",)) for year in years)], rows, "Underwriting expenses")
