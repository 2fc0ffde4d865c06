"""The relativity analyses, and the experience behind them."""

from collections.abc import Mapping
from itertools import groupby

from filing_gen.document import Block, Cell, Column, Marked, Page, Prose, Table, day_label, heading_row, total_row
from filing_gen.document.numbering import Rows, numbered
from filing_gen.figures import Scope

from ..review import PropertyReview
from ..terms import COVERAGES, GROUP_2
from .common import found, pick

_STEPS = ("Least squares relativity", "Credibility", ("Weighted relativity", "(1)^(2)"), "Balanced relativity")
_CAPPED = "*"


def relativity_page(review: PropertyReview, key: str) -> Page:
    """The relativities of Basic Group I or Special Causes of Loss, with a worked example."""
    result, filed, plan, policies = review.relativities[key], review.classes[key], review.plan(key), review.policies
    rows: Rows = []
    for code, relativity in result.policies.items():
        indicated = result.package_factors.get(code)
        shown = Marked(indicated, _CAPPED) if indicated and code in result.capped else indicated
        rows.append([code, policies.names[code], *relativity.steps, policies.factors[key].get(code), shown])
    factors = numbered("Current", "Indicated", first=5, under=("Implicit package factor",))
    notes = [
        "(6) = (5) × (4) ÷ the monoline (4). It goes to the next review of package factors, and is not filed here.",
        f"{_CAPPED} At a cap of [[package_factors]]. The other relativities are balanced to it." * bool(result.capped),
    ]
    blocks: list[Block] = [Table(["Type of policy", "Name", *numbered(*_STEPS), *factors], rows, notes=notes, stub=2)]
    if result.territories:
        rows = [[plan.territories[code].name, *own.steps] for code, own in result.territories.items()]
        blocks.append(Table(["Territory", *numbered(*_STEPS)], rows))
    rows = [[code, plan.names[code], *own.steps, filed.indicated[code]] for code, own in result.classes.items()]
    rows.append(total_row("Statewide", *[None] * 5, filed.indicated_total))
    note = (
        f"(7) = {review.indications[key].factor} × the monoline (4) × (4) − 1, with the coverage change "
        f"of [[{key}.indication]]."
    )
    change = Column("Indicated monoline change", number=7)
    blocks.append(Table([plan.noun, "Name", *numbered(*_STEPS), change], rows, notes=[note], stub=2))
    code = next(iter(result.classes))
    example = {
        "noun": plan.noun.lower(),
        "code": code,
        "name": plan.names[code],
        "factor": review.indications[key].factor,
        "monoline": review.monoline_relativity(key),
        "relativity": result.classes[code].balanced,
        "change": filed.indicated[code],
        "territories": plan.has_territories,
    }
    blocks.append(Prose("property/example.html", example))
    return Page(f"{key}.relativities", "Relativity analysis", blocks, COVERAGES[key])


def cells_page(review: PropertyReview, key: str) -> Page:
    """The experience by type of policy and class that the relativities are fitted to."""
    cells, plan, years = review.classes[key].cells, review.plan(key), review.experience[key].years
    policies = review.policies.names
    columns = [
        Column(plan.noun),
        Column("Name"),
        *numbered(f"Year ending {day_label(max(years))}", f"All {len(years)} years", under=("Aggregate loss costs",)),
        *numbered("Experience ratio", "Credibility", "Weighted ratio", "Relativity", first=3),
    ]
    rows: Rows = []
    for (territory, policy), run in groupby(cells.cells.items(), key=lambda item: item[0][:2]):
        where = f"{plan.territories[territory].name}: " * plan.has_territories
        rows.append(heading_row(f"{where}{'type' if where else 'Type'} of policy {policy}: {policies[policy]}"))
        rows += [[place.code, plan.names[place.code], *_amounts(cell)] for place, cell in run]
        if not plan.has_territories:
            rows.append(total_row("Total", None, *_amounts(cells.by_policy[policy])))
    if plan.has_territories:
        rows += _totals("By territory", cells.by_territory, {t: own.name for t, own in plan.territories.items()})
        rows += _totals("By type of policy", cells.by_policy, policies)
    rows += _totals("All types of policy", cells.by_class, plan.names)
    rows.append(total_row("Total", None, *_amounts(cells.total)))
    notes = [
        "(5) = (4) × (3) + [1 − (4)] × the mean of the cell's group, below. (6) = (5) ÷ its statewide average.",
        "Totals of (3), (5) and (6) are averages weighted by (1).",
        "A cell with no loss costs in the latest year carries no weight, and is shown at 1.000."
        * any(not cell["latest"].value for cell in cells.cells.values()),
    ]
    groups: Rows = [
        [f"{plan.territories[territory].name}: " * plan.has_territories + name, *pick(group, "count", "mean", "k")]
        for (territory, name), group in cells.groups.items()
    ]
    constants = Table(["Group", "Cells, C", "Mean ratio", "Constant, K"], groups, "Credibility groups")
    tables = [Table(columns, rows, notes=notes, stub=2), constants]
    return Page(f"{key}.cells", "Experience in the relativity analysis", tables, COVERAGES[key])


