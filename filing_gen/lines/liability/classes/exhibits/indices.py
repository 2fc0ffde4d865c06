"""Sections F and G: each class group's indices, change factors and proposed loss costs."""

from collections.abc import Mapping

from filing_gen.document import Cell, Column, Page, Table
from filing_gen.figures import Figure, Origin

from ..blocks import IndexedBlock
from ..indices import IndexedGroup
from ..pricing import Priced, PricedBlock, PricedClass
from ..reading import ENTIRE_STATE, NAMES
from .changes import marked, marks_note
from .selected import Results


def index_pages(results: Results, key: str) -> list[Page]:
    subline, state = results.analysis[key], results.final[key]
    # The change factors of Products belong to its multistate loss costs.
    rated = subline.multistate_loss_costs or state
    in_state = state.classes()
    mixes = {block.group: block.mix for block in subline.territories[ENTIRE_STATE].blocks}
    pages = []
    for priced in rated.territories[ENTIRE_STATE].blocks:
        group = priced.block.group
        indexed = subline.indices[group]
        tables = [
            _class_table(results, key, priced, in_state),
            _group_table(indexed, priced, rated, mixes[group]),
        ]
        subtitle = f"{NAMES[key]}, class group {group}"
        pages.append(Page(f"{key}.classes_{group}", "Proposed class loss costs", tables, subtitle))
    return pages


def _class_table(results: Results, key: str, priced: PricedBlock, in_state: Mapping[str, PricedClass]) -> Table:
    subline = results.analysis[key]
    indexed, is_multistate = subline.indices[priced.block.group], subline.multistate_loss_costs is not None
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

    years = results.analysis.data.settings.experience_years
    aggregate = "Multistate aggregate loss costs"
    headings = [("Latest year", aggregate), (f"{years} years", aggregate)]
    headings += [
        (label, "") for label in ("Experience ratio", "Credibility", "Formula ratio", "Index", "Change factor")
    ]
    headings += [("Current", "Multistate"), ("Proposed", "Multistate")] * is_multistate
    headings += [(label, "Statewide") for label in ("Change", "Current", "Proposed")]
    columns = [Column(label, (under,) if under else (), number) for number, (label, under) in enumerate(headings, 1)]
    followers = {code: own for code, own in indexed.classes.items() if own.rated_with}
    notes = [
        "(7) = (6) × the class group relative change × the level. [[class_credibility_method]] defines each column.",
        marks_note(in_state[code] for code in indexed.classes if code in in_state),
        " ".join(f"Class {code} takes the index of class {own.rated_with}." for code, own in followers.items()),
        _reconstructed_note(indexed),
    ]
    title = results.group_name(key, priced.block.group)
    return Table(["Class", *columns], rows, title, notes)


def _reconstructed_note(indexed: IndexedGroup) -> str:
    codes = [code for code, own in indexed.classes.items() if own.experience.ratio.origin is Origin.RECONSTRUCTED]
    return f"(1) to (3) are reconstructed for {' and '.join(codes)}." if codes else ""


def _group_table(indexed: IndexedGroup, priced: PricedBlock, rated: Priced, mix: Figure | None) -> Table:
    block, variances = priced.block, indexed.variances
    assert isinstance(block, IndexedBlock)
    lines = {
        "Number of classes, K": indexed.count,
        "Variance within classes, σ²": variances.within,
        "Variance between classes, τ²": variances.between,
        "Credibility constant, σ² ÷ τ²": variances.constant,
        "Spread of volume, π": indexed.spread,
        "Average of (3), weighted by (2)": indexed.average_ratio,
        "Average of (3), weighted by (4)": indexed.complement,
        "Average of (5), weighted by (1)": indexed.average_formula_ratio,
        "Class group relative change": block.relative_change,
        "Build-back factor": rated.build_back,
        "Level": rated.territories[ENTIRE_STATE].level,
        "Class mix factor for the state": mix,
    }
    rows: list[list[Cell]] = [[label, figure] for label, figure in lines.items() if figure]
    return Table(["For the class group", "Value"], rows, panels=2)
