"""A formula's text as a tree. Whatever can be found wrong without its values is refused here."""

from __future__ import annotations

import re
from dataclasses import replace
from decimal import Decimal
from typing import Any

from filing_gen.figures import Source, functions, operations
from filing_gen.figures.figure import ROUND

from .answers import Answer, Either, Joined, Phrase
from .grammar import parser
from .tree import Applied, Choice, Equals, Formula, FormulaError, Holds, Node, Reference, formula_error, is_test

LONGEST = 2000
DEEPEST = 100
_MOST_PLACES = 10

_OPERATORS = {
    "+": operations.ADD,
    "-": operations.SUBTRACT,
    "−": operations.SUBTRACT,
    "*": operations.MULTIPLY,
    "×": operations.MULTIPLY,
    "/": operations.DIVIDE,
    "÷": operations.DIVIDE,
    "^": operations.RAISE,
}
_ORDERS = {">": functions.GREATER, ">=": functions.AT_LEAST, "<": functions.LESS, "<=": functions.AT_MOST}
_OF_AMOUNTS = {"MIN": functions.MINIMUM, "MAX": functions.MAXIMUM, "SUM": functions.SUM_OF, "ABS": functions.ABSOLUTE}
_OF_TESTS = {"AND": functions.ALL, "OR": functions.ANY, "NOT": functions.NOT}
_ROUNDINGS = {"ROUND": ROUND, "ROUNDUP": functions.ROUND_AWAY, "ROUNDDOWN": functions.ROUND_TOWARD_ZERO}
_FUNCTIONS = ["IF", *_OF_TESTS, *_OF_AMOUNTS, *_ROUNDINGS]
_ARGUMENTS = {"IF": 3, "ABS": 1, "NOT": 1} | dict.fromkeys(_ROUNDINGS, 2)
_ONE, _ZERO = Decimal(1), Decimal(0)
_TRUTHS = {"TRUE": Applied(functions.EQUAL, (_ONE, _ONE)), "FALSE": Applied(functions.EQUAL, (_ONE, _ZERO))}
_BEFORE_THOUSANDS = re.compile(r"(?<![\w.])[1-9][0-9]{0,2}$")
_THOUSANDS = re.compile(r"[0-9]{3}(?![0-9])")
_HINTS = {
    "$": "Write an amount without its dollar sign",
    ",": "Write a number without commas",
    ";": "Separate a function's arguments with commas",
    "!": "Write <> for 'is not equal to'",
    **dict.fromkeys("'“”‘’\"", 'Put text between straight double quotes, as in "Frame"'),
}


def parse(text: str, source: Source | None = None) -> Formula:
    """The formula that `text` writes. FormulaError says what is wrong with one that cannot be read.

    >>> formula = parse("1 - MIN(25%, new_home + [Loyalty credit])")
    >>> formula.names, formula.columns
    (('new_home',), ('Loyalty credit',))
    """
    reading = _Reading(text, source)
    tree = reading.refusing_text(reading.part(_parsed(text, source), 1))
    return Formula(text, tree, tuple(reading.references), source)


def parse_answer(text: str, source: Source | None = None) -> Answer:
    """A formula that may come to text as well as to a number or a test, as what goes on a form may."""
    reading = _Reading(text, source)
    tree = reading.phrase(_parsed(text, source), 1)
    return Answer(Formula(text, _ZERO, tuple(reading.references), source), tree)


def _parsed(text: str, source: Source | None) -> Any:
    from lark import UnexpectedInput

    if len(text) > LONGEST:
        raise formula_error(text, source, f"has {len(text):,} characters, and the most is {LONGEST:,}")
    try:
        return parser().parse(text)
    except UnexpectedInput as error:
        has_ended = getattr(getattr(error, "token", None), "type", "") == "$END"
        raise formula_error(text, source, _unreadable(text, None if has_ended else error.pos_in_stream)) from None


def parse_test(text: str, source: Source | None = None) -> Formula:
    """A formula that stands as a condition, so that a column of Yes and No may be the whole of it."""
    formula = parse(text, source)
    return replace(formula, tree=_Reading(text, source).test(formula.tree))


def _unreadable(text: str, position: int | None) -> str:
    if position is None:
        return "ends too soon. Is a value or a closing bracket missing?"
    said = f"cannot be read from '{text[position : position + 20].strip()}', at character {position + 1}"
    if text[position] in _HINTS:
        return f"{said}. {_HINTS[text[position]]}"
    if text[position].isalpha() and text[:position].rstrip()[-1:].isalpha():
        return f"{said}. A name has no spaces, and a column's heading goes in square brackets"
    return said


