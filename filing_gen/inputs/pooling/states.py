"""The states that share a filing's data, each read under its own settings and with its own tables.

Another state counts as it was first filed, so that its amendments never move a filing that has been made.
"""

import json
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generic, TypeVar

from filing_gen.figures import FilingError, Finding, Source
from filing_gen.inputs.errors import InputError, Problems
from filing_gen.inputs.filing import Filing, FilingFolder
from filing_gen.inputs.many_states import is_filing, states_beside
from filing_gen.inputs.settings.common import FilingSettings
from filing_gen.inputs.settings.groups import value_at
from filing_gen.inputs.settings.layers import FILING_FILE, Layer, file_name, merge_layers, read_layers
from filing_gen.inputs.settings.states_row import StatesRow
from filing_gen.inputs.states_table import with_states_settings
from filing_gen.inputs.tables.rows.states import means_all_states, state_in
from filing_gen.inputs.tables.table_files import TableFiles

S = TypeVar("S", bound=FilingSettings)
_READ: dict[object, "PooledState[Any]"] = {}
_MOST_READ = 120


@dataclass(frozen=True, eq=False)
class PooledState(Generic[S]):
    """One of the states, which may have rows in the shared tables but no folder.

    `doubt` says why its folder's settings were passed over. `memory` is for what a line works out from its `filing`.
    """

    code: str
    filing: Filing[S]
    has_folder: bool
    doubt: Finding | None = None
    memory: dict[str, Any] = field(default_factory=dict)


def uses_pool(written: Mapping[str, Any]) -> bool:
    """Whether a filing's settings, as they are written, ask for anything of the countrywide experience."""
    coverages = written.get("coverages")
    groups = [written, *(coverages.values() if isinstance(coverages, Mapping) else ())]
    return any(
        value_at(group, ("countrywide",)) or value_at(group, ("credibility", "complement")) == "countrywide"
        for group in groups
    )


def pooled_folders(layers: Sequence[Layer], written: Mapping[str, Any]) -> list[Path]:
    """The other states' folders on which a filing rests, for the cache and --watch to follow."""
    if not (uses_pool(written) and _shared_layers(layers)):
        return []
    first = _first_own(layers).folder
    # One that is named for a state may be too faulty to say what data it shares.
    named = (path for path in first.parent.iterdir() if state_in(path.name) and is_filing(path))
    return sorted({*state_folders(layers).values(), *named} - {first})


def pooled_states(filing: Filing[S], tables: Iterable[str], borrowed: Collection[str]) -> list[PooledState[S]]:
    """Each state that has rows of these shared tables or a filing beside this one, this filing's own included.

    One without a folder takes from this filing the required settings that are not shared, and those `borrowed`.
    Each is read again only once a file of its own or a shared one has been written to.
    """
    shared = _shared_layers(filing.layers)
    if not shared:
        text = "there are no other states: name the folder that has their tables under shared_data"
        raise InputError(text, code="cannot-pool", source=filing.source)
    folders = state_folders(filing.layers)
    codes = {*folders, *filter(None, map(_code, _states_with(filing, list(tables))))}
    stamp = [(_stamp(layer.folder), layer.settings) for layer in shared]
    common = json.dumps([type(filing.settings).__name__, stamp])
    states = []
    for code in sorted(codes):
        folder = folders.get(code) or _unreadable_folder(filing, code)
        own = _stamp(folder) if folder else None
        state = _READ.pop((common, code, own), None) or _read_filed(filing, code, folder)
        key: object = (common, code, own)
        if state is None:
            fill = _fill(filing, borrowed)
            key = (common, code, own, json.dumps(fill))
            state = _READ.pop(key, None) or _read_unfiled(filing, code, folder, fill)
        _READ[key] = state
        states.append(state)
    for key in list(_READ)[:-_MOST_READ]:
        del _READ[key]
    return [state for state in states if state.filing.settings.line == filing.settings.line]


def _states_with(filing: Filing[S], tables: Sequence[str]) -> list[str]:
    """The states that have shared rows for these tables, even where this filing reads a file of its own instead."""
    files, shared = filing.files, [layer.folder for layer in _shared_layers(filing.layers)]
    found = [text for name in tables for text in files.states_with(name)]
    if any(files.places[name][0].path.parent not in shared for name in tables if name in files.places):
        extracts = {key: value for key, value in common_settings(filing.layers).items() if key == "extracts"}
        theirs = TableFiles(shared, list(files.specs.values()), filing.written | extracts)
        with suppress(InputError):  # The extracts may be in each state's own folder.
            found += [text for name in tables for text in theirs.states_with(name)]
    return found


