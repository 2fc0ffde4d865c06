"""The pages on the effect on policyholders. None has a policy's number."""

from collections.abc import Callable, Mapping, Sequence

from filing_gen.document import Block, Cell, Column, Page, Table, histogram, total_row
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import Rows
from filing_gen.document.pages import memorandum
from filing_gen.figures import Figure
from filing_gen.figures.names import capitalized, in_sentence
from filing_gen.inputs.schema import heading_key

from .bands import ChangeBand
from .causes import REST, LargeIncrease
from .impact import Capping, Impact, RateInformation
from .movement import Movement

_NONE = "N/A"
_MOST_STEPS_NAMED = 3
_INDICATED = "Overall indicated change"
_ITEMS: dict[str, Callable[[RateInformation], Figure | None]] = {
    _INDICATED: lambda own: own.indicated,
    "Overall rate impact": lambda own: own.premium.change,
    "Written premium at current rates": lambda own: own.premium.current,
    "Written premium change": lambda own: own.premium.dollars,
    "Policyholders": lambda own: own.policyholders,
    "Policyholders affected": lambda own: own.affected,
    "Policyholders whose premium changes": lambda own: own.changed,
    "Largest change for a policy": lambda own: own.maximum,
    "Smallest change for a policy": lambda own: own.minimum,
}
_PREMIUM = [Column(label, ("Written premium",)) for label in ("Current", "Proposed", "Change")]


def impact_pages(impact: Impact) -> list[Page]:
    """The method, then the exhibits. Their keys start with impact."""
    summary: list[Block] = [_full_information(impact)]
    if impact.causes:
        summary.append(_steps(impact) if impact.steps else _causes(impact))
    pages = [
        memorandum("book/method", "How the policies are re-rated", {"impact": impact}, key="impact.method"),
        Page("impact", "Rate impact and its causes" if impact.causes else "Rate impact", summary),
        Page("impact.distribution", "Policies by size of change", _distribution(impact, impact.bands, "")),
    ]
    if impact.dollar_bands:
        blocks = _distribution(impact, impact.dollar_bands, " in dollars")
        pages.append(Page("impact.dollar_distribution", "Policies by change in dollars", blocks))
    if impact.by_key:
        title = f"Impact by {_series([in_sentence(column) for column in impact.by_key])}"
        pages.append(Page("impact.by_key", title, [_by_key(impact, column) for column in impact.by_key]))
    if impact.in_dollars:
        ranked = {"In dollars": impact.in_dollars, "In percent": impact.in_percent}
        table = _increases_by_step if impact.steps else _increases
        tables = [table(title, policies) for title, policies in ranked.items() if policies]
        pages.append(Page("impact.increases", "Largest increases", tables))
    if impact.capping:
        pages.append(Page("impact.limit", "Limit at renewal", _capping(impact, impact.capping)))
    return pages


def rate_information(
    overall: RateInformation, by_company: Mapping[str, RateInformation], notes: Sequence[str] = ()
) -> Table:
    """What a state's filing system asks for, with a column for each company."""
    return _side_by_side({**by_company, "All companies" if by_company else "Value": overall}, "Rate information", notes)


def _full_information(impact: Impact) -> Table:
    notes = [
        "These are the full changes, before the limit at renewal." if impact.capping else "",
        "The largest and smallest changes leave out policies that have no current premium."
        if impact.unmeasured
        else "",
    ]
    return rate_information(impact.overall, impact.by_company, notes)


def _side_by_side(each: Mapping[str, RateInformation], title: str, notes: Sequence[str] = ()) -> Table:
    """The items that any column has. The indicated change is shown only if every column has one."""
    rows: Rows = [
        [label, *(item(own) or _NONE for own in each.values())]
        for label, item in _ITEMS.items()
        if (all if label == _INDICATED else any)(item(own) for own in each.values())
    ]
    if any(own.changed for own in each.values()):
        notes = [*notes, "All policyholders are counted as affected, whether or not their premium changes."]
    elif any(own.affected for own in each.values()):
        notes = [*notes, "The policyholders affected are those whose premium changes."]
    return Table(["Item", *each], rows, title, notes)


