"""Putting the tables that a roll-forward has changed back into the files that they came from."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from filing_gen.inputs import InputError, TableSpec
from filing_gen.inputs.draft import DraftTable, copy_table
from filing_gen.inputs.tables.places import TablePlace
from filing_gen.inputs.tables.rows.segments import segment_of
from filing_gen.inputs.tables.rows.shared import is_for_every_one, left_out_words
from filing_gen.inputs.tables.rows.states import state_in

from .contents import Contents
from .new_state import NewState
from .stacking import COVERAGE, STATE, Part, can_have_states, coverage_heading, parts_of_others, stacked, state_heading

File = tuple[str, str]
"""A folder's place within the new one, and the name of a file or sheet in it."""


@dataclass(frozen=True)
class Held:
    """One state's table in a file. `table` is None if it has been removed, and `source` if it is in no file yet."""

    state: NewState
    name: str
    source: TablePlace | None
    table: DraftTable | None
    is_changed: bool

    @property
    def spec(self) -> TableSpec | None:
        return self.state.draft.filing.files.specs.get(self.name)

    def coverage(self, file: str) -> dict[str, str]:
        """The labels that tell its rows from another coverage's in a file of this name, by heading."""
        if self.name == file:
            return {}
        rows = self.source.rows if self.source else {}
        texts = {heading: own for heading, own in rows.items() if segment_of(heading) != "states"}
        labels = {heading: own for heading in texts for own in sorted(texts[heading]) if not is_for_every_one(own)}
        if labels:
            return labels
        heading = coverage_heading(self.source, self.spec) if self.source and self.spec else COVERAGE
        return {heading: left_out_words(file, self.name)}


