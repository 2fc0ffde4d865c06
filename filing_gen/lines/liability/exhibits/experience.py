"""The exhibits that bring loss costs and losses to the level of the indication."""

from filing_gen.document import Cell, Column, Page, Table, day_label, total_row
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import Rows
from filing_gen.steps.expense import ExpenseReview, expense_table

from ..losses import ALAE
from ..review import SublineReview
from ..settings import LiabilitySettings
from ..sublines import BASES, DEDUCTIBLE, FULL, Subline
from ..trend.exposure import INDEX_NAMES


def titled(settings: LiabilitySettings, name: str, *, multistate: bool) -> str:
    """A subtitle that says whose data the page holds."""
    return f"{name}, {'multistate' if multistate else settings.state_name}"


def loss_costs_exhibit(settings: LiabilitySettings, review: SublineReview) -> Page:
    """Loss costs with their factors, and the shares that follow each index."""
    subline, key, costs = review.subline, review.subline.key, review.loss_costs
    rows: Rows = []
    shares: list[list[Cell]] = []
    for policy, years in costs.rows.items():
        for year, row in years.items():
            stub = [policy.capitalize() if year == review.years[0] else "", day_label(year)]
            rows.append([*stub, row.reported, row.development, row.trend, row.package_factor, row.trended])
            shares.append([*stub, *row.shares.values()])
    for year, amount in costs.totals.items():
        rows.append(total_row("Total" if year == review.years[0] else "", day_label(year), *[None] * 4, amount))
    stubs = ["Type of policy", "Accident year ending"]
    table = Columns.from_rows(stubs, rows)
    note = f"Exposures extended at the current ${settings.basic_limit} combined single limit loss costs."
    table.head("reported", "Basic limit aggregate loss costs", note=note)
    table.head("development", "Exposure development", note=f"[[{key}.exposure_development]].")
    note = (
        f"The annual rates of [[{key}.exposure_trend]], compounded from the middle of the accident year to "
        f"{review.periods.end} and applied to the shares below."
    )
    table.head("trend", "Exposure trend", note=note)
    note = f"The factors of [[{key}.package_factors]], averaged over each year's types of policy."
    table.head("package", "Average package factor", note=note)
    table.head("trended", "Trended aggregate loss costs", formula=True)
    share_notes = ["Any remainder is not trended."]
    indices = [Column(INDEX_NAMES[index], ("Share that follows the index of",)) for index in subline.indices]
    blocks = [
        table.table(notes=["Each factor is an average over all states."] if subline.averages_states else []),
        Table([*stubs, *indices], shares, "Loss costs by exposure base", share_notes, 2),
    ]
    subtitle = titled(settings, subline.name, multistate=subline.is_multistate)
    return Page(f"{key}.loss_costs", "Aggregate loss costs at current level", blocks, subtitle)


def losses_exhibit(settings: LiabilitySettings, review: SublineReview, unallocated: ExpenseReview) -> Page:
    """Losses with their factors, at full and deductible coverage."""
    subline, losses = review.subline, review.losses
    blocks = []
    for basis, name in BASES.items():
        rows: Rows = []
        for (kind, part), years in losses.rows[basis].items():
            for year, row in years.items():
                label = f"{kind.name} {'ALAE' if part == ALAE else 'indemnity'}" if year == review.years[0] else ""
                factors = [row.development, unallocated.factor, row.severity, row.frequency]
                rows.append([label, day_label(year), row.amount, *factors, row.trended])
        totals = {f"Total {name.lower()}": losses.by_basis[basis]}
        if basis == DEDUCTIBLE:
            totals[f"Total, {FULL} and {DEDUCTIBLE}"] = losses.totals
        rows += [
            total_row(label if year == review.years[0] else "", day_label(year), t.amount, *[None] * 4, t.trended)
            for label, by_year in totals.items()
            for year, t in by_year.items()
        ]
        blocks.append(_losses_table(settings, subline, name, rows))
    subtitle = titled(settings, subline.name, multistate=subline.is_multistate)
    return Page(f"{subline.key}.losses", "Developed and trended losses", blocks, subtitle)


def _losses_table(settings: LiabilitySettings, subline: Subline, title: str, rows: Rows) -> Table:
    table, under = Columns.from_rows(["Losses", "Accident year ending"], rows), ("Factors",)
    note = f"Indemnity is as reported, limited to ${settings.basic_limit}. ALAE is already developed to ultimate."
    table.head("amount", "Basic limit amount", note=note)
    table.head("development", "Development", under=under, note=_development_source(subline))
    table.head_each({"ulae": "ULAE", "severity": "Severity trend", "frequency": "Frequency trend"}, under)
    table.head("trended", "Developed and trended", formula=True)
    at, trend = table.numbers, f"[[{subline.key if subline.is_multistate else 'premises'}.trend]]"
    note = (
        f"{at['ulae']} [[ulae]]. {at['severity']}, {at['frequency']} The selected rates of {trend}. "
        "Totals add the unrounded amounts."
    )
    return table.table(title, [note])


def _development_source(subline: Subline) -> str:
    if subline.averages_states:
        return "Averages over all states and class groups."
    key = f"{subline.key}.development"
    multistate = f"the multistate factors, from [[{key}.multistate.bodily_injury.{FULL}]] on"
    if subline.is_multistate:
        return f"These are {multistate}."
    return (
        f"Full coverage: [[{key}.weighted.bodily_injury]] and [[{key}.weighted.property_damage]]. Deductible and "
        f"fringe coverage take {multistate}. Medical payments are final, and trended as bodily injury is."
    )


def package_factors_exhibit(settings: LiabilitySettings, review: SublineReview) -> Page:
    """The current factors, by type of policy."""
    subline = review.subline
    rows = [[kind.code, kind.name, kind.factor or "Not applicable"] for kind in review.loss_costs.policy_types]
    notes = [
        "These are the factors implicit in the current manual's package modifications: with their property "
        "counterparts, they average to the published modification for each type of policy.",
        "They apply to the package experience of every year, whether written on the standard program or on an "
        f"insurer's own. Their average in [[{subline.key}.loss_costs]] varies with each year's mix of policies.",
    ]
    table = Table(["Type of policy", "Description", "Implicit package factor"], rows, notes=notes)
    subtitle = titled(settings, subline.name, multistate=not subline.has_state_data)
    return Page(f"{subline.key}.package_factors", "Implicit package modification factors", [table], subtitle)


def unallocated_exhibit(unallocated: ExpenseReview) -> Page:
    """The history of ULAE, and the selection."""
    notes = [
        "The amounts are for general liability together with the liability part of package policies, from the "
        "insurers that answered the expense call. The factor applies to all four sublines."
    ]
    return Page("ulae", "Unallocated loss adjustment expense", [expense_table(unallocated, notes=notes)], "Multistate")
