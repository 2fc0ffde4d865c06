"""Class indices for products and completed operations, by Bayesian credibility within each class group."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import (
    COUNT,
    DOLLARS,
    FACTOR,
    Figure,
    Format,
    Scope,
    choose,
    greater,
    maximum,
    sum_product,
    total,
    weighted_average,
)
from filing_gen.inputs import DataRow
from filing_gen.inputs.stand_ins import if_reconstructed, name_input
from filing_gen.inputs.tables.required import not_negative
from filing_gen.methods.credibility import credibility_weighted
from filing_gen.methods.empirical_bayes import (
    least_credibility,
    member_credibility,
)
from filing_gen.steps.figure_sets import Each

from .cells import GROUP
from .data import ClassData
from .reading import by_group, class_scope, code, listed
from .variances import Variances, estimated_variances, given_variances, yearly_rows

RATIO = Format(5)
CREDIBILITY = Format(4)
SPREAD = Format(7)
RECONSTRUCTED_EXPERIENCE = (
    "Not published for classes that are rated with another. The loss costs are an even share of what the class "
    "group's total leaves over, and the ratio is worked back from the group's formula ratios."
)


@dataclass(frozen=True)
class ClassExperience:
    """A class's aggregate loss costs in the latest year and in all years, and its experience ratio."""

    latest: Figure
    period: Figure
    ratio: Figure


@dataclass(frozen=True)
class IndexedClass:
    """A class's experience and the index that it earns. One that is `rated_with` another takes that one's index."""

    experience: ClassExperience
    credibility: Figure
    formula_ratio: Figure
    index: Figure
    rated_with: str


@dataclass(frozen=True)
class IndexedGroup:
    """A class group's indices, with the constants and averages behind them."""

    classes: Mapping[str, IndexedClass]
    count: Figure
    variances: Variances
    average_ratio: Figure
    spread: Figure
    complement: Figure
    average_formula_ratio: Figure


def index_classes(scope: Scope, data: ClassData, subline: str, groups: Mapping[str, object]) -> dict[str, IndexedGroup]:
    """Each class's index, by class group. `groups` are the class groups that have a relativity."""
    filing, settings = data.filing, data.settings
    table = filing.table(f"{subline}_classes")
    members: dict[str, dict[str, DataRow]] = {group: {} for group in groups}
    for class_code, row in sorted(table.keyed(lambda row: code(row, "Class")).items()):
        members[listed(row, "Class group", groups, f"{subline}_cells")][class_code] = row
    years = yearly_rows(filing.optional_table(f"{subline}_class_years"), table, subline)
    given = by_group(filing.optional_table("class_variances"), subline)
    indexed = {}
    for group, rows in members.items():
        at = GROUP.scope(scope, group)
        classes = {class_code: _experience(class_scope(scope, class_code), row) for class_code, row in rows.items()}
        if not any(own.latest.value and own.period.value and own.ratio.value for own in classes.values()):
            raise table.error(
                f"class group {group} has no class with both aggregate loss costs and losses", code="no-experience"
            )
        ratios, periods = [own.ratio for own in classes.values()], [own.period for own in classes.values()]
        mean = at.put("average_ratio", weighted_average(ratios, periods), "average experience ratio", FACTOR)
        if years is not None:
            totals = {class_code: (own.period, own.ratio) for class_code, own in classes.items()}
            variances = estimated_variances(scope, group, totals, years, mean, settings.least_between_variance)
        elif group in given:
            variances = given_variances(at, given[group])
        else:
            raise table.error(
                f"class group {group} needs a row in class_variances, or the table {subline}_class_years",
                code="missing-row",
            )
        indexed[group] = _index_group(
            scope, group, rows, classes=classes, variances=variances, mean=mean, years=settings.experience_years
        )
    return indexed


def _experience(scope: Scope, row: DataRow) -> ClassExperience:
    def name(key: str, column: str, label: str, format: Format) -> Figure:
        basis = if_reconstructed(row, RECONSTRUCTED_EXPERIENCE)
        return name_input(scope, key, not_negative(row, column), label, format, basis)

    return ClassExperience(
        name("latest", "Latest year loss costs", "latest year's multistate loss costs", DOLLARS),
        name("period", "All years loss costs", "all years' multistate loss costs", DOLLARS),
        name("ratio", "Experience ratio", "experience ratio", RATIO),
    )


def _index_group(
    scope: Scope,
    group: str,
    rows: Mapping[str, DataRow],
    classes: Mapping[str, ClassExperience],
    variances: Variances,
    mean: Figure,
    years: Figure,
) -> IndexedGroup:
    at, each = GROUP.scope(scope, group), Each(scope, class_scope)
    ratios, periods = ({key: getattr(own, name) for key, own in classes.items()} for name in ("ratio", "period"))
    count = at.put("classes", len(classes), "number of classes", COUNT)
    least = at.put("least_credibility", least_credibility(count), "least credibility", CREDIBILITY)
    earned = {
        key: choose(greater(volume, 0), maximum(member_credibility(volume, variances.constant, count), least), 0)
        for key, volume in periods.items()
    }
    credibilities = each.rounded("credibility", earned, "credibility", CREDIBILITY)
    complement = weighted_average(ratios.values(), credibilities.values())
    complement = at.rounded("complement", complement, "credibility-weighted average experience ratio", RATIO)
    blends = {key: credibility_weighted(ratio, complement, credibilities[key]) for key, ratio in ratios.items()}
    formulas = each.rounded("formula_ratio", blends, "formula experience ratio", FACTOR)
    average = weighted_average(formulas.values(), (own.latest for own in classes.values()))
    average = at.rounded("average_formula_ratio", average, "average formula experience ratio", FACTOR)
    leaders = {key: _leader(row, rows) for key, row in rows.items()}
    own_index = {
        key: choose(greater(periods[key], 0), formulas[key] / average, 1) for key in classes if not leaders[key]
    }
    indices = each.rounded("index", own_index, "index", FACTOR)
    indices |= each.put("index", {key: indices[leader] for key, leader in leaders.items() if leader}, "index", FACTOR)
    shares = 1 - sum_product(periods.values(), periods.values()) / total(periods.values()) ** 2
    spread = at.put("spread", shares / (count * years - 1), "spread of volume over the classes", SPREAD)
    indexed = {
        key: IndexedClass(own, credibilities[key], formulas[key], indices[key], leaders[key])
        for key, own in classes.items()
    }
    return IndexedGroup(
        classes=indexed,
        count=count,
        variances=variances,
        average_ratio=mean,
        spread=spread,
        complement=complement,
        average_formula_ratio=average,
    )


def _leader(row: DataRow, rows: Mapping[str, DataRow]) -> str:
    if not row.has("Rated with"):
        return ""
    leader = row.code("Rated with", 5)
    if leader not in rows or rows[leader].has("Rated with"):
        raise row.error(
            "Rated with",
            f"found '{leader}', expected a class of the same group that is rated on its own",
            code="unknown-class",
        )
    return leader
