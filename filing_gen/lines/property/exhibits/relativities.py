"""The relativity analyses, and the experience behind them."""

from collections.abc import Mapping
from itertools import groupby

from filing_gen.document import Block, Cell, Marked, Page, Prose, Table, day_label, heading_row, total_row
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import Rows, sentences
from filing_gen.figures import Scope, total

from ..relativities.cells import CoverageCells
from ..review import PropertyReview
from ..terms import COVERAGES, GROUP_2
from .common import found, pick

_CAPPED = "*"


def relativity_page(review: PropertyReview, key: str) -> Page:
    """The relativities of Basic Group I or Special Causes of Loss, with a worked example."""
    result, filed, plan, policies = review.relativities[key], review.classes[key], review.plan(key), review.policies
    rows: Rows = []
    for code, relativity in result.policies.items():
        indicated = result.package_factors.get(code)
        shown = Marked(indicated, _CAPPED) if indicated and code in result.capped else indicated
        rows.append([code, policies.names[code], *relativity.steps, policies.factors[key].get(code), shown])
    by_policy = _steps_table(["Type of policy", "Name"], rows)
    by_policy.head_each({"current": "Current", "indicated": "Indicated"}, under=("Implicit package factor",))
    monoline = f"the monoline {by_policy.numbers['balanced']}"
    by_policy.name(monoline, review.monoline_relativity(key))
    not_filed = "It goes to the next review of package factors, and is not filed here."
    at_cap = f"{_CAPPED} At a cap of [[package_factors]]. The other relativities are balanced to it."
    notes = [
        sentences(by_policy.equation("indicated"), not_filed),
        at_cap if result.capped else "",
    ]
    blocks: list[Block] = [by_policy.table(notes=notes)]
    if result.territories:
        rows = [[plan.territories[code].name, *own.steps] for code, own in result.territories.items()]
        blocks.append(_steps_table(["Territory"], rows).table())
    rows = [[code, plan.names[code], *own.steps, filed.indicated[code]] for code, own in result.classes.items()]
    rows.append(total_row("Statewide", *[None] * 5, filed.indicated_total))
    by_class = _steps_table([plan.noun, "Name"], rows)
    by_class.next_number = by_policy.next_number
    by_class.head("change", "Indicated monoline change")
    by_class.name(monoline, review.monoline_relativity(key))
    note = by_class.equation("change", f", with the coverage change of [[{key}.indication]]")
    blocks.append(by_class.table(notes=[note]))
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


def _steps_table(stubs: list[str], rows: Rows) -> Columns:
    """A table that starts with the four steps of a relativity."""
    table = Columns.from_rows(stubs, rows)
    table.head_each({"formula": "Least squares relativity", "z": "Credibility"})
    table.head("weighted", "Weighted relativity", formula=True)
    table.head("balanced", "Balanced relativity")
    return table


def cells_page(review: PropertyReview, key: str) -> Page:
    """The experience by type of policy and class that the relativities are fitted to."""
    cells, plan, years = review.classes[key].cells, review.plan(key), review.experience[key].years
    policies = review.policies.names

    def where(territory: str) -> str:
        return f"{plan.territories[territory].name}: " if plan.has_territories else ""

    rows: Rows = []
    for (territory, policy), run in groupby(cells.cells.items(), key=lambda item: item[0][:2]):
        kind = "type" if plan.has_territories else "Type"
        rows.append(heading_row(f"{where(territory)}{kind} of policy {policy}: {policies[policy]}"))
        rows += [[place.code, plan.names[place.code], *_amounts(cell)] for place, cell in run]
        if not plan.has_territories:
            rows.append(total_row("Total", None, *_amounts(cells.by_policy[policy])))
    if plan.has_territories:
        rows += _totals("By territory", cells.by_territory, {t: own.name for t, own in plan.territories.items()})
        rows += _totals("By type of policy", cells.by_policy, policies)
    rows += _totals("All types of policy", cells.by_class, plan.names)
    rows.append(total_row("Total", None, *_amounts(cells.total)))
    table = Columns.from_rows([plan.noun, "Name"], rows)
    volumes = {"latest": f"Year ending {day_label(max(years))}", "volume": f"All {len(years)} years"}
    table.head_each(volumes, under=("Aggregate loss costs",))
    table.head_each({"ratio": "Experience ratio", "z": "Credibility", "weighted": "Weighted ratio"})
    table.head("relativity", "Relativity")
    groups: Rows = [
        [where(territory) + name, *pick(group, "count", "mean", "k")]
        for (territory, name), group in cells.groups.items()
    ]
    constants = Table(["Group", "Cells, C", "Mean ratio", "Constant, K"], groups, "Credibility groups")
    tables = [table.table(notes=_cell_notes(table, cells)), constants]
    return Page(f"{key}.cells", "Experience in the relativity analysis", tables, COVERAGES[key])


