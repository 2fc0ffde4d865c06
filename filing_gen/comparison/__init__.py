"""The one comparison of two filings' inputs, from which every list of changes is drawn."""

from .differences import compare, revised_inputs
from .listing import amendments_of, inputs_table, lines_of
from .reading import stated_inputs
from .revised import NONE, RevisedInput
from .rounds import with_rounds
from .stated import Inputs, Role, Stated

__all__ = [
    "NONE",
    "Inputs",
    "RevisedInput",
    "Role",
    "Stated",
    "amendments_of",
    "compare",
    "inputs_table",
    "lines_of",
    "revised_inputs",
    "stated_inputs",
    "with_rounds",
]
