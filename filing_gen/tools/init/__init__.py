"""Start a filing from a sample or from another filing."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from filing_gen.calculation import calculate, load
from filing_gen.inputs import Draft
from filing_gen.inputs.other_filings import keep_adopting

from .changes import change_state, drop_samples_statements, move_a_year_on, note_what_was_copied, start_as_draft
from .folder import refuse_occupied, write_folder
from .other_state import draw_for_new_state
from .samples import find_filing


@dataclass(frozen=True)
class Started:
    """A filing that has just been started.

    `tables_to_replace` hold another state's or last year's data. `tasks` are what else is left to do.
    """

    folder: Path
    tables_to_replace: Sequence[str]
    tasks: Sequence[str]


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
) -> Started:
    """Write a self-contained filing to a new folder. `like` is a filing's folder, or a sample as STATE/FILING."""
    target = Path(folder)
    refuse_occupied(target)
    calculation = calculate(load(find_filing(like)))
    draft = Draft(calculation.filing)
    start_as_draft(draft)
    keep_adopting(draft, target)
    outdated = move_a_year_on(draft, calculation.figures) if roll_forward else []
    drawn: list[str] = []
    if state and state.upper() != calculation.filing.settings.state.upper():
        of_old_state = change_state(draft, state.upper(), state_name)
        drawn = draw_for_new_state(draft, of_old_state)
        outdated += [name for name in of_old_state if name not in drawn]
    if filer or roll_forward or draft.settings["state"] != calculation.filing.settings.state:
        drop_samples_statements(draft)
    given = {"state_name": state_name, "filing_id": filing_id, "filer.name": filer}
    for key, value in given.items():
        if value:
            draft.set(key, value)
    note_what_was_copied(draft, [*(key for key, value in given.items() if value), *drawn], rolled_forward=roll_forward)
    specs = calculation.filing.files.specs
    if optional := sorted({name for name in outdated if name in specs and specs[name].is_optional}):
        draft.to_do(f"Of those tables, these are optional, and can be deleted instead: {', '.join(optional)}.")
    if roll_forward and not filing_id:
        draft.to_do(f"Set filing_id, which is still {calculation.filing.settings.filing_id}.")
    write_folder(draft, target, workbook=workbook)
    return Started(target, sorted(set(outdated)), draft.tasks)
