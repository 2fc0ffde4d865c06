"""The chain ladder method."""

from filing_gen.figures import Scope

from ..by_year import ByYear
from .method import Experience, Method, Working, losses_to_date


class ChainLadder(Method):
    """Losses to date times the factor to ultimate."""

    key = "chain-ladder"
    name = "chain ladder"

    def calculate(self, scope: Scope, experience: Experience) -> tuple[list[Working], ByYear]:
        """The working and the ultimate losses."""
        emerged = experience.emerged
        ultimates = {year: amount * emerged.factors[year] for year, amount in emerged.amounts.items()}
        return losses_to_date(emerged), ultimates
