"""Trend: the external indices, their adjustment to claims, and amounts of insurance."""
