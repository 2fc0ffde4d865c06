"""Moved."""

from filing_gen.steps.vehicles.coverage import *  # noqa: F403
