"""The statewide evaluation of each coverage, and the credibility that it uses."""

from filing_gen.document import Cell, Page, Table, day_label
from filing_gen.document.numbering import Rows, numbered, numbered_lines
from filing_gen.figures import Origin
from filing_gen.inputs.stand_ins import stand_in_note

from ..review import Review
from ..terms import COVERAGES, coverage_scope
from .common import pick


def indication_page(review: Review, key: str) -> Page:
    experience, indication = review.experience[key], review.indications[key]
    weights = review.filing.settings.coverage(key).year_weights
    columns = numbered(
        "Year ending", "Aggregate loss costs", "Adjusted losses", ("Experience ratio", "(3) ÷ (2)"), "Weight"
    )
    rows: Rows = [
        [day_label(day), *pick(year, "loss_costs", "losses", "ratio"), weight]
        for (day, year), weight in zip(experience.years.items(), weights, strict=True)
    ]
    notes = [
        f"(2) At the current loss cost level, and at the amounts of insurance of {review.trends.amounts.writing_date}.",
        f"(3) At the cost level of {review.trends.indices.accident_date}, smoothed for excess losses, developed, and "
        f"loaded by {experience.expense_factor} for loss adjustment expense.",
        "Amounts from records have been rescaled to this filing's assumptions by [[estimates]]." * experience.rescaled,
        "Amounts that records do not give are estimated from yearly totals in [[estimates]]." * experience.estimated,
        stand_in_note("The amounts", (*experience.column("loss_costs"), *experience.column("losses"))),
    ]
    steps = [
        ("Weighted experience ratio", "Σ (4) × (5)", indication.weighted_ratio),
        ("Credibility", "", indication.credibility),
        ("Expected experience ratio", "", indication.expected_ratio),
        ("Credibility-weighted experience ratio", "(7) × (6) + [1 − (7)] × (8)", _weighted(review, key)),
        ("Indicated coverage change", "(9) − 1", indication.change),
    ]
    after = [
        "(7) From [[credibility]].",
        "(8) The net trend since the last review, as [[memorandum.indication]] describes."
        + " It is supplied: see [[record]]." * (indication.expected_ratio.origin is Origin.SUPPLIED),
        "(10) For monoline and package business together. The monoline change, which is the one filed, follows in "
        f"[[{key}.relativities]].",
    ]
    tables = [
        Table(columns, rows, notes=notes),
        Table(["Line", "Step", "Formula", "Value"], numbered_lines(steps, 6), notes=after, stub=2),
    ]
    return Page(f"{key}.indication", "Statewide loss cost level evaluation", tables, COVERAGES[key])


def _weighted(review: Review, key: str) -> Cell:
    return coverage_scope(review.scope, key)["indication.credibility_weighted"]


def credibility_page(review: Review) -> Page:
    settings = review.filing.settings
    standards = [settings.coverage(key).credibility for key in COVERAGES]
    scopes = [coverage_scope(review.scope, key)("credibility") for key in COVERAGES]

    def across(key: str) -> list[Cell]:
        return [scope[key] for scope in scopes]

    frequency = [None if own.claims else at["frequency_claims"] for own, at in zip(standards, scopes, strict=True)]
    rows: Rows = []
    if any(frequency):
        rows += [
            ["(1a)", "Claims standard for frequency", *frequency],
            ["(1b)", "Severity modification factor", *(own.severity_factor for own in standards)],
        ]
    rows += [
        ["(1)", "Claims for full credibility" + ": (1a) × (1b), or selected" * any(frequency), *across("claims")],
        ["(2)", "Multistate earned risks per claim", *(own.risks_per_claim for own in standards)],
        ["(3)", "Earned risks for full credibility: (1) × (2)", *across("risks")],
        ["(4)", "State earned risks", *(own.earned_risks for own in standards)],
        ["(5)", "State aggregate loss costs", *across("loss_costs")],
        ["(6)", "Loss costs per earned risk: (5) ÷ (4)", *across("per_risk")],
        ["(7)", "Loss costs for full credibility: (3) × (6)", *across("standard")],
        ["(8)", "Credibility by formula: √[(5) ÷ (7)]", *across("formula")],
        ["(9)", "Minimum credibility", *[settings.minimum_credibility] * len(scopes)],
        ["(10)", "Credibility used: the larger of (8) and (9)", *across("used")],
    ]
    notes = [
        f"(1a) {name}: a probability of {own.probability} that the claims are within {own.tolerance} of their mean."
        for name, own in zip(COVERAGES.values(), standards, strict=True)
        if own.probability
    ]
    notes.append("(2), (4) and (5) cover all the years of each coverage's evaluation.")
    return Page(
        "credibility",
        "Statewide credibility",
        [Table(["Line", "Step", *COVERAGES.values()], rows, notes=notes, stub=2)],
    )
