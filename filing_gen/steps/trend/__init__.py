"""Trend: fitting a series, the periods from the experience to the revision, and amounts projected over them.

    accidents = trend_periods(scope("loss_period"), settings, years)
    losses = project_losses(scope("losses"), reported, to_ultimate=factors, trend=settings.trend, periods=accidents)
    writings = trend_periods(scope("writing_period"), settings, years, of="writing")
    premium = trend_amounts(scope("premium"), earned, trend=settings.premium_trend, periods=writings)
    pages = [trend_memorandum(losses, premium), trend_page(losses, premium)]

The periods follow `trend_date`, `policy_term` and `months_in_force` in `ReviewSettings`. `read_series` reads
a column by date, and `annual_changes` fits a series over several windows. Where the user
chooses the trend, its fit and its steps, `selected.select_trend` reads those settings and gives the factors.
"""

from .exhibits import (
    losses_table,
    periods_note,
    periods_table,
    series_chart,
    trend_memorandum,
    trend_page,
    trended_table,
)
from .factors import trend_factors
from .periods import Periods, prospective_date, trend_periods
from .projection import ProjectedLosses, Trended, project_losses, trend_amounts
from .series import TimeSeries, annual_change, annual_changes, read_series

__all__ = [
    "Periods",
    "ProjectedLosses",
    "TimeSeries",
    "Trended",
    "annual_change",
    "annual_changes",
    "losses_table",
    "periods_note",
    "periods_table",
    "project_losses",
    "prospective_date",
    "read_series",
    "series_chart",
    "trend_amounts",
    "trend_factors",
    "trend_memorandum",
    "trend_page",
    "trend_periods",
    "trended_table",
]
