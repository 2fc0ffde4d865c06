"""Trend in exposures, severity and frequency."""
