"""A coverage's trends brought together: external, adjusted, and net of premium trend."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import CHANGE, Figure, Scope
from filing_gen.inputs import InputError
from filing_gen.methods.trend import combined_change, net_trend, trend_factor
from filing_gen.steps.each import Each

from ..settings import PropertyFiling
from ..terms import COVERAGES, PARTS, coverage_scope, part_scope
from .adjustments import Study, run_study
from .exposure import AmountTrend, AmountTrends, read_amount_trends
from .indices import Index, Indices, read_indices


@dataclass(frozen=True)
class PartTrend:
    """The annual trends of one part of a coverage. `loss` is the index's trend with its adjustment."""

    index: Index
    adjustment: Scope
    premium: AmountTrend
    loss: Figure
    net: Figure

    def severity_factor(self, year_ending: date, years: Figure) -> Figure:
        """From a year's cost level to the prospective one, `years` later."""
        external = self.index.current_cost_for(year_ending) * self.index.projection
        return external * trend_factor(self.adjustment["severity"], years)

    def premium_factor(self, year_ending: date) -> Figure:
        """From a year's amounts of insurance to the prospective ones."""
        if year_ending.year not in self.premium.earned:
            raise InputError(f"{self.premium.file}: expected a row for {year_ending.year}, a year of the experience")
        return self.premium.earned[year_ending.year]


@dataclass(frozen=True)
class Trends:
    """`external` is by part, and `coverages` by coverage and then part."""

    indices: Indices
    study: Study
    amounts: AmountTrends
    external: Mapping[str, Figure]
    coverages: Mapping[str, Mapping[str, PartTrend]]


def calculate_trends(filing: PropertyFiling, scope: Scope, year_ending: date) -> Trends:
    """Every trend, for experience that ends on `year_ending`."""
    indices = read_indices(filing, scope)
    study = run_study(filing, scope, indices)
    amounts = read_amount_trends(filing, scope, year_ending)
    fitted = {part: index.annual_change for part, index in indices.parts.items()}
    external = Each(scope("index", "Cost index"), part_scope).put("trend", fitted, "annual trend", CHANGE)
    coverages: dict[str, dict[str, PartTrend]] = {key: {} for key in COVERAGES}
    for key, parts in coverages.items():
        for part in PARTS:
            at = part_scope(coverage_scope(scope, key)("trend"), part)
            adjustment, premium = study.adjustments[key][part], amounts.premium[key][part]
            loss = at.put("loss", combined_change(external[part], adjustment["final"]), "annual loss trend", CHANGE)
            net = at.put("net", net_trend(loss, premium.selected), "annual net trend", CHANGE)
            parts[part] = PartTrend(indices.parts[part], adjustment, premium, loss, net)
    return Trends(indices, study, amounts, external, coverages)
