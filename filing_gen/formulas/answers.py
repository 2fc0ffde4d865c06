"""A formula that may come to text: a choice between texts, or text joined with &."""

from __future__ import annotations

from dataclasses import dataclass, replace
from decimal import Decimal

from filing_gen.figures import COUNT, Figure, Format, functions, operations
from filing_gen.figures.figure import ROUND
from filing_gen.figures.formats import MINUS

from .on_figures import ValueOf, as_figure
from .tree import Applied, Choice, Formula, Node, Reference, is_test

_ROUNDINGS = (ROUND, functions.ROUND_AWAY, functions.ROUND_TOWARD_ZERO)
_KEEP_THE_UNIT = (
    *(operations.ADD, operations.SUBTRACT, operations.NEGATE),
    *(functions.MINIMUM, functions.MAXIMUM, functions.SUM_OF, functions.ABSOLUTE),
)
_USUAL_PLACES = 3
_SWITCHES: dict[str, str | bool] = {"true": True, "false": False}


@dataclass(frozen=True)
class Joined:
    """Text and numbers, one after another."""

    parts: tuple[Phrase, ...]


@dataclass(frozen=True)
class Either:
    """IF, whose branches may be text."""

    test: Node
    yes: Phrase
    no: Phrase


Phrase = Node | str | Joined | Either


@dataclass(frozen=True)
class Amount:
    """A number, with its `format` where that follows from its figures. One `in_points` is a percentage times 100."""

    value: Decimal
    format: Format | None = None
    in_points: bool = False

    @property
    def printed_as(self) -> Format:
        """Its format, or else as many places as it has, up to three."""
        places = -int(round(self.value, _USUAL_PLACES).normalize().as_tuple().exponent) if self.value < 10**20 else 0
        return self.format or Format(max(places, 0))

    def __str__(self) -> str:
        # A form's font may have no true minus sign.
        return self.printed_as.text(self.value).replace(MINUS, "-")


Value = Amount | str | bool


def as_text(value: Value) -> str:
    """A value as it is printed. A test is Yes or No."""
    if isinstance(value, bool):
        return "Yes" if value else "No"
    return str(value)


@dataclass(frozen=True)
class Answer:
    """Such a formula's `tree`. The `formula` has its text, its place and what it refers to."""

    formula: Formula
    tree: Phrase

    def work_out(self, value_of: ValueOf) -> Value:
        """What it comes to."""
        return self._value(self.tree, value_of)

    def _value(self, node: Phrase, value_of: ValueOf) -> Value:
        if isinstance(node, str):
            return node
        if isinstance(node, Joined):
            return "".join(as_text(self._value(part, value_of)) for part in node.parts)
        if isinstance(node, Either):
            return self._value(node.yes if self._figure(node.test, value_of).value else node.no, value_of)
        if isinstance(node, Reference) and isinstance(text := value_of(node), str):
            return _SWITCHES.get(text, text)
        figure = self._figure(node, value_of)
        if is_test(node):
            return bool(figure.value)
        return Amount(figure.value, format_of(node, value_of), _is_in_points(node, value_of))

    def _figure(self, node: Node, value_of: ValueOf) -> Figure:
        return as_figure(replace(self.formula, tree=node), value_of)


def format_of(node: Node, value_of: ValueOf) -> Format | None:
    """The format of a figure, or of a sum, a difference or a rounding of figures that are alike."""
    if isinstance(node, Reference):
        figure = value_of(node)
        return figure.format if isinstance(figure, Figure) else None
    if isinstance(node, Choice):
        yes, no = format_of(node.yes, value_of), format_of(node.no, value_of)
        return yes if yes == no else None
    if not isinstance(node, Applied):
        return None
    if node.operation in _ROUNDINGS:
        inner, places = format_of(node.operands[0], value_of) or COUNT, node.operands[1]
        assert isinstance(places, Decimal)
        return replace(inner, places=max(int(places) - (2 if inner.percent else 0), 0))
    return _format_of_sum(node, value_of)


def _format_of_sum(node: Applied, value_of: ValueOf) -> Format | None:
    formats = [format_of(operand, value_of) for operand in node.operands if not isinstance(operand, Decimal)]
    dates = [format for format in formats if format and format.is_date]
    if len(dates) == 1 and _moves_a_date(node, value_of):
        return dates[0]
    units = {format and (format.percent, format.is_date) for format in formats}
    is_alike = node.operation in _KEEP_THE_UNIT and len(units) == 1
    return _format_after(node, formats[0]) if is_alike and formats[0] else None


def _moves_a_date(node: Applied, value_of: ValueOf) -> bool:
    """Whether days are added to the one date among its operands, or taken from it."""
    first = format_of(node.operands[0], value_of) if node.operation is operations.SUBTRACT else None
    return node.operation is operations.ADD or bool(first and first.is_date)


def _format_after(node: Applied, format: Format) -> Format | None:
    """One date less another is a count of days, and 1 plus a change is a factor."""
    if format.is_date and node.operation is operations.SUBTRACT and not isinstance(node.operands[1], Decimal):
        return COUNT
    is_factor = format.percent and node.operation is operations.ADD and Decimal(1) in node.operands
    return None if is_factor else format


def _is_in_points(node: Node, value_of: ValueOf) -> bool:
    if not isinstance(node, Applied):
        return False
    if node.operation in _ROUNDINGS:
        return _is_in_points(node.operands[0], value_of)
    formats = (format_of(operand, value_of) for operand in node.operands)
    is_scaled = node.operation is operations.MULTIPLY and Decimal(100) in node.operands
    return is_scaled and any(format and format.percent for format in formats)
