"""The parts of a check of a filing against a published circular."""
