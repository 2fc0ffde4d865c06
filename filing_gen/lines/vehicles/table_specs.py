"""Moved."""

from filing_gen.steps.vehicles.table_specs import *  # noqa: F403