def _cell_notes(table: Columns, cells: CoverageCells) -> list[str]:
    at = table.numbers
    written = [cell for cell in cells.cells.values() if cell["latest"].value]
    table.name("the mean of the cell's group", *(group["mean"] for group in cells.groups.values()))
    weighted = table.equation("weighted", ", below", of=[cell["weighted"] for cell in written])
    relativity = table.equation("relativity", ", its statewide average", of=[cell["relativity"] for cell in written])
    unwritten = "A cell with no loss costs in the latest year carries no weight, and is shown at 1.000."
    return [
        sentences(weighted, relativity),
        f"Totals of {at['ratio']}, {at['weighted']} and {at['relativity']} are averages weighted by {at['latest']}.",
        unwritten if len(written) < len(cells.cells) else "",
    ]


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
    table = Columns.from_rows(["Type of policy", "Name"], rows)
    table.head("latest", f"Loss costs, year ending {day_label(max(years))}")
    table.head("ratio", f"Experience ratio, {len(years)} years")
    table.head_each({"formula": "Formula relativity", "credibility": "Credibility", "weighted": "Weighted relativity"})
    table.head_each({"balanced": "Balanced relativity", "normalized": "Normalized relativity"})
    table.head_each({"current": "Current", "indicated_factor": "Indicated"}, under=("Implicit package factor",))
    table.head("change", "Indicated change")
    tables = [table.table(notes=_wind_notes(table, review))]
    return Page(f"{GROUP_2}.relativities", "Relativity analysis", tables, COVERAGES[GROUP_2], landscape=True)


def _wind_notes(table: Columns, review: PropertyReview) -> list[str]:
    result, at = review.wind_relativities, table.numbers
    packages = result.packages.values()
    source = f", with the coverage change of [[{GROUP_2}.indication]]"
    monoline = table.equation("change", source, of=[result.monoline["change"]])
    table.name(f"the monoline {at['normalized']}", result.monoline["normalized"])
    table.name("P", total(package["volume"] for package in packages))
    steps = sentences(
        table.equation("formula"),
        table.equation("weighted"),
        table.equation("normalized", of=[own["normalized"] for own in (result.monoline, *packages)]),
        table.equation("indicated_factor"),
        f"Totals are weighted by {at['latest']}.",
    )
    volume = ", where P is the loss costs of all the years"
    scaled = f"from the packages' mean, {result.mean['weighted']}, to the multiline {result.multiline['weighted']}"
    change = sentences(
        monoline,
        f"The packages take that change before rounding, {review.indications[GROUP_2].unrounded}.",
        "Only the monoline change is filed.",
    )
    return [
        steps,
        table.equation("credibility", volume, of=[result.multiline["credibility"]]),
        f"{at['balanced']} For a package, {at['weighted']} is scaled {scaled}.",
        change,
        f"{_CAPPED} At a cap of [[package_factors]], which sets its balanced relativity." if result.capped else "",
    ]
