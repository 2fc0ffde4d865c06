"""Moved."""

from filing_gen.steps.trend.series import *  # noqa: F403
