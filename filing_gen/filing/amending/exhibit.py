"""The exhibit that derives an amendment's changes."""

from collections.abc import Mapping
from typing import Any

from filing_gen.document import Cell, Column, Page, Prose, Row, Table, total_row
from filing_gen.figures import Figure
from filing_gen.filing.revision import Revision
from filing_gen.inputs import Filing, FilingSettings

from .changes import Derivation
from .original import read_original, revised_inputs

_SPREADS = {"proportional": "(1) × {}", "geometric": "[1+(1)]^{}−1", "ceiling": "(1), at most {}"}


def amendment_exhibit(filing: Filing[FilingSettings], revision: Revision[Any]) -> Page:
    assert revision.amended
    compliance = revision.amended.compliance
    original = read_original(filing) if revision.amended.original else None
    context = {
        "inputs": original and Table(["Input", "As filed", "As amended"], revised_inputs(filing, original)),
        "applied": _applied_changes(revision, revision.amended.derivation),
        "results": results_table(revision),
        "uncounted": Table(
            ["Figure", "Calculated", "Selected"],
            [[figure.label, figure.calculated, figure] for figure in compliance.uncounted],
            explains_selections=True,
        ),
        "falling": any(coverage.filed.value < 0 for coverage in revision.coverages),
        "results_differ": any(
            change.value != revision.final.coverage_changes[key].value for key, change in revision.changes.items()
        ),
    }
    return Page("amendment", "Derivation of the amended changes", [Prose("shared/amendment.html", context)])


def results_table(revision: Revision[Any]) -> Table:
    """The state's changes as filed and as amended, with the recalculated ones between where they differ."""
    assert revision.amended
    shown = revision.history
    rows: list[Row | list[Cell]] = [
        [c.name, c.weight, *(outcome.coverage_changes.get(c.key) for outcome in shown.values())]
        for c in revision.coverages
    ]
    rows.append(
        total_row("Statewide", revision.amended.aggregate, *(outcome.statewide_change for outcome in shown.values()))
    )
    return Table(["Coverage", "Aggregate loss cost", *shown], rows, "Resulting changes in the state")


def _applied_changes(revision: Revision[Any], derivation: Derivation) -> Table:
    """A column for each step that this amendment takes."""
    assert revision.amendment
    steps: list[tuple[str, str, Mapping[str, Figure]]] = [
        (revision.filed_heading, "", {coverage.key: coverage.filed for coverage in revision.coverages})
    ]
    formula = _SPREADS[revision.amendment.spread].format(derivation.level) if derivation.level else "(1)"
    if derivation.spread:
        steps.append(("Under the overall cap", formula, derivation.spread))
        formula = "(2)"
    for label, word, bounds in (
        ("Lowest allowed", "at least", derivation.bounds.lowest),
        ("Highest allowed", "at most", derivation.bounds.highest),
    ):
        if bounds:
            steps.append((label, "", bounds))
            formula += f", {word} ({len(steps)})"
    if revision.pinned:
        steps.append(("Calculated", formula, {key: c.calculated or c for key, c in revision.changes.items()}))
        formula = "as selected" if len(revision.pinned) == len(revision.coverages) else f"({len(steps)}), or selected"
    steps.append(("Amended", formula, revision.changes))

    columns = [Column(label, number=at, formula=formula) for at, (label, formula, _) in enumerate(steps, 1)]
    rows = [[c.name, *(figures.get(c.key, "–") for *_, figures in steps)] for c in revision.coverages]
    note = "– The coverage does not reach this limit." if any("–" in row for row in rows) else ""
    return Table(["Coverage", *columns], rows, "Changes applied to the loss costs", [note])
