"""From projected losses and what was there to pay for them, to an indicated change."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from filing_gen.checks.results import warn_if_unusual
from filing_gen.figures import CHANGE, FACTOR, CalculationError, Figure, Format, Scope, sum_product, total
from filing_gen.inputs.values import measures
from filing_gen.methods.by_year import ByYear
from filing_gen.methods.credibility import credibility_weighted

from ..settings import IN_SETTINGS
from .complement import Expectation
from .weights import counted_total

_AVERAGE_RATIO = measures.Measure("factor", "an average experience ratio", usual=(0.25, 2.5))


@dataclass(frozen=True)
class Experience:
    """Each year's `losses` over its `base`, which is loss costs or premium, and the average of those `ratios`.

    Pooled years have no `weights`. `products` are there only if each ratio × weight is rounded on its own. `left_out`
    gives the reason for each year that does not count, and `unrounded` is the average before it is named.
    """

    base: ByYear
    losses: ByYear
    claims: ByYear
    ratios: ByYear
    weights: ByYear
    products: ByYear
    left_out: Mapping[date, str]
    unrounded: Figure
    average: Figure

    @property
    def loss_costs(self) -> ByYear:
        """`base`, as a loss cost review calls it."""
        return self.base

    def counted(self, amounts: ByYear) -> Figure:
        """The total of the years that count, unnamed. Only these earn credibility."""
        if self.weights:
            return counted_total(amounts, self.weights)
        return total(amount for year, amount in amounts.items() if year not in self.left_out)


@dataclass(frozen=True)
class Indication:
    """The indicated `change`, and `factor`, which is 1 + that.

    Fully credible experience has no `credibility` or `expectation`.
    """

    experience: Experience
    credibility: Figure | None
    expectation: Expectation | None
    factor: Figure
    change: Figure


def average_experience(
    scope: Scope,
    *,
    losses: ByYear,
    base: ByYear,
    weights: ByYear | None = None,
    claims: ByYear | None = None,
    leave_out: Mapping[int, str] | None = None,
    round_products: bool = False,
    usual: measures.Measure = measures.EXPERIENCE_RATIO,
    usual_average: measures.Measure = _AVERAGE_RATIO,
    noun: str = "experience ratio",
    format: Format = FACTOR,
) -> Experience:
    """Weight the yearly ratios, or without `weights` pool the years that are not left out.

    `claims` are only printed. A counted year whose ratio is not `usual` is warned of. Ids are ratio.<year>, average
    and, with `round_products`, weighted.<year>.
    """
    ratios = {
        year: scope.rounded(
            f"ratio.{year.year}", losses[year] / amount, f"{noun}, {year.year}", format, kind="loss_ratios"
        )
        for year, amount in base.items()
    }
    left_out = {year: leave_out[year.year] for year in base if leave_out and year.year in leave_out}
    counted = [year for year in base if (weights[year].value if weights else year not in left_out)]
    if not counted:
        raise CalculationError("leave_out leaves no year of experience.", code="no-year-left", source=IN_SETTINGS)
    products = {}
    if not weights:
        mean = total(losses[year] for year in counted) / total(base[year] for year in counted)
    elif round_products:
        for year, ratio in ratios.items():
            label = f"weighted {noun}, {year.year}"
            products[year] = scope.rounded(f"weighted.{year.year}", ratio * weights[year], label, format)
        mean = total(products.values())
    else:
        mean = sum_product(ratios.values(), [weights[year] for year in ratios])
    average = scope.rounded("average", mean, f"average {noun}", format, kind="loss_ratios")
    for year in counted:
        warn_if_unusual(scope, ratios[year], usual)
    warn_if_unusual(scope, average, usual_average)
    return Experience(
        base=base,
        losses=losses,
        claims=claims or {},
        ratios=ratios,
        weights=weights or {},
        products=products,
        left_out=left_out,
        unrounded=mean,
        average=average,
    )


def indicate(
    scope: Scope,
    experience: Experience,
    *,
    credibility: Figure | None = None,
    expectation: Expectation | None = None,
    needed: Figure | None = None,
) -> Indication:
    """Weigh the experience against the expectation. Ids are credibility_weighted and change.

    Losses over loss costs are the factor that the level needs. Where the base is premium, give that factor as
    `needed`, after expense and profit.
    """
    factor = needed or experience.average
    if credibility and expectation:
        blend = credibility_weighted(factor, expectation.ratio, credibility)
        factor = scope.rounded("credibility_weighted", blend, "credibility-weighted experience ratio", FACTOR)
    elif credibility or expectation:
        raise TypeError("give both credibility and expectation, or neither")
    change = scope.put("change", factor - 1, "indicated change", CHANGE)
    return Indication(experience, credibility, expectation, factor, change)
