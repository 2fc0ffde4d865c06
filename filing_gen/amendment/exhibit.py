"""The exhibit that derives an amendment's changes."""

from collections.abc import Mapping, Sequence
from typing import Any

from filing_gen.comparison import inputs_table, lines_of
from filing_gen.document import Cell, Page, Prose, Row, Table, heading_row, total_row
from filing_gen.document.columns import Columns
from filing_gen.figures import CHANGE, Figure
from filing_gen.inputs import Filing, FilingSettings

from .changes import Derivation
from .original import PastRevision
from .phases import Phase, are_even
from .ranges import Ranges
from .revision import Revision
from .vocabulary import Vocabulary

_NO_LIMIT = "–"


def amendment_exhibit(filing: Filing[FilingSettings], revision: Revision[Any]) -> Page:
    """The request, the inputs that were revised, how each term acted, and the result."""
    amended = revision.amended
    assert amended
    has_history = amended.number > 1 or filing.settings.objections
    context = {
        "inputs": inputs_table(amended.inputs, "As filed", "As amended") if amended.inputs else None,
        "applied": _applied_changes(revision, amended.derivation),
        "results": results_table(revision),
        "ranges": _ranges_table(amended.ranges, revision.vocabulary) if amended.ranges.by_level else None,
        "phases": phases_table(revision) if amended.phases else None,
        "has_even_steps": are_even(amended.phases),
        "history": history_table(amended.history) if has_history and len(amended.history) > 1 else None,
        "uncounted": Table(
            ["Figure", "Calculated", "Selected"],
            [[figure.label, figure.calculated, figure] for figure in amended.compliance.uncounted],
            explains_selections=True,
        ),
        "rounds": _rounds_table(amended.history) if amended.number > 1 else None,
        "falling": any(coverage.filed.value < 0 for coverage in revision.coverages),
        "results_differ": _differ(revision.changes, revision.final.coverage_changes),
    }
    return Page("amendment", "Derivation of the amended changes", [Prose("shared/amendment.html", context)])


def results_table(revision: Revision[Any]) -> Table:
    """The state's changes as filed and as amended, with the recalculated ones between where they differ."""
    assert revision.amended
    shown = revision.history
    rows: list[Row | list[Cell]] = [
        [c.name, c.weight, *(outcome.coverage_changes.get(c.key) for outcome in shown.values())]
        for c in revision.itemized
    ]
    rows.append(
        total_row("Statewide", revision.amended.aggregate, *(outcome.statewide_change for outcome in shown.values()))
    )
    weight, besides = revision.vocabulary.weight, revision.vocabulary.besides
    note = f"The statewide change also counts {besides}, which the amounts shown leave out."
    return Table(["Coverage", weight, *shown], rows, "Resulting changes in the state", [note] if besides else [])


def phases_table(revision: Revision[Any]) -> Table:
    """Each step's change from the step before, by coverage and overall."""
    assert revision.amended
    phases: Sequence[Phase] = revision.amended.phases
    rows: list[Row | list[Cell]] = [
        [c.name, *(phase.coverage_changes[c.key] for phase in phases)] for c in revision.itemized
    ]
    rows.append(total_row("Statewide", *(phase.change for phase in phases)))
    rows.append(["Statewide, cumulative", *(phase.cumulative for phase in phases)])
    steps = [f"Step {p.number}, from {p.effective_date}" if p.effective_date else f"Step {p.number}" for p in phases]
    return Table(["Coverage", *steps], rows, "Change in each step")


def history_table(history: Sequence[PastRevision]) -> Table:
    """The filing and each amendment, with the objections that it answered and its statewide change."""
    rows: list[list[Cell]] = [
        [
            f"Amendment {past.number}" if past.number else "As first filed",
            str(past.date or ""),
            _run(past.objections),
            past.change or "N/A",
        ]
        for past in history
    ]
    columns = ["Revision", "Date", "Objections answered", "Statewide change"]
    if not any(past.objections for past in history):
        columns, rows = [*columns[:2], columns[3]], [[*row[:2], row[3]] for row in rows]
    return Table(columns, rows, stub=len(columns) - 1)


