"""The tables that a folder's files hold for one filing, where a file may be of many states and coverages."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from filing_gen.figures import Finding
from filing_gen.inputs.errors import InputError
from filing_gen.inputs.schema import TableSpec, heading_key
from filing_gen.inputs.settings.triangle_source import TriangleRequest

from .places import TablePlace, layout_of, remembered
from .rows.shared import (
    Labels,
    is_for_every_one,
    label_columns,
    labels_in,
    left_out_words,
    of_own_state,
    stray_label_warnings,
)
from .rows.states import is_state
from .table import DataTable

Places = dict[str, list[TablePlace]]
Found = Sequence[tuple[str, ...]]


@dataclass
class Holdings:
    """What the filing of the `state` with these names takes from each file.

    `unfiled` has the keys of the labels of coverages that it is known not to file. As files are looked into,
    `states` gets the states that each table's file has for it, and `doubts` the warnings of rows that no table takes.
    """

    specs: Mapping[str, TableSpec]
    state: tuple[str, ...]
    open_table: Callable[[TablePlace, TableSpec], DataTable]
    request_of: Callable[[str], TriangleRequest]
    unfiled: Collection[str] = ()
    coverage_of: Mapping[str, str] = field(default_factory=dict)
    """The coverage of each triangle that is drawn from a file for all coverages."""
    states: dict[str, list[str]] = field(default_factory=dict)
    doubts: dict[str, list[Finding]] = field(default_factory=dict)
    of_one_other_state: dict[str, TablePlace] = field(default_factory=dict)
    """The shared tables that are passed over, though the filing may mean to borrow them."""

    def of_folder(self, files: Places, drawn: Places, *, is_shared: bool) -> Places:
        """The tables of a folder that has these `files`, by name. `drawn` are those for which settings name a file."""
        tables = {name: places for name, places in files.items() if name not in self.specs}
        for name, places in files.items():
            if len(places) == 1 and (held := self._by_coverage(name, places[0], is_shared)) is not None:
                tables |= {own: [place] for own, place in held.items() if own == name or own not in files}
                if not held:
                    tables.pop(name, None)
            elif name in self.specs:
                tables |= self._whole(name, places, is_shared)
        for name, places in drawn.items():
            if name not in self.coverage_of:
                tables |= self._whole(name, [*places, *files.get(name, [])], is_shared)
            elif name not in tables:
                tables |= self._of_coverage(name, places, is_shared)
        return tables

    def _whole(self, name: str, places: list[TablePlace], is_shared: bool) -> Places:
        """A table that has a file to itself, unless the file has only other states' rows."""
        labels = self._labels(name, places[0], is_shared) if is_shared and len(places) == 1 else None
        if not labels:
            return {name: places}
        place = self._of_state(name, places[0], labels, labels.found, is_shared)
        if place is None and len(self.states[name]) == 1:
            self.of_one_other_state[name] = places[0]
        return {name: [place]} if place else {}

    def _of_coverage(self, name: str, places: list[TablePlace], is_shared: bool) -> Places:
        """A coverage's triangle, from the file that the settings name for them all."""
        labels = self._labels(name, places[0], is_shared)
        if not (labels and labels.coverages):
            text = "the column 'Coverage' is missing, which a file for every coverage's triangle needs"
            raise InputError(text, code="missing-column", source=places[0].source)
        found = labels.of_coverage(self.coverage_of[name], self.specs[name])
        place = self._with_rows(name, places[0], labels, found, is_shared)
        return {name: [place, *places[1:]]} if place else {}

    def _with_rows(
        self, name: str, place: TablePlace, labels: Labels, found: Found, is_shared: bool
    ) -> TablePlace | None:
        """The place with the choice of a coverage's rows, which have the labels `found`, and then of the state's."""
        ours = [own for own in found if self._has_own(labels, [own])] if is_shared else []
        ours = [*found] if not ours or self.specs[name].is_multistate(name) else ours
        rows = {heading: tuple({own[at] for own in ours}) for at, heading in enumerate(labels.coverages, 1)}
        return self._of_state(name, replace(place, rows=rows), labels, found, is_shared) if found else None

    def _by_coverage(self, file: str, place: TablePlace, is_shared: bool) -> dict[str, TablePlace] | None:
        """The tables that a file holds by its Coverage column, or None if it is not such a file."""
        ending = f"_{file.rpartition('_')[2]}"
        words = {name: own for name in self.specs if name.endswith(ending) and (own := left_out_words(file, name))}
        words = {name: own for name, own in words.items() if not self.request_of(name).source.file}
        labels = self._labels(next(iter(words)), place, is_shared) if words else None
        if not (labels and labels.coverages and (held := self._labels_by_table(file, labels, words))):
            return None
        warnings, tables = self._stray_coverage_warnings(place, labels, held), {}
        for name, found in held.items():
            self.doubts[name] = [*warnings]
            if own_place := self._with_rows(name, place, labels, found, is_shared):
                tables[name] = own_place
        return tables

    def _labels_by_table(self, file: str, labels: Labels, words: Mapping[str, str]) -> dict[str, Found]:
        """The labels of each table's rows, given the `words` that its name has beyond the file's."""
        held: dict[str, Found] = {
            name: found for name in words if (found := labels.of_coverage(words[name], self.specs[name]))
        }
        for_all = labels.of_every_coverage
        # Beside a column of states, one that is headed Coverage is meant so even if it names none of the filing's.
        is_meant = for_all or (labels.state and "coverage" in map(heading_key, labels.coverages))
        if not (is_meant and any(self.specs[name].falls_back_on == file for name in words)):
            return held
        # A coverage that has no rows of its own in this state reads the table that they all share.
        own = {name: [*found, *for_all] for name, found in held.items() if self._has_own(labels, found)}
        return {**own, file: for_all}

    def _stray_coverage_warnings(self, place: TablePlace, labels: Labels, held: Mapping[str, Found]) -> list[Finding]:
        taken = {own for found in held.values() for own in found}
        strays = [own[1:] for own in labels.found if own not in taken and self._has_own(labels, [own])]
        texts = {" ".join(own) for own in strays if not any(heading_key(text) in self.unfiled for text in own)}
        return list(stray_label_warnings(str(place), ("", ()), (labels.coverages[-1], texts)))

    def _has_own(self, labels: Labels, found: Found) -> bool:
        """Whether some of these rows may be the filing's state's."""
        return any(not labels.state or is_state(own[0], self.state) or is_for_every_one(own[0]) for own in found)

    def _of_state(
        self, name: str, place: TablePlace, labels: Labels, found: Found, is_shared: bool
    ) -> TablePlace | None:
        """The place with the choice of the state's rows, or None if it has none of them."""
        spec = self.specs[name]
        self.states[name] = sorted({own[0] for own in found} - {""})
        if not (is_shared and labels.state) or spec.is_multistate(name):
            return place
        if spec.names_other_states and not self._repeats_keys(place, spec):
            return place
        if (rows := of_own_state(labels, found, self.state, spec)) is None:
            return None
        if rows and spec.is_triangle:
            others = {own[0] for own in found} - set(rows[labels.state])
            self.doubts.setdefault(name, []).extend(stray_label_warnings(str(place), (labels.state, others), ("", ())))
        return replace(place, rows={**rows, **place.rows})

    def _repeats_keys(self, place: TablePlace, spec: TableSpec) -> bool:
        """Whether a file has several states' tables, and not one table that says where each insurer or zone is."""
        rows = self.open_table(place, spec).rows
        return len({tuple(map(row.written, list(spec.columns)[: spec.key])) for row in rows}) < len(rows)

    def _labels(self, name: str, place: TablePlace, is_shared: bool) -> Labels | None:
        """A file's states and coverages, as the table `name` reads it. One that is unreadable says why later."""
        spec, source = self.specs[name], self.request_of(name).source
        if spec.as_sent:
            return None
        decided = (*source.where, *source.sum_over)

        def read() -> Labels | None:
            try:
                table = self.open_table(place, spec)
                state, coverages = label_columns(table, spec, decided)
                return labels_in(table, state, coverages) if state or coverages else None
            except InputError:
                return None

        return remembered(place, ("labels", layout_of(spec), decided), read) if is_shared else read()
