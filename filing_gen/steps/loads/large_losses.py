"""Large losses: taken out of each year above a limit, and put back as a long-term load."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Annotated

from pydantic import Field

from filing_gen.checks.results import warn_if_unusual
from filing_gen.document import Table
from filing_gen.document.columns import Columns
from filing_gen.figures import DOLLARS, FACTOR, PERCENT, Figure, Scope, last_day, maximum, total
from filing_gen.inputs import Amount, DataTable, InputError, Measured, Printed, TableSpec, Yearly, columns
from filing_gen.inputs.schema import AMOUNT, DATE, YEAR, code
from filing_gen.inputs.settings.explanations import Explains
from filing_gen.inputs.settings.inheritance import Inherited
from filing_gen.inputs.tables.required import not_negative, positive
from filing_gen.inputs.values.measures import Measure
from filing_gen.methods.by_year import ByYear

from ..settings import missing_setting

LOAD = Measure("rate", "a load on losses", "8%", (0, 10), (0, 0.9))
LARGE_CLAIMS = TableSpec(
    "large_claims",
    "Each large claim in the experience, at its whole reported amount",
    {"Year ending": DATE, "Claim": code(), "Amount": AMOUNT},
    key=2,
    when="to cap claims at large_losses.limit",
    yearly=True,
)
EXCESS_HISTORY = TableSpec(
    "excess_history",
    "Many years of losses, and the part of them that is above the limit",
    {"Year": YEAR, "Losses": columns.UNEVEN_LOSSES, "Excess losses": columns.within(AMOUNT, "Losses")},
    when="to calculate the load for large losses",
    yearly=True,
)
_EXPLAINED = Explains(if_given=("limit", "load"))


class LargeLossSettings(Inherited):
    """How large losses are treated."""

    limit: Printed[Amount | None] = Field(None, description="Amount at which each claim is capped")
    load: Yearly[Annotated[Figure, Measured(LOAD)] | None] = Field(
        None, description="Losses above the limit, as a ratio to those below it"
    )
    reason: Annotated[str, _EXPLAINED] = Field(
        "", title="Reason for the treatment of large losses", description="Why large losses are treated so"
    )


@dataclass(frozen=True)
class LargeLosses:
    """The `load` for large losses, and `factor`, which is 1 + that.

    The history, by year, is of `losses`, their `excess` and its `ratios` to the rest. `heading` says what losses.
    """

    settings: LargeLossSettings
    losses: Mapping[int, Figure]
    excess: Mapping[int, Figure]
    ratios: Mapping[int, Figure]
    average: Figure | None
    load: Figure
    factor: Figure
    heading: str = "Losses"


def excess_of_claims(scope: Scope, table: DataTable, years: Sequence[date], limit: Figure | None) -> ByYear:
    """Each year's losses above the limit, as excess.<year>. Claims are numbered, so that no claim number is filed."""
    if limit is None:
        raise missing_setting(f"large_losses.limit is missing: {table.file} needs it")
    above: dict[date, list[Figure]] = {year: [] for year in years}
    known = {day: year for year in years for day in (year, last_day(year))}
    for number, row in enumerate(table.rows, 1):
        if (day := row.date("Year ending")) not in known:
            raise row.error(
                "Year ending", f"found {day}, expected one of the years of the experience", code="unknown-year"
            )
        year = known[day]
        amount = scope.put(f"claim.{number}", not_negative(row, "Amount"), f"claim {number}, of {year.year}", DOLLARS)
        above[year].append(maximum(amount - limit, 0))
    if not any(excess.value for each in above.values() for excess in each):
        scope.warn(
            f"{table.file}: no claim is above large_losses.limit, {limit}. Are they in the same unit?",
            code="no-claim-above-limit",
            about=table.source,
            values=[limit],
        )
    return {y: scope.put(f"excess.{y.year}", total(each), f"excess, {y.year}", DOLLARS) for y, each in above.items()}


def large_loss_load(
    scope: Scope, settings: LargeLossSettings, *, history: DataTable | None, losses: ByYear, excess: ByYear
) -> LargeLosses | None:
    """The load that is given, or else the `history`'s, or else that of the experience's own `losses` and `excess`.

    Ids are ratio.<year>, average, load and factor.
    """
    whole = {year.year: losses[year] for year in excess if not settings.load}
    above = {year.year: excess[year] for year in excess if not settings.load}
    if history:
        rows, at = sorted(history.keyed(lambda row: row.year("Year")).items()), scope("history")
        whole = {y: at.put(f"losses.{y}", positive(row, "Losses"), f"losses, {y}", DOLLARS) for y, row in rows}
        above = {y: at.put(f"excess.{y}", not_negative(r, "Excess losses"), f"excess, {y}", DOLLARS) for y, r in rows}
    for y, amount in above.items():
        if amount.value >= whole[y].value > 0:
            raise InputError(
                f"the losses of {y}, {whole[y]}, must include their excess, {amount}",
                code="excess-above-losses",
                source=whole[y].source,
            )
    ratios = {
        y: scope.rounded(
            f"ratio.{y}", amount / (whole[y] - amount), f"ratio of excess, {y}", PERCENT, kind="loss_ratios"
        )
        for y, amount in above.items()
        if whole[y].value
    }
    mean = None
    if above:
        mean = total(above.values()) / (total(whole.values()) - total(above.values()))
        mean = warn_if_unusual(
            scope, scope.rounded("average", mean, "average ratio of excess", PERCENT, kind="loss_ratios"), LOAD
        )
    if (given := settings.load or mean) is None:
        if settings.limit:
            raise InputError(
                "large_losses.limit needs large_losses.load, or data to calculate it from: "
                "the table large_claims or excess_history, or the column Excess losses",
                code="missing-setting",
                source=settings.limit.source,
            )
        return None
    load = scope.put("load", given, "load", PERCENT)
    return LargeLosses(settings, whole, above, ratios, mean, load, scope.put("factor", 1 + load, "factor", FACTOR))


def large_loss_tables(found: LargeLosses) -> list[Table]:
    """The history behind the load; nothing if there is none."""
    table = Columns(found.excess, "Year")
    table.add("losses", found.heading, found.losses)
    table.add("excess", "Losses above the limit", found.excess)
    table.add("ratio", "Ratio to capped losses", found.ratios, formula=True, total=found.average)
    return [table.table(notes=[f"The load selected is {found.load}."], total="All years")] if found.excess else []
