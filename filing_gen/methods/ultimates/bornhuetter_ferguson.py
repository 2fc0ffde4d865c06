"""The Bornhuetter-Ferguson method."""

from filing_gen.figures import Scope

from ..by_year import ByYear
from .expected_emergence import ExpectedEmergence
from .method import Experience, Working


class BornhuetterFerguson(ExpectedEmergence):
    """Expected emergence at a loss ratio that the actuary gives."""

    key = "bornhuetter-ferguson"
    name = "Bornhuetter-Ferguson"
    explanation = (
        "The Bornhuetter-Ferguson method adds to the losses so far the part of the expected losses that has yet to "
        "emerge."
    )
    needs_ratio = True

    def expected_ratios(self, scope: Scope, experience: Experience) -> tuple[list[Working], ByYear]:
        """The ratios as they are given."""
        return [Working("ratio", "Expected ratio", experience.ratios)], experience.ratios
