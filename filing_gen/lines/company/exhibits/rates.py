"""The derivation of the base rate, and the redlined rate pages."""

from collections.abc import Mapping

from filing_gen.amendment.revision import Revision
from filing_gen.document import Kind, Page, Redline, Table
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import Rows
from filing_gen.document.worksheet import Worksheet
from filing_gen.figures.solving import is_iterated
from filing_gen.steps.book import ROUNDING_RULE, BookSettings, policy_rules, policy_values
from filing_gen.steps.relativities import Variable
from filing_gen.steps.relativities.exhibits import level_labels

from ..pricing import Priced
from ..rates.base_rate import BaseRate
from ..rates.total_caps import HeldVariable
from ..review import CoverageIndication

_HEADINGS = ("Current", "Proposed")
_MOST_STARTING_VALUES = 20
_ON_BASE_RATE = {
    "minimum": "Factor for minimum premiums",
    "found": "Found by re-rating the book with its minimum premiums, so that it comes closest to (1).",
    "factor": "Factor on the base rate",
    "out of reach": "It differs from (1) because of the minimum premium, which no base rate can offset.",
}
_ON_MANUAL = {
    "minimum": "Factor for fees, minimums and rounding",
    "found": "Found by re-rating the book through every step of the manual, until it gives (1) or comes closest to it.",
    "factor": "Factor on the starting values",
    "out of reach": "It differs from (1) because of the manual's fees and minimums, which no base rate can offset.",
}


def base_rate_tables(review: CoverageIndication, rate: BaseRate, revision: Revision[Priced]) -> list[Table]:
    """Any cap on the levels' whole changes, then the lines from the change applied to the one that results."""
    moved = rate.limited.moved if rate.limited else []
    return [
        *(_held(rate.variables[key], held, rate, is_final=key not in moved) for key, held in rate.held.items()),
        _base_rate(review, rate, revision),
        *_starting_values(rate),
        *(_limited(rate) if rate.limited else ()),
    ]


def _held(variable: Variable, held: HeldVariable, rate: BaseRate, *, is_final: bool) -> Table:
    table, cap = Columns(variable.current, variable.name, labels=level_labels(variable)), variable.settings.total_cap
    table.add("current", "Current relativity", variable.current)
    table.add("selected", "Relativity before the cap", variable.selected)
    paid = "what the level's policyholders pay"
    if held.before:
        table.add("before", "Whole change before the cap", held.before, note=f"In {paid}, with the overall change.")
    else:
        note = "With off-balance and the overall change."
        if rate.fees or not rate.moves:
            note = (
                "An estimate from the levels' weights, with off-balance and the overall change but no fee or minimum."
            )
        table.add("before", "Whole change before the cap", held.capped.changes, note=note)
        factor = held.capped.adjustment
        note = f"What the cap takes from some levels is made up by the others, through a factor of {factor}."
        table.add(
            "exact",
            "Relativity under the cap",
            held.capped.relativities,
            note=note if held.capped.shortfall.value else "",
        )
    note = ""
    if is_solved := any(is_iterated(own.calculated or own) for own in held.final.values()):
        note = f"Found by trial, so that the cap holds on {paid} and the other levels make up what it takes."
    label = "Proposed relativity" if is_final else "Relativity before the amendment's limits"
    table.add("final", label, held.final, formula=not is_solved, note=note)
    table.add("after", "Whole change", held.changes, note=f"In {paid} under the proposed rates.")
    return table.table(f"{variable.name}: cap of {cap} on the whole change")


