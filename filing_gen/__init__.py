"""Insurance loss cost filings from a folder of inputs. What is named here is the public API.

Each name is imported when it is first used, so that importing the package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from filing_gen.building import Batch, Build, build, build_all
    from filing_gen.calculation import Calculation, calculate, load
    from filing_gen.figures import Figure, FilingError, Origin
    from filing_gen.revisions.amend import amend
    from filing_gen.revisions.diff import Difference, diff
    from filing_gen.revisions.explain import Explanation, explain, find_figures
    from filing_gen.revisions.from_workbook import amend_from_workbook
    from filing_gen.revisions.verify import Verification, verify
    from filing_gen.revisions.what_if import WhatIf, what_if
    from filing_gen.starting import init

__all__ = [
    "Batch",
    "Build",
    "Calculation",
    "Difference",
    "Explanation",
    "Figure",
    "FilingError",
    "Origin",
    "Verification",
    "WhatIf",
    "amend",
    "amend_from_workbook",
    "build",
    "build_all",
    "calculate",
    "diff",
    "explain",
    "find_figures",
    "init",
    "load",
    "verify",
    "what_if",
]

_HOMES = {
    "building": ("Batch", "Build", "build", "build_all"),
    "calculation": ("Calculation", "calculate", "load"),
    "figures": ("Figure", "FilingError", "Origin"),
    "revisions.amend": ("amend",),
    "revisions.diff": ("Difference", "diff"),
    "revisions.explain": ("Explanation", "explain", "find_figures"),
    "revisions.from_workbook": ("amend_from_workbook",),
    "revisions.verify": ("Verification", "verify"),
    "revisions.what_if": ("WhatIf", "what_if"),
    "starting": ("init",),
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
