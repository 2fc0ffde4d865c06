"""A folder of states, started from one filing. Its settings are shared, and its tables get a State column."""

from collections.abc import Sequence
from pathlib import Path

from filing_gen.building.output import write_through
from filing_gen.checks.leftovers import is_states_table
from filing_gen.inputs import Filing, FilingSettings
from filing_gen.inputs.bundled import state_names
from filing_gen.inputs.other_filings import OTHER_FILINGS
from filing_gen.inputs.settings.layers import FOLDER_SETTINGS, SHARED_FILE
from filing_gen.inputs.settings.objections import OBJECTIONS
from filing_gen.inputs.settings.states_row import StatesRow
from filing_gen.inputs.tables.rows.states import is_state

from .contents import Contents
from .new_state import NewState, moved, settings_in
from .next_review import Written, named_templates
from .rewriting import is_drawn_from_more
from .setting_changes import changes_between, with_changes
from .settings_file import shared_settings_text
from .stacking import STATE, Part, can_have_states, stacked, state_heading

SHARED_FOLDER = "shared"
_EACH_STATES = (
    "format",
    "state",
    "state_name",
    "filing_id",
    "started_from",
    OBJECTIONS,
    *FOLDER_SETTINGS,
    *OTHER_FILINGS,
)


def write_first_review(new: Path, states: Sequence[NewState], *, workbook: bool) -> Written:
    """Write a folder for each state below `new`, and one of shared data. The drafts are all of one filing."""
    filing, shared = states[0].draft.filing, new / SHARED_FOLDER
    contents = Contents(filing.files.folders)
    own = {state.place: Contents([]) for state in states}
    names = [name for name in states[0].draft.tables if not _stays_as_it_is(states[0], name)]
    _drop_sources(contents, filing, names)
    for name in names:
        _put_table(contents, own, states, name)
    contents.write(shared, without=filing.files.folders, workbook=workbook)

    for state in states:
        own[state.place].write(new / state.place)
    _write_settings(new, states)

    outdated = {name for state in states for name in state.outdated}
    files = {name if name in names else filing.files.places[name][0].name for name in outdated}
    listed = {f"{SHARED_FOLDER}/{contents.file_of(name, workbook=workbook)}" for name in files & contents.tables.keys()}
    kept = (filing.files.asked & filing.files.places.keys() & filing.files.specs.keys()) - set(names)
    return Written(sorted(listed), _lacking_rows(filing, states, kept))


def _write_settings(new: Path, states: Sequence[NewState]) -> None:
    """The shared settings are the filing's, but for what any state drops, such as a selection."""
    filing, shared = states[0].draft.filing, new / SHARED_FOLDER
    # A row of the table of states is that state's alone, and stays where it is.
    settings = settings_in([layer for layer in filing.layers if not isinstance(layer, StatesRow)], states[0].draft)
    homes = dict.fromkeys(filing.files.folders, shared)
    changes = [state.changes for state in states]
    usual = {key: value for key, value in changes[0].items() if all(one.get(key) == value for one in changes)}
    usual |= {key: None for one in changes for key, value in one.items() if value is None}
    common = {key: value for key, value in with_changes(settings, usual).items() if key not in _EACH_STATES}
    common = {key: value for key, value in common.items() if value != {}}
    write_through(shared / SHARED_FILE, shared_settings_text(type(filing.settings), common, _EACH_STATES).encode())
    for state, changed in zip(states, changes, strict=True):
        wanted = with_changes(settings, changed | state.paths(new, homes) | {("started_from",): None})
        if wanted.get("state_name") == state_names().get(state.state):
            wanted.pop("state_name", None)
        own = with_changes({}, {key: value for key, value in changes_between(common, wanted).items() if value != {}})
        templates = [moved(folder, homes) for folder in named_templates(filing.layers)]
        state.write_settings(new, own, None, shared_data=[shared], templates=templates)


def _stays_as_it_is(state: NewState, name: str) -> bool:
    """Whether a table's file is copied: one that is shared already, or an extract."""
    files = state.draft.filing.files
    if name not in files.places or files.is_drawn(name):
        return files.is_drawn(name)
    is_shared = any(
        layer.is_shared and layer.folder == files.places[name][0].path.parent for layer in state.draft.filing.layers
    )
    return is_shared and not is_drawn_from_more(state, name)


def _drop_sources(contents: Contents, filing: Filing[FilingSettings], names: Sequence[str]) -> None:
    """The files that the tables were read from give way to the tables themselves."""
    for name in names:
        for place in filing.files.places.get(name, ()):
            contents.tables.pop(place.name, None)


def _put_table(shared: Contents, own: dict[str, Contents], states: Sequence[NewState], name: str) -> None:
    filing, first = states[0].draft.filing, states[0].draft.tables[name]
    spec = filing.files.specs.get(name)
    # A table that may say where each insurer is has several states' rows only if they repeat its key.
    is_told_by_key = bool(spec and spec.names_other_states and not state_heading(first))
    if first.whole or not is_states_table(filing, name):
        shared.tables[name] = first
    elif can_have_states(name, spec) or (is_told_by_key and len(states) > 1):
        shared.tables[name] = stacked([Part({STATE: state.state}, state.draft.tables[name]) for state in states])
    elif spec and STATE in spec.columns and all(state.draft.tables[name] == first for state in states):
        shared.tables[name] = first  # It has a row for each state, and each filing prints the others'.
    else:
        for state in states:
            own[state.place].tables[name] = state.draft.tables[name]


def _lacking_rows(filing: Filing[FilingSettings], states: Sequence[NewState], names: set[str]) -> list[str]:
    """A task for each file of many states that has no rows for some of the new ones."""
    lacking: dict[str, set[str]] = {}
    for name in names:
        found = filing.files.states_with(name) if can_have_states(name, filing.files.specs[name]) else []
        absent = {own.state for own in states if found and not any(is_state(text, [own.state]) for text in found)}
        lacking.setdefault(filing.files.places[name][0].path.name, set()).update(absent)
    return [f"Add the rows of {', '.join(sorted(own))} to {file}." for file, own in sorted(lacking.items()) if own]
