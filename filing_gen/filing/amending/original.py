"""What was really filed, for an amendment whose own data or settings would give other filed changes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from filing_gen.figures import CHANGE, Figure, Scope, solved
from filing_gen.filing.outcome import Coverage, Outcome
from filing_gen.inputs import Filing, FilingSettings, read_folder

from .flat_settings import describes_the_document, flat_settings, setting_value
from .trials import PIN

_PREFIX = "original"
_NOTE = "Calculated from the original filing's own inputs."


@dataclass(frozen=True)
class Original:
    """`moved` is whether the amendment's inputs give other changes than these. A new coverage has no entry."""

    statewide_change: Figure
    coverage_changes: Mapping[str, Figure]
    moved: bool


def read_original(filing: Filing[FilingSettings]) -> Filing[FilingSettings] | None:
    """The filing that was first amended."""
    if not any(layer.is_amendment for layer in filing.layers):
        return None
    folder = next(layer.folder for layer in filing.layers if "format" in layer.settings)
    return read_folder(folder).validate(type(filing.settings), list(filing.files.specs.values()))


def revised_inputs(filing: Filing[FilingSettings], original: Filing[FilingSettings]) -> list[tuple[str, str, str]]:
    """The settings, selections and tables that the amendment brings besides its terms, as filed and as amended."""
    was, now = flat_settings(original.settings), flat_settings(filing.settings)
    revised = []
    for key in {**was, **now}:
        is_term = key.startswith("amendment.") or f".{PIN}." in key
        if not (is_term or describes_the_document(key)) and setting_value(was.get(key)) != setting_value(now.get(key)):
            label = next((side.label for side in (now.get(key), was.get(key)) if isinstance(side, Figure)), "")
            revised.append((label or _name(key), str(was.get(key, "none")), str(now.get(key, "none"))))
    for name, places in filing.files.places.items():
        if places != (before := original.files.places.get(name)):
            revised.append(
                (f"Table of {name.replace('_', ' ')}", "" if before else "none", "replaced" if before else "added")
            )
    return revised


def _name(key: str) -> str:
    if key.startswith("selections."):
        return f"Selection of {key.removeprefix('selections.').removesuffix('.value')}"
    return key.replace(".", ", ").replace("_", " ").capitalize()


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
