"""Two folders of states, compared state by state."""

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

from filing_gen.building.each_state import ByState, Progress, doubts_of, folder_name, for_each
from filing_gen.calculation import calculate
from filing_gen.document import Cell, Table
from filing_gen.inputs import InputError
from filing_gen.inputs.many_states import StateFiling, is_filing, latest_revisions, of_states, output_name
from filing_gen.inputs.settings.layers import FILING_FILE
from filing_gen.render.figures_json import FILE_NAME

from . import Difference, diff
from .comparing.summary import headline_table

Pair = tuple[StateFiling | None, StateFiling | None]


class DifferenceByState(ByState[Difference]):
    """Each state's difference. `added` and `removed` name the filings that only the new or the old folder has."""

    def __init__(self, compared: ByState[Difference], added: Sequence[str], removed: Sequence[str]) -> None:
        super().__init__()
        self.update(compared)
        self.failures, self.added, self.removed = compared.failures, added, removed

    @property
    def same(self) -> bool:
        """Whether both folders have the same filings, and none of them differs."""
        return not (self.added or self.removed or self.failures) and all(own.same for own in self.values())

    def table(self) -> Table:
        """Each state's statewide change in both, with the move in points."""
        rows: dict[str, list[Cell]] = {}
        for name, difference in self.items():
            rows[name] = [
                name,
                *headline_table(difference).rows[-1].cells[1:],
                "Same" if difference.same else "Differs",
            ]
        for names, result in ((self.added, "Only in new"), (self.removed, "Only in old"), (self.failures, "Failed")):
            rows |= {name: [name, None, None, None, result] for name in names}
        return Table(["State", "Old", "New", "Points", "Filing"], [rows[name] for name in sorted(rows)])

    def as_json(self) -> dict[str, Any]:
        """What `diff --json` prints for two folders of states."""
        return {
            "format": 1,
            "same": self.same,
            "states": {name: difference.as_json() for name, difference in self.items()},
            "added": list(self.added),
            "removed": list(self.removed),
            "failures": {name: str(error) for name, error in self.failures.items()},
        }

    def write(self, folder: str | Path, *, progress: Progress | None = None) -> tuple[Path, ...]:
        """Write the redline of each state that differs to a folder of its own."""
        changed = [name for name, difference in self.items() if not difference.same]
        files: list[Path] = []
        for count, name in enumerate(changed, 1):
            files += self[name].write(Path(folder) / folder_name(name))
            if progress:
                progress(name, count, len(changed))
        return tuple(files)


def diff_all(
    old: str | Path,
    new: str | Path,
    *,
    states: Collection[str] = (),
    attribution: bool = True,
    progress: Progress | None = None,
) -> DifferenceByState:
    """Compare each state's latest revision in two folders of states. Either may be the output of a build."""
    before, after = _filings_in(Path(old)), _filings_in(Path(new))
    if not states and (_is_one(old) or _is_one(new)):
        states = [before[0].state if _is_one(old) else after[0].state]
    chosen = dict.fromkeys(sorted(filing.state for filing in of_states([*before, *after], states)))
    pairs: dict[str, Pair] = {}
    for state in chosen:
        pairs |= _pairs(
            state, [own for own in before if own.state == state], [own for own in after if own.state == state]
        )
    both = {name: (was.folder, now.folder) for name, (was, now) in pairs.items() if was and now}

    def compare(folders: tuple[Path, Path]) -> Difference:
        was, now = folders
        # A folder of amendments has the very filing of each state that it leaves.
        if is_filing(was) and was.resolve() == now.resolve():
            return diff(only := calculate(was), only)
        return diff(was, now, attribution=attribution)

    compared = for_each(both, compare, progress)
    added = [name for name, (was, _) in pairs.items() if was is None]
    removed = [name for name, (_, now) in pairs.items() if now is None]
    differences = DifferenceByState(compared, added, removed)
    differences.remarks = doubts_of([own for own in (*before, *after) if own.state in chosen])
    return differences


def are_many(old: Path, new: Path) -> bool:
    """Whether the two are to be compared state by state."""
    if old.is_file() or new.is_file():
        return False
    return any(map(_holds_filings, (old, new))) or all(len(_built_in(side)) > 1 for side in (old, new))


def _is_one(folder: str | Path) -> bool:
    """Whether a folder is one filing's, of inputs or as built."""
    return is_filing(folder) or Path(folder, FILE_NAME).is_file()


def _holds_filings(folder: Path) -> bool:
    return not is_filing(folder) and not _built_in(folder) and any(folder.rglob(FILING_FILE))


def _built_in(folder: Path) -> list[Path]:
    """The filings' folders in a build's output, each of which is in a folder named for its state."""
    if is_filing(folder):
        return []
    found = (sorted(folder.glob("*/" * depth + FILE_NAME)) for depth in range(3))
    return [file.parent for file in next(filter(None, found), [])]


def _filings_in(folder: Path) -> list[StateFiling]:
    if folder.is_file():
        raise InputError(f"{folder} is one filing's, and has no states to choose from.", code="invalid-option")
    if built := _built_in(folder):
        return [StateFiling(own.resolve().parent.name.upper(), own, (own.resolve(),)) for own in built]
    return latest_revisions(folder)


def _pairs(state: str, before: Sequence[StateFiling], after: Sequence[StateFiling]) -> dict[str, Pair]:
    """A state's filings in twos. Where it has several, each goes with the one that shares a folder's name with it."""
    before, after = _without_amended(before, after), _without_amended(after, before)
    if len(before) <= 1 and len(after) <= 1:
        return {state: (before[0] if before else None, after[0] if after else None)}
    pairs: dict[str, Pair] = {}
    left = list(before)
    for now in after:
        was = _counterpart(now, left)
        left = [own for own in left if own is not was]
        pairs[now.folder.as_posix()] = was, now
    return pairs | {was.folder.as_posix(): (was, None) for was in left}


def _without_amended(filings: Sequence[StateFiling], others: Sequence[StateFiling]) -> list[StateFiling]:
    """A build's output has every revision, and only the other side's folders say which of them were amended."""
    names = {_names(filing)[-1] for filing in filings}
    amended = {old for own in map(_names, others) if own[-1] in names for old in own[:-1]}
    amended -= {_names(own)[-1] for own in others}
    return [filing for filing in filings if _names(filing)[-1] not in amended]


def _names(filing: StateFiling) -> list[str]:
    """The names of its revisions, as a build's output has them."""
    return [output_name(folder) for folder in filing.revisions]


def _counterpart(filing: StateFiling, others: Sequence[StateFiling]) -> StateFiling | None:
    for name in reversed(_names(filing)):
        for other in others:
            if name in _names(other):
                return other
    return None
