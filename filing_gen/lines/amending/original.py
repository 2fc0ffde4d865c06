"""What was really filed, for an amendment whose own data or settings would give other filed changes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from filing_gen.figures import CHANGE, Figure, Scope, solved
from filing_gen.inputs import Filing, FilingSettings

from ..outcome import Coverage, Outcome
from .flat_settings import describes_the_document, flat_settings
from .trials import PIN

_PREFIX = "original"
_NOTE = "Calculated from the original filing's own inputs."


@dataclass(frozen=True)
class Original:
    """`moved` is whether the amendment's inputs give other changes than these. A new coverage has no entry."""

    statewide_change: Figure
    coverage_changes: Mapping[str, Figure]
    moved: bool


def original_folder(filing: Filing[FilingSettings]) -> Path | None:
    """The folder of the filing that was first amended."""
    if not any(layer.is_amendment for layer in filing.layers):
        return None
    return next(layer.folder for layer in filing.layers if "format" in layer.settings)


def revises_inputs(filing: Filing[FilingSettings], original: Filing[FilingSettings]) -> bool:
    """Whether the amendment brings tables, settings or selections of its own, besides its terms and pins."""

    def inputs(of: Filing[FilingSettings]) -> dict[str, Any]:
        return {
            key: value.value if isinstance(value, Figure) else value
            for key, value in flat_settings(of.settings).items()
            if not (describes_the_document(key) or key.startswith("amendment.") or f".{PIN}." in key)
        }

    return filing.files.places != original.files.places or inputs(filing) != inputs(original)


def enter_original(scope: Scope, coverages: Sequence[Coverage], outcome: Outcome[Any]) -> None:
    """Name the original's results, by value: its workings belong to its own circular."""
    at = scope(_PREFIX, "As first filed")
    for coverage in coverages:
        change = solved(outcome.coverage_changes[coverage.key].value, [], _NOTE)
        at(coverage.key, coverage.name).put("change", change, "state change", CHANGE)
    at.put("statewide.change", solved(outcome.statewide_change.value, [], _NOTE), "statewide change", CHANGE)


def find_original(scope: Scope, coverages: Sequence[Coverage], recalculated: Outcome[Any]) -> Original | None:
    figures = scope.ledger.figures
    statewide = figures.get(f"{_PREFIX}.statewide.change")
    if statewide is None:
        return None
    changes = {c.key: change for c in coverages if (change := figures.get(f"{_PREFIX}.{c.key}.change"))}
    same = statewide.value == recalculated.statewide_change.value and all(
        c.key in changes and changes[c.key].value == recalculated.coverage_changes[c.key].value for c in coverages
    )
    return Original(statewide, changes, moved=not same)
