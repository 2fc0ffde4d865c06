"""On-level: what past premium or loss costs would have been at the level now in force.

    levels = read_levels(scope("history"), filing.table("rate_history"))
    premium = on_level(scope("premium"), earned, levels=levels, policy_term=settings.policy_term)
    pages = [on_level_memorandum(premium), on_level_page(premium)]

`premium.current` is the result, and `RATE_HISTORY` describes the table. For changes that applied to policies in force,
or an exhibit of each level's share of each year, give the result of `read_changes` to `factors_by_level`.
"""

from .exhibits import levels_table, on_level_memorandum, on_level_page, parallelogram_table
from .history import RATE_CHANGES, RATE_HISTORY, LevelChange, Levels, read_changes, read_levels
from .parallelogram import Earning, OnLevel, Parallelogram, factor_by_change, factors_by_level, on_level

__all__ = [
    "RATE_CHANGES",
    "RATE_HISTORY",
    "Earning",
    "LevelChange",
    "Levels",
    "OnLevel",
    "Parallelogram",
    "factor_by_change",
    "factors_by_level",
    "levels_table",
    "on_level",
    "on_level_memorandum",
    "on_level_page",
    "parallelogram_table",
    "read_changes",
    "read_levels",
]
