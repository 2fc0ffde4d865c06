"""Sections F and G: each class group's indices, change factors and proposed loss costs."""

from collections.abc import Mapping

from filing_gen.document import Cell, Column, Page, Table
from filing_gen.figures import Figure, Origin

from ..blocks import IndexedBlock
from ..indices import IndexedGroup
from ..pricing import Priced, PricedBlock, PricedClass
from ..reading import ENTIRE_STATE, NAMES
from ..subline import SublineAnalysis
from .changes import marked, marks_note
from .selected import Results


def index_page(results: Results, key: str) -> Page:
    subline, state = results.analysis[key], results.final[key]
    # The change factors of Products belong to its multistate loss costs.
    rated = subline.multistate_loss_costs or state
    in_state = state.classes()
    tables = [_class_table(results, subline, priced, in_state) for priced in rated.territories[ENTIRE_STATE].blocks]
    return Page(f"{key}.classes", "Proposed class loss costs", [_groups_table(subline, rated), *tables], NAMES[key])


def _groups_table(subline: SublineAnalysis, rated: Priced) -> Table:
    territory = rated.territories[ENTIRE_STATE]
    mixes = {block.group: block.mix for block in subline.territories[ENTIRE_STATE].blocks}

    def values(priced: PricedBlock) -> dict[str, Figure | None]:
        block, indexed = priced.block, subline.indices[priced.block.group]
        assert isinstance(block, IndexedBlock)
        return {
            "Number of classes, K": indexed.count,
            "Variance within classes, σ²": indexed.variances.within,
            "Variance between classes, τ²": indexed.variances.between,
            "Credibility constant, σ² ÷ τ²": indexed.variances.constant,
            "Spread of volume, π": indexed.spread,
            "Average of (3), weighted by (2)": indexed.average_ratio,
            "Average of (3), weighted by (4)": indexed.complement,
            "Average of (5), weighted by (1)": indexed.average_formula_ratio,
            "Class group relative change": block.relative_change,
            "Build-back factor": rated.build_back,
            "Level": territory.level,
            "Class mix factor for the state": mixes[block.group],
        }

    groups = {priced.block.group: values(priced) for priced in territory.blocks}
    lines = {label: [own[label] for own in groups.values()] for label in groups[min(groups)]}
    note = (
        "Numbers in brackets are columns of the tables below, which [[class_credibility_method]] defines. "
        "In each, (7) = (6) × the class group relative change × the level."
    )
    return Table(
        ["", *(Column(group, ("Class group",)) for group in groups)],
        [[label, *figures] for label, figures in lines.items() if any(figures)],
        notes=[note],
    )


def _class_table(
    results: Results, subline: SublineAnalysis, priced: PricedBlock, in_state: Mapping[str, PricedClass]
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
            row += [state.change, state.rated.current, marked(state.loss_cost, state.mark)]
        rows.append(row)

    years, aggregate = results.analysis.data.settings.experience_years, "Aggregate loss costs"
    headings = [("Latest year", aggregate), (f"{years} years", aggregate)]
    headings += [(label, "") for label in ("Exper. ratio", "Cred.", "Formula ratio", "Index", "Change factor")]
    headings += [("Current", "Multistate"), ("Proposed", "Multistate")] * is_multistate
    headings += [(label, "Statewide") for label in ("Change", "Current", "Proposed")]
    columns = [Column(label, (under,) if under else (), number) for number, (label, under) in enumerate(headings, 1)]
    notes = [marks_note(in_state[code] for code in indexed.classes if code in in_state), _stand_in_note(indexed)]
    # The heading names the group again on each page that the table runs to.
    return Table(
        [f"Group {group} class", *columns], rows, f"Class group {results.group_name(subline.key, group)}", notes
    )


def _stand_in_note(indexed: IndexedGroup) -> str:
    classes = indexed.classes.items()
    sentences = [f"Class {code} takes the index of class {own.rated_with}." for code, own in classes if own.rated_with]
    if codes := [code for code, own in classes if own.experience.ratio.origin is Origin.RECONSTRUCTED]:
        sentences.append(f"(1) to (3) are reconstructed for {' and '.join(codes)}.")
    return " ".join(sentences)
