"""The table of past years' policies."""

from filing_gen.inputs import TableSpec, columns
from filing_gen.inputs.schema import DATE, optional

EFFECTIVE, EXPIRATION, YEAR_ENDING, EARNED = "Effective date", "Expiration date", "Year ending", "Earned share"
PAST_POLICIES = TableSpec(
    "past_policies",
    "Each term of each policy in the years of experience, with its dates, or with its year and the share earned in it",
    {
        "Policy": columns.CODE,
        **dict.fromkeys((EFFECTIVE, EXPIRATION, YEAR_ENDING), optional(DATE)),
        EARNED: optional(columns.PROPORTION),
    },
    key=0,
    others=("each column that the current manual reads", columns.TEXT),
    when="with `rating`, to bring premium to current rates by re-rating it",
    yearly=True,
    is_large=True,
)
