"""Exhibits and pages that more than one line prints."""
