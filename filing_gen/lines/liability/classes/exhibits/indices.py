"""Sections F and G: each class group's indices, change factors and proposed loss costs."""

from collections.abc import Mapping

from filing_gen.document import Cell, Column, Page, Table

from ..blocks import IndexedBlock
from ..indices import IndexedGroup
from ..pricing import PricedBlock, PricedClass, PricedSubline
from ..reading import ENTIRE_STATE, NAMES
from ..subline import SublineAnalysis
from .changes import marked, marks_note
from .selected import ClassResults


def index_page(results: ClassResults, key: str) -> Page:
    """The constants of a subline's class groups, then a table of classes for each group."""
    subline, state = results.analysis[key], results.final[key]
    # The change factors of Products belong to its multistate loss costs.
    rated = subline.multistate_loss_costs or state
    in_state = state.classes()
    tables = [_class_table(results, subline, priced, in_state) for priced in rated.territories[ENTIRE_STATE].blocks]
    return Page(f"{key}.classes", "Proposed class loss costs", [*_group_tables(subline, rated), *tables], NAMES[key])


def _group_tables(subline: SublineAnalysis, rated: PricedSubline) -> list[Table]:
    territory = rated.territories[ENTIRE_STATE]
    mixes = {block.group: block.mix for block in subline.territories[ENTIRE_STATE].blocks}
    credibilities: list[list[Cell]] = []
    factors: list[list[Cell]] = []
    for priced in territory.blocks:
        block, indexed = priced.block, subline.indices[priced.block.group]
        assert isinstance(block, IndexedBlock)
        variances, mix = indexed.variances, mixes[block.group]
        credibilities.append(
            [block.group, indexed.count, variances.within, variances.between, variances.constant, indexed.spread]
        )
        averages = (indexed.average_ratio, indexed.complement, indexed.average_formula_ratio)
        factors.append(
            [block.group, *averages, block.relative_change, rated.build_back, territory.level, *[mix] * bool(mix)]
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
        *(Column(label, ("Weighted average",)) for label in ("(3) by (2)", "(3) by (4)", "(5) by (1)")),
        *("Relative change", "Build-back factor", "Level"),
        *["State's class mix factor"] * any(mixes.values()),
    ]
    note = (
        "Numbers in parentheses are columns of the tables below, which [[class_credibility_method]] defines. "
        "In each, (7) = (6) × the class group's relative change × the level."
    )
    return [Table(credibility_columns, credibilities), Table(factor_columns, factors, notes=[note])]


def _class_table(
    results: ClassResults, subline: SublineAnalysis, priced: PricedBlock, in_state: Mapping[str, PricedClass]
) -> Table:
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

    years, aggregate = results.analysis.data.settings.experience_years, "Aggregate loss costs"
    headings = [("Latest year", aggregate), (f"{years} years", aggregate)]
    headings += [(label, "") for label in ("Exper. ratio", "Cred.", "Formula ratio", "Index", "Change factor")]
    headings += [("Current", "Multistate ($)"), ("Proposed", "Multistate ($)")] * is_multistate
    headings += [("Current", "Statewide ($)"), ("Proposed", "Statewide ($)"), ("Change", "")]
    columns = [Column(label, (under,) if under else (), number) for number, (label, under) in enumerate(headings, 1)]
    notes = [marks_note(in_state[code] for code in indexed.classes if code in in_state), _rated_with_note(indexed)]
    # The heading names the group again on each page that the table runs to.
    title = "Class group {}: {}".format(*results.group_cells(subline.key, group))
    return Table([f"Group {group} class", *columns], rows, title, notes)


def _rated_with_note(indexed: IndexedGroup) -> str:
    classes = indexed.classes.items()
    return " ".join(f"Class {code} takes the index of class {c.rated_with}." for code, c in classes if c.rated_with)
