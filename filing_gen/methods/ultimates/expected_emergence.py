"""What the Bornhuetter-Ferguson and Cape Cod methods share."""

from abc import abstractmethod

from filing_gen.figures import DOLLARS, PERCENT, Scope

from ..by_year import ByYear, name_years
from .method import Experience, Method, Working, expected_on, losses_to_date


class ExpectedEmergence(Method):
    """Losses to date plus the part of the expected losses that has yet to emerge. A subclass finds the ratio."""

    @abstractmethod
    def expected_ratios(self, scope: Scope, experience: Experience) -> tuple[list[Working], ByYear]:
        """Each year's expected losses per unit of the base, after the working that ends with them."""

    def calculate(self, scope: Scope, experience: Experience) -> tuple[list[Working], ByYear]:
        """The working and the ultimate losses. Ids are expected.<year>, to_come.<year> and unemerged.<year>."""
        emerged = experience.emerged
        to_ratios, ratios = self.expected_ratios(scope, experience)
        amounts = {year: experience.base[year] * ratios[year] for year in emerged.amounts}
        expected = name_years(scope, "expected", amounts, "expected losses", DOLLARS)
        shares = {year: 1 - 1 / factor for year, factor in emerged.factors.items()}
        to_come = name_years(scope, "to_come", shares, "share yet to emerge", PERCENT)
        amounts = {year: expected[year] * share for year, share in to_come.items()}
        unemerged = name_years(scope, "unemerged", amounts, "losses yet to emerge", DOLLARS, is_rounded=False)
        working = [
            *losses_to_date(emerged),
            expected_on(experience),
            *to_ratios,
            Working("expected", "Expected losses", expected, has_formula=True),
            Working("to_come", "Share yet to emerge", to_come, has_formula=True),
            Working("unemerged", "Losses yet to emerge", unemerged, has_formula=True),
        ]
        return working, {year: amount + unemerged[year] for year, amount in emerged.amounts.items()}