def _rounds_table(history: Sequence[PastRevision]) -> Table:
    """What each amendment changed, which shows too what a later one took back."""
    rows: list[Row | list[Cell]] = []
    for past in history[1:]:
        rows.append(heading_row(f"Amendment {past.number}"))
        rows += [[*line.cells] for line in lines_of(past.inputs)] or [["No input or term was changed."]]
    return Table(["Input or term", "Before", "After"], rows, "What each amendment changed")


def _run(numbers: range) -> str:
    if len(numbers) < 3:
        return " and ".join(map(str, numbers))
    return f"{numbers[0]} to {numbers[-1]}"


def _ranges_table(ranges: Ranges, vocabulary: Vocabulary) -> Table:
    rows: list[list[Cell]] = [
        [f"Each {own.noun}", own.smallest.change, own.largest.change] for own in ranges.by_level.values()
    ]
    title = f"Range of the changes in the {vocabulary.as_priced}"
    notes = ["Each coverage's change is measured apart from the others'."] if ranges.has_several_coverages else []
    return Table(["Changes for", "Smallest", "Largest"], rows, title, notes)


def _differ(applied: Mapping[str, Figure], results: Mapping[str, Figure]) -> bool:
    """Whether any coverage's prices give another change, in print, than the one that was applied to them."""
    return any(CHANGE.text(change.value) != CHANGE.text(results[key].value) for key, change in applied.items())


def _applied_changes(revision: Revision[Any], derivation: Derivation) -> Table:
    """A column for each step that this amendment takes. A pinned change stands beside its calculation."""
    names = {coverage.key: coverage.name for coverage in revision.coverages}
    all_pinned = len(revision.pinned) == len(names)
    lowest, highest = derivation.bounds.lowest, derivation.bounds.highest
    table = Columns(names, "Coverage", labels=names)
    # With no coverages listed, the level of the cap means nothing to a reader.
    is_derived = bool(revision.itemized or derivation.scales or not derivation.level)

    def add(key: str, label: str, figures: Mapping[str, Figure], *, formula: bool = False, words: str = "") -> None:
        if figures:
            cells: dict[str, Cell] = {coverage: figures.get(coverage, _NO_LIMIT) for coverage in names}
            table.add(key, label, cells, formula=formula, words=words)

    filed = {coverage.key: coverage.filed for coverage in revision.coverages}
    # "Filed" is what the prices gave, as "Amended" is.
    is_as_priced = not _differ(filed, revision.filed.coverage_changes)
    add("filed", revision.filed_heading if is_as_priced else "Applied before the amendment's terms", filed)
    at = table.numbers
    words = f"{at['filed']}, within the cap" if derivation.level else ""
    add("spread", "Under the overall cap", derivation.spread, formula=is_derived, words=words)
    add("lowest", "Lowest allowed", lowest)
    add("highest", "Highest allowed", highest)
    if lowest or highest:
        words = f"{at.get('spread', at['filed'])}, within the limits"
    if revision.pinned:
        calculated = {key: change.calculated or change for key, change in revision.changes.items()}
        add("calculated", "Calculated", calculated, formula=is_derived, words=words)
        words = "as selected" if all_pinned else f"{at['calculated']}, or selected"
        add("applied", "Change applied", revision.changes, words=words)
    else:
        add("applied", "Change applied", revision.changes, formula=is_derived, words=words)
    if _differ(revision.changes, revision.final.coverage_changes):
        add(
            "amended", "Amended change", revision.final.coverage_changes, words=f"from the {revision.vocabulary.prices}"
        )
        add("step", f"Effect of {revision.vocabulary.step}", revision.steps, formula=True)
    has_gaps = any(0 < len(bounds) < len(names) for bounds in (lowest, highest))
    notes = [f"{_NO_LIMIT} The coverage does not reach this limit."] if has_gaps else []
    return table.table(f"Changes applied to the {revision.vocabulary.prices}", notes, explains_selections=all_pinned)
