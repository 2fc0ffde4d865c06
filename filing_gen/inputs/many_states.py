"""The filings in a folder of states, and the latest revision of each."""

import os
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from filing_gen.figures import FilingError, Source

from .errors import InputError
from .files.yaml_text import read_yaml
from .settings.layers import FILING_FILE, file_name, is_unfinished, merge_layers, named_folders, read_layers
from .tables.places import TablePlace, remembered
from .tables.rows.states import state_in
from .values.dates import parse_date

AMENDED_STATES_FILE = "amends.yaml"
"""Marks a folder of amendments, and names the folder of states that has the rest of the filings."""

Paths = str | Path | Iterable[str | Path]


@dataclass(frozen=True)
class StateFiling:
    """One revision of a state's filing, as far as its filing.yaml tells. It may yet fail to load.

    `folder` is as the user reached it. `revisions` are the real paths from the filing as first made to this one, and
    `shared` those of its shared data. `rivals` are other amendments of the same filing, which this one does not amend.
    """

    state: str
    folder: Path
    revisions: tuple[Path, ...]
    shared: tuple[Path, ...] = ()
    day: date = date.min
    rivals: tuple[Path, ...] = ()

    @property
    def doubt(self) -> str:
        """A sentence on the amendments that were passed over, or nothing."""
        if not self.rivals:
            return ""
        others = " and ".join(folder.as_posix() for folder in self.rivals)
        return (
            f"{self.folder.as_posix()} is taken as the latest revision of {self.state}, by its date and then its name. "
            f"It does not include {others}, which amends the same filing."
        )


def is_filing(path: str | Path) -> bool:
    """Whether a folder is one filing's, and not a folder of states."""
    return os.path.lexists(Path(path) / FILING_FILE)


def output_name(folder: Path) -> str:
    """The name that a filing's outputs go by, given its real path: its folder's, unless in a folder of amendments.

    review-A1/OH goes by review-A1, and review-A1/OH/auto by auto-review-A1, so that what was filed is never replaced.
    """
    root = next((parent for parent in folder.parents if os.path.lexists(parent / AMENDED_STATES_FILE)), None)
    if root is None or not is_filing(folder):
        return folder.name
    return root.name if state_in(folder.name) else f"{folder.name}-{root.name}"


def find_filings(*paths: str | Path) -> list[Path]:
    """The filing at each path, or all those below it, each once. A folder of amendments adds those that it amends."""
    found: dict[Path, Path] = {}
    for path in map(Path, paths):
        here = [path] if is_filing(path) else [own for root in [*amended_folders(path), path] for own in _below(root)]
        if not here:
            raise InputError(
                f"{path} holds no filing: there is no {FILING_FILE} in it or below it.",
                code="missing-filing",
                about=Source(str(path)),
            )
        for folder in here:
            found.setdefault(folder.resolve(), folder)
    return list(found.values())


def every_revision(paths: Paths, states: Collection[str] = ()) -> list[StateFiling]:
    """Each filing at or below the paths, or only those of `states`, which are postal codes or names."""
    folders = find_filings(*([paths] if isinstance(paths, str | Path) else paths))
    return of_states([read_revision(folder) for folder in folders], states)


def latest_revisions(paths: Paths, states: Collection[str] = ()) -> list[StateFiling]:
    """Each filing at or below the paths once, as last amended, in the order of the states' codes."""
    return latest_of(every_revision(paths, states))


def latest_of(filings: Sequence[StateFiling]) -> list[StateFiling]:
    """Those that no other amends. Of two amendments of one filing, it is the one with the later date."""
    amended = {folder for filing in filings for folder in filing.revisions[:-1]}
    by_first_filing: dict[tuple[str, Path], list[StateFiling]] = {}
    for filing in filings:
        if filing.revisions[-1] not in amended:
            by_first_filing.setdefault((filing.state, filing.revisions[0]), []).append(filing)
    latest = []
    for _, amendments in sorted(by_first_filing.items()):
        *others, last = sorted(amendments, key=lambda filing: (filing.day, filing.folder))
        latest.append(replace(last, rivals=tuple(other.folder for other in others)))
    return latest


