"""One state's filing in a new folder of states, and its short filing.yaml."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from filing_gen.building.output import write_through
from filing_gen.calculation import load
from filing_gen.figures import FilingError
from filing_gen.inputs import Draft, read_folder, size_limits
from filing_gen.inputs.draft import copy_table
from filing_gen.inputs.other_filings import OTHER_FILINGS
from filing_gen.inputs.settings.common import FORMAT_VERSION
from filing_gen.inputs.settings.lapsed import without_explanation
from filing_gen.inputs.settings.layers import FILING_FILE, FOLDER_SETTINGS, Layer, merge_layers
from filing_gen.inputs.settings.objections import OBJECTIONS
from filing_gen.rating.in_filing import manual_folders
from filing_gen.tools.amend.writing import as_yaml, place, relative_path

from .changes import note_what_was_copied
from .setting_changes import Changes, changes_between, has_key, value_under, with_changes

_HEAD = "# One state's filing. What is not given here comes from the shared folder."
_OF_THE_FILE = ("format", OBJECTIONS, *FOLDER_SETTINGS)


@dataclass
class NewState:
    """A state's draft, and the `place` of its folder within the new one.

    `outdated` are its tables that need new data, and `given` the settings and tables that are new to it.
    """

    place: str
    draft: Draft
    outdated: Sequence[str] = ()
    given: list[str] = field(default_factory=list)
    is_rolled_forward: bool = False

    @property
    def state(self) -> str:
        return str(self.draft.settings["state"]).upper()

    @property
    def changes(self) -> Changes:
        """How its settings differ from those that it was started from."""
        old = {"status": "draft"} | _without_folders(self.draft.filing.written)
        return changes_between(old, _without_folders(self.draft.settings))

    def paths(self, root: Path, homes: Mapping[Path, Path]) -> Changes:
        """The other filings that it reads, and each manual that is no longer where its setting says, from its folder.

        `homes` has the new place of each folder that is copied.
        """
        filing, settings = self.draft.filing, self.draft.settings
        paths: Changes = {(key,): settings.get(key) for key in OTHER_FILINGS}
        for dotted, manual in manual_folders(filing.layers, filing.written).items():
            key = tuple(dotted.split(".", 2))
            if (name := value_under(settings, key)) == value_under(filing.written, key):
                naming = [layer for layer in filing.layers if has_key(layer.settings, key)][-1]
                if (homes[naming.folder] / name).resolve() != moved(manual, homes):
                    paths[key] = relative_path(moved(manual, homes), root / self.place)
        return paths

    def keep_settings(self, *keys: str) -> None:
        """Go on reading the files that these settings name, where a lone filing takes the tables drawn from them."""
        for key in (tuple(dotted.split(".")) for dotted in keys):
            self.draft.settings = with_changes(self.draft.settings, {key: value_under(self.draft.filing.written, key)})

    def keep_own_extracts(self) -> None:
        """Go on drawing on extracts that are the filing's own files, so that next year's only need to replace them."""
        draft, files = self.draft, self.draft.filing.files
        places = list(files.extracts.places.values()) if files.extracts else []
        if not places or any(own.sheet or not (own.path.parent / FILING_FILE).exists() for own in places):
            return
        self.keep_settings("extracts")
        drawn = [name for name in draft.tables if files.is_drawn(name)]
        for name in drawn:
            draft.remove_table(name)
        self.outdated = [name for name in self.outdated if name not in drawn]
        for path in (own.path for own in places):
            draft.new_files[path.name] = size_limits.read_bytes(path, path.name, size_limits.LARGE_BYTES)
        draft.to_do(f"Replace {' and '.join(own.path.name for own in places)} with later extracts.")

    def write_settings(
        self, root: Path, own: Mapping[str, Any], wanted: Mapping[str, Any] | None, **folders: list[Path]
    ) -> None:
        """Write its `own` settings, and whatever else it needs over the shared ones to have any that are `wanted`.

        `folders` are its shared_data and its templates.
        """
        folder = root / self.place
        for name, content in self.draft.new_files.items():
            write_through(folder / name, content)
        head: dict[str, Any] = {"format": str(FORMAT_VERSION), "state": self.draft.settings["state"]}
        head |= {key: [relative_path(path, folder) for path in paths] for key, paths in folders.items() if paths}
        settings = _without_folders(own)
        if wanted is not None:
            self._write(folder, head)
            settings = _over(_without_folders(read_folder(folder).written), settings, _without_folders(wanted))
        self._write(folder, head | settings)
        if self.is_rolled_forward or self.state != self.draft.filing.settings.state.upper():
            self._write(folder, head | settings | {"started_from": self._record(folder)})

    def _record(self, folder: Path) -> dict[str, Any]:
        """What `check` needs to tell what is not yet replaced. The tables are as they are read from their new files."""
        draft = self.draft
        # A new state may lack rows or settings as yet, which `check` will say.
        with suppress(FilingError):
            files = load(folder).files
            for name in draft.tables:
                if not files.is_drawn(name) and (table := files.find(name)):
                    draft.tables[name] = copy_table(table)
        note_what_was_copied(draft, self.given, rolled_forward=self.is_rolled_forward)
        record: dict[str, Any] = draft.settings["started_from"]
        if self.state == record["state"].upper():
            record.pop("states_own", None)
        return record

    def _write(self, folder: Path, settings: Mapping[str, Any]) -> None:
        text = as_yaml(settings, _HEAD)
        if dropped := self.draft.dropped_selections:
            lines = as_yaml({"selections": dropped}, "").strip().splitlines()
            text += "\n# The selections of the filing that this one started from:\n"
            text += "".join(f"# {line}\n" for line in lines)
        write_through(folder / FILING_FILE, text.encode())


def moved(folder: Path, homes: Mapping[Path, Path]) -> Path:
    """Where a folder will be, which is where it is now unless it is within one that is copied."""
    copied = [parent for parent in folder.parents if parent in homes]
    return homes[copied[0]].resolve() / folder.relative_to(copied[0]) if copied else folder


def settings_in(layers: Sequence[Layer], draft: Draft) -> dict[str, Any]:
    """What some of the old filing's layers give, without the reasons that were written for other values."""
    settings = merge_layers(list(layers))
    for lapsed in draft.filing.lapsed:
        settings = without_explanation(settings, lapsed.path, lapsed.stand_in)
    return settings


def _over(below: Mapping[str, Any], own: Mapping[str, Any], wanted: Mapping[str, Any]) -> dict[str, Any]:
    """The settings to lay over those `below`. One of its `own` is kept even where it is the same as the one below."""
    kept = {key: value for key, value in changes_between(own, wanted).items() if has_key(own, key)}
    settings = with_changes(own, kept)
    for key, value in changes_between(below, wanted).items():
        place(settings, list(key), value)
    return settings


def _without_folders(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in settings.items() if key not in _OF_THE_FILE}
