"""The variances within and between a group's classes: estimated from yearly experience, or else given."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from filing_gen.figures import DOLLARS, CalculationError, Figure, Format, Scope, Source
from filing_gen.inputs import DataRow, DataTable
from filing_gen.inputs.tables.required import not_negative, positive
from filing_gen.methods.empirical_bayes import between_variance, within_variance
from filing_gen.steps.rating_variables import grouped
from filing_gen.steps.yearly import yearly_deviations

from .cells import GROUP
from .reading import class_scope, code, listed

VARIANCE = Format(5)
SUPPLIED = "Estimated from each class's experience year by year, which this filing does not hold."
RECONSTRUCTED = "Worked back from the published class credibilities, since the group's variances are not published."


@dataclass(frozen=True)
class Variances:
    """The variances within and between a group's classes. A filing may know only their ratio, the `constant`."""

    within: Figure | None
    between: Figure | None
    constant: Figure


def given_variances(scope: Scope, row: DataRow) -> Variances:
    """A class group's variances as the filing gives them, or only their ratio."""
    if not row.has("Within-class variance"):
        constant = positive(row, "Credibility constant")
        return Variances(
            None, None, scope.reconstructed("constant", constant, "credibility constant", DOLLARS, basis=RECONSTRUCTED)
        )
    within, between = (
        scope.supplied(key, positive(row, column), column.lower(), VARIANCE, basis=SUPPLIED)
        for key, column in (
            ("within_variance", "Within-class variance"),
            ("between_variance", "Between-class variance"),
        )
    )
    return _variances(scope, within, between)


def yearly_rows(table: DataTable | None, classes: DataTable, subline: str) -> dict[str, list[DataRow]] | None:
    """Each class's rows by year, without the years in which it had no business."""
    if table is None:
        return None
    known = {code(row, "Class") for row in classes.rows}
    rows = table.keyed(lambda row: (listed(row, "Class", known, f"{subline}_classes"), row.date("Year ending")))
    return grouped((key, row) for (key, _), row in sorted(rows.items()) if not_negative(row, "Loss costs").value)


def estimated_variances(
    scope: Scope,
    group: str,
    classes: Mapping[str, tuple[Figure, Figure]],
    years: Mapping[str, Sequence[DataRow]],
    mean: Figure,
    least_between: Figure,
) -> Variances:
    """A group's variances, estimated from its classes' yearly experience.

    `classes` gives each one's aggregate loss costs and experience ratio for all the years together.
    """
    written = {class_code: totals for class_code, totals in classes.items() if totals[0].value}
    repeated = {class_code: years[class_code] for class_code in written if len(years.get(class_code, ())) > 1}
    at = GROUP.scope(scope, group)
    if not repeated or len(written) < 2:
        tables = [Source(row.file) for rows in years.values() for row in rows]
        raise CalculationError(
            f"{at.title}: the variances need two classes, one of them with two years of experience.",
            code="too-little-data",
            about=tables[0] if tables else None,
        )
    deviations = [_deviations(class_scope(scope, class_code), rows) for class_code, rows in repeated.items()]
    within = at.put(
        "within_variance",
        within_variance(deviations, [len(rows) for rows in repeated.values()]),
        "within-class variance",
        VARIANCE,
    )
    volumes, ratios = zip(*written.values(), strict=True)
    between = between_variance(volumes, ratios, mean, within, least_between)
    return _variances(at, within, at.put("between_variance", between, "between-class variance", VARIANCE))


def _deviations(scope: Scope, rows: Sequence[DataRow]) -> Figure:
    days = {row.date("Year ending"): row for row in rows}
    years = [(scope(day.isoformat(), f"year ending {day:%m/%d/%Y}"), row) for day, row in days.items()]
    volume, result = ("loss_costs", "aggregate loss costs"), ("deviations", "squared deviations")
    return yearly_deviations(scope, years, VARIANCE, volume=volume, result=result)


def _variances(scope: Scope, within: Figure, between: Figure) -> Variances:
    return Variances(within, between, scope.put("constant", within / between, "credibility constant", DOLLARS))
