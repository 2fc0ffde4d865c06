"""The supplement: how the data and the selections have moved since the last review."""

from collections.abc import Mapping
from dataclasses import dataclass

from filing_gen.document import Cell, Column, Page, Table, day_label
from filing_gen.document.pages import memorandum
from filing_gen.figures import CHANGE, COUNT, FACTOR, Figure, Format, Scope, slug
from filing_gen.figures.names import in_sentence
from filing_gen.inputs.tables.required import label_of
from filing_gen.steps.yearly import YEAR_ENDING

from ..classes.analysis import Analysis
from ..loss_costs import MULTILINE
from ..review import SublineReview
from ..sublines import BODILY_INJURY, FRINGE, LOCAL, PROPERTY_DAMAGE, SUBLINES, Subline
from ..tables import LiabilityFiling, YearRows

_EFFECTS = {
    "loss_costs": "Change in aggregate loss costs",
    "company_mix": "Effect of the mix of insurers",
    "implemented_change": "Effect of the change implemented",
    "exposure_trend": "Effect of exposure trend",
    "package_factors": "Effect of package factors",
}
_ITEMS: dict[str, Format] = {
    **dict.fromkeys(_EFFECTS, CHANGE),
    **{f"prior_{kind.key}_severity": CHANGE for kind in (BODILY_INJURY, PROPERTY_DAMAGE, FRINGE)},
    "prior_package_factor": FACTOR,
    "prior_state_relativity": FACTOR,
    "prior_state_rank": COUNT,
}
_TOPICS = ("loss_costs", "experience", "development", "frequency", "exposure_trend", "relativities")
Prior = Mapping[tuple[Subline, str], Figure]


@dataclass(frozen=True)
class Remark:
    """A paragraph of the actuary's commentary, with its side heading."""

    subject: str
    text: str


def supplement_pages(
    filing: LiabilityFiling,
    scope: Scope,
    reviews: Mapping[Subline, SublineReview],
    analysis: Analysis,
    context: Mapping[str, object],
) -> list[Page]:
    """The supplement's pages, if the filing has a review_comparison table."""
    table = filing.optional_table("review_comparison")
    if table is None:
        return []
    scope = scope("last_review", "Comparison with the prior review")
    prior = {
        (s, item): scope(s.key, s.short).put(item, row.number(s.short), in_sentence(row.text("Item")), _ITEMS[item])
        for item, row in table.keyed(lambda row: label_of(row, "Item", list(_ITEMS))).items()
        for s in SUBLINES
        if row.has(s.short)
    }
    effects = [[label, *(prior.get((s, item)) for s in SUBLINES)] for item, label in _EFFECTS.items()]
    packages = [
        [s.name, prior.get((s, "prior_package_factor")), r.loss_costs.rows[MULTILINE][r.years[-1]].package_factor]
        for s, r in reviews.items()
    ]
    own = {
        "effects": Table(["Item", *(s.short for s in SUBLINES)], effects)
        if any(item in _EFFECTS for _, item in prior)
        else None,
        "experience": _experience(filing, scope, reviews),
        "development": _development(filing, scope),
        "severity": _severity(reviews, prior),
        "frequency": _frequency(reviews),
        "packages": Table(["Subline", "Prior review", "This review"], packages),
        "state": analysis[LOCAL.key],
        "prior_relativity": prior.get((LOCAL, "prior_state_relativity")),
        "prior_rank": prior.get((LOCAL, "prior_state_rank")),
        "remarks": _remarks(filing),
    }
    return [
        memorandum("liability/supplement", "Comparison with the prior review", {**context, **own}, key="supplement")
    ]


def _movement(now: Figure, before: Figure | None) -> str:
    if before is None:
        return ""
    return "Higher" if now.value > before.value else "Lower" if now.value < before.value else "Unchanged"


def _experience(filing: LiabilityFiling, scope: Scope, reviews: Mapping[Subline, SublineReview]) -> Table:
    """The years of the indication, with whatever the experience_comparison table adds."""
    table = filing.optional_table("experience_comparison")
    given = YearRows(table, {"Subline": [slug(s.short) for s in SUBLINES]}).rows if table else {}
    rows: list[list[Cell]] = []
    for subline, review in reviews.items():
        own = {row.date(YEAR_ENDING): row for (name, _), row in given.items() if name == slug(subline.short)}
        for position, year in enumerate(sorted({*own, *review.years})):
            at, row = scope(f"{subline.key}.{year.year}", f"{subline.short}, {year.year}"), own.get(year)
            ratio = review.indication.years[year].ratio if year in review.years else None
            if ratio is None and row and row.has("Experience ratio"):
                ratio = at.put("ratio", row.number("Experience ratio"), "experience ratio", FACTOR)
            moved = row and row.has("Change")
            change = at.put("change", row.rate("Change"), "change in the ratio", CHANGE) if row and moved else None
            rows.append(["" if position else subline.name, day_label(year), ratio, change])
    return Table(["Subline", "Year ending", "Experience ratio", "Notable change since the prior review"], rows, stub=2)


def _development(filing: LiabilityFiling, scope: Scope) -> Table | None:
    table = filing.optional_table("development_comparison")
    if table is None:
        return None
    rows: list[list[Cell]] = []
    last = ""
    for row in table.rows:
        business, factors = row.text("Business"), row.text("Factors")
        at = scope(f"development.{slug(business)}.{slug(factors)}", f"{business}, {in_sentence(factors)}")
        change = at.put("change", row.rate("Change"), "change", CHANGE) if row.has("Change") else None
        rows.append([business if business != last else "", factors, row.text("Movement"), change])
        last = business
    return Table(["Business", "Factors to ultimate", "Movement", "Change"], rows, stub=2)


def _severity(reviews: Mapping[Subline, SublineReview], prior: Prior) -> Table:
    rows: list[list[Cell]] = []
    for subline, review in reviews.items():
        for kind, trend in review.severity.items():
            before = prior.get((subline, f"prior_{kind.key}_severity"))
            name = subline.short if kind is BODILY_INJURY else ""
            rows.append([name, kind.name, before, trend.selected, _movement(trend.selected, before)])
    return Table(["Subline", "Coverage", "Prior review", "This review", "Movement"], rows, stub=2)


def _frequency(reviews: Mapping[Subline, SublineReview]) -> Table:
    rows: list[list[Cell]] = []
    for subline, review in reviews.items():
        *_, before, latest = [None, *(seen.ratio for seen in review.frequency.history.values())]
        assert latest is not None
        rows.append([subline.short, before, latest, _movement(latest, before), review.frequency.selected])
    points = [Column(label, ("Frequency",)) for label in ("Year before", "Latest year", "Movement")]
    return Table(["Subline", *points, "Selected trend"], rows)


def _remarks(filing: LiabilityFiling) -> dict[str, list[Remark]]:
    """The actuary's own commentary, by topic."""
    remarks: dict[str, list[Remark]] = {topic: [] for topic in _TOPICS}
    table = filing.optional_table("supplement_remarks")
    for row in table.rows if table else ():
        remarks[label_of(row, "Topic", _TOPICS)].append(Remark(row.text("Subject"), row.text("Remark")))
    return remarks
