"""What a workbook and a PDF have in common as forms."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Protocol

from filing_gen.figures import Finding, Source
from filing_gen.formulas.answers import Value
from filing_gen.inputs import InputError


@dataclass(frozen=True)
class Place:
    """A cell or a field as the settings name it, and the `source` of that setting.

    In a repeated row it is so many rows `down` or columns `across` from there. One that `must_be_empty` may lie beyond
    the rows that the form has. One that `is_spare` is in a row that the filing has nothing for, and is emptied.
    """

    name: str
    source: Source
    down: int = 0
    across: int = 0
    must_be_empty: bool = False
    is_spare: bool = False

    def refusal(self, text: str, code: str) -> InputError:
        """The problem that it cannot be filled."""
        return InputError(text, code=code, source=self.source)

    def warning(self, text: str, *, code: str, values: Iterable[object] = ()) -> Finding:
        """A doubt about what goes in it."""
        about = [self.name, self.down + self.across, *map(str, values)]
        return Finding.warning(text, code=code, source=self.source, values=about)


class Blank(Protocol):
    """A form that is being filled. Its `warnings` grow as it is."""

    warnings: list[Finding]

    def enter(self, place: Place, value: Value) -> None:
        """Put a value in its place, or raise InputError."""

    def compare(self, place: Place, ours: Value) -> None:
        """Warn unless the form's own result is the same as ours."""

    def content(self) -> bytes:
        """The filled file."""
