"""Start a filing, or a folder of states, from a sample or from another."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

from filing_gen.building.each_state import Progress
from filing_gen.calculation import calculate
from filing_gen.inputs import InputError
from filing_gen.inputs.many_states import is_filing, state_codes

from .changes import note_what_was_copied
from .drafting import draft_from
from .folder import refuse_occupied, write_folder
from .many_states import start_next_review, start_states
from .pooling import stop_pooling
from .samples import find_filing
from .started import Started

__all__ = ["Started", "init"]


def init(
    folder: str | Path,
    like: str | Path,
    *,
    state: str | None = None,
    state_name: str | None = None,
    filing_id: str | None = None,
    filer: str | None = None,
    workbook: bool = False,
    roll_forward: bool = False,
    states: Collection[str] = (),
    progress: Progress | None = None,
) -> Started:
    """Write a self-contained filing to a new folder. `like` is a filing's folder, or a sample as STATE/FILING.

    With `states`, it is a folder of those states that is written. So it is if `like` is a folder of states, of which
    `states` then chooses some. In `filing_id`, {state} stands for each one's postal code.
    """
    target = Path(folder)
    refuse_occupied(target)
    source, codes = find_filing(like), state_codes([*state_codes(states), state or ""])
    options: dict[str, Any] = {"filing_id": filing_id, "filer": filer, "roll_forward": roll_forward}
    if is_filing(source) and not states and len(codes) < 2:
        return _start_filing(target, source, workbook=workbook, state=state, state_name=state_name, **options)
    if state_name:
        raise InputError("is for one filing, and not for a folder of states", code="invalid-option", key="--state-name")
    if is_filing(source):
        if roll_forward:
            text = "Start the folder of states first, and then roll that forward."
            raise InputError(text, code="invalid-option")
        return start_states(target, source, codes, workbook=workbook, **options)
    if workbook:
        raise InputError("a folder of states keeps its files as they are", code="invalid-option", key="--workbook")
    return start_next_review(target, source, codes, progress, **options)


def _start_filing(target: Path, like: Path, *, workbook: bool, **options: Any) -> Started:
    calculation = calculate(like)
    new = draft_from(calculation, target, **options)
    draft, filing = new.draft, new.draft.filing
    if new.is_rolled_forward and new.state == filing.settings.state.upper():
        new.keep_own_extracts()
    stop_pooling(draft, calculation.figures)
    note_what_was_copied(draft, new.given, rolled_forward=new.is_rolled_forward)
    specs = filing.files.specs
    if optional := [name for name in new.outdated if name in specs and specs[name].is_optional]:
        draft.to_do(f"Of those tables, these are optional, and can be deleted instead: {', '.join(optional)}.")
    if new.is_rolled_forward and "filing_id" not in new.given:
        draft.to_do(f"Set filing_id, which is still {filing.settings.filing_id}.")
    write_folder(draft, target, workbook=workbook)
    return Started(target, new.outdated, draft.tasks)
