"""The syntax of a formula. As in a spreadsheet, a sign binds before ^, and ^ is taken from left to right."""

from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lark import Lark

_GRAMMAR = r"""
?start: "="? comparison

?comparison: joined | joined COMPARE joined -> compare
?joined: sum | sum ("&" sum)+               -> join
?sum: product | sum (PLUS | MINUS) product  -> operator
?product: power | product TIMES power       -> operator
?power: signed | power RAISE signed         -> operator
?signed: share | MINUS signed -> negative | "+" signed
?share: atom | atom "%"                     -> percent
?atom: NUMBER -> number
    | TEXT    -> text
    | COLUMN  -> column
    | NAME    -> name
    | NAME "(" (comparison (COMMA comparison)*)? ")" -> function
    | "(" comparison ")"

COMPARE: "<=" | ">=" | "<>" | "=" | "<" | ">"
PLUS: "+"
MINUS: "-" | "−"
TIMES: "*" | "/" | "×" | "÷"
RAISE: "^"
COMMA: ","
NUMBER: /([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,2})?/
TEXT: /"([^"]|"")*"/
COLUMN: /\[[^\[\]]*[^\[\]\s][^\[\]]*\]/
NAME: /[^\W\d]\w*(\.\w+)*/

%ignore /\s+/
"""


@cache
def parser() -> "Lark":
    """The parser, which is made only for a filing that has a formula."""
    from lark import Lark

    return Lark(_GRAMMAR, parser="lalr")
