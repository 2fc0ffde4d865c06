"""Loss development: from a triangle to each year's factor to ultimate.

    developed = develop(scope("development"), filing.table("loss_triangle"), settings.development)
    reported, factors = developed.latest(years), developed.factors(years)
    pages = [development_memorandum(developed), development_page(developed, basis="incurred losses")]

`DevelopmentSettings` is the group of settings, which `Development` gives a bureau's defaults, and `LOSS_TRIANGLE`
describes the table. `develop` is `average_links` and then `select_links`. The ratios for the second may come instead
from `given_ratios` or `bondy`. `link_credibility` and `weigh_links` blend a state's ratios with wider ones, and
`with_links` multiplies the result. `ultimates` selects among methods such as Bornhuetter-Ferguson, and
`expected_ratio` derives a ratio for them. `periods` adds half-years or quarters into years, `diagnostics` sets the
triangles against each other, and `last_review` compares the result with the one before.
"""

from filing_gen.inputs.schema import triangle

from .chain_ladder import Developed, average_links, develop, select_links, with_links
from .exhibits import development_memorandum, development_page, development_tables, weighing_table
from .settings import BondySettings, Development, DevelopmentSettings
from .state import LinkCredibility, Weighing, link_credibility, weigh_links

LOSS_TRIANGLE = triangle("loss_triangle", "Cumulative losses by accident year and age", dated_like="experience")


__all__ = [
    "LOSS_TRIANGLE",
    "BondySettings",
    "Developed",
    "Development",
    "DevelopmentSettings",
    "LinkCredibility",
    "Weighing",
    "average_links",
    "develop",
    "development_memorandum",
    "development_page",
    "development_tables",
    "link_credibility",
    "select_links",
    "weigh_links",
    "weighing_table",
    "with_links",
]
