"""A triangle, taken to factors to ultimate under the filing's options."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from filing_gen.figures import Figure, Scope
from filing_gen.inputs import DataTable, read_triangle
from filing_gen.methods.development import LinkRatios, age_of, factors_to_ultimate, link_ratios
from filing_gen.steps.trend.series import TimeSeries

from .settings import Development


@dataclass(frozen=True)
class Developed:
    links: LinkRatios
    to_ultimate: Mapping[int, Figure]

    def factors(self, years: Iterable[date]) -> TimeSeries:
        """Each year's factor to ultimate, from its age at the latest evaluation."""
        return {year: self.to_ultimate[age_of(self.links.triangle, year)] for year in years}


def average_links(scope: Scope, table: DataTable, options: Development) -> LinkRatios:
    round_steps = options.precision == "printed"
    triangle = read_triangle(table)
    return link_ratios(scope, triangle, options.average, round_steps=round_steps, trim_four=options.trim_four)


def accumulate(scope: Scope, links: LinkRatios, averages: Mapping[int, Figure], options: Development) -> Developed:
    round_steps = options.precision != "full"
    return Developed(links, factors_to_ultimate(scope, averages, links.ages[-1], options.tail, round_steps=round_steps))


def develop(scope: Scope, table: DataTable, options: Development) -> Developed:
    links = average_links(scope, table, options)
    return accumulate(scope, links, links.averages, options)
