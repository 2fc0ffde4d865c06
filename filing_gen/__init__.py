"""Insurance loss cost filings from a folder of inputs. What is named here is the public API.

Each name is imported when it is first used, so that importing the package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from filing_gen.building import Batch, Build, build, build_all
    from filing_gen.building.summary import Summary, summarize
    from filing_gen.calculation import Calculation, calculate, load
    from filing_gen.figures import Figure, FilingError, Origin
    from filing_gen.tools.amend import amend
    from filing_gen.tools.amend.many_states import amend_all
    from filing_gen.tools.diff import Difference, diff
    from filing_gen.tools.diff.many_states import diff_all
    from filing_gen.tools.explain import Explanation, explain, find_figures
    from filing_gen.tools.from_workbook import amend_from_workbook
    from filing_gen.tools.init import init
    from filing_gen.tools.rate import rate
    from filing_gen.tools.verify import Verification, verify
    from filing_gen.tools.what_if import WhatIf, what_if
    from filing_gen.tools.what_if_states import what_if_all

__all__ = [
    "Batch",
    "Build",
    "Calculation",
    "Difference",
    "Explanation",
    "Figure",
    "FilingError",
    "Origin",
    "Summary",
    "Verification",
    "WhatIf",
    "amend",
    "amend_all",
    "amend_from_workbook",
    "build",
    "build_all",
    "calculate",
    "diff",
    "diff_all",
    "explain",
    "find_figures",
    "init",
    "load",
    "rate",
    "summarize",
    "verify",
    "what_if",
    "what_if_all",
]

_HOMES = {
    "building": ("Batch", "Build", "build", "build_all"),
    "building.summary": ("Summary", "summarize"),
    "calculation": ("Calculation", "calculate", "load"),
    "figures": ("Figure", "FilingError", "Origin"),
    "tools.amend": ("amend",),
    "tools.amend.many_states": ("amend_all",),
    "tools.diff.many_states": ("diff_all",),
    "tools.what_if_states": ("what_if_all",),
    "tools.diff": ("Difference", "diff"),
    "tools.explain": ("Explanation", "explain", "find_figures"),
    "tools.from_workbook": ("amend_from_workbook",),
    "tools.rate": ("rate",),
    "tools.verify": ("Verification", "verify"),
    "tools.what_if": ("WhatIf", "what_if"),
    "tools.init": ("init",),
}

# Hidden from type checkers, which would otherwise accept any name.
if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
