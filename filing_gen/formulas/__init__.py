"""The one formula language, which is the spreadsheet's. A formula is parsed into a tree, and never run as code."""

from .evaluation import Arithmetic, evaluate
from .on_figures import as_figure
from .parsing import parse, parse_answer, parse_test
from .tree import Formula, FormulaError, Reference
from .wording import in_words

__all__ = [
    "Arithmetic",
    "Formula",
    "FormulaError",
    "Reference",
    "as_figure",
    "evaluate",
    "in_words",
    "parse",
    "parse_answer",
    "parse_test",
]
