"""The one builder of numbered steps. `Columns` sets them out across a table, and `Worksheet` down one.

No exhibit types a number or a formula. `numbers` gives a step's number by its key, for notes, and a formula is derived
from the step's figures. Where the calculation is no short formula, the exhibit describes it in `words` or in a note.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence

from filing_gen.figures import Figure

from .derivation import Derivation, Reference
from .table import Cell, Row
from .terms import Term
from .unwrapping import ByRow

Rows = list[Row | list[Cell]]


class Numbering(ABC):
    """Numbered steps, by key. A step's formula may refer to the steps before it, here or in a table above."""

    def __init__(self, first: int, above: "Numbering | None") -> None:
        self.next_number = first
        self.numbers: dict[str, str] = dict(above.numbers) if above else {}
        self._steps: dict[str, Reference] = {}
        self._names: dict[str, list[Figure]] = {}

    def name(self, words: str, *figures: Figure) -> None:
        """Call a figure that is in no step, or one for each row, by these words in the formulas that follow."""
        self._names[words] = list(figures)

    def formula(self, key: str, of: Collection[Figure] | None = None) -> str:
        """A step's formula, such as "(1) × (2)", or nothing if no short formula gives every one of its figures.

        Where a step's rows differ, `of` picks the figures to describe.
        """
        figures = {row: figure for row, figure in self._steps[key].figures.items() if of is None or figure in of}
        keys = list(self._steps)
        earlier = [self._steps[each] for each in reversed(keys[: keys.index(key)])]
        summable = {row: self._summable(row, earlier) for row in figures}
        return Derivation([*earlier, *self._other_references(key)], self._names, summable).formula(figures)

    def equation(self, key: str, remark: str = "", *, of: Collection[Figure] | None = None) -> str:
        """A step's formula as a sentence for a note, such as "(3) = (1) × (2).", with any `remark` before its stop."""
        formula = self.formula(key, of)
        return f"{self.numbers[key]} = {formula}{remark}." if formula else ""

    def _number(self, key: str, figures: ByRow, letter: str = "") -> int:
        """Give a step the next number. One with a `letter` is a part of the next step, and shares its number."""
        number = self.next_number
        if not letter:
            self.next_number += 1
        self.numbers[key] = f"({number}{letter})"
        self._steps[key] = Reference(Term(self.numbers[key], first=number), figures)
        return number

    @abstractmethod
    def _other_references(self, key: str) -> list[Reference]:
        """What a step's formula may refer to besides the steps before it."""

    @abstractmethod
    def _summable(self, row: int, earlier: Sequence[Reference]) -> Sequence[Reference]:
        """The columns whose sums a formula may use in this row, given the steps that are `earlier` than its own."""


def sentences(*parts: str) -> str:
    """One note from several sentences, any of which may be empty."""
    return " ".join(part for part in parts if part)
