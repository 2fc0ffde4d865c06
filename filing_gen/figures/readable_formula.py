"""A formula for a reader: spaced out, with numbers in it, and with long lists cut short."""

import re
from collections.abc import Sequence

from .figure import Figure
from .formats import round_decimal
from .formula import FormulaWriter
from .operations import SAME

_EXTRA_PLACES = 4
_UNNAMED_PLACES = 6
_LONGEST_LIST = 12
_SPACED = re.compile(r"(?<=[\d)}])([<>]=|[-+*/^<>=])")


def plain_number(figure: Figure) -> str:
    """A figure as a bare number, with the further places that the calculation carries."""
    if figure.format and figure.format.is_date:
        return f"{figure.day:DATE(%Y,%m,%d)}"
    printed = figure.format.decimals if figure.format else 0
    shown = round_decimal(figure.value, printed)
    if shown != figure.value:
        shown = round_decimal(figure.value, printed + _EXTRA_PLACES if figure.format else _UNNAMED_PLACES).normalize()
    return f"{shown:f}"


def carries_more(figure: Figure) -> bool:
    """Whether the calculation carries places that are not printed."""
    return figure.format is not None and round_decimal(figure.value, figure.format.decimals) != figure.value


def has_formula(figure: Figure) -> bool:
    """Whether a figure has a formula. An input, a selection, a solved value and another name for one have none."""
    return figure.operation is not None and figure.operation is not SAME and bool(figure.operation.template)


def stands_alone(figure: Figure) -> bool:
    """Whether a formula refers to the figure. Any other operand's own formula is written out in its place."""
    return bool(figure.id) or figure.operation is None or not figure.operation.template


def spaced(formula: str) -> str:
    """The formula with room around its operators."""
    return _SPACED.sub(r" \1 ", formula).replace(",", ", ")


class NumberWriter(FormulaWriter):
    """Writes each operand as `plain_number` does."""

    def reference(self, figure: Figure) -> str | None:
        if not stands_alone(figure):
            return None
        return f"({plain_number(figure)})" if figure.value < 0 else plain_number(figure)

    def constant(self, figure: Figure) -> str:
        return plain_number(figure)

    def listing(self, figures: Sequence[Figure]) -> str:
        if len(figures) <= _LONGEST_LIST:
            return super().listing(figures)
        return f"{super().listing(figures[: _LONGEST_LIST // 2])},... {len(figures) - _LONGEST_LIST // 2} more"
