"""The paragraphs that differ between two revisions of a page."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

_ALIKE = 0.45
Run = tuple[str, bool]
"""Some words, and whether the other revision lacks them."""


@dataclass(frozen=True)
class WordingChange:
    """A paragraph that differs. `old` is empty for a paragraph that was added, and `new` for one that was deleted."""

    old: str
    new: str

    def runs(self) -> tuple[list[Run], list[Run]]:
        """The old and the new text, cut where they part and meet."""
        old, new = self.old.split(), self.new.split()
        steps = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
        return (
            [(" ".join(old[start:end]), step != "equal") for step, start, end, _, _ in steps if end > start],
            [(" ".join(new[start:end]), step != "equal") for step, _, _, start, end in steps if end > start],
        )


def wording_changes(old: Sequence[str], new: Sequence[str]) -> list[WordingChange]:
    """The paragraphs that were added, deleted or reworded."""
    steps = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    return [change for step, a, b, c, d in steps if step != "equal" for change in _pair_up(old[a:b], new[c:d])]


def _pair_up(old: Sequence[str], new: Sequence[str]) -> Iterator[WordingChange]:
    """A paragraph was reworded if a later one is much like it, and otherwise deleted."""
    reached = 0
    for was in old:
        likeness = {at: SequenceMatcher(None, was.split(), new[at].split()).ratio() for at in range(reached, len(new))}
        best = max(likeness, key=likeness.__getitem__, default=None)
        if best is None or (likeness[best] < _ALIKE and not len(old) == len(new) == 1):
            yield WordingChange(was, "")
            continue
        yield from (WordingChange("", added) for added in new[reached:best])
        yield WordingChange(was, new[best])
        reached = best + 1
    yield from (WordingChange("", added) for added in new[reached:])
