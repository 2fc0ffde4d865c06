"""Amend a filing, compare two revisions, explain a figure, and verify a filing against a published circular."""
