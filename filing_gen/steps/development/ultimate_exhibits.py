"""The tables of ultimate losses by several methods."""

from filing_gen.document import Cell, Table
from filing_gen.document.columns import Columns
from filing_gen.figures.names import capitalized
from filing_gen.methods.ultimates import Estimate

from .ultimates import Ultimates


def ultimate_tables(ultimates: Ultimates) -> list[Table]:
    """Each method's working and, if there are several, the selection."""
    tables = [_estimate_table(estimate) for estimate in ultimates.estimates.values()]
    if len(tables) == 1 and not any(figure.calculated for figure in ultimates.selected.values()):
        return tables
    columns = Columns(ultimates.selected)
    for method, estimate in ultimates.estimates.items():
        columns.add(method, capitalized(estimate.name), estimate.ultimates)
    bases: dict[object, Cell] = {}
    for year, methods in ultimates.chosen.items():
        numbers = ", ".join(columns.numbers[method] for method in methods)
        basis = f"Average of {numbers}" if len(methods) > 1 else numbers
        bases[year] = "Judgment" if ultimates.selected[year].calculated else basis
    columns.add("selected", "Selected ultimate losses", ultimates.selected)
    columns.add("rule", "Basis", bases)
    return [*tables, columns.table("Selected ultimate losses")]


def _estimate_table(estimate: Estimate) -> Table:
    columns = Columns(estimate.ultimates)
    for step in estimate.working:
        note = step.note.format_map(columns.numbers)
        columns.add(step.key, step.heading, step.figures, formula=step.has_formula, note=note)
    columns.add("ultimate", "Ultimate losses", estimate.ultimates, formula=True)
    return columns.table(capitalized(f"{estimate.name} method"))
