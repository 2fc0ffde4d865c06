"""The supplement: this review's assumptions beside the last one's, and what the difference in trend is worth."""

from collections.abc import Mapping

from filing_gen.document import Block, Cell, Column, Page, Table, heading_row
from filing_gen.document.columns import Columns
from filing_gen.document.numbering import Rows
from filing_gen.document.pages import memorandum
from filing_gen.figures import CHANGE, FACTOR, PERCENT, Scope
from filing_gen.inputs import Filing
from filing_gen.lines.vehicles.exhibits.series import series_table
from filing_gen.lines.vehicles.settings import LIABILITY_PARTS, NAMES
from filing_gen.steps.trend.series import read_series

from ..prior import UnderPriorTrends, review_under_prior_trends
from ..review import StateReview
from ..settings import AutoSettings, Prior

_UNDER_PRIOR = "Under the prior trends"
_REVIEWS = ("Prior review", "This review")
_PRICE_INDICES = {"medical_care": "Medical care", "hospital": "Hospital services"}


def supplement_pages(filing: Filing[AutoSettings], root: Scope, review: StateReview) -> list[Page]:
    """The supplement's pages, if the filing gives the prior review's assumptions."""
    settings, prior = filing.settings, filing.settings.prior
    if prior is None:
        return []
    again = {key: review_under_prior_trends(root, settings, prior, v) for key, v in review.classes.items()}
    scope = root("prior", "Prior review")
    trends = _filled(_liability_trends(settings, scope, prior, review, again), _physical_damage_trends(review, again))
    factors = _filled(_development(scope, prior, review), _expense(scope, prior, review))
    history = _history(filing, root, review)
    context = {"review": review, "again": again, "names": NAMES}
    through = f"The prior review's data ran through {prior.data_through}"
    return [
        memorandum("auto/supplement", "Comparison with the prior review", context, key="supplement"),
        Page("supplement.trends", "Trends in the prior review and in this one", trends, through),
        Page("supplement.indications", "Indications under the prior trends", [_indications(review, again)]),
        Page("supplement.factors", "Factors in the prior review and in this one", factors),
        *([Page("supplement.history", "Liability claim cost over time", history)] if history else []),
    ]


def _filled(*tables: Table) -> list[Table]:
    return [table for table in tables if table.rows]


def _paired(*headings: str) -> list[Column]:
    return [Column(label, (heading,)) for heading in headings for label in _REVIEWS]


def _liability_trends(
    settings: AutoSettings, scope: Scope, prior: Prior, review: StateReview, again: Mapping[str, UnderPriorTrends]
) -> Table:
    state: list[Cell] = [settings.state_name]
    weighted: list[Cell] = ["Credibility-weighted with multistate"]
    for key, cost in review.claim_costs.items():
        at = scope(key, NAMES[key].lower())("claim_cost", "claim cost trend")
        state += [at.put("state", getattr(prior.state_claim_cost, key), "state", CHANGE), cost.state.annual_change]
        weighted += [at.put("weighted", getattr(prior.claim_cost, key), "weighted", CHANGE), cost.annual_change]
    rows: Rows = [heading_row("Claim cost"), state, weighted] if review.claim_costs else []
    for key, vehicles in review.classes.items():
        if now := vehicles.support.liability_trends:
            trends = [trend[part] for part in LIABILITY_PARTS for trend in (again[key].liability_trends, now)]
            rows += [
                heading_row(vehicles.name),
                ["Frequency", *(trend.frequency for trend in trends)],
                ["Pure premium", *(trend.pure_premium for trend in trends)],
            ]
    return Table(["Annual change", *_paired(*(NAMES[key] for key in LIABILITY_PARTS))], rows, "Liability")


def _physical_damage_trends(review: StateReview, again: Mapping[str, UnderPriorTrends]) -> Table:
    rows: Rows = []
    for key, vehicles in review.classes.items():
        if vehicles.support.ocn_trends:
            rows.append(heading_row(vehicles.name))
        for coverage in vehicles.support.ocn_trends:
            both = (again[key].reviews[coverage], vehicles.reviews[coverage])
            ocn = (found.ocn_trend for found in both)
            rows.append([NAMES[coverage], *(found.loss_trend for found in both), *ocn])
    return Table(["Annual change", *_paired("Losses", "Original cost new")], rows, "Physical damage")


