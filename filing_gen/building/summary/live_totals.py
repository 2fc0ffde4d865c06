"""The formulas by which a summary's sheet of totals follows its sheets of states and of coverages."""

from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from filing_gen.document import Table
from filing_gen.figures import CHANGE

from .tables import ALL_COVERAGES

_FIRST_ROW = 1


def total_formulas(totals: Table, states: Table, coverages: Table) -> dict[tuple[int, int], str]:
    """The formula of each amount in `totals`, by its row and column on the sheet. The lists may be sorted freely."""
    labels = [column.label for column in totals.columns]
    keys = [(row.cells[0], row.cells[-1]) for row in totals.rows]
    if len({str(key).lower() for key in keys}) < len(keys):
        return {}  # Two programs or coverages have one name, so no formula could tell their rows apart.
    formulas = {}
    for number, (coverage, program) in enumerate(keys, _FIRST_ROW):
        source = states if coverage == ALL_COVERAGES else coverages
        rows = [row for row in source.rows if row.cells[-1] == program]
        weights = f"{_column(source, 'Premium')}*({_column(source, 'Program')}={_cell(number, len(labels) - 1)})"
        if source is coverages:
            rows = [row for row in rows if row.cells[1] == coverage]
            weights += f"*({_column(source, 'Coverage')}={_cell(number, 0)})"
        formulas[number, 1] = f"=SUMPRODUCT({weights})"
        for at, label in enumerate(labels[2:-1], 2):
            changes = _column(source, label)
            mean = f'SUMPRODUCT({weights}*{changes})/SUMPRODUCT({weights}*({changes}<>""))'
            # One filing's change keeps the places that it prints.
            formulas[number, at] = f"=ROUND({mean},{CHANGE.decimals})" if len(rows) > 1 else f"={mean}"
    return formulas


def _column(table: Table, label: str) -> str:
    at = [column.label for column in table.columns].index(label)
    return f"'{table.title}'!{xl_range_abs(_FIRST_ROW, at, len(table.rows), at)}"


def _cell(row: int, column: int) -> str:
    return str(xl_rowcol_to_cell(row, column, col_abs=True))
