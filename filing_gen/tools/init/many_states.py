"""Starting a folder of states, from one filing or from an earlier folder of them."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from filing_gen.building.each_state import Progress, doubts_of, for_each, refuse_if_all_failed
from filing_gen.calculation import calculate
from filing_gen.figures import Source
from filing_gen.inputs import InputError
from filing_gen.inputs.draft import copy_table
from filing_gen.inputs.many_states import (
    StateFiling,
    amendments_left_out,
    by_place,
    first_folder,
    latest_revisions,
    of_states,
    state_codes,
)
from filing_gen.inputs.pooling.states import uses_pool

from .drafting import draft_from
from .first_review import write_first_review
from .folder import new_folder_of_states
from .new_state import NewState
from .next_review import write_next_review
from .started import Started


def start_states(target: Path, like: Path, states: Collection[str], *, workbook: bool, **options: Any) -> Started:
    """A folder of these states, each of which starts with the data of the filing `like`."""
    calculation = calculate(like)
    drafts = [draft_from(calculation, target / code, state=code, **options) for code in state_codes(states)]
    for state in drafts:
        state.keep_settings("extracts")
    with new_folder_of_states(target) as trial:
        written = write_first_review(trial, drafts, workbook=workbook)
    return Started(target, written.files, [*_tasks_of(drafts), *written.tasks], [state.state for state in drafts])


def start_next_review(
    target: Path, like: Path, states: Collection[str], progress: Progress | None, **options: Any
) -> Started:
    """A copy of the folder of states `like`, or next year's, with each state as last amended."""
    if target.resolve().is_relative_to(like.resolve()):
        raise InputError(
            f"{target} is inside {like}, whose states would then be found twice. Put it alongside.",
            code="misplaced-folder",
            about=Source(str(target)),
        )
    every = latest_revisions(like)
    filings = by_place(like, of_states(every, states))

    def draft_of(place: str) -> NewState:
        state = replace(draft_from(calculate(filings[place].folder), target / place, **options), place=place)
        state.keep_settings("extracts", "triangles", *_files_as_sent(state))
        return state

    drafts = for_each({place: place for place in filings}, draft_of, progress)
    refuse_if_all_failed(drafts)
    started = list(drafts.values())
    with new_folder_of_states(target) as trial:
        written = write_next_review(first_folder(like), trial, started, [filing.state for filing in every], progress)
    tasks = [*_passed_over(like, list(filings.values())), *_tasks_of(started), *written.tasks]
    behind = sorted({filing.state for filing in every} - {state.state for state in started})
    if options["roll_forward"] and behind and any(uses_pool(state.draft.filing.written) for state in started):
        tasks.append(
            f"The countrywide experience still has {', '.join(behind)}, which were not rolled forward. Add the changes "
            "that they filed to the shared rate_history, with any tables that their own folders had."
        )
    if options["roll_forward"] and not options["filing_id"]:
        tasks.append("Set each state's filing_id, which is still last year's.")
    return Started(target, written.files, tasks, [state.state for state in started], drafts.failures)


def _files_as_sent(state: NewState) -> list[str]:
    """The settings that name a bureau's own files, for the tables that are still as those files have them."""
    draft, files = state.draft, state.draft.filing.files
    same = [
        name
        for name, table in files.read.items()
        if name in draft.tables and draft.tables[name].rows == copy_table(table).rows
    ]
    return [sent.setting for name in same if name in files.specs and (sent := files.specs[name].as_sent)]


def _passed_over(like: Path, filings: Sequence[StateFiling]) -> list[str]:
    beside = [
        f"{folder.as_posix()} amends {like.as_posix()}, and was not used. If it stands, start from it instead."
        for folder in amendments_left_out(like)
    ]
    return [*beside, *doubts_of(filings)]


def _tasks_of(states: Sequence[NewState]) -> list[str]:
    """Each task once, and led by its states unless it is every state's."""
    by_task: dict[str, list[str]] = {}
    for state in states:
        for task in state.draft.tasks:
            by_task.setdefault(task, []).append(state.place)
    return [task if len(own) == len(states) else f"{', '.join(own)}: {task}" for task, own in by_task.items()]
