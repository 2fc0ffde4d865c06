"""The draft of a new filing, made from a calculated one."""

from pathlib import Path

from filing_gen.calculation import Calculation
from filing_gen.inputs import Draft
from filing_gen.inputs.other_filings import keep_adopting

from .changes import change_state, drop_samples_statements, move_a_year_on, start_as_draft
from .manuals import make_final_manual_current
from .new_state import NewState
from .other_state import draw_for_new_state


def draft_from(
    calculation: Calculation,
    target: Path,
    *,
    state: str | None = None,
    state_name: str | None = None,
    filing_id: str | None = None,
    filer: str | None = None,
    roll_forward: bool = False,
) -> NewState:
    """The draft for the folder `target`. In `filing_id`, {state} stands for the postal code."""
    filing = calculation.filing
    draft = Draft(filing)
    start_as_draft(draft)
    keep_adopting(draft, target)
    outdated = move_a_year_on(draft, calculation.figures) if roll_forward else []
    if roll_forward and calculation.final_manual:
        make_final_manual_current(draft, calculation.final_manual, calculation.figures)
    drawn: list[str] = []
    if state and state.upper() != filing.settings.state.upper():
        of_old_state = change_state(draft, state.upper(), state_name)
        drawn = draw_for_new_state(draft, of_old_state)
        outdated += [name for name in of_old_state if name not in drawn]
    if filer or roll_forward or draft.settings["state"] != filing.settings.state:
        drop_samples_statements(draft)
    number = filing_id and filing_id.replace("{state}", draft.settings["state"])
    given = {
        key: value for key, value in (("state_name", state_name), ("filing_id", number), ("filer.name", filer)) if value
    }
    for key, value in given.items():
        draft.set(key, value)
    # The checks read every table that there is, such as those of the coverages that are not filed.
    used = [name for name in outdated if name in filing.files.asked or name not in filing.files.read]
    return NewState(target.name, draft, sorted(set(used)), [*given, *drawn], roll_forward)
