"""A formula as a page prints it: as its author wrote it, with true signs and with other words for its names."""

from collections.abc import Callable

from .grammar import parser
from .tree import Formula, Reference

_SIGNS = {"*": "×", "/": "÷", "-": "−", "<=": "≤", ">=": "≥", "<>": "≠"}
_BETWEEN_TWO = ("TIMES", "PLUS", "MINUS", "COMPARE", "EQUAL")
_ENDS_A_VALUE = ("NUMBER", "TEXT", "COLUMN", "NAME", "RPAR", "PERCENT")


def in_words(formula: Formula, words_for: Callable[[Reference], str]) -> str:
    """The formula with `words_for` each name and column.

    >>> from filing_gen.formulas import parse
    >>> in_words(parse("=-min(5%,profit)*[Coverage A]"), lambda reference: reference.name.upper())
    '−MIN(5%, PROFIT) × COVERAGE A'
    """
    tokens = list(parser().lex(formula.text.strip().removeprefix("=")))
    text = ""
    for at, token in enumerate(tokens):
        word = _SIGNS.get(token, str(token))
        is_function = tokens[at + 1 : at + 2] == ["("]
        if token.type == "COLUMN":
            word = words_for(Reference(token[1:-1].strip(), is_column=True))
        elif token.type == "NAME":
            is_known = not is_function and Reference(str(token)) in formula.references
            word = words_for(Reference(str(token))) if is_known else word.upper()
        elif token.type == "COMMA":
            word = ", "
        elif token.type in _BETWEEN_TWO and at and tokens[at - 1].type in _ENDS_A_VALUE:
            word = f" {word} "
        text += word
    return text
