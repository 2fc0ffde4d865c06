"""Berquist and Sherman's adjustment for a change in the adequacy of case reserves."""

from dataclasses import dataclass, replace
from datetime import date

from filing_gen.figures import Figure, Scope, date_figure, years_between

from ..by_year import ByYear
from ..development import Triangle, name_triangle, triangle_ages
from .chain_ladder import ChainLadder
from .method import Experience, Working


class BerquistSherman(ChainLadder):
    """The chain ladder, with factors from reported losses that are restated at the latest level of case reserves."""

    key = "berquist-sherman"
    name = "Berquist-Sherman"
    explanation = (
        "The Berquist-Sherman method develops reported losses by factors that allow for a change in the adequacy of "
        "case reserves."
    )
    develops_losses = False
    needs_restating = True

    def calculate(self, scope: Scope, experience: Experience) -> tuple[list[Working], ByYear]:
        """The working and the ultimate losses."""
        assert experience.restated
        return super().calculate(scope, replace(experience, emerged=experience.restated))


@dataclass(frozen=True)
class Restated:
    """The restated `averages` of case reserves, which fall back from the latest at the annual `trend`."""

    trend: Figure
    averages: Triangle
    reported: Triangle


def restate_case_reserves(
    scope: Scope,
    *,
    reported: Triangle,
    paid: Triangle,
    open_claims: Triangle,
    averages: Triangle,
    trend: Figure,
    unit: int,
) -> Restated:
    """Reported losses as if case reserves had always been set as they are now. Ids are average_case.<year>.<age>.

    `averages` are the actual case reserves for each open claim, in dollars, and `unit` is the dollars in one unit of
    the losses. The latest amount at each age is left as it is, and so is all of an age that has no open claim then.
    """
    latest = {age: max(year for year, row in reported.items() if age in row) for age in triangle_ages(reported)}
    earlier: dict[date, dict[int, Figure]] = {year: {} for year in reported}
    for year, row in reported.items():
        for age in row:
            if average := averages.get(latest[age], {}).get(age):
                span = years_between(date_figure(year), date_figure(latest[age]))
                earlier[year][age] = average if year == latest[age] else average / (1 + trend) ** span
    restated = name_triangle(scope("average_case", "restated average case reserve"), earlier)
    losses = {year: dict(row) for year, row in reported.items()}
    for year, row in restated.items():
        for age, average in row.items():
            if year != latest[age]:
                reserves = average * open_claims[year][age]
                losses[year][age] = paid[year][age] + (reserves if unit == 1 else reserves / unit)
    return Restated(trend, restated, losses)
