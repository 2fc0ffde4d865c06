"""A coverage's table of trend data, with its premium at current rates and a word on what its points are."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from filing_gen.figures import Figure, Scope
from filing_gen.inputs import DataTable
from filing_gen.steps.on_level import read_changes
from filing_gen.steps.on_level.trend_points import factors_for_points
from filing_gen.steps.trend.data import AT_CURRENT_RATES_FOR, fit_trend_data, is_as_charged, premium_column
from filing_gen.steps.trend.fits import AT_CURRENT_RATES, TrendData
from filing_gen.steps.trend.settings import Subject, TrendSettings
from filing_gen.steps.yearly import YEAR_ENDING

from .reading import Tables, Years

_POINTS = {
    "accident": "Each point is the accident year that ends on its date. All are at one age, and none is developed.",
    "calendar": "Each point has the losses paid in the year that ends on its date, whenever their accidents happened.",
}


def read_trend_data(
    scope: Scope, tables: Tables, table: DataTable, settings: TrendSettings, years: Years, subject: Subject
) -> TrendData | None:
    """The table's series and fits. None where the extracts offer premium that cannot be brought to current rates."""
    filing = tables.filing
    is_drawn = filing.files.is_drawn(table.name)
    history = tables.optional("rate_history") if is_as_charged(table) else None
    if is_as_charged(table) and not history and _rates_have_changed(years):
        if is_drawn:
            return None
        text = "the experience is brought to current rates, so this premium must be too: give the table rate_history"
        raise table.error(text, code="missing-table")

    data = fit_trend_data(
        scope,
        table,
        windows=settings.windows,
        choices=settings.choices,
        to_current_rates=partial(_to_current_rates, scope, tables, history) if history else None,
    )
    if is_drawn and subject == "loss" and (extracts := filing.files.extracts):
        drawn = filing.files.specs[table.name].from_extracts
        notes = [_POINTS[extracts.settings.trend_basis], extracts.trend_note(drawn) if drawn else ""]
        return replace(data, notes=list(filter(None, notes)))
    return data


def premium_at_current_rates(
    scope: Scope, tables: Tables, table: DataTable, years: Years
) -> tuple[str, dict[date, Figure]]:
    """The premium of a table of trend data at current rates, after its heading. Empty if that cannot be known."""
    heading, history = premium_column(table), tables.optional("rate_history")
    amounts = {day: row.number(heading) for day, row in table.by_date(YEAR_ENDING).items()} if heading else {}
    if not is_as_charged(table):
        return heading, amounts
    at_current_rates = AT_CURRENT_RATES_FOR[heading]
    if history is None:
        return at_current_rates, {} if _rates_have_changed(years) else amounts
    factors = _to_current_rates(scope, tables, history, list(amounts), at_current_rates != AT_CURRENT_RATES)
    return at_current_rates, {day: amount * factors[day] for day, amount in amounts.items()}


def _to_current_rates(
    scope: Scope, tables: Tables, history: DataTable, days: Sequence[date], is_earned: bool
) -> dict[date, Figure]:
    at, term = scope("level", "rate level"), tables.filing.settings.past_term
    return factors_for_points(at, read_changes(history), days, policy_term=term, is_earned=is_earned)


def _rates_have_changed(years: Years) -> bool:
    return any(map(years.has, ("Premium at current rates", "On-level factor", "Average price")))