def state_folders(layers: Sequence[Layer]) -> dict[str, Path]:
    """The folder of each state that uses the same shared data as a filing, by postal code.

    Of two folders for one state, the filing's own counts, and otherwise the one that is named by the code.
    """
    first, shared = _first_own(layers).folder, _shared_layers(layers)
    # A copy of one state may be kept far from the others, which are then beside their shared folder.
    beside = (
        [other for near in (shared[0].folder, first) for other in states_beside(near, shared[0].folder)]
        if shared
        else []
    )
    beside.sort(key=lambda other: (other.revisions[0] == first, other.revisions[0].name.upper() == other.state))
    return {other.state: other.revisions[0] for other in beside}


def common_settings(layers: Sequence[Layer]) -> dict[str, Any]:
    """The settings that the shared data gives every state."""
    return merge_layers(_shared_layers(layers))


def _shared_layers(layers: Sequence[Layer]) -> list[Layer]:
    return [layer for layer in layers if layer.is_shared and not isinstance(layer, StatesRow)]


def _first_own(layers: Sequence[Layer]) -> Layer:
    return next(layer for layer in layers if not layer.is_shared)


def _code(text: str) -> str:
    """The postal code in a cell, or else nothing. A code that no real state has is taken as it stands."""
    return state_in(text) or (
        text if re.fullmatch("[A-Z]{2}", text) and text != "NA" and not means_all_states(text) else ""
    )


def _stamp(folder: Path) -> tuple[object, ...]:
    """What changes whenever a file in the folder does."""
    found: list[object] = [str(folder)]
    for path in sorted(folder.iterdir()):
        with suppress(OSError):
            if path.is_file():
                status = path.stat()
                found.append((path.name, status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino))
    return tuple(found)


def _unreadable_folder(filing: Filing[S], code: str) -> Path | None:
    """The folder that is named for a state, if its filing.yaml is too faulty to say what data it shares."""
    folder = _first_own(filing.layers).folder.parent / code
    try:
        if is_filing(folder):
            read_layers(folder)
    except FilingError:
        return folder
    return None


def _read_filed(filing: Filing[S], code: str, folder: Path | None) -> PooledState[S] | None:
    """A state as its folder has it, or None if it has none or its settings have problems."""
    if folder is None:
        return None
    # Shared data that an amendment brings is for every state.
    later = _shared_layers(filing.layers[filing.layers.index(_first_own(filing.layers)) :])
    try:
        problems = Problems()
        layers = with_states_settings([*read_layers(folder, problems), *later], {}, problems)
        problems.raise_any()
        return PooledState(
            code, FilingFolder(folder, tuple(layers), merge_layers(layers)).validate(type(filing.settings)), True
        )
    except FilingError:
        return None


def _fill(filing: Filing[S], borrowed: Collection[str]) -> dict[str, Any]:
    """What a state without a folder takes from this filing, where nothing shared says otherwise."""
    required = [name for name, info in type(filing.settings).model_fields.items() if info.is_required()]
    own = _first_own(filing.layers).settings
    given = {key: value for key, value in own.items() if key in borrowed and value is not None}
    if isinstance(coverages := given.get("coverages"), Mapping):
        given["coverages"] = {
            key: {name: value for name, value in (group or {}).items() if name in borrowed}
            for key, group in coverages.items()
        }
    named = dict.fromkeys(("filing_id", "state", "state_name"), "pool")
    return {key: filing.written[key] for key in required if key in filing.written} | given | named


def _read_unfiled(filing: Filing[S], code: str, folder: Path | None, fill: Mapping[str, Any]) -> PooledState[S]:
    """A state under the shared settings alone. Any tables in its `folder` still count."""
    layers, doubt = _shared_layers(filing.layers), None
    if folder:
        layers.append(Layer(folder, {"format": filing.written["format"]}))
        doubt = Finding.warning(
            f"the settings of {code} have problems, so it enters the countrywide experience under the shared settings "
            f"alone. Check {file_name(folder / FILING_FILE)}.",
            code="state-pooled-without-settings",
            about=Source(file_name(folder / FILING_FILE)),
            values=[code],
        )
    names = {"state": code, "state_name": code}

    def read(stack: list[Layer]) -> PooledState[S]:
        written = FilingFolder(layers[-1].folder, tuple(stack), {**fill, **merge_layers(stack), **names})
        return PooledState(code, written.validate(type(filing.settings)), False, doubt)

    try:
        return read(with_states_settings(layers, names, Problems()))
    except InputError:
        if not doubt:
            raise
        return read(layers)  # Its row of the table states is what is at fault.
