"""Tables with a row for each year of experience: the years to review, and how far their ratios vary."""

from collections.abc import Iterable
from datetime import date

from filing_gen.figures import COUNT, DOLLARS, Figure, Format, Scope, weighted_average
from filing_gen.inputs import DataRow, DataTable
from filing_gen.inputs.tables.required import not_negative
from filing_gen.methods.empirical_bayes import squared_deviations
from filing_gen.methods.trend import points_a_year


def latest_years(table: DataTable, count: int, *, weights: str) -> list[date]:
    """The table's last `count` years, which must follow one another. `weights` names the setting that asks for them."""
    years = sorted({row.date("Year ending") for row in table.rows})[-count:]
    if len(years) < count or (count > 1 and points_a_year(years, table.file) != 1):
        raise table.error(f"expected {count} consecutive years, one for each of {weights}", code="missing-year")
    return years


def yearly_deviations(
    scope: Scope,
    years: Iterable[tuple[Scope, DataRow]],
    format: Format,
    *,
    volume: tuple[str, str],
    result: tuple[str, str],
) -> Figure:
    """A class's or cell's squared deviations about its own mean, from each year's Loss costs and Losses.

    `volume` and `result` are the id and label of a year's loss costs and of the sum. `format` is that of the ratios.
    """
    volumes, ratios = [], []
    for at, row in years:
        volumes.append(at.put(volume[0], not_negative(row, "Loss costs"), volume[1], DOLLARS))
        losses = at.put("losses", not_negative(row, "Losses"), "losses", DOLLARS)
        ratios.append(at.put("ratio", losses / volumes[-1], "experience ratio", format))
    mean = scope.put("yearly_mean", weighted_average(ratios, volumes), "average of the years' ratios", format)
    return scope.put(result[0], squared_deviations(volumes, ratios, mean), result[1], COUNT)
