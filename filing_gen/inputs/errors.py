"""Problems in a user's files."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

from filing_gen.figures import FilingError

_LONGEST_QUOTE = 60
# A problem gives its place and then its key, and the place of a setting on the command line is that key.
_KEY_TWICE = re.compile(r"^(--set (\S+): )\2: ")


class InputError(FilingError):
    """One or more problems, each saying where it is, what was found and what was expected."""

    def __init__(self, *problems: str) -> None:
        self.problems = tuple(_KEY_TWICE.sub(r"\1", problem) for problem in problems)
        super().__init__(*self.problems)

    def __str__(self) -> str:
        if len(self.problems) == 1:
            return self.problems[0]
        return "\n  ".join([f"{len(self.problems)} problems:", *self.problems])


class Problems:
    """Problems gathered so that they can be reported together."""

    def __init__(self) -> None:
        self.found: dict[str, None] = {}

    def add(self, *problems: str) -> None:
        self.found.update(dict.fromkeys(problems))

    @contextmanager
    def gathered(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.add(*error.problems)

    def raise_any(self) -> None:
        if self.found:
            raise InputError(*self.found)


def quoted(text: str) -> str:
    """What was found, as a message shows it."""
    if not text:
        return "an empty cell"
    return f"'{text}'" if len(text) <= _LONGEST_QUOTE else f"'{text[:_LONGEST_QUOTE]}...'"


def nearest(word: str, known: Iterable[str], cutoff: float = 0.75) -> str | None:
    """The known word that `word` is most likely a misspelling of."""
    spellings = {candidate.lower(): candidate for candidate in known}
    matches = get_close_matches(word.lower()[:100], spellings, n=1, cutoff=cutoff)
    return spellings[matches[0]] if matches else None