def _amounts(scope: Scope) -> list[Cell]:
    return [found(scope, key) for key in ("latest", "volume", "ratio", "credibility", "weighted", "relativity")]


def _totals(heading: str, totals: Mapping[str, Scope], names: Mapping[str, str]) -> Rows:
    return [heading_row(heading), *([code, names[code], *_amounts(own)] for code, own in totals.items())]


def wind_relativity_page(review: PropertyReview) -> Page:
    """Basic Group II, which is divided by type of policy alone."""
    result, years, indication = review.wind_relativities, review.experience[GROUP_2].years, review.indications[GROUP_2]
    steps = ("latest", "ratio", "formula", "credibility", "weighted", "balanced", "normalized")
    overall = pick(result.coverage, "latest", "ratio", "formula", "", "", "balanced", "normalized")
    rows: Rows = [
        [review.policies.monoline, "Monoline", *pick(result.monoline, *steps, "", "", "change")],
        [None, "Multiline", *pick(result.multiline, *steps, "", "", "change")],
        total_row(None, "Coverage", *overall, None, None, indication.change),
        heading_row("Multiline, by type of policy"),
    ]
    for code, at in result.packages.items():
        factor = Marked(at["indicated_factor"], _CAPPED) if code in result.capped else at["indicated_factor"]
        current = review.policies.factors[GROUP_2][code]
        rows.append([code, review.policies.names[code], *pick(at, *steps), current, factor, at["change"]])
    whole, mean = result.multiline, pick(result.mean, "weighted", "balanced")
    rows.append(
        total_row(
            None, "All packages", *pick(whole, *steps[:3], ""), *mean, *pick(whole, "normalized", "", "", "change")
        )
    )
    columns = [
        Column("Type of policy"),
        Column("Name"),
        *numbered(f"Loss costs, year ending {day_label(max(years))}", f"Experience ratio, {len(years)} years"),
        *numbered(
            "Formula relativity",
            "Credibility",
            "Weighted relativity",
            "Balanced relativity",
            "Normalized relativity",
            first=3,
        ),
        *numbered("Current", "Indicated", first=8, under=("Implicit package factor",)),
        *numbered("Indicated change", first=10),
    ]
    notes = [
        f"(3) = (2) ÷ {result.coverage['ratio']}. (5) = (4) × (3) + 1 − (4). "
        f"(7) = (6) ÷ {result.coverage['balanced']}. (9) = (8) × (7) ÷ the monoline (7). Totals are weighted by (1).",
        f"(4) = P ÷ (P + {review.filing.settings.group_2.policy_k}), where P is the loss costs of all the years.",
        f"(6) For a package, (5) × {whole['weighted']} ÷ {result.mean['weighted']}.",
        f"(10) = {indication.factor} × (7) − 1, with the coverage change of [[{GROUP_2}.indication]]. The packages "
        f"take that change before rounding, {indication.unrounded}. Only the monoline change is filed.",
        f"{_CAPPED} At a cap of [[package_factors]], which sets its balanced relativity." * bool(result.capped),
    ]
    tables = [Table(columns, rows, notes=notes, stub=2)]
    return Page(f"{GROUP_2}.relativities", "Relativity analysis", tables, COVERAGES[GROUP_2], landscape=True)
