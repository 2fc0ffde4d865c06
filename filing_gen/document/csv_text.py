"""Text for a CSV file, which a spreadsheet must not run."""


def inert(text: str) -> str:
    """The text as a CSV file's cell, with an apostrophe before it if it starts like a formula."""
    return f"'{text}" if len(text) > 1 and text.lstrip().startswith(("=", "+", "-", "@")) else text