def _series(words: Sequence[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else words[0]


def _added(impact: Impact) -> list[str]:
    plan = impact.premiums.plan
    if not plan.rates:
        steps = [step for manual in (plan.proposed, plan.current) for step in (*manual.risk, *manual.policy)]
        names = list(dict.fromkeys(in_sentence(step.name) for step in steps if step.action)) or ["final rounding"]
        return names if len(names) <= _MOST_STEPS_NAMED else ["steps for a whole risk or policy"]
    added = ["minimum premiums"] if plan.minimum else []
    return [*added, f"{plan.charge}s"] if plan.charges else added


def _causes(impact: Impact) -> Table:
    causes, whole = impact.causes, impact.overall.premium
    table = Columns(causes, "Cause")
    table.add("before", "Premium before it", {name: c.before for name, c in causes.items()}, total=whole.current)
    table.add("dollars", "Premium change", {name: c.dollars for name, c in causes.items()}, total=whole.dollars)
    changes = {name: c.change or _NONE for name, c in causes.items()}
    table.add("change", "Change", changes, formula=True, total=whole.change)
    others = ["changes in policies' own factors"] if impact.premiums.book.has_proposed_factors else []
    rest = _series(["rounding", *_added(impact), *others, "any other term of the rates"])
    notes = [
        "The causes are taken in this order, on unrounded rates. The dollars add, and the percentages compound.",
        f"{REST} is the effect of {rest}.",
    ]
    return table.table("Impact by cause", notes, total="All causes")


def _steps(impact: Impact) -> Table:
    labels = {
        name: f"{name} (new)" if step.is_new else f"{name} (removed)" if step.is_removed else name
        for name, step in impact.steps.items()
    }
    causes, whole = {labels[name]: cause for name, cause in impact.causes.items()}, impact.overall.premium
    table = Columns(causes, "Step")
    table.add("before", "Premium before it", {name: c.before for name, c in causes.items()}, total=whole.current)
    table.add("dollars", "Premium change", {name: c.dollars for name, c in causes.items()}, total=whole.dollars)
    changes = {name: c.change or _NONE for name, c in causes.items()}
    table.add("change", "Change", changes, formula=True, total=whole.change)
    notes = [
        "The steps are changed one at a time in this order, and every policy is re-rated after each, with all "
        "rounding. The dollars add, and the percentages compound. A step that does not change is left out."
    ]
    for heading in dict.fromkeys(heading for step in impact.steps.values() for heading in step.redrawn):
        names = [name for name, step in impact.steps.items() if heading in step.redrawn]
        steps = f"the {'steps' if names[1:] else 'step'} {_series(names)}"
        notes.append(f"The new definition of {in_sentence(heading)} is counted in {steps}.")
    return table.table("Impact by rating step", notes, total="All steps")


def _cells(premium: Movement) -> list[Cell]:
    return [premium.current, premium.proposed, premium.dollars, premium.change or _NONE]


def _distribution(impact: Impact, bands: Mapping[str, ChangeBand], unit: str) -> list[Block]:
    whole, capping = impact.overall, impact.capping
    columns: list[Column | str] = ["Size of change", Column("Number", ("Policies",)), Column("Share", ("Policies",))]
    rows: Rows = [
        [name, band.policies, band.share, *_cells(band.premium), *([band.capped] if capping else [])]
        for name, band in bands.items()
    ]
    limited = [capping.overall.policyholders] if capping else []
    rows.append(total_row("All policies", whole.policyholders, None, *_cells(whole.premium), *limited))
    columns += [*_PREMIUM, "Average change"]
    title = f"Policies by change in premium{unit}"
    if capping:
        columns.append("Policies after the limit")
        title += ", before the limit at renewal"
    note = "A change that is exactly on a boundary is counted in the band nearer to zero."
    counts = {name: band.policies for name, band in bands.items()}
    return [
        histogram(title, counts, x_title="Change in premium", y_title="Policies"),
        Table(columns, rows, notes=[note]),
    ]


def _by_key(impact: Impact, column: str) -> Table:
    values, paid = impact.by_key[column], impact.paid_by_key.get(column)
    rows = [[value or "Not applicable", *_cells(premium)] for value, premium in values.items()]
    if added := impact.on_policies:
        rows.append([capitalized(_series(_added(impact))), added.current, added.proposed, added.dollars, _NONE])
    columns: list[Column | str] = [column, *_PREMIUM, "Rate impact"]
    whole, notes = _cells(impact.overall.premium), []
    if any(heading_key(column) in map(heading_key, step.redrawn) for step in impact.steps.values()):
        notes.append(f"Both premiums are shown under a risk's {in_sentence(column)} as the proposed manual defines it.")
    if paid:
        last: list[Cell] = [paid.get(value) or premium.change or _NONE for value, premium in values.items()]
        rows = [[*cells, change] for cells, change in zip(rows, [*last, _NONE], strict=True)]
        columns.append("Change in what is paid")
        whole.append(impact.overall.premium.change)
        notes.append(f"What is paid counts the {_series(_added(impact))}, which a policy's risks share by premium.")
    return Table(columns, [*rows, total_row("Total", *whole)], f"By {in_sentence(column)}", notes)


def _increases(title: str, policies: Sequence[LargeIncrease]) -> Table:
    causes = [Column(name, ("Part due to",)) for name in policies[0].causes]
    rows: Rows = [
        [str(rank), p.risk, p.current, p.proposed, p.dollars, p.change or _NONE, *p.causes.values()]
        for rank, p in enumerate(policies, 1)
    ]
    note = "A policy is described by the risk that adds most to its increase."
    return Table(["Rank", "Risk", *_PREMIUM, "Percent change", *causes], rows, title, [note], stub=2)


def _increases_by_step(title: str, policies: Sequence[LargeIncrease]) -> Table:
    named = max(len(policy.causes) for policy in policies) - 1
    columns = [
        Column(label, (under,)) for under in ("Largest cause", "Next cause")[:named] for label in ("Step", "Part")
    ]
    rows: Rows = []
    for rank, p in enumerate(policies, 1):
        steps: list[Cell] = [cell for name, part in p.causes.items() if name != REST for cell in (name, part)]
        steps += [None] * (len(columns) - len(steps))
        rows.append([str(rank), p.risk, p.current, p.proposed, p.dollars, p.change or _NONE, *steps, p.causes[REST]])
    note = "A policy is described by its rows in the tables of the steps that add most to its increase."
    return Table(["Rank", "Risk", *_PREMIUM, "Percent change", *columns, "Other steps"], rows, title, [note], stub=2)


def _capping(impact: Impact, capping: Capping) -> list[Table]:
    def compared(title: str, full: RateInformation, limited: RateInformation) -> Table:
        return _side_by_side({"Without the limit": full, "With the limit": limited}, title)

    title = "First renewal, all companies" if impact.by_company else "First renewal"
    tables = [compared(title, impact.overall, capping.overall)]
    tables += [compared(f"First renewal, {c}", impact.by_company[c], own) for c, own in capping.by_company.items()]
    renewals, limit = dict(enumerate(capping.renewals, 1)), capping.limit
    table = Columns(renewals, "Renewal")
    table.add("full", "Premium at proposed rates", impact.overall.premium.proposed)
    if limit.cap:
        table.add("capped", f"Policies held at the cap of {limit.cap}", {n: r.capped for n, r in renewals.items()})
        table.add("given_up", "Premium given up", {n: r.given_up for n, r in renewals.items()})
    if limit.floor:
        table.add(
            "floored", f"Policies held at the floor of {limit.floor}", {n: r.floored for n, r in renewals.items()}
        )
        table.add("kept", "Premium kept", {n: r.kept for n, r in renewals.items()})
    table.add("premium", "Premium charged", {n: r.premium for n, r in renewals.items()}, formula=True)
    note = "Every policy is assumed to renew as it stands, with no further change in rates."
    return [*tables, table.table("Each renewal", [note])]
