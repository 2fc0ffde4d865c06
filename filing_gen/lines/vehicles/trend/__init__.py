"""Trend in liability and physical damage losses, and in original cost new."""
