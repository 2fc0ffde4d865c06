"""The expected loss ratio method."""

from filing_gen.figures import Scope

from ..by_year import ByYear
from .method import Experience, Method, Working, expected_on


class ExpectedLossRatio(Method):
    """Premium times a given loss ratio, whatever has emerged."""

    key = "expected"
    name = "expected loss ratio"
    needs_ratio = True
    develops_losses = False

    def calculate(self, scope: Scope, experience: Experience) -> tuple[list[Working], ByYear]:
        """The working and the ultimate losses."""
        ultimates = {year: experience.base[year] * experience.ratios[year] for year in experience.emerged.amounts}
        return [expected_on(experience), Working("ratio", "Expected ratio", experience.ratios)], ultimates
