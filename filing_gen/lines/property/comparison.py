"""The supplement's figures: this review beside the last, and the changes by former category."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.figures import CHANGE, FACTOR, Figure, Format, Scope, slug, weighted_average
from filing_gen.figures.names import in_sentence
from filing_gen.inputs import DataRow
from filing_gen.inputs.tables.required import row_for
from filing_gen.inputs.values.codes import code_ids

from .rating.class_changes import AppliedChanges
from .review import PropertyReview
from .terms import COVERAGES, GROUP_1, PARTS, SPECIAL, by_coverage_and_part, coverage_scope, part_scope
from .trend.combined import annual_trends

PROTECTION_COLUMNS = ("Construction 1-3", "Construction 4-6", "Sprinklered")
EXCLUDING_THEFT = "Excluding theft"
AS_FILED = "Monoline change as filed"
BY_FORMER_CATEGORY = "Weighted by loss costs by former category. Rescaled with the present categories' changes."


@dataclass(frozen=True)
class ComparedStep:
    """A step of the indication in this review and the prior one."""

    current: Figure
    prior: Figure
    ratio: Figure


@dataclass(frozen=True)
class CoverageComparison:
    """A coverage's indication beside the prior one.

    `measures` are of the two indications, and `prior_change` is what was filed, where the table gives that apart.
    `movement` is that of the weighted experience ratio. `trends` holds each part's scope, with its prior adjustment and
    its loss, premium and net trends.
    """

    measures: Mapping[str, ComparedStep]
    prior_change: Figure
    movement: Figure
    prior_expense: Figure
    dropped_ratio: Figure | None
    trend_change: Figure | None
    trends: Mapping[str, Scope]


@dataclass(frozen=True)
class Comparison:
    """This review beside the prior one.

    `external` holds each index's prior trend, and the move since. `annual` are the prior rates, as in `Trends`.
    """

    coverages: Mapping[str, CoverageComparison]
    external: Mapping[str, tuple[Figure, Figure]]
    annual: Mapping[tuple[str, str], Mapping[str, Figure]]

    @property
    def prior_left_its_indication(self) -> bool:
        """Whether the prior review filed any change other than the one that it indicated."""
        each = self.coverages.values()
        return any(own.prior_change.value != own.measures["Monoline change"].prior.value - 1 for own in each)


def compare_with_prior(review: PropertyReview) -> Comparison:
    """The prior review's trends and results, each beside this review's."""
    scope = review.scope("prior", "Prior review")
    rows = by_coverage_and_part(review.filing.table("prior_trends"))
    external = {}
    for part in PARTS:
        at, given = part_scope(scope, part), rows[GROUP_1, part].rate("External trend")
        for key in COVERAGES:
            if rows[key, part].rate("External trend").value != given.value:
                raise rows[key, part].error(
                    "External trend", "expected the same rate for every coverage", code="conflicting-rows"
                )
        prior = at.put("external", given, "external trend", CHANGE)
        move = review.trends.external[part].round(CHANGE.decimals) - prior
        external[part] = prior, at.put("external_move", move, "move in the external trend", CHANGE)
    coverages, annual = {}, {}
    for key in COVERAGES:
        for part in PARTS:
            at, row = part_scope(coverage_scope(scope, key), part), rows[key, part]
            adjustment = at.put("adjustment", row.rate("Loss trend adjustment"), "loss trend adjustment", CHANGE)
            premium = at.put("premium", row.rate("Premium trend"), "premium trend", CHANGE)
            annual[key, part] = annual_trends(at, external[part][0], adjustment, premium)
        coverages[key] = _compare(review, coverage_scope(scope, key), key)
    return Comparison(coverages, external, annual)


def _compare(review: PropertyReview, scope: Scope, key: str) -> CoverageComparison:
    table, indication, column = review.filing.table("prior_review"), review.indications[key], COVERAGES[key]
    rows = table.keyed(lambda row: slug(row.text("Measure")))

    def given(name: str) -> Figure:
        return scope.put(slug(name), row_for(table, rows, slug(name), name).number(column), name.lower(), FACTOR)

    def has(name: str) -> bool:
        return slug(name) in rows and rows[slug(name)].has(column)

    indicated = review.coverages[key].indicated
    assert indicated is not None
    current = {
        "Weighted experience ratio": indication.weighted_ratio,
        "Credibility": indication.credibility,
        "Expected experience ratio": indication.expected_ratio,
        "Coverage change": indication.factor,
        "Monoline relativity": review.monoline_relativity(key).round(3),
        "Monoline change": 1 + indicated,
    }
    measures = {}
    for name, figure in current.items():
        now, prior = scope.put(f"{slug(name)}.now", figure, f"{name.lower()} now", FACTOR), given(name)
        measures[name] = ComparedStep(
            now, prior, scope.rounded(f"{slug(name)}.ratio", now / prior, f"{name.lower()}, ratio", FACTOR)
        )

    trend_change, label = None, "change in the average loss trend"
    if has("Average trend factor"):
        mean = coverage_scope(review.scope, key)["indication.average_trend"]
        trend_change = scope.rounded("trend_change", mean / given("Average trend factor") - 1, label, CHANGE)
    elif has("Change in average trend"):
        basis = "Measured against the prior review's average trend factor, which is not held here."
        prior_review = review.filing.settings.prior_review
        then = prior_review.supplied_for if prior_review else None
        assumes = {"the trend date": (then, review.filing.settings.trend_date)} if then else {}
        stated = rows[slug("Change in average trend")].rate(column)
        trend_change = scope.supplied("trend_change", stated, label, CHANGE, basis=basis, assumes=assumes)
    filed = given(AS_FILED) if has(AS_FILED) else measures["Monoline change"].prior
    return CoverageComparison(
        measures=measures,
        prior_change=scope.put("change", filed - 1, "monoline change", CHANGE),
        movement=scope.put(
            "movement", measures["Weighted experience ratio"].ratio - 1, "move in the weighted ratio", CHANGE
        ),
        prior_expense=given("Adjustment expense factor"),
        dropped_ratio=given("Ratio of the year dropped") if has("Ratio of the year dropped") else None,
        trend_change=trend_change,
        trends={part: part_scope(scope, part) for part in PARTS},
    )


def former_category_changes(review: PropertyReview, applied: AppliedChanges) -> dict[tuple[str, str], Figure]:
    """The changes for insurers still on the earlier categories, by code and name.

    Buildings come first, and then contents.
    """
    filing, plan = review.filing, review.plan(SPECIAL)
    table = filing.optional_table("former_categories")
    if table is None:
        return {}
    scope, cells = coverage_scope(review.scope, SPECIAL)("former", "former category"), review.classes[SPECIAL].cells
    former = {
        code: row.code("Former category", 2) for code, row in filing.table(plan.table).by_code(plan.noun, 2).items()
    }
    names = {code: (code, row.text("Name")) for code, row in table.by_code("Category", 2).items()}
    members = {old: [code for code in former if former[code] == old] for old in names}
    members[EXCLUDING_THEFT] = [code for code in former if former[code] != min(names)]
    stated = filing.optional_table("former_category_changes")
    rows = stated.by_code("Category", 2) if stated else {}
    changes = {}
    for old, codes in members.items():
        weights = {
            c: cells.by_class[c]["latest"] for c in codes if c in cells.by_class and cells.by_class[c]["latest"].value
        }
        if weights:
            mean = weighted_average((applied.base[code] for code in weights), weights.values())
            name = names.get(old, ("", "Contents, excluding theft"))
            changes[name] = _former_change(scope(slug(old), in_sentence(old)), mean, rows.get(old))
    return changes


def _former_change(scope: Scope, mean: Figure, row: DataRow | None) -> Figure:
    if row is None:
        return scope.rounded("change", mean, "change", CHANGE)
    now = scope.rounded("estimate", mean, "mean change of its present categories", CHANGE)
    given = scope.supplied(
        "given", row.rate("Change"), "change as supplied", CHANGE, basis=BY_FORMER_CATEGORY, listed_as="change"
    )
    then = scope.put("basis", row.rate("Basis"), "mean change when supplied", CHANGE)
    moved = (1 + given) * (1 + now) / (1 + then) - 1
    return scope.supplied("change", moved.round(CHANGE.decimals), "change", CHANGE, basis=BY_FORMER_CATEGORY)


def read_protection_factors(review: PropertyReview) -> dict[str, list[Figure]]:
    """Each protection class's factors, in the order of PROTECTION_COLUMNS. Empty if the filing has none."""
    table = review.filing.optional_table("protection_factors")
    if table is None:
        return {}
    factors, rows = {}, table.by_code("Protection class")
    ids = code_ids(rows)
    for code, row in rows.items():
        at = review.scope(f"protection.{ids[code]}", f"Protection class {code}")
        factors[code] = [
            at.put(slug(column), row.number(column), column.lower(), Format(2)) for column in PROTECTION_COLUMNS
        ]
    return factors
