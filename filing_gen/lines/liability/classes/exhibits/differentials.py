"""Section E: the premises/operations class groups, their differentials and their base loss costs."""

from filing_gen.document import Cell, Column, Page, Row, Table, heading_row

from ..blocks import DifferentialBlock
from ..catalog import REFER
from ..reading import NAMES, PREMISES
from .changes import marked
from .selected import Results


def differentials_page(results: Results) -> Page:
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


def base_loss_cost_page(results: Results) -> Page:
    has_mix = any(
        block.mix
        for key in PREMISES
        for territory in results.analysis[key].territories.values()
        for block in territory.blocks
    )
    columns: list[Column | str] = [
        "Class group",
        Column("Current base loss cost", number=1),
        Column("Relative change", number=2),
        Column("Level", number=3),
        Column("Proposed base loss cost", number=4, formula="(1) × (2) × (3)"),
        *[Column("Class mix factor", number=5)] * has_mix,
    ]
    notes = [
        "(2) is the group's balanced relativity, times its territory's where there is one. "
        "(3) = (1 + the subline's change) × its build-back factor, unless an amendment limits the territory.",
        "(5) stands in for the class exposures, as [[class_method]] explains." * has_mix,
    ]
    tables = []
    for key in PREMISES:
        rows: list[Row | list[Cell]] = []
        for code, territory in results.final[key].territories.items():
            rows.append(heading_row(f"Territory {code}: {results.catalog.territories[code]}"))
            for priced in territory.blocks:
                block = priced.block
                assert isinstance(block, DifferentialBlock)
                name = results.group_name(key, block.group)
                rows.append(
                    [
                        name,
                        block.current_base,
                        block.relative_change,
                        territory.level,
                        priced.base,
                        *[block.mix] * has_mix,
                    ]
                )
        tables.append(Table(columns, rows, NAMES[key], notes * (key == PREMISES[-1])))
    return Page("base_loss_costs", "Base loss costs", tables, "Premises/Operations")
