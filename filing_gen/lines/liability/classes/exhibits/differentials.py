"""Section E: the premises/operations class groups, their differentials and their base loss costs."""

from filing_gen.document import Cell, Page, Row, Table, heading_row
from filing_gen.document.columns import Columns

from ..blocks import DifferentialBlock
from ..catalog import REFER
from ..reading import NAMES, PREMISES
from .changes import marked
from .selected import ClassResults


def differentials_page(results: ClassResults) -> Page:
    """Every class's countrywide differential, then the states' exceptions."""
    differentials = results.analysis.differentials
    rows = [
        [own.group, code, marked(own.factor, "*" if own.is_base else "") if own.factor else REFER]
        for code, own in sorted(differentials.countrywide.items(), key=lambda item: item[1].group)
    ]
    notes = [f"* The group's base class. {REFER} The class has no differential: each insurer rates it for itself."]
    tables = [Table(["Group", "Class", "Differential"], rows, notes=notes, stub=2, panels=4)]
    if differentials.exceptions:
        exceptions = [[own.class_code, own.group, own.state, own.rule, own.factor] for own in differentials.exceptions]
        tables.append(
            Table(["Class", "Class group", "State", "Exception", "Differential"], exceptions, "State exceptions")
        )
    return Page("differentials", "Class groups and differentials", tables, "Premises/Operations")


def base_loss_cost_page(results: ClassResults) -> Page:
    """Each group's base loss cost in each territory, current and proposed."""
    tables = [_base_table(results, key) for key in PREMISES]
    return Page("base_loss_costs", "Base loss costs", tables, "Premises/Operations")


def _base_table(results: ClassResults, key: str) -> Table:
    rows: list[Row] = []
    is_adjusted = False
    for code, territory in results.final[key].territories.items():
        rows.append(heading_row(f"Territory {code}: {results.catalog.territories[code]}"))
        for priced in territory.blocks:
            block = priced.block
            assert isinstance(block, DifferentialBlock)
            cells: list[Cell] = [*results.group_cells(key, block.group), block.current_base, block.relative_change]
            for_mix = [block.base_adjustment, block.mix] if block.base_adjustment or block.mix else []
            is_adjusted = is_adjusted or bool(for_mix)
            rows.append(Row([*cells, territory.level, priced.base, *for_mix]))
    table = Columns.from_rows(["Class group", "Name"], rows)
    table.head_each({"current": "Current base ($)", "relative": "Relative change", "level": "Level"})
    table.head("proposed", "Proposed base ($)", formula=True)
    at = table.numbers
    unless = ", unless the amendment limits the territory" if results.filed else ""
    notes = [
        f"{at['relative']} is the group's balanced relativity, times its territory's where there is one. "
        f"{at['level']} is the subline's change, as a factor, times its build-back factor{unless}."
    ]
    if is_adjusted:
        table.head_each({"adjustment": "Base adjustment", "mix": "Class mix factor"})
        notes.append(
            f"{at['current']} includes {at['adjustment']}. "
            f"{at['mix']} enters the group's change after capping: see [[class_method]]."
        )
    return table.table(NAMES[key], notes)
