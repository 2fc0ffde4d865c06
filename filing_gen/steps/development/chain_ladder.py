"""A triangle, taken to factors to ultimate under the filing's settings."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import Figure, Scope
from filing_gen.inputs import DataTable, read_triangle
from filing_gen.methods.development import LinkRatios, age_of, factors_to_ultimate, link_ratios

from .settings import Development, Precision


@dataclass(frozen=True)
class Developed:
    """A triangle's link ratios, and the factor to ultimate from each age."""

    links: LinkRatios
    to_ultimate: Mapping[int, Figure]
    precision: Precision

    def factors(self, years: Iterable[date]) -> dict[date, Figure]:
        """Each year's factor to ultimate, from its age at the latest evaluation."""
        return {year: self.to_ultimate[age_of(self.links.triangle, year)] for year in years}

    def latest(self, years: Iterable[date]) -> dict[date, Figure]:
        """Each year's amount on the latest diagonal."""
        return {year: self.links.triangle[year][age_of(self.links.triangle, year)] for year in years}


def develop(scope: Scope, table: DataTable, settings: Development) -> Developed:
    """Ids are triangle.<year>.<age>, ratio.<year>.<age>, average.<age> and to_ultimate.<age>."""
    links = average_links(scope, table, settings)
    return accumulate(scope, links, links.averages, settings)


def average_links(scope: Scope, table: DataTable, settings: Development) -> LinkRatios:
    """The first half of `develop`: a triangle's link ratios and their averages."""
    round_steps = settings.precision in ("printed", "links")
    return link_ratios(scope, read_triangle(table), settings.method, round_steps=round_steps)


def accumulate(scope: Scope, links: LinkRatios, averages: Mapping[int, Figure], settings: Development) -> Developed:
    """The second half of `develop`: factors to ultimate from `averages`, which need not be those of `links`."""
    round_steps = settings.precision in ("printed", "cumulative")
    factors = factors_to_ultimate(scope, averages, links.ages[-1], settings.tail, round_steps=round_steps)
    return Developed(links, factors, settings.precision)
