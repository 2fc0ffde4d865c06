"""Moved to filing_gen.steps."""
