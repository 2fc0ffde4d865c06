"""The figures that differ between two revisions."""

from dataclasses import dataclass, replace
from typing import Literal

from filing_gen.tools.snapshot import Snapshot, StoredFigure

_MOST_EXTRA_PLACES = 8


@dataclass(frozen=True)
class FigureChange:
    """A figure in the old revision and the new. Either may lack it."""

    id: str
    label: str
    old: StoredFigure | None
    new: StoredFigure | None

    @property
    def kind(self) -> Literal["changed", "added", "removed"]:
        """Whether both revisions have the figure, or only one."""
        return "added" if self.old is None else "removed" if self.new is None else "changed"

    @property
    def source(self) -> str:
        """Where an input stands, in the newer revision that has it."""
        return next((entry.source for entry in (self.new, self.old) if entry and entry.source), "")

    @property
    def texts(self) -> tuple[str, str]:
        """The old and new values as printed, with more places or their origins if it takes that to tell them apart."""
        old, new = self.old, self.new
        if not (old and new and old.text == new.text):
            return old.text if old else "", new.text if new else ""
        for more in range(1, _MOST_EXTRA_PLACES + 1):
            format = replace(new.format, places=new.format.places + more)
            if format.text(old.value) != format.text(new.value):
                return format.text(old.value), format.text(new.value)
        if old.origin is not new.origin:
            return f"{old.text} ({old.origin})", f"{new.text} ({new.origin})"
        return old.text, new.text


def figure_changes(old: Snapshot, new: Snapshot) -> dict[str, FigureChange]:
    """The figures whose value or origin differs, or that one revision lacks, by id."""
    changes = {}
    for key, entry in new.figures.items():
        was = old.figures.get(key)
        if was is None or was.value != entry.value or was.origin is not entry.origin:
            changes[key] = FigureChange(key, entry.label, was, entry)
    for key, was in old.figures.items():
        if key not in new.figures:
            changes[key] = FigureChange(key, was.label, was, None)
    return changes


def headline_changes(old: Snapshot, new: Snapshot) -> list[FigureChange]:
    """Each coverage, then the state, whether it moved or not."""
    overall = {"Statewide": "statewide.change"}
    was, now = old.headline or overall, new.headline or overall
    names = sorted({**now, **was}, key=lambda name: name in overall)
    return [
        FigureChange(
            now.get(name) or was[name],
            name,
            old.figures.get(was.get(name) or now[name]),
            new.figures.get(now.get(name) or was[name]),
        )
        for name in names
    ]
