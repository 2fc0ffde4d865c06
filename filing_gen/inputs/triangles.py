"""A development triangle from a table."""

from datetime import date

from filing_gen.figures import Figure

from .tables import DataTable


def read_triangle(table: DataTable) -> dict[date, dict[int, Figure]]:
    """Amounts by year ending and age in months, both rising. The figures are unnamed."""
    ages = sorted((int(column), column) for column in table.columns[1:])
    return {
        year: {age: row.number(column) for age, column in ages if row.has(column)}
        for year, row in table.by_date(table.columns[0]).items()
    }
