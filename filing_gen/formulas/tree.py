"""A parsed formula. Its operations are the figures' own, so that the workbook can write each of them."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal

from filing_gen.figures import FilingError, Operation, Source

_LONGEST_QUOTE = 60


class FormulaError(FilingError):
    """A formula that cannot be read, or that has no value."""


@dataclass(frozen=True)
class Reference:
    """A name, such as a table's, a line's or a figure's id; or the heading of a column, which was in brackets."""

    name: str
    is_column: bool = False

    def __str__(self) -> str:
        return f"[{self.name}]" if self.is_column else self.name


@dataclass(frozen=True)
class Applied:
    """An operator or a function, with its operands."""

    operation: Operation
    operands: tuple[Node, ...]


@dataclass(frozen=True)
class Choice:
    """IF. Only the branch that is taken must have a value."""

    test: Node
    yes: Node
    no: Node


@dataclass(frozen=True)
class Equals:
    """The test of a reference against text, a number or another reference. Either side may turn out to be text."""

    reference: Reference
    other: Reference | Decimal | str


@dataclass(frozen=True)
class Holds:
    """A reference that stands as a test by itself, as a column of Yes and No does."""

    reference: Reference


Node = Decimal | Reference | Applied | Choice | Equals | Holds


def is_test(node: Node) -> bool:
    """Whether a part of a formula is true or false, and not an amount."""
    return isinstance(node, Equals | Holds) or (isinstance(node, Applied) and node.operation.is_test)


def formula_error(text: str, source: Source | None, what: str, code: str = "bad-formula") -> FormulaError:
    """The error for the formula `text`, of which `what` is said."""
    shown = " ".join(text.split())
    if len(shown) > _LONGEST_QUOTE:
        shown = shown[:_LONGEST_QUOTE] + "..."
    return FormulaError(f"the formula '{shown}' {what}", code=code, source=source)


@dataclass(frozen=True)
class Formula:
    """A formula as it was written, with its tree and what it refers to, each once and in order."""

    text: str
    tree: Node
    references: tuple[Reference, ...]
    source: Source | None = None

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(reference.name for reference in self.references if not reference.is_column)

    @property
    def columns(self) -> tuple[str, ...]:
        return tuple(reference.name for reference in self.references if reference.is_column)

    @property
    def yes_or_no_columns(self) -> tuple[str, ...]:
        """The columns that stand as a test by themselves."""
        found, pending = [], [self.tree]
        while pending:
            match pending.pop():
                case Holds(reference) if reference.is_column:
                    found.append(reference.name)
                case Applied(_, operands):
                    pending += operands
                case Choice(test, yes, no):
                    pending += [test, yes, no]
        return tuple(found)

    def refusal(self, what: str, code: str = "cannot-calculate") -> FormulaError:
        """An error that quotes the formula and says where it stands."""
        return formula_error(self.text, self.source, what, code)
