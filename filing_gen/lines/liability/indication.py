"""A subline's indicated change for monoline and multiline business together."""

from dataclasses import dataclass
from datetime import date
from types import SimpleNamespace

from filing_gen.figures import COUNT, FACTOR, Figure, Scope
from filing_gen.inputs.tables.required import row_for
from filing_gen.steps.conventions import adapt
from filing_gen.steps.indication import (
    Credibility,
    Indication,
    average_experience,
    earn_credibility,
    expect,
    given_weights,
    indicate,
)
from filing_gen.steps.yearly import YearTable

from .loss_costs import LossCosts
from .losses import SublineLosses
from .settings import PremisesSettings
from .sublines import Subline
from .tables import LiabilityFiling
from .trend.losses import NetTrend

_IDS = {
    **{f"{key}.#": f"#.{key}" for key in ("weight", "ratio")},
    "average": "weighted_ratio",
    "expected_years": "years",
    "expected": "expected_ratio",
    "credibility_weighted": "credibility_weighted_ratio",
}


@dataclass(frozen=True)
class SublineIndication(Indication):
    """A subline's indication, with how its credibility was `earned`, unless its experience is multistate.

    Templates read the properties.
    """

    earned: Credibility | None = None

    occurrences = property(lambda self: self.earned and self.earned.volume)
    standard = property(lambda self: self.earned and self.earned.standard)
    weighted = property(lambda self: self.experience.average)

    @property
    def years(self) -> dict[date, SimpleNamespace]:
        """Each year's row of the exhibit."""
        of = self.experience
        columns = {"loss_costs": of.base, "losses": of.losses, "weight": of.weights, "ratio": of.ratios}
        return {y: SimpleNamespace(occurrences=of.claims[y], **{k: c[y] for k, c in columns.items()}) for y in of.base}

    def distributed_factor(self, scope: Scope) -> Figure:
        """The factor that the relativities distribute. A selected change takes its place, as indication.factor."""
        if not self.change.calculated:
            return self.factor
        return scope.put("indication.factor", 1 + self.change, "indicated change, as a factor", FACTOR)

    @property
    def complement(self) -> SimpleNamespace | None:
        """The expectation, with the credibility that it is the complement of."""
        if not self.expectation:
            return None
        own = {"occurrences": self.occurrences, "standard": self.standard, "credibility": self.credibility}
        return SimpleNamespace(**vars(self.expectation), **own, expected=self.expectation.ratio)


def indicate_subline(
    filing: LiabilityFiling,
    scope: Scope,
    subline: Subline,
    *,
    loss_costs: LossCosts,
    losses: SublineLosses,
    net: NetTrend | None,
) -> SublineIndication:
    """A subline's indicated change.

    State experience is weighed against the `net` trend, by the square root of its occurrences.
    """
    at, settings = adapt(scope("indication"), ids=_IDS, unrounded={"net_trend"}), filing.settings
    table, years = filing.table(f"{subline.key}_occurrences"), list(loss_costs.totals)
    rows = YearTable(table).rows
    counts = {
        y: at.put(
            f"{y.year}.occurrences", row_for(table, rows, y).number("Occurrences"), f"{y.year} occurrences", COUNT
        )
        for y in years
    }
    experience = average_experience(
        at,
        losses={year: losses.totals[year].trended for year in years},
        base=loss_costs.totals,
        weights=given_weights(at, years, settings.year_weights, leave_out=settings.years_left_out(subline.key)),
        claims=counts,
        leave_out=settings.years_left_out(subline.key),
    )
    own = settings.of(subline)
    if not net or not isinstance(own, PremisesSettings):
        return SublineIndication(**vars(indicate(at, experience)))
    expectation = expect(at, settings, coverage=subline.key, net_trend=1 + net.annual)
    count = at.put("occurrences", experience.counted(counts), "occurrences in the years used", COUNT)
    earned = earn_credibility(at, count, standard=own.full_credibility, minimum=settings.minimum_credibility)
    found = indicate(at, experience, credibility=earned.weight, expectation=expectation)
    return SublineIndication(**vars(found), earned=earned)
