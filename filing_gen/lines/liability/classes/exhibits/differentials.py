"""Section E: the premises/operations class groups, their differentials and their base loss costs."""

from filing_gen.document import Cell, Column, Page, Row, Table, heading_row
from filing_gen.document.numbering import numbered

from ..blocks import DifferentialBlock
from ..catalog import REFER
from ..reading import NAMES, PREMISES
from .changes import marked
from .selected import ClassResults


def differentials_page(results: ClassResults) -> Page:
    """Every class's countrywide differential, then the states' exceptions."""
    differentials = results.analysis.differentials
    rows = [
        [own.group, code, marked(own.factor, "*" * own.is_base) if own.factor else REFER]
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
    for code, territory in results.final[key].territories.items():
        rows.append(heading_row(f"Territory {code}: {results.catalog.territories[code]}"))
        for priced in territory.blocks:
            block = priced.block
            assert isinstance(block, DifferentialBlock)
            cells: list[Cell] = [*results.group_cells(key, block.group), block.current_base, block.relative_change]
            for_mix = [block.base_adjustment, block.mix] if block.base_adjustment or block.mix else []
            rows.append(Row([*cells, territory.level, priced.base, *for_mix]))
    columns: list[Column | str] = [
        "Class group",
        "Name",
        *numbered("Current base ($)", "Relative change", "Level", ("Proposed base ($)", "(1) × (2) × (3)")),
    ]
    notes = [
        "(2) is the group's balanced relativity, times its territory's where there is one. (3) = (1 + the subline's "
        f"change) × its build-back factor{', unless the amendment limits the territory' * bool(results.filed)}."
    ]
    if any(len(row.cells) > len(columns) for row in rows):
        columns += numbered("Base adjustment", "Class mix factor", first=5)
        notes.append("(1) includes (5). (6) enters the group's change after capping: see [[class_method]].")
    return Table(columns, rows, NAMES[key], notes, stub=2)
