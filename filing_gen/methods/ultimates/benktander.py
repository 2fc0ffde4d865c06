"""The Benktander method."""

from filing_gen.figures import DOLLARS, Scope

from ..by_year import ByYear, name_years
from .bornhuetter_ferguson import BornhuetterFerguson
from .method import Experience, Working


class Benktander(BornhuetterFerguson):
    """The Bornhuetter-Ferguson method applied twice, with its first result as the expected losses of the second."""

    key = "benktander"
    name = "Benktander"
    explanation = (
        "The Benktander method adds to the losses so far the part of a Bornhuetter-Ferguson estimate that has yet to "
        "emerge. It gives more weight to the losses so far than that estimate does."
    )

    def calculate(self, scope: Scope, experience: Experience) -> tuple[list[Working], ByYear]:
        """The working and the ultimate losses. The first result is first.<year>."""
        working, once = super().calculate(scope, experience)
        first = name_years(scope, "first", once, "Bornhuetter-Ferguson estimate", DOLLARS)
        to_come = next(step.figures for step in working if step.key == "to_come")
        twice = {year: amount + first[year] * to_come[year] for year, amount in experience.emerged.amounts.items()}
        return [*working, Working("first", "First estimate", first, has_formula=True)], twice