def _base_rate(review: CoverageIndication, rate: BaseRate, revision: Revision[Priced]) -> Table:
    sheet, average = Worksheet(), rate.average
    sheet.add("target", "Change applied", [rate.target])
    if rate.fees and average:
        sheet.add("average", "Average premium at current rates", [average])
        sheet.add("fee", "Current fee", [rate.fees[0]])
        sheet.add("new_fee", "Proposed fee", [rate.fees[1]])
        sheet.add("fee_factor", "Effect of the policies' own factors on the fee", [rate.fee_factor])
    label = "Factor that the rates need, apart from the fee" if rate.fees else "Factor that the rates need"
    sheet.add("needed", label, [rate.needed], formula=True)
    notes = _add_off_balance(sheet, review, rate)
    if not revision.final.detail.premiums:
        notes["average"] = _trend_note(review)
    words = _ON_MANUAL if rate.scaled else _ON_BASE_RATE
    sheet.add("minimum", words["minimum"], [rate.for_minimum])
    notes["minimum"] = words["found"]
    sheet.add("for_limits", "Factor for the amendment's limits", [rate.for_limits])
    notes["for_limits"] = "Found by trial, so that the rates come as close to (1) as the limits allow."
    if rate.factor is not rate.needed:
        sheet.add("factor", words["factor"], [rate.factor], formula=True, total=not rate.current)
    if rate.scaled:
        sheet.add("level", "Starting values as written, over the current ones", [rate.scaled.level])
        notes["level"] = "Each value is counted once. The values as written are divided by this before they are scaled."
    sheet.add("current", "Current base rate", [rate.current])
    sheet.add("proposed", "Proposed base rate", [rate.proposed], formula=True, total=True)
    if rate.limited and rate.limited.moved:
        sheet.add("limited", "Effect of the amendment's limits on the relativities", [rate.limited.effect])
    if rate.current or rate.limited or rate.scaled:
        label = (
            "Amended change, which the rates give" if revision.is_amended else "Proposed change, which the rates give"
        )
        sheet.add("achieved", label, [revision.final.coverage_changes[review.key]])
    if rate.out_of_reach:
        notes["achieved"] = words["out of reach"]
    return sheet.table(notes=notes)


def _starting_values(rate: BaseRate) -> list[Table]:
    """A manual's starting values before and after they are scaled. The rate pages alone have a long table of them."""
    if rate.scaled is None or len(rate.scaled.final) > _MOST_STARTING_VALUES:
        return []
    table = Columns(rate.scaled.final, "Starting value")
    table.add("written", "As written in the proposed manual", rate.scaled.written)
    table.add("final", "Proposed", rate.scaled.final, note="Scaled by the factor above, and rounded.")
    return [table.table("Starting values")]


def _trend_note(review: CoverageIndication) -> str:
    """Why the average premium is not the one that was given, if it is trended and no book measures it."""
    found = review.indication.average_rate
    if found and found.factor:
        given = found.given or f"{found.premium} for {found.exposures} exposures"
        return (
            f"The premium in force, {given}, is trended to the period of the new rates by a factor of {found.factor}."
        )
    if found and found.is_latest_year and review.premium.trend:
        return "The latest year's average, trended to the period of the new rates."
    return ""


def _add_off_balance(sheet: Worksheet, review: CoverageIndication, rate: BaseRate) -> dict[str, str]:
    """Add the lines for what the base rate takes back, and give their notes."""
    if rate.premiums:
        sheet.add("was", "Premium under the current manual", [rate.premiums[0]])
        sheet.add("now", "Premium under the proposed manual, before it is scaled", [rate.premiums[1]])
        sheet.add("moved", "Effect of the proposed manual's changes", [rate.off_balance], formula=True)
        selected = ", with the selected relativities" if review.variables else ""
        return {
            "was": "Every policy in the book is re-rated. This leaves out any steps for a whole risk or policy.",
            "now": f"Likewise{selected}.",
        }
    for key, move in rate.moves.items():
        sheet.add(f"of_{key}", f"Average change in relativity: {review.variables[key].name}", [move])
    of_relativities, of_factors = "Effect of the relativities", "Effect of the policies' own factors"
    if rate.limited and rate.limited.moved:
        of_relativities += ", before the limits"
    note = "" if rate.moves else "Measured on every policy in the book, before any fee or minimum premium."
    if len(rate.moves) > 1:
        note = "Each variable's effect is measured on its own, as if the variables were independent."
    if rate.effects:
        sheet.add("moved", of_relativities, [rate.effects[0]])
        sheet.add("own_factors", of_factors, [rate.effects[1]])
        sheet.add("off_balance", "Off-balance", [rate.off_balance], formula=True)
    else:
        sheet.add("moved", of_relativities if review.variables else of_factors, [rate.off_balance], formula=True)
    return {"moved": note}


