"""Sections F and G: each class group's indices, change factors and proposed loss costs."""

from collections.abc import Mapping

from filing_gen.document import Cell, Column, Page, Table
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import sentences

from ..blocks import IndexedBlock
from ..indices import IndexedGroup
from ..pricing import PricedBlock, PricedClass, PricedSubline
from ..reading import ENTIRE_STATE, NAMES
from ..subline import SublineAnalysis
from .changes import marked, marks_note
from .selected import ClassResults

_AVERAGES = (("ratio", "period"), ("ratio", "credibility"), ("formula", "latest"))


def index_page(results: ClassResults, key: str) -> Page:
    """The constants of a subline's class groups, then a table of classes for each group."""
    subline, state = results.analysis[key], results.final[key]
    # The change factors of Products belong to its multistate loss costs.
    rated = subline.multistate_loss_costs or state
    in_state = state.classes()
    blocks = rated.territories[ENTIRE_STATE].blocks
    columns = [_class_columns(results, subline, priced, in_state) for priced in blocks]
    tables = _group_tables(subline, rated, columns[0])
    for priced, own in zip(blocks, columns, strict=True):
        indexed = subline.indices[priced.block.group]
        marked_classes = [in_state[code] for code in indexed.classes if code in in_state]
        notes = [marks_note(marked_classes, is_limited=results.is_limited), _rated_with_note(indexed)]
        tables.append(own.table("Class group {}: {}".format(*results.group_cells(key, priced.block.group)), notes))
    return Page(f"{key}.classes", "Proposed class loss costs", tables, NAMES[key])


def _group_tables(subline: SublineAnalysis, rated: PricedSubline, classes: Columns) -> list[Table]:
    """The class groups' constants and factors. They refer to the columns of `classes`, which every group shares."""
    territory, at = rated.territories[ENTIRE_STATE], classes.numbers
    mixes = {block.group: block.mix for block in subline.territories[ENTIRE_STATE].blocks}
    credibilities: list[list[Cell]] = []
    factors: list[list[Cell]] = []
    changes = []
    for priced in territory.blocks:
        block, indexed = priced.block, subline.indices[priced.block.group]
        assert isinstance(block, IndexedBlock)
        changes.append(block.relative_change)
        variances, mix = indexed.variances, mixes[block.group]
        credibilities.append(
            [block.group, indexed.count, variances.within, variances.between, variances.constant, indexed.spread]
        )
        averages = (indexed.average_ratio, indexed.complement, indexed.average_formula_ratio)
        factors.append(
            [block.group, *averages, block.relative_change, rated.build_back, territory.level, *([mix] if mix else [])]
        )
    credibility_columns: list[Column | str] = [
        "Class group",
        Column("Classes", formula="K"),
        Column("Within classes", ("Variance",), formula="σ²"),
        Column("Between classes", ("Variance",), formula="τ²"),
        Column("Credibility constant", formula="σ² ÷ τ²"),
        Column("Spread of volume", formula="π"),
    ]
    factor_columns: list[Column | str] = [
        "Class group",
        *(Column(f"{at[key]} by {at[weight]}", ("Weighted average",)) for key, weight in _AVERAGES),
        *("Relative change", "Build-back factor", "Level"),
        *(["State's class mix factor"] if any(mixes.values()) else []),
    ]
    classes.name("the class group's relative change", *changes)
    classes.name("the level", territory.level)
    factor = classes.equation("factor")
    note = sentences(
        "Numbers in parentheses are columns of the tables below, which [[class_credibility_method]] defines.",
        f"In each, {factor}" if factor else "",
    )
    return [Table(credibility_columns, credibilities), Table(factor_columns, factors, notes=[note])]


def _class_columns(
    results: ClassResults, subline: SublineAnalysis, priced: PricedBlock, in_state: Mapping[str, PricedClass]
) -> Columns:
    group = priced.block.group
    indexed, is_multistate = subline.indices[group], subline.multistate_loss_costs is not None
    with_factors = {own.rated.code: own for own in priced.classes}
    rows = []
    for code, own in indexed.classes.items():
        rated, state, experience = with_factors.get(code), in_state.get(code), own.experience
        row: list[Cell] = [code, experience.latest, experience.period, experience.ratio, own.credibility]
        row += [own.formula_ratio, own.index, rated.factor if rated else None]
        if is_multistate and rated:
            row += [rated.rated.current, rated.loss_cost]
        if state:
            row += [state.rated.current, state.loss_cost, marked(state.change, state.mark)]
        rows.append(row)

    # The heading names the group again on each page that the table runs to.
    table, years = Columns.from_rows([f"Group {group} class"], rows), results.analysis.data.settings.experience_years
    table.head_each({"latest": "Latest year", "period": f"{years} years"}, under=("Aggregate loss costs",))
    table.head_each({"ratio": "Exper. ratio", "credibility": "Cred.", "formula": "Formula ratio", "index": "Index"})
    table.head("factor", "Change factor")
    if is_multistate:
        table.head_each({"multistate": "Current", "multistate_proposed": "Proposed"}, under=("Multistate ($)",))
    table.head_each({"current": "Current", "proposed": "Proposed"}, under=("Statewide ($)",))
    table.head("change", "Change")
    return table


def _rated_with_note(indexed: IndexedGroup) -> str:
    classes = indexed.classes.items()
    return " ".join(f"Class {code} takes the index of class {c.rated_with}." for code, c in classes if c.rated_with)
