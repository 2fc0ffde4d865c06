"""Actuarial methods, one a file. They know no line, state, file or page."""
