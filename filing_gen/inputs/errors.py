"""Problems in a user's files."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

from filing_gen.figures import FilingError, Finding

_LONGEST_QUOTE = 60


class InputError(FilingError):
    """One or more problems, each saying where it is, what was found and what was expected."""

    @property
    def problems(self) -> tuple[str, ...]:
        """The message of each that is listed."""
        return tuple(finding.message for finding in self.listed)

    def __str__(self) -> str:
        if len(self.findings) == 1:
            return self.problems[0]
        return "\n  ".join([f"{len(self.findings):,} problems:", *self.problems])


class Problems:
    """Problems gathered so that they can be reported together."""

    def __init__(self) -> None:
        self.found: dict[str, Finding] = {}

    def add(self, *problems: Finding) -> None:
        for finding in problems:
            self.found.setdefault(finding.message, finding)

    @contextmanager
    def gathered(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.add(*error.findings)

    def raise_any(self) -> None:
        if self.found:
            raise InputError(*self.found.values())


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
