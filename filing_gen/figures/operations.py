"""What an operation is, and the arithmetic ones. `functions` has the rest."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Context, Decimal

# Our own context, so that a caller's decimal settings cannot move a result.
ARITHMETIC = Context(prec=28)

COMPARISON, SUM, PRODUCT, POWER, ATOM = range(5)


@dataclass(frozen=True, eq=False)
class Operation:
    """One step of a calculation: how to work it out, and how a spreadsheet writes it.

    `template` takes the operands by position. With `listed`, `{0}` is all of them, as in SUM. With `series`, the
    operands after the first `scalars` are that many ranges of equal length, as in SLOPE. `binds` gives the lowest
    precedence that each operand may have without brackets. An empty template enters the workbook as a value.

    `name` is only for messages. `is_test` marks a result that is true or false. `rounds_at` marks an operation that
    rounds its first operand to as many places as its second, and gives the fraction of the last place at which the
    result jumps: a half for ROUND, and 0 for ROUNDDOWN.

    >>> from filing_gen.figures import apply
    >>> double = Operation("double", lambda value: 2 * value, "2*({0})", PRODUCT)
    >>> apply(double, 21).value
    Decimal('42')
    """

    name: str
    evaluate: Callable[..., Decimal]
    template: str
    precedence: int = ATOM
    binds: tuple[int, ...] = ()
    listed: bool = False
    scalars: int = 0
    series: int = 0
    is_test: bool = False
    rounds_at: Decimal | None = None


def _no_formula(*_: Decimal) -> Decimal:
    raise NotImplementedError("this figure is not a function of its operands")


ADD = Operation("add", ARITHMETIC.add, "{0}+{1}", SUM, (SUM, SUM))
SUBTRACT = Operation("subtract", ARITHMETIC.subtract, "{0}-{1}", SUM, (SUM, PRODUCT))
MULTIPLY = Operation("multiply", ARITHMETIC.multiply, "{0}*{1}", PRODUCT, (PRODUCT, PRODUCT))
DIVIDE = Operation("divide", ARITHMETIC.divide, "{0}/{1}", PRODUCT, (PRODUCT, POWER))
RAISE = Operation("raise", ARITHMETIC.power, "{0}^{1}", POWER, (ATOM, ATOM))
NEGATE = Operation("negate", ARITHMETIC.minus, "-{0}", COMPARISON, (ATOM,))
SAME = Operation("same", lambda value: value, "{0}")
# A result that is only put to use, as a rate is in an example. Nothing that follows had a part in solving for it.
IN_USE = Operation("same", lambda value: value, "{0}")
SELECT = Operation("select", _no_formula, "")
SOLVE = Operation("solve", _no_formula, "")
