"""The table of settings by state, brought up to date so that no cell of it is overridden in silence."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from filing_gen.figures import Source
from filing_gen.inputs.files.yaml_text import source_of
from filing_gen.inputs.schema import heading_key
from filing_gen.inputs.settings.states_row import StatesRow
from filing_gen.inputs.tables.finder import STATES
from filing_gen.inputs.tables.places import TablePlace
from filing_gen.inputs.tables.table_files import read_table

from .contents import Contents, cells_of
from .new_state import NewState
from .setting_changes import Key, has_key, shareable, value_under


def update_states_table(contents: Contents, folder: Path, states: Sequence[NewState]) -> None:
    """Write each changed setting in the cell that it came from."""
    place = contents.tables.get(STATES)
    changed = [cell for state in states for cell in _changed_cells(state, folder)]
    if not (changed and isinstance(place, TablePlace)):
        return
    header, table = read_table(place.path, str(place), sheet=place.sheet or None).header, cells_of(place)
    rows = {line: cells for (line, _), cells in zip(header.grid.lines[1:], table.rows, strict=True)}
    for source, text in changed:
        rows[source.row][header.positions[heading_key(source.heading)]] = text
    contents.tables[STATES] = table


def _changed_cells(state: NewState, folder: Path) -> Iterator[tuple[Source, str]]:
    """Each cell of the state's row whose setting has changed, with its new text."""
    filing = state.draft.filing
    for at, layer in enumerate(filing.layers):
        for key in _keys(layer.settings) if isinstance(layer, StatesRow) and layer.folder == folder else ():
            new = value_under(state.draft.settings, key)
            is_overridden = any(has_key(above.settings, key) for above in filing.layers[at + 1 :])
            if not is_overridden and new != value_under(filing.written, key):
                new = shareable(key, new, layer.settings)
                yield source_of(key[-1]), f"[{', '.join(new)}]" if isinstance(new, list) else new or ""


def _keys(settings: dict[str, object], within: Key = ()) -> list[Key]:
    """The key of each setting, whose last part knows its cell."""
    keys = []
    for key, value in settings.items():
        keys += _keys(value, (*within, key)) if isinstance(value, dict) else [(*within, key)]
    return keys
