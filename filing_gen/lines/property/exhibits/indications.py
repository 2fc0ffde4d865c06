"""The statewide evaluation of each coverage, and the credibility that it uses."""

from filing_gen.document import Page
from filing_gen.document.worksheet import Worksheet
from filing_gen.figures import Figure
from filing_gen.steps.indication import experience_columns, experience_table, indication_worksheet

from ..review import PropertyReview
from ..terms import COVERAGES, coverage_scope


def indication_page(review: PropertyReview, key: str) -> Page:
    """The exhibit that goes from a coverage's experience to its change."""
    adjusted, found, trends = review.experience[key], review.indications[key].blended, review.trends
    at = experience_columns(found.experience).numbers
    derived = f"{at['base']} and {at['losses']} are derived in [[estimates]]."
    notes = {
        "derived": derived if adjusted.rescaled or adjusted.estimated else "",
        "base": f"At the current loss cost level, and at the amounts of insurance of {trends.amounts.writing_date}.",
        "losses": f"At the cost level of {trends.indices.accident_date}, smoothed for excess losses, developed, and "
        f"loaded by {adjusted.expense_factor} for loss adjustment expense.",
    }
    # A ratio that comes from policy records is near the compounded trend, but is not it.
    is_given = bool(review.filing.settings.coverage(key).expected_ratio)
    compared = "For the latest year's mix of losses in [[trend_effect]]. It is shown for comparison."
    mix = ", for the mix of buildings, contents and time element in the policy records" if is_given else ""
    sheet = indication_worksheet({"Value": found}, change="Indicated coverage change")
    after = {
        "net_trend": compared if is_given else "",
        "expected": f"The net trend since the last review{mix}. See [[memorandum.indication]].",
        "credibility": "From [[credibility]].",
        "change": "For monoline and package business together. The monoline change, which is the one filed, follows "
        f"in [[{key}.relativities]].",
    }
    years = experience_table(found.experience, headings={"losses": "Adjusted losses"}, notes=notes)
    return Page(
        f"{key}.indication", "Statewide loss cost level evaluation", [years, sheet.table(notes=after)], COVERAGES[key]
    )


def credibilities_used(review: PropertyReview) -> dict[str, Figure]:
    """Each coverage's credibility. It may be selected where it is earned, or where the indication takes it up."""
    used = {}
    for key, indication in review.indications.items():
        earned = coverage_scope(review.scope, key)["credibility.used"]
        used[key] = indication.credibility if indication.credibility.calculated else earned
    return used


def credibility_page(review: PropertyReview) -> Page:
    """The exhibit that goes from each coverage's standard in claims to its credibility."""
    settings = review.filing.settings
    standards = [settings.coverage(key).credibility for key in COVERAGES]
    scopes = [coverage_scope(review.scope, key)("credibility") for key in COVERAGES]

    def across(key: str) -> list[Figure]:
        return [scope[key] for scope in scopes]

    sheet = Worksheet(list(COVERAGES.values()))
    frequency = [None if own.claims else at["frequency_claims"] for own, at in zip(standards, scopes, strict=True)]
    if any(frequency):
        sheet.add("frequency", "Claims standard for frequency", frequency, letter="a")
        sheet.add("severity", "Severity modification factor", [own.severity_factor for own in standards], letter="b")
    sheet.add("claims", "Claims for full credibility", across("claims"), formula=True)
    sheet.add("per_claim", "Multistate earned risks per claim", [own.risks_per_claim for own in standards])
    sheet.add("risks", "Earned risks for full credibility", across("risks"), formula=True)
    sheet.add("earned", "State earned risks", [own.earned_risks for own in standards])
    sheet.add("volume", "State aggregate loss costs", across("loss_costs"))
    sheet.add("per_risk", "Loss costs per earned risk", across("per_risk"), formula=True)
    sheet.add("full", "Loss costs for full credibility", across("standard"), formula=True)
    counted = across("loss_costs_used")
    if any(figure.calculated for figure in counted) or not sheet.equate("volume", counted):
        sheet.add("counted", "Loss costs of the years that have weight", counted)
    sheet.add("formula", "Credibility by formula", across("formula"), formula=True)
    sheet.add("least", "Minimum credibility", [settings.minimum_credibility] * len(scopes))
    sheet.add("used", "Credibility used", list(credibilities_used(review).values()), formula=True, total=True)
    at = sheet.numbers
    notes = [
        f"{at['frequency']} {name}: a probability of {own.probability} that the claims are within {own.tolerance} of "
        "their mean."
        for name, own in zip(COVERAGES.values(), standards, strict=True)
        if own.probability and any(frequency)
    ]
    lines = f"{at['per_claim']}, {at['earned']} and {at['volume']}"
    notes.append(f"{lines} cover all the years of each coverage's evaluation.")
    return Page("credibility", "Statewide credibility", [sheet.table(more_notes=notes)])
