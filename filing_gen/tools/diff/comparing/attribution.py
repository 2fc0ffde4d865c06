"""How much of the move in the statewide change each changed input caused.

The old filing is turned into the new one an input at a time and recalculated at each step, so the steps add up exactly.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

from filing_gen.amendment.trials import PIN
from filing_gen.calculation import Calculation
from filing_gen.comparison import Role, stated_inputs
from filing_gen.comparison.cells import revised_table
from filing_gen.comparison.manuals import changed_manuals, manual_title
from filing_gen.comparison.tables import POOLED_DATA, stated_table, table_title, tables_to_compare
from filing_gen.figures import Figure, walk
from filing_gen.inputs import Filing, FilingFolder, FilingSettings
from filing_gen.inputs.other_filings import ADOPTS, OTHER_FILINGS, adopted_folder
from filing_gen.inputs.settings.dotted_keys import describes_the_document, flat_settings, setting_value
from filing_gen.inputs.settings.groups import groups_of
from filing_gen.inputs.settings.inheritance import Inherited
from filing_gen.inputs.settings.layers import apply_overrides
from filing_gen.inputs.tables.table_files import TableFiles
from filing_gen.rating.in_filing import CURRENT, PROPOSED, manual_folders
from filing_gen.variations.variation import INCALCULABLE, Change, Result, Variation, apply_in_turn

from .refresh import CAUSES, Refresh, refresh_changes, take_table, with_setting

ORDER = (
    "Inputs are changed one at a time, in the order shown: tables, settings, selections, then the amendment. "
    "Inputs that interact would share the move differently in another order."
)
Path = tuple[str, ...]
_PHASES = ("adopted", "table", "setting", "selection", "amendment", "pins")


@dataclass(frozen=True)
class Step:
    """The points by which one changed input moved the statewide change.

    `inputs` has several where they cannot be calculated apart. `after` is the statewide change by then.
    `labels` are the same inputs in a reader's words.
    """

    inputs: Sequence[str]
    points: Decimal
    after: Figure
    labels: Sequence[str] = ()


@dataclass(frozen=True)
class _AsRead(Change):
    """Makes a filing ready to be mixed with another.

    Its `tables` stay as they were read, whatever setting changes. Without its amendments' layers, it has no original
    to recalculate.
    """

    filing: Filing[FilingSettings]
    tables: Collection[str]

    def change_settings(self, folder: FilingFolder) -> FilingFolder:
        layers = tuple(layer for layer in folder.layers if not layer.is_amendment)
        return FilingFolder(folder.folder, layers, _written(self.filing))

    def change_tables(self, files: TableFiles) -> None:
        files.places, files.pooled = {}, dict(self.filing.files.pooled)
        for name in self.tables:
            take_table(files, self.filing, name)


@dataclass(frozen=True)
class _Input(Change):
    """A table, or the settings at some paths, as the `new` filing has them."""

    new: Filing[FilingSettings] = field(compare=False)
    phase: str
    name: str
    paths: tuple[Path, ...] = ()

    def change_settings(self, folder: FilingFolder) -> FilingFolder:
        written = folder.written
        for path in self.paths:
            written = with_setting(written, _written(self.new), path)
        return replace(folder, written=written)

    def change_tables(self, files: TableFiles) -> None:
        if self.phase == "table" and self.name == POOLED_DATA:
            files.pooled = dict(self.new.files.pooled)
        elif self.phase == "table":
            take_table(files, self.new, self.name)

    def is_part_of(self, refresh: Refresh) -> bool:
        """Whether later extracts have brought this change with them."""
        if self.phase == "table":
            return self.name in refresh.tables
        return bool(self.paths) and all(path in refresh.paths or path[:1] in refresh.paths for path in self.paths)

    def __str__(self) -> str:
        if self.phase == "amendment":
            return "the amendment's " + (self.name.partition(".")[2].replace(".", " ") or "terms")
        return self.name if self.phase in ("adopted", "pins") else f"{self.phase} {self.name}"


def attribute(old: Calculation, new: Calculation) -> list[Step]:
    """The steps from the old statewide change to the new one."""
    inputs = sorted([*_adopted(old, new), *_manuals(old, new), *_changed_inputs(old.filing, new.filing)], key=_order)
    start, end = old.figures["statewide.change"], new.figures["statewide.change"]
    tables = old.filing.tables_read.keys() | new.filing.tables_read.keys()
    mixture = Variation(old.filing, [_AsRead(old.filing, tables)])
    refresh, causes = _refreshed(mixture, inputs, old, new)
    if refresh:
        mixture, start = mixture.with_changes(refresh), causes[-1].after
        inputs = [given for given in inputs if not any(given.is_part_of(change) for change in refresh)]
    # A new year restates scores of settings that are only printed. One calculation shows that they move nothing.
    idle = _idle_settings(inputs, old, new)
    if len(idle) < 2 or not _gives(mixture.with_changes(idle), start):
        idle = []
    steps = [Step([str(given)], Decimal(0), start) for given in idle]
    left = [given for given in inputs if given not in idle]
    level = start
    for effect in apply_in_turn(mixture.with_changes(idle), left, _statewide, start=start, end=end):
        steps.append(_step(map(str, effect.changes), effect.before, effect.after))
        left, level = [given for given in left if given not in effect.changes], effect.after
    if left or end.value != level.value:
        steps.append(_step(map(str, left) if left else ["other differences"], level, end))
    words = _labels(inputs, old, new)
    return [*causes, *(replace(step, labels=[words.get(name, name) for name in step.inputs]) for step in steps)]


def _refreshed(
    mixture: Variation, inputs: Sequence[_Input], old: Calculation, new: Calculation
) -> tuple[list[Refresh], list[Step]]:
    """The changes that bring in later extracts, and a step for each cause. Both are empty unless that can be done."""
    level = old.figures["statewide.change"]
    changes = refresh_changes(old.filing, new.filing, [path for given in inputs for path in given.paths])
    effects = apply_in_turn(mixture, changes, _statewide, start=level, keep_order=True)
    if sum(len(effect.changes) for effect in effects) < len(changes):
        return [], []
    moves: dict[tuple[str, ...], Decimal] = {}
    for effect in effects:
        causes = tuple(cause for cause in CAUSES if cause in map(str, effect.changes))
        moves[causes] = moves.get(causes, Decimal(0)) + effect.after.value - effect.before.value
    steps: list[Step] = []
    for causes in sorted(moves, key=lambda causes: CAUSES.index(causes[0])):
        is_last = len(steps) == len(moves) - 1
        after = effects[-1].after if is_last else Figure(level.value + moves[causes], format=level.format)
        steps.append(Step(list(causes), moves[causes].scaleb(2), after, [cause.capitalize() for cause in causes]))
        level = after
    return changes, steps


def _labels(inputs: Sequence[_Input], old: Calculation, new: Calculation) -> dict[str, str]:
    """What the lists of changes call each input. A group that only one filing has goes by its first setting."""
    was, now = (stated_inputs(side.filing).settings for side in (old, new))
    stated, written = {**was, **now}, {one.id for one in (*was.values(), *now.values()) if one.is_written}
    labels = {}
    for given in inputs:
        within = [
            one.label
            for id, one in stated.items()
            if f"{id}.".startswith(f"settings.{given.name}.")
            and id in written
            and one.role is not Role.EXPLANATION
            and one.kind != "average"
        ]
        figure = new.figures.get(given.name) or old.figures.get(given.name)
        own = stated.get(f"settings.{given.name}")
        if own and (average := stated.get(own.part_of)) and average.kind == "average":
            labels[str(given)] = average.label
        elif given.phase == "table":
            labels[str(given)] = table_title(given.name)
        elif given.phase == "selection" and figure:
            labels[str(given)] = f"{figure.label}, as selected"
        elif given.phase == "setting" and within:
            is_alone = len(within) == len(given.paths) == 1
            labels[str(given)] = within[0] if is_alone else f"{within[0]}, with related settings"
    return labels


def _step(inputs: Iterable[str], before: Figure, after: Figure) -> Step:
    return Step(list(inputs), (after.value - before.value).scaleb(2), after)


def _statewide(result: Result) -> Figure:
    return result.ledger.figures["statewide.change"]


def _gives(variation: Variation, change: Figure) -> bool:
    try:
        return _statewide(variation.calculate()).value == change.value
    except INCALCULABLE:
        return False


def _order(given: _Input) -> tuple[int, str]:
    return _PHASES.index(given.phase), given.name


def _adopted(old: Calculation, new: Calculation) -> list[_Input]:
    """The adopted filing, if its loss costs differ, be it another folder or another copy of one."""
    names = [str(getattr(side.filing.settings, ADOPTS, "")) for side in (old, new)]
    was, now = (
        {key: f.value for key, f in side.figures.items() if key.startswith(("loss_cost.", "circular."))}
        for side in (old, new)
    )
    if not any(names) or was == now:
        return []
    moved = f", from {names[0]} to {names[1]}" if all(names) and names[0] != names[1] else ""
    return [_Input(new.filing, "adopted", f"the adopted loss costs{moved}", ((ADOPTS,), ("step",)))]


def _manuals(old: Calculation, new: Calculation) -> list[_Input]:
    """Each rating manual that differs in what it holds."""
    keys = changed_manuals(old.filing, new.filing)
    return [_Input(new.filing, "adopted", manual_title(key), (tuple(key.split(".", 2)),)) for key in keys]


def _idle_settings(inputs: Sequence[_Input], old: Calculation, new: Calculation) -> list[_Input]:
    """The numbers among the settings that the statewide change is not calculated from, in either filing."""
    used = {figure.id for figure in walk(side.figures["statewide.change"] for side in (old, new))}
    numbers = (old.filing.setting_figures.keys() | new.filing.setting_figures.keys()) - used
    single = [given for given in inputs if given.phase == "setting" and len(given.paths) == 1]
    return [given for given in single if f"settings.{given.name}" in numbers]


def _changed_tables(old: Filing[FilingSettings], new: Filing[FilingSettings]) -> Iterator[_Input]:
    for name in (old.tables_read.keys() | new.tables_read.keys()) & set(tables_to_compare(old, new)):
        before, after = (stated_table(side, name) if name in side.files.places else None for side in (old, new))
        if revised_table(name, before, after):
            yield _Input(new, "table", name)


def _changed_pool(old: Filing[FilingSettings], new: Filing[FilingSettings]) -> Iterator[_Input]:
    """The countrywide tables as one input, since a mixture of them would be of no states at all."""
    was, now = ({name: table and table.content for name, table in side.files.pooled.items()} for side in (old, new))
    if any(was[name] != now[name] for name in was.keys() & now.keys()):
        yield _Input(new, "table", POOLED_DATA)


def _differing_keys(old: Filing[FilingSettings], new: Filing[FilingSettings]) -> list[str]:
    """The settings whose own values differ. A reason is no cause, whether it is restated or has lapsed."""
    was, now = (flat_settings(filing.settings) for filing in (old, new))
    stated = [one for filing in (old, new) for one in stated_inputs(filing).settings.values()]
    reasons = {one.id.removeprefix("settings.") for one in stated if one.role is Role.EXPLANATION}
    keys = (was.keys() | now.keys()) - reasons
    return [key for key in keys if setting_value(was.get(key)) != setting_value(now.get(key))]


def _changed_inputs(old: Filing[FilingSettings], new: Filing[FilingSettings]) -> Iterator[_Input]:
    yield from _changed_tables(old, new)
    yield from _changed_pool(old, new)
    differing = _differing_keys(old, new)
    settings, terms, pins = [], [], []
    for path in _differing_paths(old.written, new.written, ()):
        name = ".".join(path)
        # What is only written another way, or says who files and when, moves nothing.
        moving = [key for key in differing if f"{key}.".startswith(f"{name}.") and not describes_the_document(key)]
        if not moving or name in (ADOPTS, "step", CURRENT, PROPOSED):
            continue
        if path[0] == "amendment":
            terms.append(_Input(new, "amendment", name, (path,)))
        elif path[0] != "selections":
            settings.append(path)
        elif name.endswith(f".{PIN}"):
            pins.append(path)
        else:
            yield _Input(new, "selection", path[1], (path,))
    for paths in _choices(settings, old, new):
        yield _Input(new, "setting", ".".join(paths[0]), paths)
    yield from terms
    if pins:
        yield _Input(new, "pins", "selected amended changes", tuple(pins))


def _choices(paths: Sequence[Path], old: Filing[FilingSettings], new: Filing[FilingSettings]) -> list[tuple[Path, ...]]:
    """The changed settings, with the pieces of one choice together, since nobody chose what lies halfway."""
    choice_of: dict[Path, Path] = {}
    for filing in (old, new):
        for at, group in groups_of(filing.settings):
            changed = {path[len(at)] for path in paths if path[: len(at)] == at and len(path) > len(at)}
            for names in _linked(group, changed) if isinstance(group, Inherited) else ():
                choice_of |= {(*at, name): (*at, names[0]) for name in names}
    choices: dict[Path, list[Path]] = {}
    for path in sorted(paths, key=lambda path: (choice_of.get(path) != path, path)):
        choices.setdefault(choice_of.get(path, path), []).append(path)
    return [tuple(pieces) for pieces in choices.values()]


def _linked(group: Inherited, changed: set[str]) -> Iterator[list[str]]:
    """A setting with those that qualify it, and the ways of giving one thing where one replaces another."""
    for name, qualifiers in group.qualifiers.items():
        yield [name, *qualifiers]
    for ways in group.alternatives:
        if sum(not changed.isdisjoint(way) for way in ways) > 1:
            yield [name for way in ways for name in way]


def _written(filing: Filing[FilingSettings]) -> dict[str, Any]:
    """A filing's settings as written, with other filings named in full.

    A mixture of two filings is in neither's folder, so a relative path would not do.
    """
    folders = {key: adopted_folder(filing.layers, filing.written, key) for key in OTHER_FILINGS}
    named = {key: str(folder) for key, folder in folders.items() if folder}
    manuals = {key: str(folder) for key, folder in manual_folders(filing.layers, filing.written).items()}
    return apply_overrides(filing.written | named, manuals)


def _differing_paths(old: object, new: object, path: Path) -> Iterator[Path]:
    """The paths of the settings that differ.

    They go down to single settings. A selection, or a group that only one filing has, counts as one.
    """
    if path == ("selections",):
        old, new = old or {}, new or {}
    if isinstance(old, dict) and isinstance(new, dict) and path[:-1] != ("selections",):
        for key in {**old, **new}:
            yield from _differing_paths(old.get(key), new.get(key), (*path, key))
    elif old != new:
        yield path
