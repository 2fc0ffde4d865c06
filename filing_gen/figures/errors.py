"""The errors that a user can put right."""

from collections import Counter

from .findings import UNCODED, Finding
from .source import Source

MOST_PER_TABLE = 20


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
        super().__init__(*(finding.message for finding in self.listed))

    @property
    def listed(self) -> list[Finding]:
        """The findings to show: a table's first twenty, and then a count of the rest."""
        if len(self.findings) <= MOST_PER_TABLE:
            return list(self.findings)
        tables = [f.source.file if f.source and f.source.is_table else "" for f in self.findings]
        counts, seen, listed = Counter(tables), Counter[str](), []
        for table, finding in zip(tables, self.findings, strict=True):
            seen[table] += 1
            if not table or seen[table] <= MOST_PER_TABLE:
                listed.append(finding)
            elif seen[table] == MOST_PER_TABLE + 1:
                more = f"and {counts[table] - MOST_PER_TABLE:,} more in this table"
                listed.append(Finding.problem(more, code="more-problems", source=Source(table)))
        return listed

    def __str__(self) -> str:
        return "\n  ".join(finding.message for finding in self.listed)


class CalculationError(FilingError):
    """The inputs are well formed, but a figure cannot be calculated from them."""