def _indications(review: StateReview, again: Mapping[str, UnderPriorTrends]) -> Table:
    rows: Rows = []
    for key, vehicles in review.classes.items():
        rows.append(heading_row(vehicles.name))
        for name, coverage in vehicles.coverages.items():
            then = again[key].reviews[name].indication
            steps = (then.average_ratio, then.expectation.ratio, then.credibility, then.indicated_change)
            rows.append([NAMES[name], *steps, coverage.indicated, again[key].effects[name]])
    table = Columns.from_rows(["Coverage"], rows)
    labels = {"average": "Average ratio", "expected": "Expected ratio", "z": "Credibility", "then": "Indicated change"}
    table.head_each(labels, under=(_UNDER_PRIOR,))
    table.head("now", "Indicated in this filing")
    table.head("effect", "Effect of the new trends, in points", formula=True)
    notes = [
        "Each indication of [[section.B]] is calculated again with the prior trends of [[supplement.trends]]. "
        "The experience, development, expense factors and dates are this filing's.",
        table.equation("then"),
    ]
    return table.table(notes=notes)


def _development(scope: Scope, prior: Prior, review: StateReview) -> Table:
    given = {key: prior.classes[key].development for key in review.classes if key in prior.classes}
    ages = sorted({age for parts in given.values() for factors in parts.values() for age in factors})
    rows: Rows = []
    for key, parts in given.items():
        vehicles = review.classes[key]
        compared = {part: factors for part, factors in parts.items() if part in vehicles.support.development}
        if compared:
            rows.append(heading_row(vehicles.name))
        for part, factors in compared.items():
            at = scope(key, vehicles.name)(part, NAMES[part].lower())
            now = vehicles.support.development[part].final.to_ultimate
            then = {a: at.put(f"to_ultimate.{a}", f, f"factor from {a} months", FACTOR) for a, f in factors.items()}
            rows.append([NAMES[part], *(found.get(age) for age in ages for found in (then, now))])
    return Table(["", *_paired(*(f"From {age} months" for age in ages))], rows, "Development factors to ultimate")


def _expense(scope: Scope, prior: Prior, review: StateReview) -> Table:
    rows: Rows = []
    for key, now in review.expenses.items():
        selected = getattr(prior.expense, key)
        factor = 1 + selected if key in LIABILITY_PARTS else selected
        rows.append(
            [NAMES[key], scope(key, NAMES[key].lower()).put("expense", factor, "expense factor", FACTOR), now.factor]
        )
    note = "The liability factors add unallocated expense, and the physical damage factor all adjustment expense."
    return Table(["", *_REVIEWS], rows, "Adjustment expense factors", [note])


def _history(filing: Filing[AutoSettings], root: Scope, review: StateReview) -> list[Block]:
    blocks: list[Block] = []
    earlier, prices = filing.optional_table("claim_cost_history"), filing.optional_table("medical_price_changes")
    if earlier and review.claim_costs:
        at = root("history", "Earlier multistate claim cost trend")
        latest, columns = max(review.claim_costs["bodily_injury"].multistate.actual), {}
        for key, cost in review.claim_costs.items():
            rates = read_series(at(key, NAMES[key].lower()), earlier, NAMES[key], CHANGE, by="Data through")
            before = {day: rate for day, rate in rates.items() if day < latest}
            columns[Column(NAMES[key])] = {**before, latest: cost.multistate.annual_change}
        note = "The last row is this filing's fit, from [[trend.claim_cost]]. The others are from earlier reviews."
        title = "Multistate annual change, as fitted at each evaluation"
        blocks.append(series_table(columns, title, [note], by="Data through"))
    if prices:
        at = root("price_change", "Consumer prices")
        changes = {Column(n): read_series(at(key, n.lower()), prices, n, PERCENT) for key, n in _PRICE_INDICES.items()}
        note = "Each change compares the index for the year's last month with that of a year before."
        blocks.append(series_table(changes, "Change in the consumer price index", [note]))
    return blocks