class _Reading:
    """The parser's tree as ours. Tests and amounts are told apart here, since a spreadsheet mixes them oddly."""

    def __init__(self, text: str, source: Source | None) -> None:
        self.text, self.source = text, source
        self.references: dict[Reference, None] = {}

    def refusal(self, what: str) -> FormulaError:
        return formula_error(self.text, self.source, what)

    def phrase(self, parsed: Any, depth: int) -> Phrase:
        parts = [child for child in parsed.children if not isinstance(child, str)]
        if parsed.data == "join" and depth <= DEEPEST:
            return Joined(tuple(self.phrase(part, depth + 1) for part in parts))
        if parsed.data == "function" and parsed.children[0].upper() == "IF" and len(parts) == 3 and depth <= DEEPEST:
            test = self.test(self.part(parts[0], depth + 1))
            return Either(test, self.phrase(parts[1], depth + 1), self.phrase(parts[2], depth + 1))
        return self.part(parsed, depth)

    def part(self, parsed: Any, depth: int) -> Node | str:
        if depth > DEEPEST:
            raise self.refusal(f"is more than {DEEPEST} operations deep. Divide it among several steps or lines")
        if parsed.data == "join":
            raise self.refusal("joins text with &, where a number is needed")
        if parsed.data in ("number", "text", "column", "name"):
            return self.single(parsed.data, str(parsed.children[0]))
        # The parser gives each operator, comma and function name as text.
        words = [child for child in parsed.children if isinstance(child, str)]
        parts = [self.part(child, depth + 1) for child in parsed.children if not isinstance(child, str)]
        if parsed.data == "compare":
            return self.comparison(words[0], *parts)
        if parsed.data == "function":
            return self.function(words[0], parts, commas=words[1:])
        amounts = tuple(self.amount(part) for part in parts)
        if parsed.data == "operator":
            return Applied(_OPERATORS[words[0]], amounts)
        return _negative(amounts[0]) if parsed.data == "negative" else _percent(amounts[0])

    def single(self, kind: str, written: str) -> Node | str:
        if kind == "number":
            return Decimal(written)
        if kind == "text":
            return written[1:-1].replace('""', '"')
        if kind == "name" and written.upper() in _TRUTHS:
            return _TRUTHS[written.upper()]
        reference = Reference(written) if kind == "name" else Reference(written[1:-1].strip(), is_column=True)
        self.references[reference] = None
        return reference

    def refusing_text(self, part: Node | str) -> Node:
        if isinstance(part, str):
            raise self.refusal(f'uses the text "{part[:20]}" as a number. Text can only be compared, with = or <>')
        return part

    def amount(self, part: Node | str) -> Node:
        node = self.refusing_text(part)
        return Choice(node, _ONE, _ZERO) if is_test(node) else node

    def test(self, part: Node | str) -> Node:
        node = self.refusing_text(part)
        if isinstance(node, Reference):
            return Holds(node)
        return node if is_test(node) else Applied(functions.NOT, (Applied(functions.EQUAL, (node, _ZERO)),))

    def comparison(self, sign: str, left: Node | str, right: Node | str) -> Node:
        if sign in _ORDERS:
            return Applied(_ORDERS[sign], (self.amount(left), self.amount(right)))
        equality = self.equality(right, left) if isinstance(right, Reference) else self.equality(left, right)
        return equality if sign == "=" else Applied(functions.NOT, (equality,))

    def equality(self, left: Node | str, right: Node | str) -> Node:
        if isinstance(left, Reference) and isinstance(right, Reference | Decimal | str):
            return Equals(left, right)
        if isinstance(left, Reference) and not isinstance(right, str) and is_test(right):
            left = Holds(left)
        return Applied(functions.EQUAL, (self.amount(left), self.amount(right)))

    def function(self, written: str, parts: list[Node | str], commas: list[Any]) -> Node:
        name = written.upper()
        if name not in _FUNCTIONS:
            raise self.refusal(f"has the unknown function {written[:20]}. The functions are {', '.join(_FUNCTIONS)}")
        wanted = _ARGUMENTS.get(name)
        if len(parts) > (wanted or 2):
            self.refuse_thousands(commas, is_doubtful=wanted is None)
        if not parts or (wanted and len(parts) != wanted):
            found = "1 argument" if len(parts) == 1 else f"{len(parts)} arguments"
            raise self.refusal(f"gives {name} {found}, and it takes {wanted or 'at least 1'}")
        if name == "IF":
            return Choice(self.test(parts[0]), self.amount(parts[1]), self.amount(parts[2]))
        if name in _OF_TESTS:
            return Applied(_OF_TESTS[name], tuple(self.test(part) for part in parts))
        if name in _OF_AMOUNTS:
            return Applied(_OF_AMOUNTS[name], tuple(self.amount(part) for part in parts))
        places = parts[1]
        if not isinstance(places, Decimal) or abs(places) > _MOST_PLACES or places != int(places):
            raise self.refusal(f"must give {name} its places as a whole number from -{_MOST_PLACES} to {_MOST_PLACES}")
        return Applied(_ROUNDINGS[name], (self.amount(parts[0]), Decimal(int(places))))

    def refuse_thousands(self, commas: list[Any], *, is_doubtful: bool) -> None:
        """MIN(x, 1,500) would be the least of three numbers, which is seldom what was meant."""
        for comma in commas:
            before = _BEFORE_THOUSANDS.search(self.text[: comma.start_pos])
            after = _THOUSANDS.match(self.text, comma.end_pos)
            if before and after:
                advice = ", or two numbers with a space after the comma" if is_doubtful else ""
                raise self.refusal(f"has {before[0]},{after[0]}. Write a number without commas{advice}")


def _negative(amount: Node) -> Node:
    if isinstance(amount, Decimal):
        return operations.ARITHMETIC.minus(amount)
    return Applied(operations.NEGATE, (amount,))


def _percent(amount: Node) -> Node:
    if isinstance(amount, Decimal):
        return amount.scaleb(-2, operations.ARITHMETIC)
    return Applied(operations.DIVIDE, (amount, Decimal(100)))
