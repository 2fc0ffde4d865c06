"""The indication: the years' experience ratios, averaged, and weighed against what was to be expected.

    at = scope("indication")
    weights = given_weights(at, years, settings.year_weights, leave_out=settings.leave_out)
    experience = average_experience(at, losses=losses, base=loss_costs, weights=weights, leave_out=settings.leave_out)
    indication = indicate(at, experience)
    check_review(scope, settings, {table.file: years})
    pages = [indication_memorandum(indication), indication_page(indication)]

Without weights, the years are pooled. For partial credibility, count claims with `counted_total`, so that a year with
no weight earns none, and give `indicate` the weight from `earn_credibility` and the result of `expect`.
`scheduled_weights` lets the number of claims choose the weights. `experience_table` and `indication_worksheet` make up
an exhibit of your own.
"""

from .change import Experience, Indication, average_experience, indicate
from .checks import check_review
from .complement import Expectation, PresentRates, expect, present_rates
from .credibility import Credibility, claims_standard, earn_credibility, select_credibility
from .exhibits import (
    credibility_worksheet,
    experience_columns,
    experience_table,
    indication_memorandum,
    indication_page,
    indication_worksheet,
)
from .settings import Weight
from .weights import Schedule, YearWeights, counted_total, given_weights, scheduled_weights

__all__ = [
    "Credibility",
    "Expectation",
    "Experience",
    "Indication",
    "PresentRates",
    "Schedule",
    "Weight",
    "YearWeights",
    "average_experience",
    "check_review",
    "claims_standard",
    "counted_total",
    "credibility_worksheet",
    "earn_credibility",
    "expect",
    "experience_columns",
    "experience_table",
    "given_weights",
    "indicate",
    "indication_memorandum",
    "indication_page",
    "indication_worksheet",
    "present_rates",
    "scheduled_weights",
    "select_credibility",
]
