"""On-level factors from each year's average price, for a book whose rates no history of changes describes."""

from dataclasses import dataclass

from filing_gen.document import Table
from filing_gen.document.columns import Columns
from filing_gen.figures import FACTOR, Figure, Scope
from filing_gen.methods.by_year import ByYear, name_years

from ..rounding import MONEY


@dataclass(frozen=True)
class Prices:
    """Each year's average price, and the `factors` from them to the `current` one.

    The `averages` are given, or else are `premium` over `exposures`. The current price is given, or else is the latest
    year's, times any factor for the rate changes `since`.
    """

    averages: ByYear
    premium: ByYear
    exposures: ByYear
    is_current_given: bool
    since: Figure | None
    current: Figure
    factors: ByYear
    in_thousands: bool


def factors_by_price(
    scope: Scope,
    given: ByYear,
    *,
    premium: ByYear,
    exposures: ByYear,
    current: Figure | None,
    since: Figure | None,
    in_thousands: bool,
) -> Prices:
    """The years' on-level factors. Ids are price.<year>, current_price and on_level.<year>. Prices are in dollars."""
    averages = given
    if given:
        premium = exposures = {}
    else:
        quotients = {year: amount / exposures[year] for year, amount in premium.items()}
        if in_thousands:
            quotients = {year: price * 1000 for year, price in quotients.items()}
        averages = name_years(scope, "price", quotients, "average price", MONEY)
    latest = averages[max(averages)]
    price = current or (latest * since if since else latest)
    price = scope.put("current_price", price, "current average price", latest.format or MONEY)
    factors = name_years(
        scope, "on_level", {y: price / each for y, each in averages.items()}, "on-level factor", FACTOR
    )
    return Prices(averages, premium, exposures, current is not None, since, price, factors, in_thousands)


def price_table(prices: Prices) -> Table:
    """Each year's average price against the current one."""
    table, note = Columns(prices.averages), ""
    table.add("premium", "Earned premium", prices.premium)
    table.add("exposure", "Earned exposure", prices.exposures)
    unit = ", in dollars" if prices.in_thousands else ""
    table.add("price", f"Average price{unit}", prices.averages, formula=True)
    if not (prices.is_current_given or prices.current.calculated):
        changes = f", times its factor for rate changes, {prices.since}" if prices.since else ""
        note = f"The latest year's average price{changes}."
    table.add("current", f"Current average price{unit}", prices.current, note=note)
    table.add("factor", "On-level factor", prices.factors, formula=True)
    return table.table("Average price")
