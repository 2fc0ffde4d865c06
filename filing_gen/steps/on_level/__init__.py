"""On-level: what past premium or loss costs would have been at the level now in force.

    levels = read_levels(scope("history"), filing.table("rate_history"))
    premium = on_level(scope("premium"), earned, levels=levels, policy_term=settings.policy_term)
    pages = [on_level_memorandum(premium), on_level_page(premium)]

`premium.current` is the result, and `RATE_HISTORY` describes the table.
"""

from filing_gen.inputs import TableSpec
from filing_gen.inputs.schema import DATE, measured
from filing_gen.inputs.values import measures

from .exhibits import levels_table, on_level_memorandum, on_level_page
from .levels import LevelChange, Levels, OnLevel, earned_factor, on_level, read_levels

RATE_HISTORY = TableSpec(
    "rate_history",
    "Past changes in the rate level",
    {"Effective date": DATE, "Change": measured(measures.CHANGE)},
    when="to bring premium to the current level",
)


__all__ = [
    "RATE_HISTORY",
    "LevelChange",
    "Levels",
    "OnLevel",
    "earned_factor",
    "levels_table",
    "on_level",
    "on_level_memorandum",
    "on_level_page",
    "read_levels",
]
