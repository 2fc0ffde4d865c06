"""The book: every policy re-rated at current and proposed rates, and the exhibits of what that does.

    book = read_book(filing, scope, levels={"Territory": ["1", "2"], "Class": ["A", "B"]})
    plan = RatePlan.of_rates(book, {key: Rate(current[key], proposed[key]) for key in book.keys})
    premiums = rerate(scope, book, plan)
    impact = measure_impact(scope, premiums, settings, indicated=indication.change)
    pages = impact_pages(impact)

With two manuals, the book comes from `read_book_for`, and the plan is `RatePlan(current, proposed)`.
Either way `rating/book/` does the rating. `BOOK` describes the table, and a line's settings inherit `BookSettings`.
`TrialPremiums` is quick enough for each trial of a cap. The rows stay in arrays, and only totals become figures.
`impact.policies_csv` alone has the policy numbers.
"""

from filing_gen.inputs.values.codes import key_ids

from .exhibits import impact_pages, rate_information
from .impact import Impact, RateInformation, measure_impact, premium_information
from .keys import COMPANY, key_words
from .paid import Paid, paid_together
from .plan import Rate, RatePlan
from .premiums import PremiumPair, Premiums, rerate
from .reading import PolicyBook, read_book, read_book_for
from .rules import ROUNDING_RULE, note_rules_without_book, policy_rules, policy_values
from .settings import BOOK, BookSettings, MinimumPremium
from .trials import TrialPremiums

__all__ = [
    "BOOK",
    "COMPANY",
    "ROUNDING_RULE",
    "BookSettings",
    "Impact",
    "MinimumPremium",
    "Paid",
    "PolicyBook",
    "PremiumPair",
    "Premiums",
    "Rate",
    "RateInformation",
    "RatePlan",
    "TrialPremiums",
    "impact_pages",
    "key_ids",
    "key_words",
    "measure_impact",
    "note_rules_without_book",
    "paid_together",
    "policy_rules",
    "policy_values",
    "premium_information",
    "rate_information",
    "read_book",
    "read_book_for",
    "rerate",
]
