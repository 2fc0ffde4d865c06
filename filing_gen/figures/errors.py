"""The errors that a user can put right."""

from .findings import UNCODED, Finding
from .source import Source


class FilingError(Exception):
    """Something in a filing, or in how it was asked for, needs the user's attention. `findings` say what.

    Each problem is a Finding, or text that becomes one with the `code`, `source`, `key` and `about` given here.
    """

    def __init__(
        self,
        *problems: str | Finding,
        code: str = UNCODED,
        source: Source | None = None,
        key: str = "",
        about: Source | None = None,
    ) -> None:
        self.findings = tuple(
            problem
            if isinstance(problem, Finding)
            else Finding.problem(str(problem), code=code, source=source, key=key, about=about)
            for problem in problems
        )
        super().__init__(*(finding.message for finding in self.findings))

    def __str__(self) -> str:
        return "\n  ".join(finding.message for finding in self.findings)


class CalculationError(FilingError):
    """The inputs are well formed, but a figure cannot be calculated from them."""
