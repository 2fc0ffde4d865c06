"""A coverage's trends brought together: external, adjusted, and net of premium trend."""

from datetime import date
from itertools import product

from filing_gen.figures import ANNUAL_TREND, Figure, Scope, Source
from filing_gen.inputs import InputError
from filing_gen.methods.trend import combined_change, net_trend, trend_factor
from filing_gen.steps.figure_sets import Each

from ..settings import PropertyFiling
from ..terms import COVERAGES, PARTS, coverage_scope, part_scope
from .adjustments import run_study
from .exposure import read_amount_trends
from .indices import read_indices


class Trends:
    """Every trend, for experience that ends on `year_ending`. `external` is by part, `annual` by coverage and part."""

    def __init__(self, filing: PropertyFiling, scope: Scope, year_ending: date) -> None:
        self.indices = read_indices(filing, scope)
        self.study = run_study(filing, scope, self.indices)
        self.amounts = read_amount_trends(filing, scope, year_ending)
        fitted = {part: index.annual_change for part, index in self.indices.parts.items()}
        self.external = Each(scope("index", "Cost index"), part_scope).put(
            "trend", fitted, "annual trend", ANNUAL_TREND
        )
        self.annual = {}
        for key, part in product(COVERAGES, PARTS):
            at = part_scope(coverage_scope(scope, key)("trend"), part)
            adjustment, premium = self.study.adjustments[key][part]["final"], self.amounts.premium[key][part].selected
            self.annual[key, part] = annual_trends(at, self.external[part], adjustment, premium, "annual ")

    def factors(self, key: str, part: str, year_ending: date, years: Figure) -> dict[str, Figure]:
        """The severity, frequency and premium factors from a year's level to the prospective one, `years` later."""
        index, adjustment = self.indices.parts[part], self.study.adjustments[key][part]
        external, premium = index.current_cost_for(year_ending) * index.projection, self.amounts.premium[key][part]
        if year_ending.year not in premium.earned:
            raise InputError(
                f"expected a row for {year_ending.year}, a year of the experience",
                code="missing-year",
                source=Source(premium.file),
            )
        return {
            "severity": external * trend_factor(adjustment["severity"], years),
            "frequency": trend_factor(adjustment["frequency"], years),
            "premium": premium.earned[year_ending.year],
        }


def annual_trends(
    scope: Scope, external: Figure, adjustment: Figure, premium: Figure, word: str = ""
) -> dict[str, Figure]:
    """A part's adjustment and its loss, premium and net trends, by name. `word` starts the labels."""
    loss = scope.put("loss", combined_change(external, adjustment), f"{word}loss trend", ANNUAL_TREND)
    net = scope.put("net", net_trend(loss, premium), f"{word}net trend", ANNUAL_TREND)
    return {"adjustment": adjustment, "loss": loss, "premium": premium, "net": net}
