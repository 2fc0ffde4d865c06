"""The years of experience and their premium, from the extract that a triangle of losses is drawn from."""

from dataclasses import replace

from filing_gen.figures import Finding, last_day
from filing_gen.inputs.errors import quoted
from filing_gen.inputs.files.grid import Grid
from filing_gen.inputs.schema import TableSpec
from filing_gen.inputs.tables.table import DataTable, table_from

from .columns import find_columns
from .reading import read_triangle

PREMIUM = "Earned premium"


def draw_premium(extract: DataTable, name: str, spec: TableSpec) -> DataTable:
    """The table `name`, of each year's premium at its latest valuation. Years that have none are left out."""
    request, source = extract.request, extract.request.source
    columns = find_columns(extract)
    if PREMIUM not in spec.columns or not columns.development or columns.has_claim_rows:
        raise extract.error(
            f"{request.option('premium')} is for a company's extract with a row for each year and valuation. "
            f"Give the table '{name}' instead",
            code="conflicting-settings",
        )
    # Schedule P repeats a year's premium in each of its rows, even beside incremental losses.
    own = source.model_copy(update={"amount": source.premium, "incremental": False, "limit": None})
    triangle = read_triangle(replace(extract, request=replace(request, source=own, period="year")))
    latest = {year: row[max(row)] for year, row in list(triangle.items())[-source.years :]}
    if not (earned := {year: amount for year, amount in latest.items() if amount.value > 0}):
        raise extract.error(
            f"the latest {len(latest)} years have no premium under {quoted(source.premium)}: "
            f"choose other rows, or reach further back with {request.option('years')}",
            code="no-premium",
        )
    rows = [[str(last_day(year)), f"{amount.value:f}"] for year, amount in earned.items()]
    # A row is known by its line in the extract. A sum has none, and nor has a worksheet's cell.
    numbers = [amount.source.line for amount in earned.values() if amount.source and amount.source.line]
    numbers = numbers if len(numbers) == len(rows) else list(range(2, len(rows) + 2))
    lines = [(1, ["Year ending", PREMIUM]), *zip(numbers, rows, strict=True)]
    table = table_from(Grid(f"{extract.file}, as drawn from {source.premium}", lines, ","), name, spec)
    if idle := [str(year.year) for year in latest if year > min(earned) and year not in earned]:
        table.doubts.append(
            Finding.warning(
                f"the experience is without {', '.join(idle)}, for want of premium.",
                code="years-without-premium",
                source=table.source,
                values=[idle],
            )
        )
    return table