class Rewriter:
    """Changes the `contents` of each new folder, by its place. `shared` has the place of each old shared folder.

    `others` are the states that are left behind. `tasks` say what could not be written back.
    """

    def __init__(
        self,
        states: Sequence[NewState],
        contents: Mapping[str, Contents],
        shared: Mapping[Path, str],
        others: Collection[str],
    ) -> None:
        self._states, self._contents, self._shared, self._others = states, contents, shared, others
        self._files: dict[tuple[str, str], File] = {}
        self.tasks: list[str] = []

    def rewrite(self) -> None:
        """Replace each file in which a table has changed. The rest stay as they are."""
        by_file: dict[File, list[Held]] = {}
        for state in self._states:
            files = state.draft.filing.files
            for name in dict.fromkeys([*(name for name in files.places if name in files.specs), *state.draft.tables]):
                if held := self._held(state, name):
                    by_file.setdefault(self._files[state.place, name], []).append(held)
        for file, tables in by_file.items():
            if any(held.is_changed for held in tables):
                self._replace(file, tables)

    def files_to_replace(self) -> list[str]:
        """The files that hold the tables which need new data."""
        files = {self._files.get((state.place, name)) for state in self._states for name in state.outdated}
        kept = [(place, name) for place, name in filter(None, files) if name in self._contents[place].tables]
        return sorted({f"{place}/{self._contents[place].file_of(name)}" for place, name in kept})

    def _held(self, state: NewState, name: str) -> Held | None:
        """A table, with its file noted. There is none for one that is drawn from a file of another form."""
        files, table = state.draft.filing.files, state.draft.tables.get(name)
        spec, old = files.specs.get(name), copy_table(files.read[name]) if name in files.read else None
        source = files.places[name][0] if name in files.places else self._file_for_new(state, name, spec)
        folder = self._shared.get(source.path.parent, state.place) if source else state.place
        self._files[state.place, name] = folder, source.name if source else name
        held = Held(state, name, source, table, is_changed=_cells(table) != _cells(old))
        if source and is_drawn_from_more(state, name):
            return self._no_longer_drawn(held, folder, source) if table and held.is_changed else None
        if spec and old is None and table is None:
            with suppress(InputError):  # It is not filed, but its rows are kept with the rest of its file.
                unread = files.find(name)
                return replace(held, table=copy_table(unread) if unread else None)
        return held

    def _file_for_new(self, state: NewState, name: str, spec: TableSpec | None) -> TablePlace | None:
        """A new table, such as a coverage's rate history, joins the one that it fell back on or the other states'."""
        files, file = state.draft.filing.files, spec.falls_back_on or name if spec else name
        if file in files.places:
            return files.places[file][0]
        shared = [self._contents[place].tables.get(file) for own, place in self._shared.items() if own in files.folders]
        found = [place for place in shared if isinstance(place, TablePlace)]
        return found[-1] if found and can_have_states(name, spec) else None

    def _no_longer_drawn(self, held: Held, folder: str, source: TablePlace) -> Held | None:
        """A drawn table that has changed gets a file of its own, unless a new extract will replace it anyway."""
        spec, places = held.spec, held.state.draft.filing.files.places
        if not (spec and (spec.as_sent or spec.summed_from)):
            task = f"Any amounts at current rates in the new {source.path.name} must be at the rates that were revised."
            if task not in self.tasks:
                self.tasks.append(task)
            return None
        self._files[held.state.place, held.name] = folder, held.name
        if spec.as_sent and not any(source in places[name] for name in places.keys() - {held.name, source.name}):
            self._contents[folder].tables.pop(source.name, None)
        return replace(held, source=None)

    def _replace(self, file: File, tables: Sequence[Held]) -> None:
        place, name = file
        kept = [(held, held.table) for held in tables if held.table]
        contents, first = self._contents[place].tables, kept[0][0] if kept else tables[0]
        if not kept:
            contents.pop(name, None)
        elif place not in self._shared.values():
            contents[name] = stacked([Part(held.coverage(name), table) for held, table in kept])
        elif can_have_states(first.name, first.spec) and self._differs_by_state(kept):
            parts = [Part({STATE: held.state.state, **held.coverage(name)}, table) for held, table in kept]
            if first.source and first.spec:
                taken = [held.state.state for held in tables]
                parts += parts_of_others(first.source, first.spec, self._known_states(), taken)
            contents[name] = stacked(parts)
        else:
            contents[name] = stacked(self._in_common(name, kept))

    def _differs_by_state(self, kept: Sequence[tuple[Held, DraftTable]]) -> bool:
        """Whether the file needs a State column, as it does if some states are left as they were."""
        by_state: dict[str, list[object]] = {state: [] for state in self._known_states()}
        for held, table in kept:
            by_state[held.state.state].append((held.name, _cells(table)))
        first, *rest = by_state.values()
        return any(state_heading(table) for _, table in kept) or any(own != first for own in rest)

    def _in_common(self, file: str, kept: Sequence[tuple[Held, DraftTable]]) -> list[Part]:
        """Each table as most states have it. A state in which it has come out otherwise gets its own."""
        parts = []
        for name in dict.fromkeys(held.name for held, _ in kept):
            versions = [(held, table) for held, table in kept if held.name == name]
            cells = [_cells(table) for _, table in versions]
            usual = max(cells, key=cells.count)
            held, table = versions[cells.index(usual)]
            parts.append(Part(held.coverage(file), table))
            for held, table in (version for version in versions if _cells(version[1]) != usual):
                self._contents[held.state.place].tables[name] = table
                self._files[held.state.place, name] = held.state.place, name
        return parts

    def _known_states(self) -> set[str]:
        """The states of the old folder, and those that only have rows in its shared tables."""
        files = self._states[0].draft.filing.files
        in_tables = {state_in(label) for name in files.asked & files.specs.keys() for label in files.states_with(name)}
        return {*in_tables, *self._others, *(state.state for state in self._states)} - {""}


def is_drawn_from_more(state: NewState, name: str) -> bool:
    """Whether a table is made from a file of another form, such as an extract, and is not just rows of one."""
    filing = state.draft.filing
    specs, triangles = filing.files.specs, filing.settings.triangles
    is_premium = any(own.premium and key in specs and specs[key].dated_like == name for key, own in triangles.items())
    is_as_sent = name in specs and specs[name].as_sent is not None
    return filing.files.is_drawn(name) or name in triangles or is_premium or is_as_sent


def _cells(table: DraftTable | None) -> object:
    return (table.columns, table.rows) if table else None
