"""Moved."""

from filing_gen.steps.vehicles.settings import *  # noqa: F403