def states_beside(folder: Path, shared: Path) -> list[StateFiling]:
    """The states' filings, as first made, that use the same `shared` folder as this one and are kept beside it.

    The filing may be an amendment that is kept anywhere. What it amends is among them.
    """
    shared, first = Path(os.path.realpath(shared)), read_revision(folder).revisions[0]
    # The states are in review/OH, or else one level down, as in review/OH/auto.
    by_state = not shared.is_relative_to(first.parent) and bool(state_in(first.parent.name))
    files = first.parent.parent.glob(f"*/*/{FILING_FILE}") if by_state else first.parent.glob(f"*/{FILING_FILE}")
    # Each state of a batch asks this of all the others.
    found = (
        remembered(TablePlace(file), ("revision", shared), partial(read_revision, file.parent))
        for file in sorted(files)
        if not is_unfinished(file.parent)
    )
    return [filing for filing in found if shared in filing.shared and len(filing.revisions) == 1]


def of_states(filings: Sequence[StateFiling], states: Collection[str]) -> list[StateFiling]:
    """The filings of the states that are asked for, or all of them. A state that has none is refused."""
    asked = state_codes(states)
    known = sorted({filing.state for filing in filings})
    if unknown := [state for state in asked if state not in known]:
        raise InputError(
            f"found {', '.join(unknown)}, expected the state of a filing there: {', '.join(known)}",
            code="unknown-state",
            key="--state",
        )
    return [filing for filing in filings if not asked or filing.state in asked]


def state_codes(states: Collection[str]) -> list[str]:
    """The postal codes of states that are given by code or by name, one each or several with commas between."""
    words = (word.strip() for given in ([states] if isinstance(states, str) else states) for word in given.split(","))
    return list(dict.fromkeys(state_in(word) or word.upper() for word in words if word))


def read_revision(folder: Path) -> StateFiling:
    """What a filing's folder is a revision of. One that cannot be read is kept, so that its problem gets reported."""
    revisions, shared = [Path(os.path.realpath(folder))], []
    written: dict[str, Any] = {}
    with suppress(FilingError):
        while True:
            path = revisions[0] / FILING_FILE
            settings = read_yaml(path, file_name(path))
            written = settings | written
            amended = named_folders(path, settings, "amends")
            with suppress(FilingError):
                shared += named_folders(path, settings, "shared_data")
            if not amended or amended[0] in revisions:
                break
            revisions.insert(0, amended[0])
    if "state" not in written:
        with suppress(FilingError):
            written = merge_layers(read_layers(folder))
    state = str(written.get("state") or revisions[0].name).upper()
    filing = StateFiling(state, folder, tuple(revisions), tuple(shared))
    with suppress(ValueError):
        return replace(filing, day=parse_date(str(written.get("date"))))
    return filing


def _below(root: Path) -> list[Path]:
    folders = (file.parent for file in root.rglob(FILING_FILE))
    return sorted(folder for folder in folders if not any(map(is_unfinished, _down_to(folder, root))))


def _down_to(folder: Path, root: Path) -> list[Path]:
    return [Path(name) for name in folder.relative_to(root).parts]


def amended_folders(folder: Path) -> list[Path]:
    """The folders of states that a folder of amendments rests on, the first one first."""
    folders = [folder]
    while (path := folders[0] / AMENDED_STATES_FILE).is_file():
        amended = named_folders(path, read_yaml(path, file_name(path)), "amends")
        if not amended or amended[0] in map(Path.resolve, folders):
            break
        folders.insert(0, _near(amended[0], folder))
    return folders[:-1]


def amendments_left_out(folder: Path) -> list[Path]:
    """The folders of amendments beside a folder of states that rest on it."""
    found = []
    for path in sorted(folder.parent.glob(f"*/{AMENDED_STATES_FILE}")):
        with suppress(FilingError):
            if not is_unfinished(path.parent) and folder.resolve() in map(Path.resolve, amended_folders(path.parent)):
                found.append(path.parent)
    return found


def first_folder(folder: Path) -> Path:
    """The real path of the folder of states as it was first made, given that or a folder of amendments to it."""
    return [*amended_folders(folder), folder][0].resolve()


def by_place(folder: Path, filings: Sequence[StateFiling]) -> dict[str, StateFiling]:
    """A folder's filings, each under the path within it, such as OH, at which it was first made."""
    root, places = first_folder(folder), {}
    for filing in filings:
        within = [own.relative_to(root) for own in filing.revisions if root in own.parents]
        places[within[0].as_posix() if within else filing.revisions[-1].name] = filing
    return places


def _near(real: Path, given: Path) -> Path:
    """A real path as the user would write it, which is from the working folder if she wrote `given` so."""
    if given.is_absolute() or not real.is_relative_to(Path.cwd()):
        return real
    return real.relative_to(Path.cwd())