def _limited(rate: BaseRate) -> list[Table]:
    limited = rate.limited
    assert limited
    notes = ["Each is the nearest to the one before the limits at which what is paid stays within them."]
    if rate.for_limits:
        notes = [
            "Each keeps what is paid within the limits. A base level that is beyond one is held through the base rate, "
            "and the other relativities then move to keep their rates."
        ]
    tables = []
    for key, variable in rate.variables.items():
        fed, within = rate.scaled.tables[key] if rate.scaled else None, limited.relativities[key]
        # A manual's table that is not reviewed is shown only if the limits move it.
        if within is limited.chosen[key] or not (variable.changes or key in limited.moved):
            continue
        own = list(notes) if key in limited.moved else []
        if fed and any(feeds[1:] and feeds[0].in_proportion for feeds in fed.feeds.values()):
            own.append(
                "Each stands for the factors of several coverages of the manual, which move in proportion to it."
            )
        labels = level_labels(variable)
        rows: Rows = [
            [labels[level], "New" if fed and level in fed.new else now, limited.chosen[key][level], within[level]]
            for level, now in variable.current.items()
        ]
        columns = [
            variable.name,
            "Current",
            "Before the limits" if key in rate.held else "Selected",
            "Within the limits",
        ]
        tables.append(Table(columns, rows, f"Relativities under the amendment's limits: {variable.name}", own))
    return tables


def rate_pages(
    reviews: Mapping[str, CoverageIndication], rates: Mapping[str, BaseRate], settings: BookSettings
) -> list[Page]:
    """Each coverage's rates, and the rules for a policy. Those have a page of their own among several coverages."""
    values = policy_values(settings)
    rules = [Table(["Item", "Value"], values, "Rules for a policy", policy_rules(settings))] if values and rates else []
    pages = []
    for key, rate in rates.items():
        review = reviews[key]
        tables = [*_rate_tables(review, rate), *(rules if len(reviews) == 1 else [])]
        pages.append(Page(f"{review.prefix}manual", "Rates", tables, review.name, kind=Kind.MANUAL))
    if rules and len(reviews) > 1:
        pages.append(Page("manual", "Rules", rules, "All coverages", kind=Kind.MANUAL))
    return pages


def _rate_tables(review: CoverageIndication, rate: BaseRate) -> list[Table]:
    """The base rate, any fee and each variable's relativities, beside those that they replace."""
    unit = review.settings.rates.unit
    rows: Rows = []
    if rate.current and rate.proposed:
        rows.append(["Base rate", Redline(rate.proposed, rate.current, _HEADINGS)])
    else:
        rows.append(["Factor on the current base rates", rate.factor])
    if rate.fees:
        rows.append(["Expense fee", Redline(rate.fees[1], rate.fees[0], _HEADINGS)])
    times = " times the relativity for each variable" if review.variables else ""
    plus = ", plus the fee" if rate.fees else ""
    notes = [f"The rate is the base rate{times}{plus}. It is not rounded."] if times or plus else []
    notes.append(ROUNDING_RULE)
    tables = [Table(["Item", f"Rate {unit}".strip() if rate.current else "Factor"], rows, "Base rate", notes)]
    for key, variable in review.variables.items():
        labels = level_labels(variable)
        levels: Rows = [
            [labels[v], Redline(rate.relativities[key][v], now, _HEADINGS)] for v, now in variable.current.items()
        ]
        tables.append(Table([variable.name, "Relativity"], levels, variable.name, panels=2 if len(levels) > 30 else 1))
    return tables
