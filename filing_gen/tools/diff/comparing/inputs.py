"""The inputs that differ between two revisions, from the one comparison of them.

A built folder has no tables, so a table's numbers are known by the figures that were read from them.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import zip_longest

from filing_gen.amendment.original import revision_layers
from filing_gen.calculation import Calculation
from filing_gen.comparison import (
    Inputs,
    RevisedInput,
    Stated,
    amendments_of,
    compare,
    stated_inputs,
    with_rounds,
)
from filing_gen.comparison.differences import with_manuals
from filing_gen.comparison.stated import SETTING
from filing_gen.comparison.tables import tables_to_compare
from filing_gen.figures import Origin
from filing_gen.tools.snapshot import Snapshot, StoredFigure

from .figures import FigureChange


@dataclass(frozen=True)
class InputChange:
    """A setting, a selection or a table's cell. `old` or `new` is empty where that revision lacks it.

    `changed_in` names the amendments that changed it, where several lie between the revisions.
    """

    id: str
    label: str
    old: str
    new: str
    source: str = ""
    changed_in: str = ""


@dataclass(frozen=True)
class InputChanges:
    """The same changes twice: `each` value by its id, and as they are `listed` for a reader."""

    each: Sequence[InputChange]
    listed: Sequence[InputChange]


def input_changes(
    old: Snapshot,
    new: Snapshot,
    figures: Mapping[str, FigureChange],
    before: Calculation | None,
    after: Calculation | None,
) -> InputChanges:
    """The changes that the actuary made, as against those that follow from them.

    `before` and `after` are the calculations, of revisions that were given as filing folders.
    """
    numbers = _without_renamed(_given_numbers(old, new, figures), old, new)
    if not (old.inputs and new.inputs):
        written = [*numbers, *_options(old, new, figures)]
        return InputChanges(written, written)
    selected = [id for id in {**old.inputs, **new.inputs} if not id.startswith(SETTING)]
    was, now = old.stated(selected), new.stated(selected)
    revised = _revised(was, now, before, after)
    if before and after:
        numbers = _of_changed_tables(numbers, revised, before, after)
    numbers = _with_amendments([change for change in numbers if not change.id.startswith(SETTING)], revised)
    others = [given for given in revised if not given.is_table]
    cells = list(_other_cells(revised, {change.source for change in numbers}))
    each = [change for given in others for change in _each_value(given, was, now, figures)]
    lines, ids = [_line(given, figures) for given in others], {given.id for given in others}
    return InputChanges([*each, *numbers, *cells], [*lines, *(n for n in numbers if n.id not in ids), *cells])


def _given_numbers(old: Snapshot, new: Snapshot, figures: Mapping[str, FigureChange]) -> list[InputChange]:
    """The figures that differ and that the user gave."""
    return [
        InputChange(change.id, change.label, *change.texts, change.source)
        for change in figures.values()
        if _is_given(change.id, change.old, old) or _is_given(change.id, change.new, new)
    ]


def _without_renamed(numbers: Sequence[InputChange], old: Snapshot, new: Snapshot) -> list[InputChange]:
    """Without the cells that are as they were, and only have another id, as when a coverage comes to read its own."""

    def cell(entry: StoredFigure) -> tuple[str, Decimal]:
        return entry.source.rpartition("/")[2], entry.value

    was, now = ({cell(entry) for entry in side.figures.values() if entry.source} for side in (old, new))
    in_both = was & now
    return [
        change
        for change in numbers
        if (change.old and change.new)
        or change.id.startswith(SETTING)
        or cell(new.figures.get(change.id) or old.figures[change.id]) not in in_both
    ]


def _of_changed_tables(
    numbers: Sequence[InputChange], revised: Sequence[RevisedInput], *sides: Calculation
) -> list[InputChange]:
    """Without the cells of a table that holds the same, which only one revision happens to read."""
    changed = {given.key for given in revised if given.is_table}
    tables = [(name, table.file) for side in sides for name, table in side.filing.files.read.items()]
    same = {file for _, file in tables} - {file for name, file in tables if name in changed}

    def is_same(id: str) -> bool:
        figures = [figure for side in sides if (figure := side.figures.get(id))]
        return len(figures) == 1 and figures[0].source is not None and figures[0].source.file in same

    return [change for change in numbers if not is_same(change.id)]


def _revised(was: Inputs, now: Inputs, before: Calculation | None, after: Calculation | None) -> list[RevisedInput]:
    """What differs. Two filing folders also give their tables, and the amendments that lie between them."""
    if not (before and after):
        return compare(was, now)
    names = tables_to_compare(before.filing, after.filing)
    old, new = (stated_inputs(side.filing, tables=names).tables for side in (before, after))
    revised = compare(*with_manuals(before.filing, after.filing, replace(was, tables=old), replace(now, tables=new)))
    folders = [layer.folder for layer in revision_layers(after.filing)]
    if after.revision.amended and before.filing.folder in folders[:-2]:
        later = after.revision.amended.history[folders.index(before.filing.folder) + 1 :]
        return with_rounds(revised, {past.number: past.inputs for past in later})
    return revised


def _with_amendments(numbers: Sequence[InputChange], revised: Sequence[RevisedInput]) -> list[InputChange]:
    """The selections and the cells, each with the amendments that changed it."""
    places = {given.id: given for given in revised}
    places |= {source: part for given in revised for part in given.finest for source in part.sources}
    return [
        replace(change, changed_in=amendments_of(given))
        if (given := places.get(change.id) or places.get(change.source))
        else change
        for change in numbers
    ]


def _line(given: RevisedInput, figures: Mapping[str, FigureChange]) -> InputChange:
    source = figures[given.id].source if given.id in figures else next(iter(given.sources), "")
    label, was, now = given.cells
    return InputChange(given.id, label, was, now, source, amendments_of(given))


def _other_cells(revised: Sequence[RevisedInput], listed: set[str]) -> Iterator[InputChange]:
    """What differs in the tables besides the figures that are `listed`, such as a code or a book of policies."""
    for given in revised:
        for part in given.finest if given.is_table else ():
            if listed.isdisjoint(part.sources):
                yield _line(part, {})


def _each_value(
    given: RevisedInput, was: Inputs, now: Inputs, figures: Mapping[str, FigureChange]
) -> Iterator[InputChange]:
    """A setting by the id of each value, as it is written. The items of a list have an id each."""
    for part in given.finest if given.id.startswith(SETTING) else ():
        sides = [side.settings.get(part.id) for side in (was, now)]
        is_list = any(side and side.is_list for side in sides)
        for at, (old, new) in enumerate(zip_longest(*map(_values, sides), fillvalue=("", "")), 1):
            id, label = (f"{part.id}.{at}", f"{part.label}, item {at}") if is_list else (part.id, part.label)
            if old[0] != new[0]:
                source = figures[id].source if id in figures else ""
                yield InputChange(id, label, old[1], new[1], source, amendments_of(part))


def _values(stated: Stated | None) -> list[tuple[object, str]]:
    return list(zip(stated.meaning, map(str, stated.values), strict=True)) if stated else []


def _options(old: Snapshot, new: Snapshot, figures: Mapping[str, FigureChange]) -> list[InputChange]:
    """The settings that are not numbers, as written. A figures.json of release 0.1 or 0.2 has them in no other form."""
    return [
        InputChange(SETTING + key, _option_label(key, old, new), old.options.get(key, ""), new.options.get(key, ""))
        for key in {**new.options, **old.options}
        if old.options and new.options and old.options.get(key) != new.options.get(key) and not _is_detail(key, figures)
    ]


def _is_given(key: str, entry: StoredFigure | None, snapshot: Snapshot) -> bool:
    """Whether a figure is one that the user gave.

    Another name for an input is not, nor is a selection that a rerun such as `filed.` repeats.
    """
    if entry is None or entry.origin is Origin.COMPUTED or entry.same_as:
        return False
    if entry.origin is Origin.SELECTED and snapshot.options:
        return f"selections.{key}.reason" in snapshot.options
    return bool(entry.source) or not snapshot.options


def _is_detail(key: str, figures: Mapping[str, FigureChange]) -> bool:
    """The reason for a selection that is itself listed."""
    change = figures.get(key.removeprefix("selections.").removesuffix(".reason"))
    return key.startswith("selections.") and change is not None


def _option_label(key: str, old: Snapshot, new: Snapshot) -> str:
    known = {**old.inputs, **new.inputs}
    stored = known.get(SETTING + key) or known.get(SETTING + key.rpartition(".")[0])
    return stored.label if stored else key.replace(".", ", ").replace("_", " ").capitalize()
