"""The consumer price index for bodywork, an outside check on physical damage trend."""

from collections.abc import Sequence

from filing_gen.document import Cell, Column, Page, Table
from filing_gen.figures import FACTOR, Format, Scope
from filing_gen.inputs import Filing, FilingSettings
from filing_gen.methods.trend import exponential_fit
from filing_gen.steps.trend.series import annual_change, name_series, read_series

from .series import series_table

_QUARTER = "Quarter ending"


def price_index_pages(filing: Filing[FilingSettings], scope: Scope, points: Sequence[int]) -> list[Page]:
    """The index and its fits, which enter no other figure. Nothing, if the filing has no index."""
    if (table := filing.optional_table("bodywork_price_index")) is None:
        return []
    scope = scope("bodywork", "Bodywork price index")
    actual = read_series(scope("actual"), table, "Index", FACTOR, by=_QUARTER)
    fits = [exponential_fit(actual, count) for count in points]
    fitted = name_series(scope("fitted", "fitted"), fits[0].fitted(), FACTOR)
    results: list[list[Cell]] = [
        [
            f"Latest {count} points",
            scope.put(f"r_squared.{count}", fit.r_squared, f"R², {count}-point fit", Format(4)),
            annual_change(scope, fit),
        ]
        for count, fit in zip(points, fits, strict=True)
    ]
    tables = [
        series_table({Column("Index"): actual, Column(f"Exponential fit, {points[0]} points"): fitted}, by=_QUARTER),
        Table(["Exponential fit", "R²", "Annual change"], results, notes=["R² is that of the logarithms."]),
    ]
    return [Page("bodywork", "Consumer price index for bodywork", tables)]
