"""Problems in a user's files."""

from filing_gen.figures import FilingError


class InputError(FilingError):
    """One or more problems, each saying where it is, what was found and what was expected."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)
