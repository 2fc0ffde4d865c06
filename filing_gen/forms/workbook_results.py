"""The results of a form's own formulas. Each is put in our formula language, where that has what it needs."""

from decimal import Decimal

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError

from filing_gen.figures import FilingError, constant
from filing_gen.formulas import parse_answer
from filing_gen.formulas.answers import Amount

from .workbook_cells import Address, FormCells, Held

_AS_THEY_ARE = ("IF", "AND", "OR", "NOT", "ABS", "ROUND", "ROUNDUP", "ROUNDDOWN")
_OF_RANGES = ("SUM", "MIN", "MAX", "AVERAGE", "PRODUCT", "SUMPRODUCT")


class NotCalculatedError(Exception):
    """A formula that only a spreadsheet program can work out."""


class Results:
    """What each cell comes to, given all that has been entered."""

    def __init__(self, cells: FormCells) -> None:
        self._cells = cells
        self._known: dict[Address, Held | NotCalculatedError] = {}

    def of(self, at: Address) -> Held:
        """A cell's value, or its formula's result."""
        formula = self._cells.formulas.get(at)
        if formula is None:
            return self._cells.held(at)
        if at not in self._known:
            self._known[at] = NotCalculatedError(f"{at} depends on itself")
            try:
                self._known[at] = self._work_out(formula, at.sheet)
            except NotCalculatedError as error:
                self._known[at] = error
            except (FilingError, LookupError, TokenizerError, RecursionError, ValueError):
                self._known[at] = NotCalculatedError(f"{at} has {formula[:60] or 'an array formula'}")
        result = self._known[at]
        if isinstance(result, NotCalculatedError):
            raise result
        return result

    def _work_out(self, formula: str, sheet: str) -> Held:
        tokens = [token for token in Tokenizer(formula).items if token.type != Token.WSPACE]
        value = parse_answer(self._written_out(tokens, sheet)).work_out(lambda _: constant(0))
        return value.value if isinstance(value, Amount) else value

    def _written_out(self, tokens: list[Token], sheet: str) -> str:
        """An expression, with each cell's value in its place."""
        if len(tokens) == 3 and tokens[1].value in ("=", "<>") and tokens[2].subtype == Token.TEXT:
            (held,) = self._range(tokens[:1], sheet)
            text = tokens[2].value[1:-1].replace('""', '"').casefold()
            is_same = (held or "").casefold() == text if isinstance(held, str | None) else False
            return str(is_same == (tokens[1].value == "="))
        words, rest = [], list(tokens)
        while rest:
            token = rest.pop(0)
            if token.subtype == Token.OPEN:
                words.append(self._function(token.value[:-1].upper(), _take_arguments(rest), sheet))
            elif token.subtype == Token.RANGE:
                (held,) = self._range([token], sheet)
                words.append(_literal(held))
            elif token.value == "&":
                raise ValueError("a spreadsheet joins a number without its format")
            else:
                words.append(token.value)
        return " ".join(words)

    def _function(self, name: str, arguments: list[list[Token]], sheet: str) -> str:
        if name == "IFERROR":
            # An error in its first argument leaves the result to the spreadsheet.
            name, arguments = "", arguments[:1]
        if not name or name in _AS_THEY_ARE:
            return f"{name}({', '.join(self._written_out(argument, sheet) for argument in arguments)})"
        if name not in _OF_RANGES:
            raise LookupError(name)
        if name == "SUMPRODUCT":
            rows = zip(*(self._range(argument, sheet) for argument in arguments), strict=True)
            products = [" * ".join(map(_literal, row)) for row in rows if all(isinstance(x, Decimal) for x in row)]
            return f"SUM({', '.join(products) or 0})"
        terms = [term for argument in arguments for term in self._terms(argument, sheet)]
        if name == "AVERAGE":
            return f"(SUM({', '.join(terms)}) / {len(terms)})"
        return f"({' * '.join(terms) or 0})" if name == "PRODUCT" else f"{name}({', '.join(terms) or 0})"

    def _terms(self, argument: list[Token], sheet: str) -> list[str]:
        """An argument's numbers. Text and empty cells in a range do not count."""
        if len(argument) == 1 and argument[0].subtype == Token.RANGE:
            return [_literal(held) for held in self._range(argument, sheet) if isinstance(held, Decimal)]
        return [f"({self._written_out(argument, sheet)})"]

    def _range(self, tokens: list[Token], sheet: str) -> list[Held]:
        (token,) = tokens
        return [self.of(at) for row in self._cells.find(token.value, sheet) for at in row]


def _take_arguments(rest: list[Token]) -> list[list[Token]]:
    """Remove the tokens up to the closing bracket, and give them by argument."""
    arguments: list[list[Token]] = [[]]
    depth = 0
    while (token := rest.pop(0)).subtype != Token.CLOSE or depth:
        depth += {Token.OPEN: 1, Token.CLOSE: -1}.get(token.subtype, 0)
        if token.type == Token.SEP and not depth:
            arguments.append([])
        else:
            arguments[-1].append(token)
    return arguments


def _literal(held: Held) -> str:
    if isinstance(held, str):
        return '"{}"'.format(held.replace('"', '""'))
    return str(held) if isinstance(held, bool) else f"({held or 0:f})"
