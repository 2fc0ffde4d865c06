"""A folder of states copied or rolled forward. What the states shared, they still share."""

import os
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from filing_gen.building.each_state import Progress
from filing_gen.building.output import write_through
from filing_gen.inputs.files.text import decode
from filing_gen.inputs.other_filings import OTHER_FILINGS
from filing_gen.inputs.settings.layers import FILING_FILE, SHARED_FILE, TEMPLATES_FOLDER, Layer, merge_layers

from .contents import Contents
from .new_state import NewState, moved, settings_in
from .rewriting import Rewriter
from .setting_changes import Changes, edited_text, has_key, shareable, with_changes
from .states_table import update_states_table

# A path is read from the folder of the file that gives it, so each state gives its own.
_PATHS = ("templates", *OTHER_FILINGS)


@dataclass(frozen=True)
class Written:
    """What a new folder of states leaves to do: its files that need new data, and the other tasks."""

    files: Sequence[str]
    tasks: Sequence[str]


def write_next_review(
    old: Path, new: Path, states: Sequence[NewState], others: Collection[str], progress: Progress | None
) -> Written:
    """Write the states of the folder `old` below `new`. `others` are the states that are left behind."""
    shared = _shared_places(old, states)
    contents = {place: Contents([folder]) for folder, place in shared.items()}
    contents |= {state.place: Contents([layer.folder for layer in _own_layers(state)]) for state in states}
    rewriter = Rewriter(states, contents, shared, others)
    rewriter.rewrite()
    for folder, place in shared.items():
        update_states_table(contents[place], folder, states)
    # A plain copy has the folder's other files too. Next year's has no use for this year's.
    is_copy = not states[0].is_rolled_forward
    if is_copy:
        Contents([old]).write(new, without=list(shared))
    for place, own in contents.items():
        own.write(new / place, without=list(shared))
    for folder, place in shared.items():
        _write_shared_settings(folder, new / place, states)
    for count, state in enumerate(states, 1):
        layers = state.draft.filing.layers
        homes = {folder: new / place for folder, place in shared.items()}
        homes |= {layer.folder: new / state.place for layer in _own_layers(state)}
        if is_copy:
            homes.setdefault(old, new)
        state.write_settings(
            new,
            merge_layers(_own_layers(state)),
            with_changes(settings_in(layers, state.draft), state.changes | state.paths(new, homes)),
            shared_data=list(dict.fromkeys(homes[layer.folder] for layer in layers if layer.is_shared)),
            templates=[moved(folder, homes) for folder in named_templates(layers)],
        )
        if progress:
            progress(f"{state.place}/{FILING_FILE}", count, len(states))
    split = sorted({place for place, own in contents.items() if own.split_workbooks})
    tasks = [
        f"The sheets of the workbook of tables in {place} are now CSV files, since some changed." for place in split
    ]
    return Written(rewriter.files_to_replace(), [*rewriter.tasks, *tasks])


def named_templates(layers: Sequence[Layer]) -> list[Path]:
    """The folders that the setting templates names. One that is called templates is copied with its filing."""
    found = [own for layer in layers for own in layer.template_folders if own != layer.folder / TEMPLATES_FOLDER]
    return list(dict.fromkeys(found))[::-1]


def _own_layers(state: NewState) -> list[Layer]:
    return [layer for layer in state.draft.filing.layers if not layer.is_shared]


def _shared_places(old: Path, states: Sequence[NewState]) -> dict[Path, str]:
    """Where each shared folder goes. One from outside the old folder is brought in, since it will get new data."""
    places: dict[Path, str] = {}
    taken = {state.place for state in states}
    for folder in dict.fromkeys(own.folder for state in states for own in state.draft.filing.layers if own.is_shared):
        place = folder.relative_to(old).as_posix() if old in folder.parents else folder.name
        while place in taken:
            place += "-shared"
        places[folder] = place
        taken.add(place)
    return places


def _write_shared_settings(folder: Path, target: Path, states: Sequence[NewState]) -> None:
    """A change is made in the shared file if every state that takes the setting from there has that change."""
    path = folder / SHARED_FILE
    if not os.path.lexists(path):
        return
    sharing = [(state.changes, _layers_from(folder, state)) for state in states if _layers_from(folder, state)]
    written = sharing[0][1][0].settings
    changes: Changes = {(key,): None for key in _PATHS if key in written}
    for key in dict.fromkeys(key for own, _ in sharing for key in own if has_key(written, key)):
        heirs = [own for own, (_, *above) in sharing if not any(has_key(layer.settings, key) for layer in above)]
        values = [own.get(key, written) for own in heirs or [own for own, _ in sharing]]
        if values[0] is not written and all(value == values[0] for value in values):
            changes.setdefault(key, shareable(key, values[0], written))
    content = path.read_bytes()
    if changes:
        content = edited_text(decode(content, path.name), written, changes).encode()
    write_through(target / SHARED_FILE, content)


def _layers_from(folder: Path, state: NewState) -> Sequence[Layer]:
    """A shared folder's layer and those above it, or none if the state does not use that folder."""
    layers = state.draft.filing.layers
    return next((layers[at:] for at, layer in enumerate(layers) if layer.folder == folder), ())
