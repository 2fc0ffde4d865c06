"""Loss development: from a triangle to each year's factor to ultimate.

    developed = develop(scope("development"), filing.table("loss_triangle"), settings.development)
    reported, factors = developed.latest(years), developed.factors(years)
    pages = [development_memorandum(developed), development_page(developed, basis="incurred losses")]

`Development` is the group of settings, and `LOSS_TRIANGLE` describes the table. To use link ratios from elsewhere,
call `average_links` and `accumulate` in place of `develop`. `link_credibility` and `weigh_links` blend a state's
ratios with wider ones. `bondy` estimates missing ratios and a tail.
The averages themselves are `methods.averages.Average`.
"""

from filing_gen.inputs.schema import triangle

from .chain_ladder import Developed, accumulate, average_links, develop
from .exhibits import development_memorandum, development_page, development_tables, weighing_table
from .settings import Averaging, BondySettings, Development
from .state import LinkCredibility, Weighing, link_credibility, weigh_links

LOSS_TRIANGLE = triangle("loss_triangle", "Cumulative losses by accident year and age", dated_like="experience")


__all__ = [
    "LOSS_TRIANGLE",
    "Averaging",
    "BondySettings",
    "Developed",
    "Development",
    "LinkCredibility",
    "Weighing",
    "accumulate",
    "average_links",
    "develop",
    "development_memorandum",
    "development_page",
    "development_tables",
    "link_credibility",
    "weigh_links",
    "weighing_table",
]
