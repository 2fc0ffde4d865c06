"""The headings, row labels and titles that earlier releases gave to an exhibit's tables.

former_labels.csv lists them, and `python -m tests.released.former_labels` writes it. In a label, {} stands for
text that is the same before and after, such as a coverage's name, and * for any text.
"""

import csv
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path

LIST = Path(__file__).with_suffix(".csv")


@dataclass(frozen=True)
class Renaming:
    """A line of the list. `kind` is heading, row or title. `line` and `exhibit` may hold a *."""

    line: str
    exhibit: str
    kind: str
    former: str
    present: str

    def explains(self, former: str, present: str) -> bool:
        """Whether it turns the one label into the other."""
        return bool(_as_expression(self.former, self.present).fullmatch(f"{former}\n{present}"))


@cache
def _as_expression(former: str, present: str) -> re.Pattern[str]:
    """A regular expression for a former label on one line and its present one on the next."""
    before = re.escape(former).replace(r"\{\}", "(.+)").replace(r"\*", ".+")
    after = re.escape(present)
    for number in range(1, present.count("{}") + 1):
        after = after.replace(r"\{\}", rf"(?:\{number})", 1)
    return re.compile(f"{before}\n{after}")


@cache
def _listed() -> list[Renaming]:
    with LIST.open(encoding="utf-8", newline="") as file:
        return [Renaming(**row) for row in csv.DictReader(file)]


def renamings_of(line: str, exhibit: str) -> list[Renaming]:
    """Those that apply to one exhibit of a line, the most particular first."""
    return [each for each in _listed() if fnmatchcase(line, each.line) and fnmatchcase(exhibit, each.exhibit)]


def present_label(renamings: Sequence[Renaming], kind: str, former: str, labels: Iterable[object]) -> str | None:
    """The one of `labels` that used to be called `former`, if there is exactly one."""
    texts = {label for label in labels if isinstance(label, str)}
    for renaming in renamings:
        if renaming.kind == kind:
            found = [label for label in texts if renaming.explains(former, label)]
            if len(found) == 1:
                return found[0]
    return None
