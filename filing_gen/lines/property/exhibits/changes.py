"""Section A: the changes by coverage, class and territory, and what they mean for package policies."""

from filing_gen.amendment.ranges import ChangeRange
from filing_gen.amendment.revision import Revision
from filing_gen.document import Column, Page, Table, total_row
from filing_gen.document.numbering import Rows, sentences
from filing_gen.filing.statewide import change_table

from ..pricing import Pricing
from ..review import PropertyReview
from ..terms import COVERAGES, GROUP_1, GROUP_2, SPECIAL

_BEFORE_TERRITORIES = (
    "These changes, and any limit on them, are before the territory relativities. The base territory's relativity "
    "moves the class loss costs, and the others move the multipliers."
)


def change_pages(review: PropertyReview, revision: Revision[Pricing]) -> list[Page]:
    """The statewide changes first, then each coverage that varies within the state."""
    note = f"Trend assumes that the loss costs come into use on {review.filing.settings.trend_date}."
    overview = [coverage_table(review, revision, note), _package_table(review, revision.final.detail)]
    return [
        Page("changes", "Monoline changes and their effect on package policies", overview),
        _class_page(review, revision, GROUP_1),
        *([_hurricane_page(review, revision)] if review.wind.hurricane else []),
        _class_page(review, revision, SPECIAL),
    ]


def coverage_table(review: PropertyReview, revision: Revision[Pricing], note: str = "") -> Table:
    """The change for each coverage, as indicated, filed and amended. With a note it also has a title."""
    weight, title = ("Aggregate loss costs at current level", revision.final.detail.weight), "Changes by coverage"
    return change_table(revision, weight=weight, indicated=review.indicated, title=title if note else "", note=note)


def _package_table(review: PropertyReview, pricing: Pricing) -> Table:
    group_1, special = (pricing.classes[key].by_package for key in (GROUP_1, SPECIAL))
    rows = [
        [code, review.policies.names[code], group_1.get(code), pricing.wind.total, special.get(code)]
        for code in review.policies.packages
    ]
    notes = [
        "A package is priced from the monoline loss costs, so it moves with them until its package factor is revised. "
        "Each figure averages the monoline changes, before rounding, over that package's own latest-year loss costs "
        "([[group_1.cells]] and [[special.cells]]). Basic Group II is not split by package and class, so every "
        "package shows its statewide change."
    ]
    columns = ["Type of policy", "Name", *COVERAGES.values()]
    return Table(columns, rows, "Effect on commercial package policies", notes, stub=2)


def _class_page(review: PropertyReview, revision: Revision[Pricing], key: str) -> Page:
    filed, plan = review.classes[key], review.plan(key)
    limit, final = filed.limit, revision.final.detail.classes[key]
    columns = {"Indicated": (filed.indicated, filed.indicated_total)}
    if limit.cap or limit.floor:
        columns["Capped"] = filed.capped, filed.capped_total
    as_capped = all(str(final.base[code]) == str(change) for code, change in filed.capped.items())
    if not plan.has_territories and (revision.is_amended or not as_capped):
        columns |= {
            name: (o.detail.classes[key].base, o.coverage_changes[key]) for name, o in revision.outcomes.items()
        }
    rows: Rows = [
        [code, name, *(changes[code] for changes, _ in columns.values())] for code, name in plan.names.items()
    ]
    rows.append(total_row("Total", None, *(overall for _, overall in columns.values())))
    title = "Before the territory multiplier" if plan.has_territories else ""
    headings = [f"{name} change" for name in columns]
    notes = _class_notes(review, key, revision.ranges.own.get(f"{key}.class_changes"))
    tables = [Table([plan.noun, "Name", *headings], rows, title, notes, stub=2)]
    by = plan.noun.lower()
    if plan.has_territories:
        by += " and territory"
        tables += [_territory_table(review, o.detail, key, name) for name, o in revision.outcomes.items()]
    return Page(f"{key}.changes", f"Loss cost changes by {by}", tables, COVERAGES[key])


def _class_notes(review: PropertyReview, key: str, measured: ChangeRange | None) -> list[str]:
    plan, limit = review.plan(key), review.classes[key].limit
    bounds = [f"{words} {bound}" for words, bound in (("at least", limit.floor), ("at most", limit.cap)) if bound]
    borrowed = [
        f"{code} takes the relativity of {plan.reviewed_with[code]}"
        if code in plan.reviewed_with
        else f"{code} has a relativity of 1"
        for code in plan.names
        if code not in review.relativities[key].classes
    ]
    beyond = " and ".join(f"{end.change} ({end.of})" for end in measured.beyond) if measured else ""
    applied = sentences(
        "A group's change applies alike to each of its classes, coverages and constructions." if key == GROUP_1 else "",
        f"To avoid large swings, the change applied is limited to {' and '.join(bounds)}, before the loss costs are "
        "rounded."
        if bounds
        else "",
        f"On the final loss costs, {measured.causes} leaves some beyond that, the furthest at {beyond}."
        if measured and beyond
        else "",
    )
    return [
        f"The changes are derived in [[{key}.relativities]]. The total weights them by the latest year's loss costs.",
        applied,
        _BEFORE_TERRITORIES if plan.has_territories else "",
        f"For want of experience of its own, {plan.noun.lower()} {'; '.join(borrowed)}." if borrowed else "",
    ]


def _territory_table(review: PropertyReview, pricing: Pricing, key: str, stage: str) -> Table:
    plan, applied = review.plan(key), pricing.classes[key]
    rows: Rows = [
        [code, name, *(applied.by_place[t, code] for t in plan.territories)] for code, name in plan.names.items()
    ]
    rows.append(total_row("Total", None, *applied.by_territory.values()))
    columns = [plan.noun, "Name", *(territory.name for territory in plan.territories.values())]
    note = (
        f"The class loss costs take the changes of {plan.territories[plan.base_territory].name}. The other "
        f"territories differ from it by the change in their multipliers. Statewide the change is {applied.total}."
    )
    return Table(columns, rows, f"{stage} changes by territory", [note], stub=2)


def _hurricane_page(review: PropertyReview, revision: Revision[Pricing]) -> Page:
    outcomes = [outcome.detail.wind for outcome in revision.outcomes.values()]
    rows: Rows = []
    for territory in outcomes[0].by_territory:
        risks = [risk for risk in review.wind.current if risk.territory == territory]
        rows += [[*risk, *(outcome.changes[risk] for outcome in outcomes)] for risk in risks]
        rows.append(total_row(territory, "All", None, *(outcome.by_territory[territory] for outcome in outcomes)))
    rows.append(total_row("Statewide", None, None, *(outcome.total for outcome in outcomes)))
    columns = [Column(label) for label in ("Territory", "Coverage", "Symbol", *revision.outcomes)]
    table = Table(columns, rows, notes=["The changes include the hurricane load, and come from [[hurricane]]."], stub=3)
    return Page(
        f"{GROUP_2}.changes", "Loss cost changes by territory, coverage and symbol", [table], COVERAGES[GROUP_2]
    )
