"""The lines of a table's column headings, below any that span columns."""

from collections.abc import Callable, Sequence

from filing_gen.document import Column


def heading_lines(
    columns: Sequence[Column], set_label: Callable[[str], str] = str, set_formula: Callable[[str], str] = str
) -> dict[str, list[str]]:
    """Each column's text in the lines "numbers", "labels" and "formulas", without any line that is blank.

    >>> heading_lines([Column("Year"), Column("Losses", number=1)])
    {'numbers': ['', '(1)'], 'labels': ['Year', 'Losses']}
    """
    lines = {
        "numbers": ["" if column.number is None else f"({column.number})" for column in columns],
        "labels": [set_label(column.label) for column in columns],
        "formulas": [set_formula(column.formula) for column in columns],
    }
    return {name: texts for name, texts in lines.items() if any(texts)}
